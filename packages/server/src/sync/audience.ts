import { type backRepoKit as kit, LimitError } from '@stagekit/core';
import type { Call } from '../service.js';
import type { Head, Push } from '../wire/protocol.js';
import { type Client, headFor } from './clients.js';

/** Where the events of one live client go. */
export type Outlet = ReadableStreamDefaultController<Uint8Array>;

const MOST_STANDS = 8;
const TOO_SLOW = 'A live client was too slow to read, and was dropped. See limits.backlog.';

const encoder = new TextEncoder();

/** A push as the stream carries it. */
export const eventOf = (push: Push): Uint8Array =>
  encoder.encode(`data:${JSON.stringify(push)}\n\n`);

/** The live clients that are sent the same bytes, which are so made once for them all. */
export class Audience {
  readonly outlets = new Map<Outlet, Call>();
  /** The latest commits that members were taken to by requests of their own. */
  #stands: Head[] = [];

  constructor(
    readonly client: Client,
    /** The commit that the last event led to. */
    public told: kit.Base,
    private readonly onDrop: (outlet: Outlet) => void,
  ) {}

  note({ revision, id }: Head): void {
    if (revision <= this.told.revision || this.#stands.some((stand) => stand.id === id)) return;
    if (this.#stands.push({ revision, id }) > MOST_STANDS) this.#stands.shift();
  }

  /** An event that leads on from the last one, and from where members stand if `isQuiet` says so. */
  eventTo(
    to: kit.Base,
    body: Pick<Push, 'steps' | 'changes'>,
    isQuiet: (stand: Head) => boolean,
  ): Uint8Array {
    const { client, told } = this;
    const also = this.#stands.filter((stand) => stand.revision < to.revision && isQuiet(stand));
    const base = client.takesSteps ? headFor(client, told).id : undefined;
    const start = { from: told.revision, base, ...(also[0] && { also }) };
    return eventOf({ ...start, ...headFor(client, to), ...body });
  }

  /** Tells of a commit. Without an event, members are left to ask for the changes. */
  tell(to: kit.Base, event = eventOf(headFor(this.client, to))): void {
    this.told = to;
    this.#stands = this.#stands.filter(({ revision }) => revision > to.revision);
    this.send(event);
  }

  send(event: Uint8Array): void {
    for (const outlet of this.outlets.keys()) {
      if ((outlet.desiredSize ?? 0) > 0) outlet.enqueue(event);
      else {
        this.onDrop(outlet);
        outlet.error(new LimitError(TOO_SLOW));
      }
    }
  }
}
