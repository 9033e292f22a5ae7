import type { Writable } from 'node:stream';
import type pg from 'pg';
import { explain, isTransient, verdictOf } from './failures.js';
import { checkOut } from './pool.js';
import type { PostgresClient, PostgresPool } from './pool-types.js';
import type { Settings } from './settings.js';

/** A statement for `pg`, with the parsers that its results go through. */
export interface Query {
  readonly name?: string | undefined;
  readonly text: string;
  readonly values?: readonly unknown[];
  readonly rowMode?: 'array';
  readonly types?: { getTypeParser(oid: number): (text: string) => unknown };
}

/** What a client has, beyond its types, if it was made to send queries without waiting for answers. */
interface Pipelined {
  readonly pipeline?: boolean;
  readonly connection?: { readonly stream?: Partial<Pick<Writable, 'cork' | 'uncork'>> };
}

/** The results of some statements, as far as the first that failed. */
export interface Replies {
  readonly results: readonly pg.QueryResult[];
  readonly error?: unknown;
}

/** A connection that is checked out of the pool on first use, and goes back with nothing changed. */
export class Connection {
  /** The last error from `pg`, as it was thrown. */
  failure: unknown;
  /** Whether a commit failed in a way that leaves open whether it landed. */
  isInDoubt = false;
  readonly #pool: PostgresPool;
  readonly #settings: Settings;
  #client: PostgresClient | undefined;

  /** A checked-out client that loses its socket would otherwise end the process. */
  readonly #onError = (error: Error): void => {
    this.failure ??= error;
  };

  constructor(pool: PostgresPool, settings: Settings) {
    this.#pool = pool;
    this.#settings = settings;
  }

  /** The server process that the client was told it has. A pooler makes one up. */
  get processId(): unknown {
    return (this.#client as { processID?: number } | undefined)?.processID;
  }

  /** Whether the client sends statements without waiting for the answers to earlier ones. */
  get canPipeline(): boolean {
    return (this.#client as Pipelined | undefined)?.pipeline === true;
  }

  /** Runs one statement, or several that have no parameters, and gives the last one's result. */
  async query(query: Query): Promise<pg.QueryResult> {
    this.announce(query.text);
    const { results, error } = await this.send([query]);
    if (results[0]) return results[0];
    throw error;
  }

  /** Sends statements that end in `COMMIT`. If they fail, the connection is given back. */
  async commit(text: string): Promise<pg.QueryResult> {
    try {
      return await this.query({ text });
    } catch (error) {
      await this.abandonCommit();
      throw error;
    }
  }

  /** Gives the connection back after a commit has failed, and notes whether it may have landed. */
  async abandonCommit(): Promise<void> {
    const verdict = verdictOf(this.failure);
    const livesOn = await this.abandon();
    this.isInDoubt = verdict === 'unknown' || (verdict === 'raised' && !livesOn);
  }

  /** Tells `onStatement` of a statement that is about to be given to `send`. */
  announce(text: string): void {
    this.#settings.onStatement?.(text);
  }

  /**
   * Sends queries in one round trip, which takes a client that can pipeline if there are several.
   * They must be in a transaction, so that none has any effect once one has failed.
   */
  async send(queries: readonly Query[]): Promise<Replies> {
    const results: pg.QueryResult[] = [];
    try {
      this.#client ??= await checkOut(this.#pool, this.#settings.timeout, this.#onError);
      for (const reply of await Promise.allSettled(inOnePacket(this.#client, queries))) {
        if (reply.status === 'rejected') throw reply.reason;
        results.push(Array.isArray(reply.value) ? reply.value.at(-1) : reply.value);
      }
      return { results };
    } catch (error) {
      this.failure = error;
      return { results, error: explain(this.#settings.label, error) };
    }
  }

  /** Gives the connection back, and discards it if it is broken. No transaction may be open. */
  release(): void {
    const client = this.#client;
    this.#client = undefined;
    const isBroken = isTransient(this.failure);
    if (!isBroken) client?.off('error', this.#onError);
    client?.release(isBroken);
  }

  /** Rolls back and gives the connection back. It never fails, and says whether it was answered. */
  async abandon(): Promise<boolean> {
    const client = this.#client;
    let isAnswered = false;
    if (client && !isTransient(this.failure)) {
      try {
        await client.query({ text: 'rollback' });
        isAnswered = true;
      } catch {
        this.#client = undefined;
        client.release(true);
      }
    }
    this.release();
    return isAnswered;
  }
}

function inOnePacket(client: PostgresClient, queries: readonly Query[]): Promise<unknown>[] {
  const stream = (client as Pipelined).connection?.stream;
  stream?.cork?.();
  try {
    return queries.map((query) => client.query(query));
  } finally {
    stream?.uncork?.();
  }
}
