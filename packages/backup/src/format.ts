import type { backRepoKit, Instance, InstanceRecord, Json, ModelClass } from '@stagekit/core';
import type { BackupOptions, RestoreOptions } from './options.js';

/** Model classes by export name, as in `stage.models`. */
export type Models = Readonly<Record<string, ModelClass>>;

/** Instances in insertion order, which may be gone through more than once. */
export interface Contents {
  readonly models: Models;
  readonly records: Iterable<InstanceRecord>;
}

/** Rows laid end to end in one array, so that a row costs no object. */
export interface Page {
  /** One for each row, which says how many slots it takes. */
  readonly layouts: readonly backRepoKit.RowLayout[];
  /** Of each row in turn: the id, the order, and a value for each field. */
  readonly slots: readonly Json[];
}

/** A stage at one moment. Later edits do not reach it. Its records are made from its pages. */
export interface Snapshot extends Contents {
  readonly pages: readonly Page[];
}

/** One way to keep a stage in files. A format never touches a stage. */
export interface Format {
  /** Replaces what is at `path` atomically. */
  write(path: string, snapshot: Snapshot, options: BackupOptions): Promise<void>;
  /** Gives unstaged instances in insertion order, with every ref checked. */
  read(path: string, models: Models, options: RestoreOptions): Promise<Instance[]>;
  /** Text that changes when the backup does, for one that is not a single file. */
  fingerprint?(path: string): Promise<string | undefined>;
}
