import type { Base, Commit, OpenContext, StoredState } from '../records/back-repo.js';
import type { InstanceKey } from '../records/change-set.js';
import type { Delta, Place } from '../state/delta.js';
import type { Draft } from './draft.js';
import type { CommitDetails, TransactionOptions } from './options.js';
import type { Remote } from './remote.js';
import type { Upstream } from './upstream.js';

// How a working copy and `autoCommit` join a stage. A page that uses neither loads only these types.

/** What they need of the stage's way to its back repo. */
export interface Link {
  readonly upstream: Upstream;
  readonly remote: Remote;
  /** A pull that leaves conflicts open. */
  pull(): Promise<unknown>;
  /** A transaction that starts from the stage's commit as it is. */
  transact(
    handler: (draft: Draft) => Promise<void>,
    options: TransactionOptions,
  ): Promise<Commit | null>;
  /** Has closing wait for `work`, or refuses it if the stage is closed. */
  whileOpen<T>(work: () => Promise<T>): Promise<T>;
  isClosing(): boolean;
}

/** Keeps a stage's uncommitted edits as a list of its own, which others may commit from too. */
export interface Backlog {
  /** The instances that it has edits of. */
  places(): Place[];
  commit(details: CommitDetails, only: readonly Place[] | undefined): Promise<Commit | null>;
  /** Finds out which of its edits are stored by a commit that the stage is about to reach. */
  learn(to: Base, known: readonly Commit[], reloaded?: 'lost' | 'pruned'): Promise<void>;
  /** Takes those as committed, around the merge of the rows at that commit. */
  merge(to: Base, rows: readonly Delta[], mergeRows: (rows: readonly Delta[]) => void): void;
  /** Drops all that it has of erased instances. It is called inside `mergeRows`. */
  forget(keys: readonly InstanceKey[]): void;
}

/** A working copy that a stage is opening on. */
export interface Copy {
  readonly context: NonNullable<OpenContext['local']>;
  /** The rows to start from, if they are of the user for whom the back repo has opened. */
  resume(): StoredState | undefined;
  /** Puts the kept edits on the stage, and keeps everything from here on. */
  start(): Promise<void>;
  kept(): Promise<void>;
  close(): Promise<void>;
}

/** Where a stage keeps its working copy, such as `indexedDb(name)`. */
export interface Local {
  /** Called by `Stage.open`, and by nothing else. */
  attach(link: never, isPartial: boolean): Promise<object>;
}
