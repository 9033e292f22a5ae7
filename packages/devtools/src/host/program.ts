import { countChanges, type Stage, type Unsubscribe } from '@stagekit/core';
import type { ProgramStatus } from '../shared/protocol.js';
import { EventFeeds } from './event-feeds.js';

const MOST_SHOWN = 200;

/** Shows the page what a program does on its stage. It costs the program nothing until asked. */
export class Program {
  readonly events: EventFeeds;
  readonly #stage: Stage;
  #status: ProgramStatus | undefined;
  #unwatch: Unsubscribe | undefined;
  #edition = Date.now();
  #failure: string | null = null;

  constructor(stage: Stage) {
    this.#stage = stage;
    this.events = new EventFeeds(stage);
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

  close(): void {
    this.#forget();
    this.events.close();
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
