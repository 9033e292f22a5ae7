import { brand } from '../schema/brand.js';
import type {
  BackRepo,
  CommitRequest,
  CommitResult,
  OpenContext,
  StoredState,
} from './back-repo.js';
import { type ChangeSet, changesByModel, type InstanceRecord } from './change-set.js';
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

  abstract readonly revision: number;
  abstract recordOf(model: string, id: string): InstanceRecord | undefined;
  abstract open(context: OpenContext): Promise<void>;
  abstract load(): Promise<StoredState>;
  /** Makes the committed instances those of the next revision. */
  protected abstract store(changes: ChangeSet): void;

  async commit(request: CommitRequest): Promise<CommitResult | 'stale'> {
    const { id, time, message, author, counts, parent, parentMark, changes } = request;
    if (!isLatest({ revision: parent, mark: parentMark }, this.log.head)) return 'stale';
    const commit = { revision: parent + 1, id, time, message, author, counts };
    const deltas = [...changesByModel(changes)].map(([model, own]) => packedDelta(model, own));
    this.store(changes);
    return { commit, mark: this.log.append(commit, deltas) };
  }

  async close(): Promise<void> {}

  subscribe(notify: () => void): () => void {
    return this.log.subscribe(notify);
  }

  lock<T>(work: () => Promise<T>): Promise<T> {
    return this.log.lock(work);
  }
}
