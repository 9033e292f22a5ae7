import { BackRepoError, SchemaError, StageError } from '@stagekit/core';
import type { SqlDriver, SqlSession, TransactionMode } from '@stagekit/sql-backrepo';
import type { Dialect } from 'kysely';
import type { Connection, Settings } from './connection.js';
import { DatabaseFile } from './database-file.js';
import { explain, isBusy, lockedError } from './failures.js';
import { leavesDoubt, unsettledError } from './file-errors.js';
import { kyselyDialect } from './kysely-dialect.js';
import { Mutex } from './mutex.js';
import { reclaim } from './reclaim.js';
import { TurnTaking } from './turn-taking.js';
import { Watcher } from './watcher.js';

type Work<T> = (session: SqlSession) => Promise<T>;

/** What a write gives if the files changed under it, so that it may or may not be in them. */
const IN_DOUBT = Symbol('in doubt');

/** Runs transactions on one connection, and never blocks the event loop to wait for another. */
export class SqliteDriver implements SqlDriver {
  readonly label: string;
  readonly readOnly: boolean;
  readonly kysely: Dialect;
  readonly #settings: Settings;
  readonly #turns = new TurnTaking();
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
      borrow: async () => this.#inUse.acquire(),
      giveBack: () => this.#inUse.release(),
      patiently: (work) => this.#patiently(async () => work(this.#current().database)),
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
    return this.#patiently(async () => this.#file.adopt());
  }

  transaction<T>(mode: TransactionMode, work: Work<T>): Promise<T> {
    if (mode === 'peek' || mode === 'read') {
      return this.#exclusively((connection) => this.#read(connection, mode, work));
    }
    const write = (): Promise<T> => this.#settle(mode, work);
    const gap = this.#isLocked ? undefined : this.#turns.yieldTurn();
    return gap ? gap.then(write) : write();
  }

  async lock<T>(work: () => Promise<T>): Promise<T> {
    await this.#locking.acquire();
    try {
      await this.#turns.yieldTurn();
      await this.#exclusively(async (connection) => {
        connection.execute('begin immediate');
        this.#isLocked = true;
      });
      return await work();
    } finally {
      try {
        if (this.#isLocked) await this.#alone(async () => this.#unlock(this.#file.connection));
      } finally {
        this.#locking.release();
      }
    }
  }

  async reclaim(): Promise<void> {
    try {
      await this.#alone(async () => {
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
  async #settle<T>(mode: TransactionMode, work: Work<T>): Promise<T> {
    let isInDoubt = false;
    const attempt = async (connection: Connection): Promise<T | typeof IN_DOUBT> => {
      let result: T;
      try {
        result = await (mode === 'write'
          ? this.#write(connection, work)
          : this.#migrate(connection, work));
      } catch (error) {
        if (!this.#file.confirm()) return IN_DOUBT;
        isInDoubt &&= !(error instanceof StageError);
        throw error;
      }
      isInDoubt = !this.#file.confirm();
      return isInDoubt ? IN_DOUBT : result;
    };
    try {
      for (;;) {
        const result = await this.#exclusively(attempt);
        if (result !== IN_DOUBT) return result;
      }
    } catch (error) {
      throw isInDoubt ? unsettledError(this.label, error) : error;
    }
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

  #unlock(connection: Connection): void {
    this.#isLocked = false;
    connection.rollBack();
    this.#turns.released();
  }

  /** The connection is let go between tries, so that reads go on while a write waits. */
  #exclusively<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    return this.#patiently(() => this.#alone(() => work(this.#current())));
  }

  async #alone<T>(work: () => Promise<T>): Promise<T> {
    const wait = this.#inUse.acquire();
    if (wait) await wait;
    try {
      return await work();
    } finally {
      this.#inUse.release();
    }
  }

  async #patiently<T>(attempt: () => Promise<T>): Promise<T> {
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
        await this.#turns.backOff(waited);
      }
    }
  }
}
