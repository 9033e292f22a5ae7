import { BackRepoError, SchemaError } from '@stagekit/core';
import type { SqlDriver, SqlSession, TransactionMode } from '@stagekit/sql-backrepo';
import type { Dialect } from 'kysely';
import { Connection, type Settings } from './connection.js';
import { explain, isBusy, lockedError } from './failures.js';
import { kyselyDialect } from './kysely-dialect.js';
import { Mutex } from './mutex.js';
import { TurnTaking } from './turn-taking.js';
import { Watcher } from './watcher.js';

type Work<T> = (session: SqlSession) => Promise<T>;

/** Runs transactions on one connection, and never blocks the event loop to wait for another. */
export class SqliteDriver implements SqlDriver {
  readonly label: string;
  readonly kysely: Dialect;
  readonly #settings: Settings;
  readonly #turns = new TurnTaking();
  readonly #watcher: Watcher;
  /** Held by whoever is running statements. */
  readonly #inUse: Mutex;
  /** Held for the whole of a `lock`, which leaves a transaction open between statements. */
  readonly #locking: Mutex;
  #isLocked = false;
  #opened: Connection | undefined;

  constructor(settings: Settings) {
    const expired = (): Error => lockedError(settings.path, settings.timeout);
    this.label = settings.path;
    this.#settings = settings;
    this.#inUse = new Mutex(settings.timeout, expired);
    this.#locking = new Mutex(settings.timeout, expired);
    this.#watcher = new Watcher(settings.pollInterval, () =>
      this.#opened?.value('pragma data_version'),
    );
    this.kysely = kyselyDialect({
      borrow: async () => this.#inUse.acquire(),
      giveBack: () => this.#inUse.release(),
      patiently: (work) => this.#patiently(async () => work(this.#connection.database)),
      beforeWrite: () => {
        if (this.#isLocked) this.#unlock(this.#connection);
      },
    });
  }

  get #connection(): Connection {
    if (this.#opened) return this.#opened;
    throw new BackRepoError(`${this.label} is not open. Give the back repo to Stage.open first.`);
  }

  async connect({ dryRun }: { readonly dryRun: boolean }): Promise<void> {
    this.#opened = new Connection(this.#settings, dryRun);
  }

  adopt(): Promise<void> {
    return this.#patiently(async () => {
      const { database } = this.#connection;
      if (!this.#settings.readOnly) database.pragma('journal_mode = wal');
      database.pragma('synchronous = full');
      // Each statement on many rows keeps a journal, which would otherwise spill to a file.
      database.pragma('temp_store = memory');
      database.pragma('foreign_keys = on');
    });
  }

  transaction<T>(mode: TransactionMode, work: Work<T>): Promise<T> {
    if (mode === 'peek' || mode === 'read') {
      return this.#exclusively((connection) => this.#read(connection, mode, work));
    }
    const write = (): Promise<T> =>
      this.#exclusively((connection) =>
        mode === 'write' ? this.#write(connection, work) : this.#migrate(connection, work),
      );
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
        if (this.#isLocked) await this.#exclusively(async (connection) => this.#unlock(connection));
      } finally {
        this.#locking.release();
      }
    }
  }

  subscribe(notify: () => void): () => void {
    return this.#watcher.subscribe(notify);
  }

  async close(): Promise<void> {
    this.#watcher.stop();
    await this.#inUse.acquire();
    try {
      this.#opened?.database.close();
    } finally {
      this.#opened = undefined;
      this.#isLocked = false;
      this.#inUse.release();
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
      connection.execute('commit');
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
    return this.#patiently(async () => {
      const wait = this.#inUse.acquire();
      if (wait) await wait;
      try {
        return await work(this.#connection);
      } finally {
        this.#inUse.release();
      }
    });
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
