import {
  type BackRepo,
  type CommitRequest,
  type CommitResult,
  type History,
  backRepoKit as kit,
  type MigrationPlan,
  type OpenContext,
  SchemaError,
  type StoredState,
} from '@stagekit/core';
import { readBuckets } from './buckets.js';
import { Build } from './build.js';
import { storeGroup } from './committing.js';
import { Database, type Names, type Reading, type Writing } from './database.js';
import { erasedBetween } from './erasing.js';
import { failure, sentence } from './failures.js';
import { readHead } from './head.js';
import { Log } from './log.js';
import { migrate, plan, type Versions } from './migrating.js';

const STORES: Names = ['meta', 'rows', 'log', 'deltas'];

/** A connection, and the models that it serves. The stages on one back repo share it. */
interface Session {
  readonly database: Database;
  readonly build: Build;
  users: number;
}

/**
 * Commits and their history in IndexedDB. Each call is one transaction, which alone keeps the data
 * right. The lock only decides whose turn it is.
 */
export class IndexedDbBackRepo implements BackRepo {
  readonly #groups = new kit.GroupCollector((requests) => this.#store(requests));
  readonly #subscribers = new Set<() => void>();
  #session: Session | undefined;
  #lastOpening: Promise<unknown> = Promise.resolve();
  #holdsLock = false;

  readonly history: Required<Omit<History, 'schemas' | 'breaks'>> = {
    log: (query) => this.#read((log) => log.list(query)),
    diff: (from, to) => this.#read((log) => log.diff(from, to)),
    since: (base, to) => this.#read((log) => log.since(base, to)),
    erased: (from, to) =>
      this.#read((_, transaction) => erasedBetween(transaction, this.#open.build, from, to)),
    prune: (before) => this.#write((log, transaction) => log.prune(transaction, before)),
  };

  constructor(private readonly name: string) {}

  open(context: OpenContext): Promise<void> {
    const opening = this.#lastOpening.then(() => this.#join(context));
    this.#lastOpening = opening.catch(() => {});
    return opening;
  }

  load(): Promise<StoredState> {
    return this.#read(async ({ head: { revision, mark, lastOrder } }, transaction) => {
      return { revision, mark, lastOrder, rows: await readBuckets(transaction) };
    });
  }

  commit(request: CommitRequest): Promise<CommitResult | 'stale'> {
    return this.#groups.commit(request);
  }

  async close(): Promise<void> {
    if (!this.#session || --this.#session.users > 0) return;
    this.#session.database.close();
    this.#session = undefined;
  }

  subscribe(notify: () => void): () => void {
    const subscriber = () => notify();
    this.#subscribers.add(subscriber);
    return () => void this.#subscribers.delete(subscriber);
  }

  async lock<T>(work: () => Promise<T>): Promise<T> {
    return this.#open.database.lock(async () => {
      this.#holdsLock = true;
      try {
        return await work();
      } finally {
        this.#holdsLock = false;
      }
    });
  }

  async plan(context: OpenContext): Promise<MigrationPlan> {
    // Connecting would make the database.
    if (!(await Database.exists(this.name))) {
      return new kit.Upgrade(undefined, context).plan(async () => new Map());
    }
    const database = await Database.open(this.name, 'backRepo');
    return database
      .read(STORES, (transaction) => plan(transaction, context))
      .finally(() => database.close());
  }

  get #open(): Session {
    if (this.#session) return this.#session;
    throw failure(this.name, 'is not open.');
  }

  async #join(context: OpenContext): Promise<void> {
    const session = this.#session;
    if (session) {
      const { schema, migrations } = session.build.context;
      const applied = migrations.map(({ name }) => name);
      if (new kit.Upgrade({ schema, applied }, context).isNeeded) {
        throw this.#otherModels(
          'is open in a stage with other models or migrations. Close that stage first.',
        );
      }
      session.users++;
      return;
    }
    const database = await Database.open(this.name, 'backRepo');
    try {
      let versions: Versions = [];
      const isChanged = await database.write(STORES, async (transaction) => {
        const outcome = await migrate(transaction, context);
        versions = outcome.versions;
        return outcome.isChanged;
      });
      if (isChanged) database.announce();
      database.subscribe(() => this.#notify());
      this.#session = { database, build: new Build(context, versions), users: 1 };
    } catch (error) {
      database.close();
      throw error;
    }
  }

  async #store(requests: readonly CommitRequest[]): Promise<kit.Outcome[]> {
    const { database, build } = this.#open;
    let outcomes: kit.Outcome[] = [];
    const hasLanded = () => outcomes.some((outcome) => outcome !== 'stale');
    const write = () =>
      this.#write(async (log, transaction) => {
        outcomes = await storeGroup(transaction, log, build, requests);
        return hasLanded();
      });
    await (this.#holdsLock ? write() : database.lock(write, 'shared'));
    if (hasLanded()) {
      database.announce();
      this.#notify();
    }
    return outcomes;
  }

  #notify(): void {
    for (const notify of this.#subscribers) queueMicrotask(notify);
  }

  async #read<T>(work: (log: Log, transaction: Reading) => Promise<T>): Promise<T> {
    const { database, build } = this.#open;
    return database.read(STORES, async (transaction) =>
      work(await this.#logIn(transaction, build), transaction),
    );
  }

  async #write(work: (log: Log, transaction: Writing) => Promise<boolean>): Promise<void> {
    const { database, build } = this.#open;
    await database.write(STORES, async (transaction) =>
      work(await this.#logIn(transaction, build), transaction),
    );
  }

  async #logIn(transaction: Reading, build: Build): Promise<Log> {
    const head = await readHead(transaction);
    if (head.version === build.version) return new Log(transaction, head, build);
    throw this.#otherModels(
      'has been migrated to other models since this stage opened. Reload the page.',
    );
  }

  #otherModels(problem: string): SchemaError {
    return new SchemaError(sentence(this.name, problem));
  }
}
