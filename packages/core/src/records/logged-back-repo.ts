import { brand } from '../schema/brand.js';
import type { ModelDescription } from '../schema/fields/description.js';
import type {
  BackRepo,
  CommitRequest,
  CommitResult,
  OpenContext,
  StoredState,
} from './back-repo.js';
import type { MemoryBranches } from './branches/memory-branches.js';
import { changesByModel, type InstanceRecord } from './change-set.js';
import { erasureDeltas, idsByModel } from './erasing.js';
import {
  type Admitted,
  admit,
  GroupCollector,
  mayOvertake,
  type Outcome,
  outcomesOf,
} from './groups.js';
import { isLatest } from './history-bounds.js';
import { MemoryLog, type Present } from './memory-log.js';
import { packedDelta } from './reverse-delta.js';

/** What the back repos in memory share. A subclass says where the committed instances are. */
export abstract class LoggedBackRepo implements BackRepo, Present {
  static {
    brand(LoggedBackRepo);
  }

  protected readonly log = new MemoryLog(this);
  readonly history = this.log.history;
  readonly takesGroups = true;
  readonly ordersWrites = true;
  readonly erases = true;
  protected branching: MemoryBranches | undefined;
  readonly #groups = new GroupCollector(async (requests) => this.#storeGroup(requests));

  abstract readonly revision: number;
  abstract readonly schema: readonly ModelDescription[];
  protected abstract readonly lastOrder: number;
  abstract recordOf(model: string, id: string): InstanceRecord | undefined;
  abstract open(context: OpenContext): Promise<void>;
  abstract load(): Promise<StoredState>;
  /** Makes the committed instances those of the next revision, or throws and changes nothing. */
  protected abstract store(admitted: Admitted): void;

  commit(request: CommitRequest): Promise<CommitResult | 'stale'> {
    return this.#groups.commit(request);
  }

  async close(): Promise<void> {}

  /** Its branches, which are made on first use. */
  useBranches(make: (log: MemoryLog) => MemoryBranches): MemoryBranches {
    this.branching ??= make(this.log);
    this.log.beforePrune = (horizon) => this.branching?.anchorAt(horizon);
    return this.branching;
  }

  subscribe(notify: () => void): () => void {
    return this.log.subscribe(notify);
  }

  lock<T>(work: () => Promise<T>): Promise<T> {
    return this.log.lock(work);
  }

  #storeGroup(requests: readonly CommitRequest[]): Outcome[] {
    const [{ parent, parentMark, merges }] = requests as [CommitRequest];
    if (merges && !this.branching?.isAt(merges)) return requests.map(() => 'stale');
    const base = { revision: parent, mark: parentMark };
    const { head } = this.log;
    const news = isLatest(base, head) ? undefined : mayOvertake(requests) && this.log.since(base);
    if (news !== undefined && typeof news !== 'object') return requests.map(() => 'stale');
    const admitted = admit(requests, { revision: head.revision, lastOrder: this.lastOrder }, news);
    const marks = [head.mark];
    for (const [at, one] of admitted.entries()) {
      if (!one) continue;
      const parts = [...changesByModel(one.request.changes)];
      const deltas = parts.map(([model, own]) => packedDelta(model, own));
      const { changes, erases: keys } = one.request;
      let eraseInBranches: (() => void) | undefined;
      try {
        eraseInBranches =
          keys &&
          this.branching?.planErasure({ schema: this.schema, commit: one.commit, changes, keys });
        this.store(one);
      } catch (error) {
        const rest = requests.slice(at + 1);
        const later = rest.length > 0 ? this.#storeGroup(rest) : [];
        return [...outcomesOf(admitted.slice(0, at), marks, news), { error }, ...later];
      }
      const erased = keys && idsByModel(keys);
      if (erased) this.log.scrub(erased);
      eraseInBranches?.();
      marks.push(this.log.append(one.commit, erased ? erasureDeltas(deltas, erased) : deltas));
      if (merges) this.branching?.closeMerged(merges);
    }
    return outcomesOf(admitted, marks, news);
  }
}
