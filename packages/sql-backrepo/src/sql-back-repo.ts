import {
  type AnyModels,
  type BackRepo,
  BackRepoError,
  type CommitRequest,
  type CommitResult,
  type History,
  backRepoKit as kit,
  type MigrationPlan,
  type OpenContext,
  SchemaError,
  StageError,
  type StoredState,
} from '@stagekit/core';
import { Kysely } from 'kysely';
import { Catalog } from './catalog.js';
import { CommitLog } from './commit-log.js';
import { type Copied, type CopyEnd, copyStage } from './copy.js';
import type { SqlDialect } from './dialect.js';
import type { SqlDriver, SqlSession, TransactionMode } from './driver.js';
import { Migrator } from './migrator.js';
import { withSavepoints } from './savepoints.js';
import { Statements } from './statements.js';
import { Storage } from './storage.js';

/** A back repo of real SQL tables, on any database that has a driver and a dialect. */
export class SqlBackRepo<Tables = AnyModels> implements BackRepo {
  /** Queries the committed tables while a stage has the back repo open. */
  readonly db: Kysely<Tables>;
  readonly #driver: SqlDriver;
  readonly #statements: Statements;
  readonly #catalog: Catalog;
  #opened: { readonly context: OpenContext; readonly storage: Storage; users: number } | undefined;
  #lastChange: Promise<unknown> = Promise.resolve();

  readonly history: History = {
    log: (query) => this.#within('read', (storage, session) => storage.log(session, query)),
    prune: (before) => this.#within('write', (storage, session) => storage.prune(session, before)),
    diff: async (from, to) => {
      // Every transaction starts by asking this, and mostly there is nothing new.
      if (to === undefined) {
        const { revision } = await this.#within('peek', (storage, s) => storage.head(s));
        if (revision === from)
          return { revision, changes: { added: [], updated: [], removed: [] } };
      }
      return this.#within('read', (storage, session) => storage.diff(session, from, to));
    },
  };

  constructor(driver: SqlDriver, dialect: SqlDialect) {
    this.db = new Kysely({ dialect: withSavepoints(driver.kysely) });
    this.#driver = driver;
    this.#statements = new Statements(this.db as Kysely<unknown>, dialect);
    this.#catalog = new Catalog(this.#statements, driver.label);
  }

  /** How messages name the database. It holds no password. */
  get label(): string {
    return this.#driver.label;
  }

  open(context: OpenContext): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#opened) {
        this.#checkSharing(this.#opened.context, context);
        this.#opened.users++;
        return;
      }
      await this.#driver.connect({ dryRun: false });
      try {
        this.#opened = { context, storage: await this.#prepare(context), users: 1 };
      } catch (error) {
        await this.#driver.close();
        throw error;
      }
    });
  }

  plan(context: OpenContext): Promise<MigrationPlan> {
    return this.#connected({ dryRun: true }, () =>
      this.#inspect('read', context, (migrator) => migrator.plan()),
    );
  }

  load(): Promise<StoredState> {
    return this.#within('read', (storage, session) => storage.load(session));
  }

  commit(request: CommitRequest): Promise<CommitResult | 'stale'> {
    let sent: CommitResult | undefined;
    return this.#within('write', async (storage, session) => {
      if (sent && (await storage.hasLanded(session, sent.commit))) return sent;
      const result = await storage.commit(session, request);
      if (result !== 'stale') sent = result;
      return result;
    });
  }

  /**
   * Copies the stage as of one revision, with its history, to a SQL back repo that holds no data.
   * It stores all or nothing. Neither back repo has to be open.
   */
  async copyTo<Other>(target: SqlBackRepo<Other>): Promise<Copied> {
    if (!(target instanceof SqlBackRepo) || target.#driver.label === this.#driver.label) {
      throw new StageError('USAGE', 'The target of a copy must be another SQL database.');
    }
    return this.#connected({ dryRun: true }, () =>
      copyStage(this.#end(), (work) =>
        target.#connected({ dryRun: false }, () => work(target.#end())),
      ),
    );
  }

  subscribe(notify: () => void): () => void {
    return this.#driver.subscribe(notify);
  }

  lock<T>(work: () => Promise<T>): Promise<T> {
    return this.#driver.lock(work);
  }

  close(): Promise<void> {
    return this.#inTurn(async () => {
      if (!this.#opened || --this.#opened.users > 0) return;
      this.#opened = undefined;
      await this.#driver.close();
    });
  }

  /** It looks before it writes, so what it refuses is untouched and most openings take no lock. */
  async #prepare(context: OpenContext): Promise<Storage> {
    this.#statements.forget();
    const found = await this.#inspect('read', context, async (migrator) => migrator);
    found.upgrade.check();
    await this.#driver.adopt();
    const versions = found.upgrade.isNeeded
      ? await this.#inspect('migrate', context, (migrator) => migrator.run())
      : found.versions;
    this.#statements.forget();
    const log = new CommitLog(this.#statements, this.#catalog, versions, context);
    return new Storage(context.schema, this.#statements, this.#catalog, log);
  }

  #connected<T>(options: { readonly dryRun: boolean }, work: () => Promise<T>): Promise<T> {
    return this.#inTurn(async () => {
      if (!this.#opened) await this.#driver.connect(options);
      try {
        return await work();
      } finally {
        if (!this.#opened) await this.#driver.close();
      }
    });
  }

  /** Cached statements are for the models of an open stage, so a copy has its own. */
  #end(): CopyEnd {
    const statements = new Statements(this.db as Kysely<unknown>, this.#statements.dialect);
    const catalog = new Catalog(statements, this.#driver.label);
    return { driver: this.#driver, statements, catalog };
  }

  #inspect<T>(
    mode: TransactionMode,
    context: OpenContext,
    work: (migrator: Migrator) => Promise<T>,
  ): Promise<T> {
    const setting = { statements: this.#statements, catalog: this.#catalog, context };
    return this.#driver.transaction(mode, async (session) =>
      work(await Migrator.inspect({ ...setting, session })),
    );
  }

  #checkSharing({ schema, migrations }: OpenContext, next: OpenContext): void {
    const applied = migrations.map(({ name }) => name);
    if (!new kit.Upgrade({ schema, applied }, next).isNeeded) return;
    throw new SchemaError(
      `This back repo for ${this.#driver.label} is open in a stage with other models or ` +
        'migrations. Close that stage first, or make a second back repo.',
    );
  }

  #within<T>(
    mode: TransactionMode,
    work: (storage: Storage, session: SqlSession) => Promise<T>,
  ): Promise<T> {
    const storage = this.#opened?.storage;
    if (storage) return this.#driver.transaction(mode, (session) => work(storage, session));
    const message = `${this.#driver.label} is not open. Give the back repo to Stage.open first.`;
    return Promise.reject(new BackRepoError(message));
  }

  #inTurn<T>(change: () => Promise<T>): Promise<T> {
    const result = this.#lastChange.then(change);
    this.#lastChange = result.catch(() => undefined);
    return result;
  }
}
