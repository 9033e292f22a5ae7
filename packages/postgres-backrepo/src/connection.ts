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

  /** Runs one statement, or several that have no parameters, and gives the last one's result. */
  async query(query: Query): Promise<pg.QueryResult> {
    this.#settings.onStatement?.(query.text);
    try {
      this.#client ??= await checkOut(this.#pool, this.#settings.timeout, this.#onError);
      const result = await this.#client.query(query);
      return (Array.isArray(result) ? result.at(-1) : result) as pg.QueryResult;
    } catch (error) {
      this.failure = error;
      throw explain(this.#settings.label, error);
    }
  }

  /** Sends statements that end in `COMMIT`. If they fail, the connection is given back. */
  async commit(text: string): Promise<pg.QueryResult> {
    try {
      return await this.query({ text });
    } catch (error) {
      const verdict = verdictOf(this.failure);
      const livesOn = await this.abandon();
      this.isInDoubt = verdict === 'unknown' || (verdict === 'raised' && !livesOn);
      throw error;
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
