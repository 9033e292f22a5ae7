import { SchemaError, StageError } from '../../schema/errors.js';
import type { Base, Commit, LogQuery, News } from '../back-repo.js';
import type { ChangeSet, InstanceKey, InstanceRecord } from '../change-set.js';
import type { PackedChanges } from '../packing.js';

// A branch is the main line at its anchor, with its own rows laid over that. Those are the instances
// that it has changed, and those that it needs as they were before the anchor. So only the log from
// the anchor on is needed to show it, and pruning moves the anchor along.

/** One branch. A name may be used again after its branch has gone, and an id never is. */
export interface BranchKey {
  readonly name: string;
  readonly id: string;
}

/** A branch as of one of its commits. */
export interface BranchHead extends BranchKey {
  readonly mark: string;
}

/** Where a branch stands. */
export interface StoredBranch extends BranchHead {
  /** When it was made, in ISO 8601. */
  readonly time: string;
  /** The main line's revision at which it was made. Its own revisions go on from there. */
  readonly origin: number;
  /** The main line's revision that it last took in. */
  readonly base: number;
  /** The main line's revision that its rows are laid over. */
  readonly anchor: number;
  readonly revision: number;
  /** The oldest of its own revisions that has not been pruned, and the mark of that. */
  readonly horizon: number;
  readonly horizonMark: string;
}

/** An instance at the base of a branch, and at its head if the branch has changed it. */
export interface BranchRow extends InstanceKey {
  readonly base: InstanceRecord | null;
  readonly head?: InstanceRecord | null;
}

/** All that a branch has besides its history. */
export interface BranchState {
  readonly branch: StoredBranch;
  readonly rows: readonly BranchRow[];
}

/** A commit to a branch. */
export interface BranchWrite extends Pick<Commit, 'id' | 'time' | 'message' | 'author'> {
  /** The mark that it is to have. The writer chooses it, so that sending it again stores it once. */
  readonly mark: string;
  readonly changes: PackedChanges;
  /** Makes this commit of the main line the base. `changes` are then all that the branch makes of it. */
  readonly onto?: Base | undefined;
}

/** A back repo's branches. A call about one that has gone rejects with the code `BRANCH`. */
export interface BranchStorage {
  list(): Promise<StoredBranch[]>;
  /** Makes a branch at the latest revision, unless there is one of that name. */
  create(name: string): Promise<void>;
  read(name: string): Promise<BranchState | null>;
  /**
   * Stores a commit after `parent`, or says `'stale'` if that is not the head. `verify` is shown each
   * instance as it would be stored, and refuses the commit by throwing.
   */
  commit(
    parent: BranchHead,
    write: BranchWrite,
    verify?: (record: InstanceRecord) => void,
  ): Promise<Commit | 'stale'>;
  /** Deletes a branch. Given a mark, it says `'stale'` if that is not the head's. */
  delete(branch: BranchKey | BranchHead): Promise<'deleted' | 'stale'>;
  /** These four are as in `History`, for the branch's own commits. */
  log(branch: BranchKey, query: LogQuery): Promise<Commit[]>;
  diff(
    branch: BranchKey,
    from: number,
    to?: number,
  ): Promise<{ revision: number; changes: ChangeSet } | 'pruned'>;
  since(branch: BranchKey, base: Base, to?: number): Promise<News | 'lost' | 'pruned'>;
  prune(branch: BranchKey, before: number): Promise<void>;
  /** Calls `notify` whenever a branch may have changed. */
  subscribe(notify: () => void): () => void;
}

const NAME = /^(?!\s)[^\p{Cc}\p{Cs}]{1,100}(?<!\s)$/u;

/** Refuses what cannot name a branch. */
export function branchName(name: unknown): string {
  if (typeof name === 'string' && NAME.test(name)) return name;
  throw new StageError(
    'BRANCH',
    'The name of a branch is one line of 1 to 100 characters, with no space at either end.',
  );
}

/** The error for a branch that is not there. */
export function noBranch(name: string): StageError {
  return new StageError(
    'BRANCH',
    `There is no branch ${JSON.stringify(name)}. It may have been merged or deleted.`,
  );
}

const OUTDATED =
  'Branches need the latest models, and these are earlier. Edits are kept; restart with the latest.';

/** The refusal of a build that would not keep the fields that it lacks. */
export function outdatedForBranches(): SchemaError {
  return new SchemaError(OUTDATED);
}

/** What the branch has of an instance now. */
export function headOf({ base, head }: BranchRow): InstanceRecord | null {
  return head === undefined ? base : head;
}
