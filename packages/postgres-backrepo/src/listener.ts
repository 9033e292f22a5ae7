import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { checkOut } from './pool.js';
import type { PostgresPool } from './pool-types.js';
import { CHANNEL } from './protocol.js';

const CHECK_MS = 15_000;
const FIRST_RETRY_MS = 50;

interface Member {
  readonly schema: string;
  readonly notify: () => void;
}

/**
 * A client with a pipeline ends only once it has been answered, which on a dead link is never. A
 * pool hides its password from enumeration, so the options are copied by their descriptors.
 */
function withoutPipeline(options: object): pg.ClientConfig {
  const { pipeline: _, ...others } = Object.getOwnPropertyDescriptors(
    options,
  ) as PropertyDescriptorMap;
  return Object.defineProperties({}, others);
}

/**
 * Hears of commits on a connection of its own, outside the pool. Behind a pooler `listen` succeeds
 * and nothing arrives, and a dead socket is as quiet, so it keeps sending itself a signal by way
 * of the pool and trusts the connection only while that comes through.
 */
export class Listener {
  isHearing = false;
  readonly #pool: PostgresPool;
  readonly #members = new Set<Member>();
  /** A channel of its own, so that the signal wakes nobody else. */
  readonly #signal = `${CHANNEL}_${randomUUID().replaceAll('-', '')}`;
  #client: pg.Client | undefined;
  #timer: NodeJS.Timeout | undefined;
  #failures = 0;

  constructor(pool: PostgresPool) {
    this.#pool = pool;
  }

  /** Calls `notify` for writes to a schema, until the returned function is called. */
  join(schema: string, notify: () => void): () => void {
    const member = { schema, notify };
    if (this.#members.add(member).size === 1) void this.#connect();
    return () => {
      if (this.#members.delete(member) && this.#members.size === 0) this.#disconnect();
    };
  }

  async #connect(): Promise<void> {
    const { Client = pg.Client } = this.#pool as { Client?: typeof pg.Client };
    this.#after(CHECK_MS, () => this.#startOver());
    let client: pg.Client | undefined;
    const fail = (): void => {
      if (this.#client === client) this.#startOver();
    };
    try {
      client = new Client(withoutPipeline(this.#pool.options));
      this.#client = client;
      client.on('error', fail).on('notification', (message) => {
        if (this.#client === client) this.#hear(message);
      });
      await client.connect();
      await client.query(`listen ${CHANNEL}; listen ${this.#signal}`);
      if (this.#client === client) await this.#sendSignal();
    } catch {
      // Members poll meanwhile, and so meet and report a failure that lasts.
      fail();
    }
  }

  #hear({ channel, payload }: pg.Notification): void {
    const isSignal = channel === this.#signal;
    // What was committed while nobody listened has to be caught up with.
    const isFresh = isSignal && !this.isHearing;
    if (isSignal) {
      this.isHearing = true;
      this.#failures = 0;
      this.#after(CHECK_MS, () => {
        this.#after(CHECK_MS, () => this.#startOver());
        void this.#sendSignal();
      });
    }
    for (const { schema, notify } of this.#members) if (isFresh || schema === payload) notify();
  }

  /** A signal that cannot be sent is one that does not arrive, which the timer deals with. */
  async #sendSignal(): Promise<void> {
    const ignore = (): undefined => undefined;
    const client = await checkOut(this.#pool, CHECK_MS, ignore).catch(ignore);
    if (!client) return;
    const isSent = await client.query({ text: `notify ${this.#signal}` }).catch(ignore);
    if (isSent) client.off('error', ignore);
    client.release(!isSent);
  }

  #startOver(): void {
    this.#disconnect();
    const pause = Math.min(FIRST_RETRY_MS * 2 ** this.#failures++, 4 * CHECK_MS);
    this.#after(pause, () => void this.#connect());
  }

  #disconnect(): void {
    clearTimeout(this.#timer);
    this.isHearing = false;
    this.#client?.end().catch(() => undefined);
    this.#client = undefined;
  }

  #after(ms: number, action: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(action, ms);
  }
}
