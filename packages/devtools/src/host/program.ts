import { countChanges, type Stage, type Unsubscribe } from '@stagekit/core';
import { listen, type Subscription } from '../shared/listen.js';
import type { ProgramStatus } from '../shared/protocol.js';

const MOST_SHOWN = 200;
const BACKLOG_BYTES = 2 ** 20;

/** Shows the page what a program does on its stage. It costs the program nothing until asked. */
export class Program {
  readonly #stage: Stage;
  readonly #streams = new Set<Unsubscribe>();
  #status: ProgramStatus | undefined;
  #unwatch: Unsubscribe | undefined;
  #edition = Date.now();
  #failure: string | null = null;

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  /** Notes why a request failed inside the program. */
  readonly report = (error: unknown): void => {
    this.#failure = error instanceof Error ? error.message : String(error);
    console.error(error);
  };

  /** The reason for the latest failure, once. */
  takeFailure(): string | null {
    const failure = this.#failure;
    this.#failure = null;
    return failure;
  }

  /** The uncommitted changes, or `null` if they are still those of that edition. */
  status(known: number): ProgramStatus | null {
    this.#status ??= this.#readStatus();
    return this.#status.edition === known ? null : this.#status;
  }

  /** The stage's events as server-sent events. A page that falls behind misses some. */
  events(subscription: Subscription): Response {
    const encoder = new TextEncoder();
    let outlet: ReadableStreamDefaultController<Uint8Array>;
    const stop = listen(this.#stage, subscription, (batch) => {
      if (!this.#streams.has(end) || (outlet.desiredSize ?? 0) <= 0) return;
      outlet.enqueue(encoder.encode(`data:${JSON.stringify(batch)}\n\n`));
    });
    const cancel = (): void => {
      this.#streams.delete(end);
      stop();
    };
    const end = (): void => {
      cancel();
      outlet.close();
    };
    this.#streams.add(end);
    const source: UnderlyingDefaultSource<Uint8Array> = {
      start(controller) {
        outlet = controller;
        outlet.enqueue(encoder.encode(':\n\n'));
      },
      cancel,
    };
    const queue = { highWaterMark: BACKLOG_BYTES, size: (chunk: Uint8Array) => chunk.length };
    const headers = { 'content-type': 'text/event-stream' };
    return new Response(new ReadableStream(source, queue), { headers });
  }

  close(): void {
    this.#forget();
    for (const end of [...this.#streams]) end();
  }

  #readStatus(): ProgramStatus {
    const stage = this.#stage;
    const status = stage.status();
    let reads = 0;
    // The first edit ends the watch, so a busy program pays once for each time that it is asked.
    this.#unwatch = stage.watch(
      () => [stage.isDirty(), stage.revision, reads++],
      () => this.#forget(),
    );
    const changes = {
      added: status.added.slice(0, MOST_SHOWN),
      updated: status.updated.slice(0, MOST_SHOWN),
      removed: status.removed.slice(0, MOST_SHOWN),
    };
    return { edition: ++this.#edition, total: countChanges(status), changes };
  }

  #forget(): void {
    this.#unwatch?.();
    this.#unwatch = undefined;
    this.#status = undefined;
  }
}
