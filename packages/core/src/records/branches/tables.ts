import type { FieldDescription } from '../../schema/fields/description.js';
import type { Base, Commit } from '../back-repo.js';
import type { InstanceKey, InstanceRecord } from '../change-set.js';
import type { IdsByModel } from '../erasing.js';
import type { HistoryBounds } from '../history-bounds.js';
import type { ReverseDelta } from '../reverse-delta.js';
import type { BranchKey, BranchRow, StoredBranch } from './storage.js';
import type { Soon } from './work.js';

/** A commit of a branch, and what undoes it under today's names. */
export interface BranchEntry {
  readonly commit: Commit;
  readonly mark: string;
  readonly deltas: readonly ReverseDelta[];
}

/** What branches need to know of the main line. */
export interface MainLine {
  head(): Soon<Base & HistoryBounds>;
  markAt(revision: number): Soon<string | undefined>;
  /** What undoes each commit after a revision, oldest first. */
  deltasAfter(revision: number): Soon<(readonly ReverseDelta[])[]>;
  /** Those of these instances that exist now. */
  records(keys: readonly InstanceKey[]): Soon<InstanceRecord[]>;
  /** The instances of a model that refer to one of these ids by a field now, and perhaps others. */
  referrers(model: string, field: FieldDescription, ids: readonly string[]): Soon<InstanceRecord[]>;
  /** Whether all these exist and have not changed since a revision, if that is known without the log. */
  areAsAt?(keys: readonly InstanceKey[], revision: number): Soon<boolean>;
}

/** Where a back repo keeps its branches, within one of its transactions. It only stores. */
export interface BranchTables {
  readonly main: MainLine;
  all(): Soon<StoredBranch[]>;
  named(name: string): Soon<StoredBranch | undefined>;
  put(branch: StoredBranch): Soon<void>;
  /** Takes its rows and entries along. */
  drop(branch: BranchKey): Soon<void>;
  /** Its rows for these instances, or all. */
  rows(branch: BranchKey, keys?: readonly InstanceKey[]): Soon<BranchRow[]>;
  putRows(branch: BranchKey, rows: readonly BranchRow[]): Soon<void>;
  dropRows(branch: BranchKey): Soon<void>;
  /** Its entries after a revision, oldest first. */
  entries(branch: BranchKey, after: number): Soon<BranchEntry[]>;
  append(branch: BranchKey, entries: readonly BranchEntry[]): Soon<void>;
  dropEntries(branch: BranchKey, upTo: number): Soon<void>;
  /** Takes some instances out of its entries, under whatever names those have for them. */
  scrubEntries(branch: BranchKey, erased: IdsByModel): Soon<void>;
}
