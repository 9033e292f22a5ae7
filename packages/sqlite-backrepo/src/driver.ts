import { setImmediate } from 'node:timers/promises';
import { BackRepoError, SchemaError, StageError } from '@stagekit/core';
import type { SqlDriver, SqlSession, TransactionMode } from '@stagekit/sql-backrepo';
import type { Dialect } from 'kysely';
import type { Connection, Settings } from './connection.js';
import { DatabaseFile } from './database-file.js';
import { explain, isBusy, lockedError } from './failures.js';
import { FairBackoff } from './fair-backoff.js';
import { leavesDoubt, unsettledError } from './file-errors.js';
import { kyselyDialect } from './kysely-dialect.js';
import { Mutex } from './mutex.js';
import { reclaim } from './reclaim.js';
import { Watcher } from './watcher.js';
import { emptyWal, rewrite, unwipedError } from './wipe.js';

type Work<T> = (session: SqlSession) => Promise<T>;

/** How one attempt at a write ended. */
type Attempt<T> =
  /** It committed, in the files that are at the path. */
  | { readonly state: 'stored'; readonly result: T }
  /** It committed, but the files changed meanwhile, so it may or may not be in them. */
  | { readonly state: 'unconfirmed' }
  /** It failed while the files changed, which says nothing of an earlier attempt. */
  | { readonly state: 'interrupted' }
  /** It failed on the files at the path, with an error that is the whole answer. */
  | { readonly state: 'refused'; readonly error: StageError };

/**
 * Runs transactions on one connection, and never blocks the event loop to wait for another.
 *
 * | State  | Between transactions                                                              |
 * | ------ | --------------------------------------------------------------------------------- |
 * | closed | there is no file                                                                  |
 * | open   | the connection is in no transaction                                               |
 * | locked | `lock` keeps a write transaction open, which reads join and the next write ends   |
 *
 * - Statements run only under `#inUse`, which a transaction lets go of while it waits to retry.
 * - The files are checked before each transaction, and again after each write. A write resolves
 *   only once it is known to be in the files that are at the path.
 */
export class SqliteDriver implements SqlDriver {
  readonly label: string;
  readonly readOnly: boolean;
  readonly kysely: Dialect;
  readonly #settings: Settings;
  readonly #backoff = new FairBackoff();
  readonly #watcher: Watcher;
  /** Held by whoever is running statements. */
  readonly #inUse: Mutex;
  /** Held for the whole of a `lock`, which leaves a transaction open between statements. */
  readonly #locking: Mutex;
  #isLocked = false;
  #opened: DatabaseFile | undefined;

  constructor(settings: Settings) {
    const expired = (): Error => lockedError(settings.path, settings.timeout);
    this.label = settings.path;
    this.readOnly = settings.readOnly;
    this.#settings = settings;
    this.#inUse = new Mutex(settings.timeout, expired);
    this.#locking = new Mutex(settings.timeout, expired);
    this.#watcher = new Watcher(settings.pollInterval, () => this.#version());
    this.kysely = kyselyDialect({
      acquire: async () => this.#inUse.acquire(),
      release: () => this.#inUse.release(),
      retryWhileBusy: (work) => this.#retryWhileBusy(async () => work(this.#current().database)),
      rollBack: () => this.#opened?.connection.rollBack(),
      beforeWrite: () => {
        if (this.#isLocked) this.#unlock(this.#file.connection);
      },
      commit: (work) => {
        const result = this.#commit(work);
        if (this.#file.confirm()) return result;
        throw unsettledError(this.label, 'The file was moved or replaced.');
      },
    });
  }

  get #file(): DatabaseFile {
    if (this.#opened) return this.#opened;
    throw new BackRepoError(`${this.label} is not open. Give the back repo to Stage.open first.`);
  }

  async connect({ dryRun }: { readonly dryRun: boolean }): Promise<void> {
    this.#opened = new DatabaseFile(this.#settings, dryRun);
  }

  adopt(): Promise<void> {
    return this.#retryWhileBusy(async () => this.#file.adopt());
  }

  expectLoads(): Promise<void> {
    return this.#withConnection(async () => this.#file.growCache());
  }

  transaction<T>(mode: TransactionMode, work: Work<T>): Promise<T> {
    if (mode === 'peek' || mode === 'read') {
      return this.#withConnection((connection) => this.#read(connection, mode, work));
    }
    const write = (): Promise<T> => this.#writeUntilConfirmed(mode, work);
    const gap = this.#isLocked ? undefined : this.#backoff.yieldIfDue();
    return gap ? gap.then(write) : write();
  }

  async lock<T>(work: () => Promise<T>): Promise<T> {
    await this.#locking.acquire();
    try {
      await this.#backoff.yieldIfDue();
      await this.#withConnection(async (connection) => this.#takeLock(connection));
      return await work();
    } finally {
      try {
        if (this.#isLocked) await this.#withMutex(async () => this.#unlock(this.#file.connection));
      } finally {
        this.#locking.release();
      }
    }
  }

  async reclaim(): Promise<void> {
    try {
      await this.#withMutex(async () => {
        if (this.#isLocked) return;
        const connection = this.#current();
        try {
          reclaim(connection);
        } finally {
          this.#file.confirm();
        }
      });
    } catch {
      // Later commits use the free pages, and the next call tries again.
    }
  }

  async wipe({ waits }: { readonly waits: boolean }): Promise<void> {
    try {
      for (const step of [rewrite, emptyWal]) {
        const attempt = (): Promise<void> => this.#outsideTransactions(step);
        await (waits ? this.#retryWhileBusy(attempt) : attempt());
      }
    } catch (error) {
      throw unwipedError(this.label, error);
    }
  }

  awaitGroup(): Promise<void> {
    return setImmediate();
  }

  subscribe(notify: () => void): () => void {
    return this.#watcher.subscribe(notify);
  }

  async close(): Promise<void> {
    this.#watcher.stop();
    await this.#inUse.acquire();
    try {
      this.#opened?.close();
    } finally {
      this.#opened = undefined;
      this.#isLocked = false;
      this.#inUse.release();
    }
  }

  /** A lock does not outlive its connection. The write that follows checks its parent regardless. */
  #current(): Connection {
    const before = this.#file.connection;
    const connection = this.#file.current();
    if (connection !== before) this.#watcher.announce();
    this.#isLocked &&= connection.database.inTransaction;
    return connection;
  }

  /** Whoever is running statements has looked at the files, and must keep its connection. */
  #version(): string {
    const connection = this.#inUse.isHeld ? this.#file.connection : this.#current();
    return `${this.#file.generation} ${connection.value('pragma data_version')}`;
  }

  /** Writes again until it is in the files at the path. `work` looks whether it already is. */
  async #writeUntilConfirmed<T>(mode: TransactionMode, work: Work<T>): Promise<T> {
    let isInDoubt = false;
    for (;;) {
      let attempt: Attempt<T>;
      try {
        attempt = await this.#withConnection((connection) => this.#attempt(connection, mode, work));
      } catch (error) {
        throw isInDoubt ? unsettledError(this.label, error) : error;
      }
      if (attempt.state === 'stored') return attempt.result;
      if (attempt.state === 'refused') throw attempt.error;
      isInDoubt ||= attempt.state === 'unconfirmed';
    }
  }

  async #attempt<T>(
    connection: Connection,
    mode: TransactionMode,
    work: Work<T>,
  ): Promise<Attempt<T>> {
    let result: T;
    try {
      result = await (mode === 'write'
        ? this.#write(connection, work)
        : this.#migrate(connection, work));
    } catch (error) {
      if (!this.#file.confirm()) return { state: 'interrupted' };
      if (error instanceof StageError) return { state: 'refused', error };
      throw error;
    }
    return this.#file.confirm() ? { state: 'stored', result } : { state: 'unconfirmed' };
  }

  #commit<T>(statement: () => T): T {
    try {
      return statement();
    } catch (error) {
      throw leavesDoubt(error) ? unsettledError(this.label, error) : error;
    }
  }

  async #read<T>(connection: Connection, mode: TransactionMode, work: Work<T>): Promise<T> {
    if (mode === 'peek' || this.#isLocked) return work(connection);
    connection.execute('begin');
    try {
      return await work(connection);
    } finally {
      connection.rollBack();
    }
  }

  async #write<T>(connection: Connection, work: Work<T>): Promise<T> {
    if (!this.#isLocked) connection.execute('begin immediate');
    try {
      const result = await work(connection);
      this.#commit(() => connection.execute('commit'));
      this.#watcher.announce();
      return result;
    } finally {
      this.#unlock(connection);
    }
  }

  /** With foreign keys on, dropping a table would cascade into other people's tables. */
  async #migrate<T>(connection: Connection, work: Work<T>): Promise<T> {
    const broken = (): number =>
      connection.value('select count(*) from pragma_foreign_key_check') as number;
    connection.database.pragma('foreign_keys = off');
    try {
      return await this.#write(connection, async (session) => {
        const brokenBefore = broken();
        const result = await work(session);
        if (broken() <= brokenBefore) return result;
        const table = connection.value('select "table" from pragma_foreign_key_check');
        throw new SchemaError(
          `Migrating would break foreign keys of the table "${table}" in ${this.label}, so ` +
            'nothing was changed. Update that table first.',
        );
      });
    } finally {
      connection.database.pragma('foreign_keys = on');
    }
  }

  /** Waits for a `lock` to end, since that keeps a transaction open. */
  async #outsideTransactions(work: (connection: Connection) => void): Promise<void> {
    await this.#locking.acquire();
    try {
      await this.#withMutex(async () => {
        work(this.#current());
        if (!this.#file.confirm()) throw new Error('the file was moved or replaced');
      });
    } finally {
      this.#locking.release();
    }
  }

  #takeLock(connection: Connection): void {
    connection.execute('begin immediate');
    this.#isLocked = true;
  }

  #unlock(connection: Connection): void {
    this.#isLocked = false;
    connection.rollBack();
    this.#backoff.released();
  }

  /** The connection is let go between tries, so that reads go on while a write waits. */
  #withConnection<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    return this.#retryWhileBusy(() => this.#withMutex(() => work(this.#current())));
  }

  async #withMutex<T>(work: () => Promise<T>): Promise<T> {
    const wait = this.#inUse.acquire();
    if (wait) await wait;
    try {
      return await work();
    } finally {
      this.#inUse.release();
    }
  }

  async #retryWhileBusy<T>(attempt: () => Promise<T>): Promise<T> {
    const { path, timeout } = this.#settings;
    let start: number | undefined;
    for (;;) {
      try {
        return await attempt();
      } catch (error) {
        if (!isBusy(error)) throw explain(path, error);
        start ??= performance.now();
        const waited = performance.now() - start;
        if (waited >= timeout) throw lockedError(path, timeout, error);
        await this.#backoff.wait(waited);
      }
    }
  }
}
