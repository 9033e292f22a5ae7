// What the page and its host say to each other, beside sync.
import type { ChangeSet, InstanceKey, Issue, ModelDescription } from '@stagekit/core';

/** The path under which the host's own routes lie. */
export const HOST_PATH = '/_devtools';

/** What the page needs before it can open a stage. The host writes it into the HTML. */
export interface Setup {
  readonly title: string;
  readonly models: readonly ModelDescription[];
  readonly readOnly: boolean;
  /** The stage belongs to a running program, which may have edits and events of its own. */
  readonly attached: boolean;
}

/** An instance's values, in any form that `M.from` reads. */
export interface Candidate {
  readonly model: string;
  readonly id?: string | undefined;
  readonly values: Readonly<Record<string, unknown>>;
}

/** An issue that the real models found. */
export interface Finding extends Partial<InstanceKey>, Issue {}

/** The first of a program's uncommitted changes, and how many there are in all. */
export interface ProgramStatus {
  readonly edition: number;
  readonly total: number;
  readonly changes: ChangeSet;
}

/** What restoring or importing a file would change. */
export interface Preview {
  readonly changes: ChangeSet;
  readonly notes: readonly string[];
}

/** The formats of a download. CSV files come in a zip archive. */
export const BACKUP_FORMATS = ['ts', 'js', 'json', 'xlsx', 'csv'] as const;
export type BackupFormat = (typeof BACKUP_FORMATS)[number];
