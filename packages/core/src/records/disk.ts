import type { Json, JsonObject } from '../schema/json.js';
import type { InstanceKey } from './change-set.js';
import type { Row } from './row.js';

/** Small values by key, as of one version. A disk that was never written is at version 0. */
export interface DiskEntries {
  readonly version: number;
  readonly entries: ReadonlyMap<string, Json>;
}

/** What says which commit some kept rows are of. Each write gives it a new `stamp`. */
export interface RowsHead extends JsonObject {
  readonly stamp: string;
}

/** A change to the kept rows. */
export interface RowsWrite {
  /** The stamp of the head that it replaces, if there is one. */
  readonly over: string | undefined;
  readonly head: RowsHead;
  /** Whether all rows are dropped first. */
  readonly isFresh: boolean;
  /** By model name. */
  readonly put: ReadonlyMap<string, readonly Row[]>;
  readonly remove: readonly InstanceKey[];
}

/**
 * Where a working copy is kept. Several stages, in any tabs or processes, may use one at once. It only
 * stores: each read sees one moment, and each write is atomic and has outlasted a crash once it
 * resolves. It reports a failure, such as being full or cleared, as a `BackRepoError`.
 */
export interface Disk {
  /** All entries, or nothing if they are still at the version `known`. */
  readEntries(known?: number): Promise<DiskEntries | undefined>;
  /**
   * Sets entries, or deletes those given as `undefined`, and adds 1 to the version. If that is not
   * `version`, it writes nothing and gives `false`.
   */
  writeEntries(version: number, changes: ReadonlyMap<string, Json | undefined>): Promise<boolean>;
  readHead(): Promise<RowsHead | undefined>;
  /** The rows by model name and in any order, with their head. The caller keeps the rows. */
  readRows(): Promise<{ readonly head: RowsHead; readonly rows: Map<string, Row[]> } | undefined>;
  /** If the head is not the one that it expects, it writes nothing and gives `false`. */
  writeRows(write: RowsWrite): Promise<boolean>;
  /** Runs `work` while no other user of the disk does. One that dies lets go. */
  lock<T>(work: () => Promise<T>): Promise<T>;
  /** Calls `notify` after another user has written entries, until the returned function is called. */
  subscribe(notify: () => void): () => void;
  close(): Promise<void>;
}
