import type {
  BackRepo,
  Base,
  Commit,
  CommitRequest,
  CommitResult,
  History,
  LogQuery,
  News,
  StoredState,
} from '../../records/back-repo.js';
import type { BranchKey, BranchStorage, StoredBranch } from '../../records/branches/storage.js';
import { type InstanceKey, squashChanges } from '../../records/change-set.js';
import { newMark } from '../../records/mark.js';
import { keyOf } from '../../records/migrations/stored-constraints.js';
import type { Link } from '../backlog.js';
import { newsIn } from '../history/any-news.js';

/** What a branch's back repo needs of the main line. */
export interface MainSide {
  readonly link: Link;
  readonly storage: BranchStorage;
  /** All rows of the branch. */
  load(): Promise<StoredState>;
  /** Called when the branch's stage closes. */
  release(): void;
}

/** One branch as a back repo. Its history is the main line's up to where it was made, and then its own. */
export class BranchRepo implements BackRepo {
  readonly ordersWrites: boolean;
  readonly #key: BranchKey;
  readonly #origin: number;
  readonly #main: MainSide;
  readonly #before: History;

  readonly history: History = {
    log: (query) => this.#log(query),
    diff: (from, to) => this.#diff(from, to),
    since: (base, to) => this.#since(base, to),
    prune: (before) => this.#main.storage.prune(this.#key, before),
  };

  constructor({ name, id, origin }: StoredBranch, main: MainSide) {
    const { backRepo } = main.link.remote;
    this.ordersWrites = backRepo.ordersWrites === true;
    this.#key = { name, id };
    this.#origin = origin;
    this.#main = main;
    this.#before = backRepo.history as History;
  }

  async open(): Promise<void> {}

  load(): Promise<StoredState> {
    return this.#main.load();
  }

  async commit(request: CommitRequest): Promise<CommitResult | 'stale'> {
    const { id, time, message, author, parentMark } = request;
    const mark = newMark();
    const commit = await this.#main.storage.commit(
      { ...this.#key, mark: parentMark as string },
      { id, time, message, author, mark, changes: request.packed ?? request.changes },
    );
    return commit === 'stale' ? commit : { commit, mark };
  }

  subscribe(notify: () => void): () => void {
    return this.#main.storage.subscribe(notify);
  }

  async close(): Promise<void> {
    this.#main.release();
  }

  async #log(query: LogQuery): Promise<Commit[]> {
    const own = await this.#main.storage.log(this.#key, query);
    const { limit, before = Infinity } = query;
    if (own.length === limit) return own;
    const rest = { ...query, before: Math.min(before, this.#origin + 1) };
    const earlier = limit === undefined ? rest : { ...rest, limit: limit - own.length };
    return own.concat(await this.#before.log(earlier));
  }

  async #diff(from: number, to: number | undefined): ReturnType<History['diff']> {
    const origin = this.#origin;
    if (from >= origin) return this.#main.storage.diff(this.#key, from, to);
    if (to !== undefined && to <= origin) return this.#before.diff(from, to);
    const earlier = await this.#before.diff(from, origin);
    const own = await this.#main.storage.diff(this.#key, origin, to);
    if (earlier === 'pruned' || own === 'pruned') return 'pruned';
    const news = await this.#since({ revision: origin }, own.revision);
    if (typeof news === 'string') return 'pruned';
    // The main line's log may still have what was erased from this branch alone.
    const erased = new Set(news.steps.flatMap((step) => step.erased ?? []).map(keyOf));
    const left = <T extends InstanceKey>(all: readonly T[]): T[] =>
      all.filter((one) => !erased.has(keyOf(one)));
    const { added, updated, removed } = earlier.changes;
    const kept = { added: left(added), updated: left(updated), removed: left(removed) };
    return { ...own, changes: squashChanges([kept, own.changes]) };
  }

  async #since(base: Base, to: number | undefined): Promise<News | 'lost' | 'pruned'> {
    const origin = this.#origin;
    if (base.revision >= origin) return this.#main.storage.since(this.#key, base, to);
    if (to !== undefined && to < origin) return newsIn(this.#before, base, to);
    const earlier = await newsIn(this.#before, base, origin);
    if (typeof earlier === 'string') return earlier;
    const own = await this.#since({ revision: origin }, to);
    return typeof own === 'string' ? own : { ...own, steps: [...earlier.steps, ...own.steps] };
  }
}
