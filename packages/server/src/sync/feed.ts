import { countChanges, LimitError, type Unsubscribe } from '@stagekit/core';
import { assertStageRule } from '../guards/access.js';
import { hasReadHooks } from '../hooks.js';
import type { Call, Service } from '../service.js';
import { HEARTBEAT_MS, type Push } from '../wire/protocol.js';
import { changesIfKept, headAt } from './past.js';

type Outlet = ReadableStreamDefaultController<Uint8Array>;

const MOST_PUSHED_INSTANCES = 5000;
const TOO_SLOW = 'A live client was too slow to read, and was dropped. See limits.backlog.';

const encoder = new TextEncoder();
const HEARTBEAT = encoder.encode(':\n\n');
const eventOf = (push: Push): Uint8Array => encoder.encode(`data:${JSON.stringify(push)}\n\n`);

/** Tells live clients of each new revision. An event is encoded once, however many there are. */
export class Feed {
  readonly #service: Service;
  readonly #clients = new Map<Outlet, Call>();
  #stop: Unsubscribe | undefined;
  /** The revision that the next event starts from. */
  #told = 0;
  #telling = false;
  #closed = false;

  constructor(service: Service) {
    this.#service = service;
  }

  /** A stream that starts with the current revision. */
  async open(call: Call): Promise<ReadableStream<Uint8Array>> {
    const { stage, limits } = this.#service;
    const head = await headAt(stage, await this.#service.readCommitted((view) => view.revision));
    let outlet: Outlet;
    const source: UnderlyingDefaultSource<Uint8Array> = {
      start: (controller) => {
        outlet = controller;
        if (this.#closed || call.request.signal.aborted) return outlet.close();
        call.request.signal.addEventListener('abort', () => this.#end(outlet));
        this.#stop ??= this.#start();
        this.#clients.set(outlet, call);
        // A commit may have been made while the head was looked up.
        outlet.enqueue(
          eventOf(stage.revision === head.revision ? head : { revision: stage.revision }),
        );
      },
      cancel: () => void this.#forget(outlet),
    };
    return new ReadableStream(source, {
      highWaterMark: limits.backlog,
      size: (chunk) => chunk.length,
    });
  }

  close(): void {
    this.#closed = true;
    for (const outlet of this.#clients.keys()) this.#end(outlet);
  }

  #start(): Unsubscribe {
    const { stage } = this.#service;
    this.#told = stage.revision;
    const timer = setInterval(() => this.#beat(), HEARTBEAT_MS);
    const unwatch = stage.watch(
      () => stage.revision,
      () => queueMicrotask(() => this.#tell()),
    );
    return () => {
      clearInterval(timer);
      unwatch();
    };
  }

  async #tell(): Promise<void> {
    if (this.#telling) return;
    this.#telling = true;
    const { stage, report } = this.#service;
    while (this.#stop && this.#told !== stage.revision) {
      const [from, revision] = [this.#told, stage.revision];
      this.#told = revision;
      const event = await this.#event(from, revision).catch((error: unknown) => {
        report(error);
        return eventOf({ revision });
      });
      for (const outlet of this.#clients.keys()) this.#send(outlet, event);
    }
    this.#telling = false;
  }

  /** Changes that are large, or that read hooks must see, are left for each client to ask for. */
  async #event(from: number, revision: number): Promise<Uint8Array> {
    const { stage, limits } = this.#service;
    const head = await headAt(stage, revision);
    if (hasReadHooks(this.#service)) return eventOf(head);
    const changes = await changesIfKept(stage, from, revision);
    if (!changes || countChanges(changes) > MOST_PUSHED_INSTANCES) return eventOf(head);
    const event = eventOf({ from, ...head, changes });
    return event.length > limits.backlog / 4 ? eventOf(head) : event;
  }

  #send(outlet: Outlet, event: Uint8Array): void {
    if ((outlet.desiredSize ?? 0) > 0) outlet.enqueue(event);
    else if (this.#forget(outlet)) outlet.error(new LimitError(TOO_SLOW));
  }

  /** A stream outlives the check that let it open, so the check is made again with each beat. */
  #beat(): void {
    for (const [outlet, { request }] of this.#clients) {
      this.#send(outlet, HEARTBEAT);
      this.#service
        .identify(request)
        .then((call) => assertStageRule(call, 'sync'))
        .catch(() => this.#end(outlet));
    }
  }

  #end(outlet: Outlet): void {
    if (this.#forget(outlet)) outlet.close();
  }

  #forget(outlet: Outlet): boolean {
    const wasKnown = this.#clients.delete(outlet);
    if (this.#clients.size === 0) {
      this.#stop?.();
      this.#stop = undefined;
    }
    return wasKnown;
  }
}
