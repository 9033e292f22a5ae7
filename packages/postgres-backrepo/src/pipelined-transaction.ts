import { BackRepoError } from '@stagekit/core';
import type { SqlPipeline, SqlSession } from '@stagekit/sql-backrepo';
import type pg from 'pg';
import type { Connection, Query, Replies } from './connection.js';
import { isTransient } from './failures.js';
import type { StatementNames } from './statement-names.js';
import { type Commit, type Transaction, types } from './transaction.js';

/** Roughly the most bytes of writes to hold back. Beside more, a round trip counts for little. */
const MOST_DEFERRED_BYTES = 1 << 17;

/** The division by zero in `counted`, and the refusal of its form by a table that has rules. */
const OF_COUNTING = ['22012', '0A000'];

interface Waiting {
  readonly query: Query;
  readonly resolve?: (result: pg.QueryResult) => void;
  readonly reject?: (error: unknown) => void;
}

/**
 * A transaction whose statements share round trips. Those that are started in one turn of the event
 * loop go together, and take along the writes that were deferred.
 *
 * - One trip is under way at a time. Once a statement fails, PostgreSQL refuses the rest of its
 *   trip, the commit included, and no further trip is made.
 * - No write is deferred until the opening has been answered. So a commit is only ever on its way
 *   while the writers' lock is held, and whoever gets the lock next can tell whether it landed.
 */
export class PipelinedTransaction implements Transaction, SqlPipeline {
  readonly connection: Connection;
  readonly pipeline: SqlPipeline = this;
  hasWritten = false;
  needsSerialRun = false;
  readonly #opening: string;
  readonly #names: StatementNames | undefined;
  #state: 'new' | 'opening' | 'open' | 'ended' = 'new';
  #waiting: Waiting[] = [];
  /** Unset while it serves the reads of a lock's holder, which must leave it open. */
  #commit: Commit | undefined;
  #failed: Replies | undefined;
  #deferredBytes = 0;
  #isScheduled = false;
  #trips: Promise<void> = Promise.resolve();

  constructor(connection: Connection, opening: string, names?: StatementNames) {
    this.connection = connection;
    this.#opening = opening;
    this.#names = names;
  }

  async rows(sql: string, values?: readonly unknown[]): Promise<unknown[][]> {
    return (await this.#ask(this.#statement(sql, values))).rows;
  }

  async run(sql: string, values?: readonly unknown[]): Promise<number> {
    this.hasWritten = true;
    if (this.#state !== 'open') await this.begin();
    return (await this.#ask(this.#statement(sql, values))).rowCount ?? 0;
  }

  defer(sql: string, values: readonly unknown[], least: number): boolean {
    const bytes = this.#deferredBytes + sql.length + sizeOf(values);
    if (this.#state !== 'open' || bytes > MOST_DEFERRED_BYTES) return false;
    this.hasWritten = true;
    this.#deferredBytes = bytes;
    const query =
      least > 0
        ? this.#statement(counted(sql, values.length + 1), [...values, least])
        : this.#statement(sql, values);
    this.connection.announce(query.text);
    this.#waiting.push({ query });
    return true;
  }

  async begin(): Promise<void> {
    this.#open();
    await this.#flush();
    if (this.#failed) throw this.#failed.error;
  }

  async complete<T>(work: (session: SqlSession) => Promise<T>, commit: Commit): Promise<T> {
    this.#commit = commit;
    const result = await work(this);
    await this.finish();
    return result;
  }

  async finish(): Promise<void> {
    const commit = this.#commit;
    this.#commit = undefined;
    await commit?.((closing) => this.#close(closing));
  }

  async #close(closing: string | undefined): Promise<void> {
    if (closing && this.#state !== 'new') {
      try {
        const committed = this.#ask({ text: closing });
        this.#state = 'ended';
        await Promise.all([committed, this.#flush()]);
      } catch (error) {
        await this.abandon();
        throw error;
      }
    }
    this.#state = 'ended';
    this.connection.release();
  }

  async abandon(): Promise<void> {
    this.#state = 'ended';
    for (const { reject } of this.#waiting.splice(0)) reject?.(endedError());
    await this.#trips;
    await this.connection.abandon();
  }

  #statement(text: string, values: readonly unknown[] | undefined): Query {
    return { name: this.#names?.of(text), text, values, rowMode: 'array', types };
  }

  #open(): void {
    if (this.#state !== 'new') return;
    this.connection.announce(this.#opening);
    this.#state = 'opening';
    this.#waiting.push({ query: { text: this.#opening } });
  }

  #ask(query: Query): Promise<pg.QueryResult> {
    // A read that was made ahead, and is no longer wanted, must not take another connection.
    if (this.#state === 'ended') return Promise.reject(endedError());
    this.#open();
    this.connection.announce(query.text);
    if (!this.#isScheduled) {
      this.#isScheduled = true;
      // A tick that is asked for in a microtask comes after all the microtasks that follow from it.
      queueMicrotask(() => process.nextTick(() => this.#flush()));
    }
    return new Promise((resolve, reject) => this.#waiting.push({ query, resolve, reject }));
  }

  #flush(): Promise<void> {
    const batch = this.#waiting.splice(0);
    const commits = this.#state === 'ended';
    this.#isScheduled = false;
    this.#deferredBytes = 0;
    if (batch.length > 0) this.#trips = this.#trips.then(() => this.#send(batch, commits));
    return this.#trips;
  }

  async #send(batch: readonly Waiting[], commits: boolean): Promise<void> {
    const { results, error } = await this.#exchange(batch, commits);
    if (this.#state === 'opening' && results.length > 0) this.#state = 'open';
    batch.forEach(({ resolve, reject }, at) => {
      const result = results[at];
      if (result) resolve?.(result);
      else reject?.(error);
    });
  }

  async #exchange(batch: readonly Waiting[], commits: boolean): Promise<Replies> {
    const { connection } = this;
    if (this.#failed) {
      // The work has gone on, so what failed was a read ahead, which may hide the real cause.
      this.needsSerialRun ||= !isTransient(connection.failure);
      return { results: [], error: this.#failed.error };
    }
    const replies = await connection.send(batch.map(({ query }) => query));
    if (replies.results.length === batch.length) return replies;
    this.#failed = replies;
    if (commits) await connection.abandonCommit();
    this.needsSerialRun = OF_COUNTING.includes((connection.failure as { code: string }).code);
    return replies;
  }
}

/** A write that fails if it changes fewer rows than the parameter with this number says. */
function counted(write: string, parameter: number): string {
  return `with _stagekit_changed as (${write} returning 1)
    select 1 / (count(*) >= $${parameter})::int from _stagekit_changed`;
}

function sizeOf(value: unknown): number {
  if (Array.isArray(value)) return value.reduce((sum: number, item) => sum + sizeOf(item), 0);
  return typeof value === 'string' || value instanceof Uint8Array ? value.length : 8;
}

function endedError(): BackRepoError {
  return new BackRepoError('A statement came after the end of its transaction.');
}
