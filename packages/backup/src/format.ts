import type { Instance, InstanceRecord, ModelClass } from '@stagekit/core';
import type { BackupOptions, RestoreOptions } from './options.js';

/** Model classes by export name, as in `stage.models`. */
export type Models = Readonly<Record<string, ModelClass>>;

/** A stage at one moment. Later edits do not reach it. */
export interface Contents {
  readonly models: Models;
  readonly records: readonly InstanceRecord[];
}

/** One way to keep a stage in files. A format never touches a stage. */
export interface Format {
  /** Replaces what is at `path` atomically. */
  write(path: string, contents: Contents, options: BackupOptions): Promise<void>;
  /** Gives unstaged instances in insertion order, with every ref checked. */
  read(path: string, models: Models, options: RestoreOptions): Promise<Instance[]>;
  /** Text that changes when the backup does, for one that is not a single file. */
  fingerprint?(path: string): Promise<string | undefined>;
}
