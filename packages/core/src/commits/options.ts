import type { Instance } from '../schema/model-types.js';
import type { OnConflict } from './merging/conflicts.js';

/** What is recorded with a commit, and how it is made. */
export interface CommitDetails {
  readonly message?: string | null | undefined;
  readonly author?: string | null | undefined;
  /** The commit's id, for a caller that must recognise it later. One is made by default. */
  readonly id?: string | undefined;
  /** `false` skips the `beforeCommit` hooks. */
  readonly hooks?: boolean | undefined;
  readonly onConflict?: OnConflict | undefined;
}

/** The argument of `commit`. */
export interface CommitOptions extends CommitDetails {
  /** Commits just these instances, and the changes that they need. */
  readonly only?: Iterable<Instance> | undefined;
}

/** The second argument of `transaction`. */
export interface TransactionOptions extends CommitDetails {
  /** How many times the handler is run again after a conflict. The default is 50. */
  readonly retries?: number | undefined;
  /** Counts any commit made since the handler began as a conflict, instead of merging with it. */
  readonly serializable?: boolean | undefined;
}
