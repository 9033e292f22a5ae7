import type { Commit, History } from '../records/back-repo.js';
import type { Place } from '../state/delta.js';
import type { Store } from '../state/store.js';
import type { Hooks } from './hooks.js';
import type { OnConflict } from './merging/conflicts.js';
import type { CommitDetails, TransactionOptions } from './options.js';
import type { Part } from './parts/part.js';

/** What a stage commits to and pulls from: a back repo, a parent stage, or nothing. */
export interface Upstream {
  readonly hooks: Hooks;
  readonly history: History | undefined;
  /** The store that the back repo feeds, whose committed state the history leads up to. */
  readonly root: Store;
  /** Set when the stage holds only a part of the data. */
  readonly part: Part | undefined;
  /** Set when it has a working copy. */
  readonly copy?: { kept(): Promise<void> } | undefined;
  commit(
    stage: Front,
    details: CommitDetails,
    only: readonly Place[] | undefined,
  ): Promise<Commit | null>;
  pull(onConflict: OnConflict | undefined): Promise<void>;
  checkout(only: readonly Place[] | undefined): Promise<void>;
  transaction<T>(
    handler: (draft: Front) => T | Promise<T>,
    options: TransactionOptions,
  ): Promise<T>;

  close(): Promise<void>;
}

/** The object through which a program uses a store. This layer only hands it to the program. */
export type Front = object;

/** Makes the front of a draft. */
export type MakeFront = (store: Store, upstream: Upstream) => Front;
