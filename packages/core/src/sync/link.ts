import type { Commit, History } from '../back-repo/back-repo.js';
import type { OnConflict } from '../changes/clash.js';
import type { Place } from '../changes/repair.js';
import type { Stage } from '../stage/stage.js';
import type { Store } from '../store/store.js';
import type { Hooks } from './hooks.js';
import type { CommitDetails, TransactionOptions } from './options.js';

/** What a stage commits to and pulls from: a back repo, a parent stage, or nothing. */
export interface Link {
  readonly hooks: Hooks;
  readonly history: History | undefined;
  /** The store that the back repo feeds, whose committed state the history leads up to. */
  readonly root: Store;
  commit(
    stage: Stage,
    details: CommitDetails,
    only: readonly Place[] | undefined,
  ): Promise<Commit | null>;
  pull(onConflict: OnConflict | undefined): Promise<void>;
  checkout(only: readonly Place[] | undefined): Promise<void>;
  transaction<T>(
    handler: (draft: Stage) => T | Promise<T>,
    options: TransactionOptions,
  ): Promise<T>;
  close(): Promise<void>;
}

/** Makes the public face of a store. It is passed in, because `Stage` imports the links. */
export type MakeStage = (store: Store, link: Link) => Stage;
