import { brand } from '../schema/brand.js';
import { describe } from '../schema/describe.js';
import type { ModelDescription } from '../schema/fields/description.js';
import type { ModelInfo } from '../schema/model-info.js';
import type {
  BackRepo,
  CommitRequest,
  CommitResult,
  History,
  OpenContext,
  StoredState,
} from './back-repo.js';
import { type BranchStorage, outdatedForBranches } from './branches/storage.js';
import { inUse, MemoryStorage } from './memory-storage.js';
import type { MigrationPlan } from './migrations/migration.js';
import { Projection } from './migrations/projection.js';
import { isSameSchema } from './migrations/versions.js';
import type { Selected, SelectRequest } from './selecting/ask.js';
import { modelsByName } from './selecting/inquiring.js';

type Schema = readonly ModelDescription[];

/** A back repo that stages with different models can share, though calls do not say who makes them. */
export interface Shareable {
  /**
   * Another back repo for a stage with these models to open at once, if this one is in use by other
   * models. Otherwise it gives nothing, so that a wrapper around this one is not passed by.
   */
  forModels(models: object): BackRepo | undefined;
}

/** The way to a storage in memory for the stages of one build. */
class MemoryBackRepo implements BackRepo, Shareable {
  static {
    brand(MemoryBackRepo);
  }

  readonly takesGroups = true;
  readonly ordersWrites = true;
  readonly erases = true;
  readonly branches: BranchStorage;
  readonly #storage: MemoryStorage;
  /** The openings under way, of this and of every other way to the storage. */
  readonly #openings: Set<Promise<void>>;
  #schema: Schema = [];
  #models = new Map<string, ModelInfo>();
  #users = 0;
  #projected: { readonly from: Schema; readonly by: Projection | undefined } | undefined;

  readonly history: History = {
    log: (query) => this.#storage.history.log(query),
    prune: (before) => this.#storage.history.prune(before),
    erased: async (from, to) => (await this.#storage.history.erased?.(from, to)) ?? [],
    breaks: async () => (await this.#storage.history.breaks?.()) ?? null,
    diff: async (from, to) => {
      const projection = this.#projection;
      const found = await this.#storage.history.diff(from, to);
      if (!projection || found === 'pruned') return found;
      return { ...found, changes: projection.changesDown(found.changes) };
    },
    since: async (base, to, most) => {
      const projection = this.#projection;
      const news = (await this.#storage.history.since?.(base, to, most)) ?? 'pruned';
      return projection && typeof news === 'object' ? projection.newsDown(news) : news;
    },
  };

  constructor(storage: MemoryStorage, openings: Set<Promise<void>>) {
    this.#storage = storage;
    this.#openings = openings;
    this.branches = storage.kept.storage(() => {
      if (this.#projection) throw outdatedForBranches();
    });
  }

  forModels(models: object): BackRepo | undefined {
    return this.#serves(describe(models))
      ? undefined
      : new MemoryBackRepo(this.#storage, this.#openings);
  }

  async open(context: OpenContext): Promise<void> {
    if (!this.#serves(context.schema)) throw inUse();
    const before = this.#schema;
    this.#use(context.schema);
    this.#users++;
    // A group that is being collected is stored first, under the models that it was checked against.
    const opening = Promise.resolve().then(() => this.#storage.open(context));
    this.#openings.add(opening);
    try {
      await opening;
      this.#models = modelsByName(context.models);
    } catch (error) {
      this.#use(before);
      this.#users--;
      throw error;
    } finally {
      this.#openings.delete(opening);
    }
  }

  async load(): Promise<StoredState> {
    const projection = this.#projection;
    const state = await this.#storage.load();
    return projection ? { ...state, rows: projection.rowsDown(state.rows) } : state;
  }

  async select(request: SelectRequest): Promise<Selected | 'lost' | 'pruned'> {
    return this.#storage.select(request, this.#models, this.#projection);
  }

  async commit(request: CommitRequest): Promise<CommitResult | 'stale'> {
    while (this.#openings.size > 0) await Promise.allSettled(this.#openings);
    const projection = this.#projection;
    const storage = this.#storage;
    if (projection && request.merges) throw outdatedForBranches();
    return await (projection
      ? storage.commitThrough(projection, request)
      : storage.commit(request));
  }

  async close(): Promise<void> {
    if (this.#users === 0) return;
    this.#users--;
    await this.#storage.close();
  }

  plan(context: OpenContext): Promise<MigrationPlan> {
    return this.#storage.plan(context);
  }

  subscribe(notify: () => void): () => void {
    return this.#storage.subscribe(notify);
  }

  lock<T>(work: () => Promise<T>): Promise<T> {
    return this.#storage.lock(work);
  }

  #serves(schema: Schema): boolean {
    return this.#users === 0 || isSameSchema(this.#schema, schema);
  }

  #use(schema: Schema): void {
    this.#schema = schema;
    this.#projected = undefined;
  }

  /** There is none while the stored models are this build's. */
  get #projection(): Projection | undefined {
    const { schema: from, models } = this.#storage;
    if (this.#projected?.from !== from) {
      const isSame = isSameSchema(from, this.#schema);
      this.#projected = {
        from,
        by: isSame ? undefined : new Projection(from, this.#schema, models),
      };
    }
    return this.#projected.by;
  }
}

/**
 * A back repo in memory, with history and migrations. Several stages can share it, and it keeps
 * its data when they close.
 */
export function memory(): BackRepo {
  return new MemoryBackRepo(new MemoryStorage(), new Set());
}
