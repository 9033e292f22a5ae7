import { backRepoKit as kit, type Unsubscribe } from '@stagekit/core';
import { hasReadHooks } from '../hooks.js';
import { keysIn } from '../keys.js';
import type { Call, Service } from '../service.js';
import { HEARTBEAT_MS, type Head, type Push } from '../wire/protocol.js';
import { Audience, eventOf, type Outlet } from './audience.js';
import { type Client, type Clients, headFor } from './clients.js';
import { changesIfKept, hasErasure } from './past.js';
import { changesFor, seenFor, stepsFor } from './projecting.js';
import { Interests } from './readable/interests.js';
import { type Passage, readPassage } from './readable/passage.js';
import type { Span, Spans } from './spans.js';

// The feed follows the stage in legs, each from one stop to the next. An audience that reads everything
// is told of every leg. One that reads by rights is told only of those in which it sees something
// change, and of the latest stop with each heartbeat. So it reads the same at every stop from the one
// that it was last told of to the one that the feed has reached: those stops are quiet for it.

const MOST_PUSHED_INSTANCES = 5000;
const HEARTBEAT = new TextEncoder().encode(':\n\n');

const isSame = (a: kit.Base, b: kit.Base): boolean =>
  a.revision === b.revision && a.mark === b.mark;

/** Tells live clients of the commits that concern them. */
export class Feed {
  readonly #service: Service;
  readonly #spans: Spans;
  readonly #clients: Clients;
  readonly #audiences = new Map<string, Audience>();
  /** Those that read everything. The others are in `#interests`. */
  readonly #whole = new Set<Audience>();
  readonly #interests = new Interests<Audience>();
  #stop: Unsubscribe | undefined;
  /** The end of the last leg that was told, and of the one that is being told. */
  #reached: kit.Base = { revision: 0 };
  #next: kit.Base = { revision: 0 };
  /** The stops since the last heartbeat, and the ids of the commits between them. */
  readonly #stops = new Map<number, kit.Base>();
  readonly #commitIds = new Set<unknown>();
  #telling = false;
  #closed = false;

  constructor(service: Service, spans: Spans, clients: Clients) {
    this.#service = service;
    this.#spans = spans;
    this.#clients = clients;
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
        call.request.signal.addEventListener('abort', () => this.#end(client, outlet));
        this.#stop ??= this.#start();
        this.#audienceOf(client).outlets.set(outlet, call);
        const head = headFor(client, kit.baseOf(stage));
        this.note(client, head);
        outlet.enqueue(eventOf(head));
      },
      cancel: () => void this.#forget(client, outlet),
    };
    return new ReadableStream(source, {
      highWaterMark: limits.backlog,
      size: (chunk) => chunk.length,
    });
  }

  /** Notes where a request has taken a client, so that its next push leads on from there too. */
  note(client: Client, head: Head): void {
    if (client.sight) this.#audiences.get(client.kind)?.note(head);
  }

  /**
   * The furthest commit at which a client is known to read the same as at `base`, so that what lies
   * between need not be read for it. That stretch has none of the commits with these ids.
   */
  furthestLike(client: Client, base: kit.Base, ids: readonly unknown[] = []): kit.Base {
    const audience = client.sight && !client.hasOtherRights && this.#audiences.get(client.kind);
    const isQuiet = audience && this.#isQuiet(audience, headFor(client, base));
    return isQuiet && !ids.some((id) => this.#commitIds.has(id)) ? this.#reached : base;
  }

  close(): void {
    this.#closed = true;
    for (const { client, outlets } of this.#audiences.values())
      for (const outlet of outlets.keys()) this.#end(client, outlet);
  }

  #isQuiet({ client, told }: Audience, { revision, id }: Head): boolean {
    const stop = this.#stops.get(revision);
    return stop !== undefined && revision >= told.revision && headFor(client, stop).id === id;
  }

  #audienceOf(client: Client): Audience {
    const known = this.#audiences.get(client.kind);
    if (known) return known;
    const audience = new Audience(client, this.#next, (outlet) => this.#forget(client, outlet));
    this.#audiences.set(client.kind, audience);
    if (client.sight) this.#interests.add(audience, client.sight);
    else this.#whole.add(audience);
    return audience;
  }

  #start(): Unsubscribe {
    const { stage } = this.#service;
    // A leg that is under way ends at `#next`, and the feed then goes on from there.
    if (!this.#telling) this.#next = this.#reached = kit.baseOf(stage);
    this.#forgetStops();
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

  #forgetStops(): void {
    this.#commitIds.clear();
    this.#stops.clear();
    this.#stops.set(this.#reached.revision, this.#reached);
  }

  async #tell(): Promise<void> {
    if (this.#telling) return;
    this.#telling = true;
    const { stage, report } = this.#service;
    while (this.#stop && !isSame(kit.baseOf(stage), this.#reached)) {
      const [from, to] = [this.#reached, kit.baseOf(stage)];
      this.#next = to;
      const found = await this.#spans.between(from, to.revision).catch(report);
      const span = typeof found === 'object' && kit.isLatest(to, found) ? found : undefined;
      for (const audience of this.#whole) {
        if (audience.told === to) continue;
        const body = span && (await this.#bodyFor(audience.client, from, span).catch(report));
        this.#push(audience, to, body || undefined);
      }
      await this.#tellByRights(from, to, span);
    }
    this.#telling = false;
  }

  async #bodyFor(
    client: Client,
    from: kit.Base,
    span: Span,
  ): Promise<Pick<Push, 'steps' | 'changes'> | undefined> {
    if (!this.#isPushable(span.steps)) return undefined;
    if (client.takesSteps) return { steps: stepsFor(client, span) };
    if (hasErasure(span)) return undefined;
    const changes = await changesIfKept(this.#service.stage, from.revision, span.revision);
    return { changes: changes && changesFor(client, changes) };
  }

  /** Telling and reaching the next stop are one step, so that no stop passes for quiet in between. */
  async #tellByRights(from: kit.Base, to: kit.Base, span: Span | undefined): Promise<void> {
    const tell = (passage: Passage): true => {
      for (const audience of this.#interests.concernedBy(passage))
        if (audience.told !== to) this.#tellOf(passage, audience, to);
      this.#reached = to;
      this.#stops.set(to.revision, to);
      for (const { id } of span?.commits ?? []) this.#commitIds.add(id);
      return true;
    };
    const service = this.#service;
    if (span && this.#audiences.size > this.#whole.size)
      if ((await readPassage(service, from, span, tell).catch(service.report)) === true) return;
    for (const audience of this.#audiences.values()) if (audience.told !== to) audience.tell(to);
    this.#reached = to;
    this.#forgetStops();
  }

  #tellOf(passage: Passage, audience: Audience, to: kit.Base): void {
    const { client } = audience;
    try {
      const steps = client.sight ? seenFor(client, passage.seenBy(client.sight)) : [];
      if (steps[0]) this.#push(audience, to, this.#isPushable(steps) ? { steps } : undefined);
    } catch (error) {
      this.#service.report(error);
      audience.tell(to);
    }
  }

  /** Changes that are large, or that read hooks must see, are left for each client to ask for. */
  #isPushable(steps: readonly kit.PackedChanges[]): boolean {
    return !hasReadHooks(this.#service) && steps.flatMap(keysIn).length <= MOST_PUSHED_INSTANCES;
  }

  #push(audience: Audience, to: kit.Base, body: Pick<Push, 'steps' | 'changes'> | undefined): void {
    const event = body && audience.eventTo(to, body, (stand) => this.#isQuiet(audience, stand));
    audience.tell(
      to,
      event && event.length <= this.#service.limits.backlog / 4 ? event : undefined,
    );
  }

  /** A stream outlives the check that let it open, so the check is made again with each beat. */
  #beat(): void {
    for (const audience of this.#audiences.values()) {
      const { client, told, outlets } = audience;
      if (told === this.#next || isSame(told, this.#reached)) audience.send(HEARTBEAT);
      else this.#push(audience, this.#reached, { steps: [] });
      for (const [outlet, { request }] of outlets) {
        const query = Object.fromEntries(new URL(request.url).searchParams);
        this.#service
          .identify(request)
          .then((again) => this.#clients.of(again, query))
          .then(
            ({ kind }) => kind === client.kind,
            () => false,
          )
          .then((isAsBefore) => isAsBefore || this.#end(client, outlet));
      }
    }
    this.#forgetStops();
  }

  #end(client: Client, outlet: Outlet): void {
    if (this.#forget(client, outlet)) outlet.close();
  }

  #forget({ kind }: Client, outlet: Outlet): boolean {
    const audience = this.#audiences.get(kind);
    if (!audience?.outlets.delete(outlet)) return false;
    if (audience.outlets.size > 0) return true;
    this.#audiences.delete(kind);
    this.#whole.delete(audience);
    this.#interests.delete(audience);
    if (this.#audiences.size === 0) {
      this.#stop?.();
      this.#stop = undefined;
    }
    return true;
  }
}
