import {
  type AnyModels,
  type BackRepo,
  BackRepoError,
  type CommitRequest,
  type CommitResult,
  type History,
  IntegrityError,
  backRepoKit as kit,
  type Migration,
  type MigrationPlan,
  type ModelDescription,
  type OpenContext,
  SchemaError,
  StageError,
  type StoredState,
} from '@stagekit/core';
import { Kysely } from 'kysely';
import { type Build, bind, ModelsMoved, RemadeStatements } from './binding.js';
import { startBranching } from './branches/layout.js';
import { Catalog, FORMAT } from './catalog.js';
import { CommitLog } from './commit-log.js';
import { type Copied, type CopyEnd, copyStage } from './copy.js';
import type { SqlDialect } from './dialect.js';
import type { SqlDriver, SqlSession, TransactionMode } from './driver.js';
import { upgradeFormat } from './format-upgrade.js';
import { commitGroup } from './group-commit.js';
import { layOut } from './layout.js';
import { type MigrationSetting, Migrator } from './migrator.js';
import { missingPaging } from './paging.js';
import { withSavepoints } from './savepoints.js';
import { StageDatabase } from './stage-database.js';
import { type Fragment, Statements } from './statements.js';

interface Opened {
  /** It is replaced when a partial stage joins whole ones. */
  build: Build;
  /** It is replaced whenever the stored models change. */
  database: StageDatabase;
  users: number;
}

/** The options of `migrateBack`. */
export interface MigrateBackOptions {
  readonly migrations?: readonly Migration[];
  /** Allows it to delete the data of the fields and models that were added since. */
  readonly drop?: boolean;
  /** Changes nothing, and gives any refusal among the `problems`. */
  readonly dryRun?: boolean;
}

/** What a database holds. */
export type Contents =
  | { readonly kind: 'nothing' | 'other tables' }
  | {
      readonly kind: 'stage';
      /** The models that it was last migrated to. */
      readonly models: readonly ModelDescription[];
      /** The names of the migrations that have run. */
      readonly migrations: readonly string[];
    };

/** A back repo of real SQL tables, on any database that has a driver and a dialect. */
export class SqlBackRepo<Tables = AnyModels> implements BackRepo {
  static {
    // A proxy cannot reach private members, so Vue is told to leave a back repo unwrapped.
    Object.defineProperty(SqlBackRepo.prototype, '__v_skip', { value: true });
  }

  /** Queries the committed tables while a stage has the back repo open. */
  readonly db: Kysely<Tables>;
  readonly #driver: SqlDriver;
  readonly #statements: Statements;
  readonly #catalog: Catalog;
  #opened: Opened | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  readonly takesGroups = true;
  readonly ordersWrites = true;
  readonly erases = true;
  readonly #groups = new kit.GroupCollector(async (requests) => {
    const outcomes = await commitGroup((work) => this.#transaction('write', work), requests);
    for (const [at, outcome] of outcomes.entries())
      if (typeof outcome === 'object' && 'error' in outcome)
        outcomes[at] = { error: await this.#explain(outcome.error, requests[at] as CommitRequest) };
    return outcomes;
  });

  /** Some rows as of one commit. It is there if the dialect has `queries`. */
  declare select?: NonNullable<BackRepo['select']>;

  readonly history: History = {
    log: (query) => this.#transaction('read', (database, session) => database.log(session, query)),
    diff: (from, to) =>
      this.#transaction('read', (database, session) => database.diff(session, from, to)),
    since: async (base, to, most) => {
      // Every transaction starts by asking this, and mostly there is nothing new.
      if ((to ?? base.revision) === base.revision) {
        const head = await this.#transaction('peek', (database, s) => database.latestIfAt(s, base));
        if (head) return { revision: head.revision, mark: head.mark, steps: [] };
      }
      return this.#transaction('read', (database, session) =>
        database.since(session, base, to, most),
      );
    },
    erased: (from, to) =>
      this.#transaction('read', async (database, session) => {
        await database.head(session);
        return database.erasures.between(session, from, to);
      }),
    breaks: () =>
      this.#transaction('read', async (database, session) => {
        const { horizon, barrier } = await database.head(session);
        return { horizon, barrier, rewrites: (await this.#catalog.schemas(session)).rewrites };
      }),
    schemas: () => this.#transaction('read', (_, session) => this.#catalog.schemas(session)),
    prune: async (before) => {
      await this.#transaction('write', (database, session) => database.prune(session, before));
      await this.#driver.reclaim?.();
    },
  };

  readonly branches = kit.branchesOn(
    async (mode, work) => {
      if (mode === 'create' && this.#opened?.database.hasBranches === false) {
        if (this.#catalog.format < FORMAT) await this.#upgradeFormat();
        const setting = { statements: this.#statements, catalog: this.#catalog };
        await this.#driver.transaction('migrate', (session) =>
          startBranching({ ...setting, session }),
        );
      }
      return this.#transaction(mode === 'read' ? mode : 'write', (database, session) =>
        database.onBranches(session, work),
      );
    },
    (notify) => this.subscribe(notify),
  );

  constructor(driver: SqlDriver, dialect: SqlDialect) {
    this.db = new Kysely({ dialect: withSavepoints(driver.kysely) });
    this.#driver = driver;
    this.#statements = new Statements(this.db as Kysely<unknown>, dialect);
    this.#catalog = new Catalog(this.#statements, driver.label);
    if (dialect.queries)
      this.select = (request) =>
        this.#transaction('read', (database, session) => database.select(session, request));
  }

  /** How messages name the database. It holds no password. */
  get label(): string {
    return this.#driver.label;
  }

  open(context: OpenContext): Promise<void> {
    return this.#enqueue(async () => {
      if (this.#opened) {
        this.#checkSharing(this.#opened.build.context, context);
        if (context.partial) await this.#servePartial(this.#opened);
        this.#opened.users++;
        return;
      }
      await this.#driver.connect({ dryRun: false });
      try {
        const build = await this.#prepare(context);
        if (context.partial) await this.#prepareForLoads();
        this.#opened = { build, database: await this.#bind(build, 'first'), users: 1 };
        this.#driver.serve?.(context.schema);
      } catch (error) {
        await this.#driver.close();
        throw error;
      }
      // An erasure that was cut short has never resolved. It stays noted until a wipe succeeds.
      if (!this.#driver.readOnly) await this.#wipe({ waits: false }).catch(() => {});
    });
  }

  /** Looks at what the database holds, and changes nothing. The back repo does not have to be open. */
  contents(): Promise<Contents> {
    return this.#connected({ dryRun: true }, () =>
      this.#driver.transaction('read', async (session): Promise<Contents> => {
        const { dialect } = this.#statements;
        const names = (await dialect.existingNames(session)).map(dialect.foldName);
        if (names.includes(this.#catalog.tables.meta.name)) {
          const { schema, applied } = await this.#catalog.schemas(session);
          return { kind: 'stage', models: schema, migrations: applied };
        }
        const isUsed = names.some((name) => !dialect.reservedNames?.test(name));
        return { kind: isUsed ? 'other tables' : 'nothing' };
      }),
    );
  }

  plan(context: OpenContext): Promise<MigrationPlan> {
    return this.#connected({ dryRun: true }, () =>
      this.#inspect('read', { context }, (migrator) => migrator.plan()),
    );
  }

  /**
   * Takes the stored models back to those of an earlier build, which opening never does. It refuses
   * to cross a rename, `convert`, `run` or `drop`. The back repo does not have to be open.
   */
  async migrateBack(models: object, options: MigrateBackOptions = {}): Promise<MigrationPlan> {
    const known = kit.knownOptions('migrateBack', options, ['migrations', 'drop', 'dryRun']);
    const context = kit.contextOf(models, known.migrations);
    const way = { context, back: { drop: known.drop === true } };
    const plan = await this.#connected({ dryRun: true }, () =>
      this.#inspect('read', way, (migrator) => migrator.plan()),
    );
    if (known.dryRun) return plan;
    if (plan.problems.length > 0) throw new SchemaError(plan.problems.join('\n'));
    await this.#connected({ dryRun: false }, async () => {
      await this.#driver.adopt();
      await this.#inspect('migrate', way, (migrator) => migrator.run());
    });
    return plan;
  }

  load(): Promise<StoredState> {
    return this.#transaction('read', (database, session) => database.load(session));
  }

  commit(request: CommitRequest): Promise<CommitResult | 'stale'> {
    return this.#groups.commit(request);
  }

  wipe(): Promise<void> {
    return this.#wipe({ waits: true });
  }

  async awaitGroup(): Promise<void> {
    await this.#driver.awaitGroup?.();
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
    return this.#enqueue(async () => {
      if (!this.#opened || --this.#opened.users > 0) return;
      this.#opened = undefined;
      await this.#driver.close();
    });
  }

  /** It looks before it writes, so what it refuses is untouched and most openings take no lock. */
  async #prepare(context: OpenContext): Promise<Build> {
    this.#statements.forget();
    const found = await this.#inspect('read', { context }, async (migrator) => migrator);
    found.upgrade.check();
    await this.#driver.adopt();
    const build = found.upgrade.isNeeded
      ? await this.#inspect('migrate', { context }, (migrator) => migrator.run())
      : found.build;
    if (this.#catalog.format < FORMAT && !this.#driver.readOnly)
      await this.#upgradeFormat().catch(postponeUpgrade);
    return build;
  }

  /** Wipes the files, if that has not been done since the latest erasure. */
  async #wipe(options: { readonly waits: boolean }): Promise<void> {
    if (!this.#driver.wipe) return;
    const revision = await this.#transaction('read', ({ erasures }, s) => erasures.unwiped(s));
    if (revision === undefined) return;
    await this.#driver.wipe(options);
    await this.#transaction('write', ({ erasures }, s) => erasures.noteWiped(s, revision));
  }

  async #servePartial(opened: Opened): Promise<void> {
    const { build } = opened;
    if (build.context.partial) return;
    await this.#prepareForLoads();
    const partial = { ...build, context: { ...build.context, partial: true } };
    opened.database = await this.#bind(partial, 'again');
    opened.build = partial;
  }

  /** Tells the driver, and makes the paging indexes unless they are there or it may only read. */
  async #prepareForLoads(): Promise<void> {
    await this.#driver.expectLoads?.();
    if (this.#driver.readOnly) return;
    const statements = this.#statements;
    const { dialect } = statements;
    const missing = async (session: SqlSession): Promise<Fragment[]> => {
      const { schema } = await this.#catalog.schemas(session);
      const names = new Set((await dialect.existingNames(session)).map(dialect.foldName));
      return missingPaging(layOut(schema, dialect), names, dialect);
    };
    if ((await this.#driver.transaction('read', missing)).length === 0) return;
    await this.#driver.transaction('migrate', async (session) => {
      for (const index of await missing(session)) await session.run(statements.compile(index));
    });
  }

  /** Puts the instance and field to a constraint's refusal, which a partial stage could not foresee. */
  async #explain(error: unknown, request: CommitRequest): Promise<unknown> {
    const isFromTables = error instanceof IntegrityError && error.cause !== undefined;
    if (!isFromTables || !this.#opened?.database.guard) return error;
    try {
      await this.#transaction('read', async ({ guard }, session) =>
        guard?.diagnose(session, request),
      );
    } catch (found) {
      if (found instanceof IntegrityError) return found;
    }
    return error;
  }

  /** The way to the tables as they are now. It throws if the build cannot work on them. */
  async #bind(build: Build, time: 'first' | 'again'): Promise<StageDatabase> {
    const catalog = this.#catalog;
    const binding = await this.#driver.transaction('read', async (session) => {
      const stored = await catalog.schemas(session);
      return bind(build, stored, (await catalog.head(session)).schemaMark);
    });
    const { versions, projection } = binding;
    const [db, { dialect }] = [this.db as Kysely<unknown>, this.#statements];
    const statements =
      time === 'first'
        ? new Statements(db, dialect)
        : new RemadeStatements(db, dialect, versions.length);
    const context = projection ? undefined : build.context;
    const log = new CommitLog(statements, catalog, versions, context);
    return new StageDatabase(binding, statements, catalog, log);
  }

  async #upgradeFormat(): Promise<void> {
    const setting = { statements: this.#statements, catalog: this.#catalog };
    try {
      await this.#driver.transaction('migrate', (session) =>
        upgradeFormat({ ...setting, session }),
      );
    } catch (cause) {
      this.#catalog.format = 1;
      if (!(cause instanceof BackRepoError)) throw cause;
      throw new BackRepoError(
        `${cause.message} It has to be upgraded to storage format ${FORMAT} before it is written ` +
          'to, which opening does for a user who may alter its tables.',
        { cause },
      );
    }
  }

  #connected<T>(options: { readonly dryRun: boolean }, work: () => Promise<T>): Promise<T> {
    return this.#enqueue(async () => {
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
    way: Pick<MigrationSetting, 'context' | 'back'>,
    work: (migrator: Migrator) => Promise<T>,
  ): Promise<T> {
    const setting = { statements: this.#statements, catalog: this.#catalog, ...way };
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

  async #transaction<T>(
    mode: TransactionMode,
    work: (database: StageDatabase, session: SqlSession) => Promise<T>,
  ): Promise<T> {
    const opened = this.#opened;
    if (!opened)
      throw new BackRepoError(`${this.label} is not open. Give the back repo to Stage.open first.`);
    if (mode === 'write' && this.#catalog.format < FORMAT) await this.#upgradeFormat();
    const { format } = this.#catalog;
    const { database } = opened;
    try {
      return await this.#driver.transaction(mode, (session) => work(database, session));
    } catch (error) {
      if (error instanceof ModelsMoved) {
        if (opened.database === database) opened.database = await this.#bind(opened.build, 'again');
      } else if (format === FORMAT && lacksAddedColumn(error)) this.#catalog.format = 1;
      else throw error;
      return this.#transaction(mode, work);
    }
  }

  /** Connecting and closing happen one at a time, in the order that they were asked for. */
  #enqueue<T>(change: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(change);
    this.#queue = result.catch(() => undefined);
    return result;
  }
}

/**
 * Whatever kept the database from being upgraded, the stage opens on format 1, which it can read.
 * The first write tries the upgrade again, and says why if it fails.
 */
function postponeUpgrade(error: unknown): void {
  if (!(error instanceof BackRepoError)) throw error;
}

/** What a stage meets first when a copy in format 1 is put back under it: no column for marks. */
function lacksAddedColumn(error: unknown): boolean {
  return (
    error instanceof BackRepoError &&
    /no such column: "?mark\b|column "mark" does not/.test(error.message)
  );
}
