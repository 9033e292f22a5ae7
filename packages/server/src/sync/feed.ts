import {
  type ChangeSet,
  countChanges,
  backRepoKit as kit,
  LimitError,
  type Unsubscribe,
} from '@stagekit/core';
import { assertStageRule } from '../guards/access.js';
import { hasReadHooks } from '../hooks.js';
import type { Call, Service } from '../service.js';
import { HEARTBEAT_MS, type Push } from '../wire/protocol.js';
import type { Client } from './clients.js';
import { changesIfKept, headOf } from './past.js';
import { changesFor, stepsFor } from './projecting.js';
import type { Spans } from './spans.js';

type Outlet = ReadableStreamDefaultController<Uint8Array>;

const MOST_PUSHED_INSTANCES = 5000;
const TOO_SLOW = 'A live client was too slow to read, and was dropped. See limits.backlog.';

const encoder = new TextEncoder();
const HEARTBEAT = encoder.encode(':\n\n');
const eventOf = (push: Push): Uint8Array => encoder.encode(`data:${JSON.stringify(push)}\n\n`);
const readAlike = (a: Client, b: Client): boolean =>
  a.takesSteps === b.takesSteps && a.projection === b.projection;

/** Tells live clients of each new revision. An event is encoded once for all who read it alike. */
export class Feed {
  readonly #service: Service;
  readonly #spans: Spans;
  readonly #clients = new Map<Outlet, Client & { readonly call: Call }>();
  #stop: Unsubscribe | undefined;
  /** The commit that the next event starts from. */
  #told: kit.Base = { revision: 0 };
  #telling = false;
  #closed = false;

  constructor(service: Service, spans: Spans) {
    this.#spans = spans;
    this.#service = service;
  }

  /** A stream that starts with the current revision. */
  async open(call: Call, client: Client): Promise<ReadableStream<Uint8Array>> {
    const { stage, limits } = this.#service;
    await this.#service.readCommitted(() => {});
    let outlet: Outlet;
    const source: UnderlyingDefaultSource<Uint8Array> = {
      start: (controller) => {
        outlet = controller;
        if (this.#closed || call.request.signal.aborted) return outlet.close();
        call.request.signal.addEventListener('abort', () => this.#end(outlet));
        this.#stop ??= this.#start();
        this.#clients.set(outlet, { ...client, call });
        outlet.enqueue(eventOf(headOf(kit.baseOf(stage))));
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
    this.#told = kit.baseOf(stage);
    const timer = setInterval(() => this.#beat(), HEARTBEAT_MS);
    const unwatch = stage.watch(
      () => kit.baseOf(stage),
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
    for (
      let to = kit.baseOf(stage);
      this.#stop && (to.revision !== this.#told.revision || to.mark !== this.#told.mark);
      to = kit.baseOf(stage)
    ) {
      const from = this.#told;
      this.#told = to;
      const events: [Client, Uint8Array | undefined][] = [];
      const madeFor = (client: Client): (typeof events)[number] | undefined =>
        events.find(([other]) => readAlike(client, other));
      for (const client of this.#clients.values()) {
        if (madeFor(client)) continue;
        events.push([
          client,
          await this.#event(from, to, client).catch((error) => void report(error)),
        ]);
      }
      const bare = eventOf(headOf(to));
      for (const [outlet, client] of this.#clients)
        this.#send(outlet, madeFor(client)?.[1] ?? bare);
    }
    this.#telling = false;
  }

  /** Changes that are large, or that read hooks must see, are left for each client to ask for. */
  async #event(from: kit.Base, to: kit.Base, client: Client): Promise<Uint8Array | undefined> {
    const { stage, limits } = this.#service;
    if (hasReadHooks(this.#service)) return undefined;
    const news = await this.#spans.between(from, to.revision);
    if (typeof news === 'string' || !kit.isLatest(to, news)) return undefined;
    const count = news.steps.reduce((sum, step) => sum + countChanges(step as ChangeSet), 0);
    if (count > MOST_PUSHED_INSTANCES) return undefined;
    const changes = client.takesSteps
      ? undefined
      : await changesIfKept(stage, from.revision, to.revision);
    const body = client.takesSteps
      ? { base: from.mark, steps: stepsFor(client, news) }
      : { changes: changes && changesFor(client, changes) };
    const event = eventOf({ from: from.revision, ...headOf(to), ...body });
    return event.length > limits.backlog / 4 ? undefined : event;
  }

  #send(outlet: Outlet, event: Uint8Array): void {
    if ((outlet.desiredSize ?? 0) > 0) outlet.enqueue(event);
    else if (this.#forget(outlet)) outlet.error(new LimitError(TOO_SLOW));
  }

  /** A stream outlives the check that let it open, so the check is made again with each beat. */
  #beat(): void {
    for (const [outlet, { call }] of this.#clients) {
      this.#send(outlet, HEARTBEAT);
      this.#service
        .identify(call.request)
        .then((again) => assertStageRule(again, 'sync'))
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
