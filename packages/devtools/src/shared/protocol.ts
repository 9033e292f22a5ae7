// What the page and its host say to each other, beside sync.
import type {
  BranchInfo,
  ChangeSet,
  Commit,
  InstanceKey,
  Issue,
  MergeIssue,
  ModelDescription,
} from '@stagekit/core';
import type { SentConflict } from './sent-conflict.js';

/** The path under which the host's own routes lie. */
export const HOST_PATH = '/_devtools';

/** The author of each commit that is made from the page. */
export const AUTHOR = 'devtools';

/** What the page needs before it can open a stage. The host writes it into the HTML. */
export interface Setup {
  readonly title: string;
  readonly models: readonly ModelDescription[];
  readonly readOnly: boolean;
  /** The stage belongs to a running program, which may have edits and events of its own. */
  readonly attached: boolean;
  /** Stands for these models, if the host reloads them when they change. */
  readonly edition?: string | undefined;
  /** The back repo keeps branches. */
  readonly hasBranches: boolean;
  /** The branch on which the page starts. */
  readonly firstBranch?: string | undefined;
  /** The name of the file that keeps the diagram's layout. Without one, the browser does. */
  readonly layoutFile?: string | undefined;
}

/** The models that a host serves now, and why those on disk are not in use, if they are not. */
export interface ModelsState {
  readonly edition: string;
  readonly problem: string | null;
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

/** A branch's sync and routes lie under this and its name, as the main line's do under the root. */
export const BRANCH_PATH = '/_branch-';

/** What a change set does to one model. `changes` has only the first of many. */
export interface ModelChanges {
  readonly model: string;
  readonly counts: Commit['counts'];
  readonly changes: ChangeSet;
}

/** A branch, as it travels. */
export interface Branch extends Omit<BranchInfo, 'createdAt'> {
  readonly createdAt: string;
}

/** The branches, and the main line's latest revision. */
export interface BranchList {
  readonly revision: number;
  readonly branches: readonly Branch[];
}

/** In a conflict, `ours` is the branch and `theirs` the main line. */
export type Side = 'ours' | 'theirs';

/** A reviewer's choices by the key of each conflict, and one for all that a review leaves out. */
export interface Decisions {
  readonly each: Readonly<Record<string, Side>>;
  readonly rest?: Side | undefined;
}

/** What merging a branch would do. `conflicts` and `issues` have only the first of many. */
export interface Review {
  readonly branch: Branch;
  /** The main line's revision. */
  readonly revision: number;
  /** Stands for the branch's commits and the values in conflict. A merge has to name it. */
  readonly edition: string;
  readonly commits: readonly (Omit<Commit, 'time'> & { readonly time: string })[];
  readonly summary: readonly ModelChanges[];
  readonly conflicts: readonly SentConflict[];
  readonly issues: readonly MergeIssue[];
  readonly totals: { readonly conflicts: number; readonly issues: number };
}

/** Asks for a merge or an update of a branch as it was reviewed. */
export interface Verdict extends Decisions {
  readonly edition: string;
  readonly message?: string | undefined;
}

/** The revision that a request made, `null` if it had nothing to do, or that what was seen has changed. */
export type Outcome = { readonly revision: number | null } | 'changed';

/** The top left corner of each box of the diagram that has been placed, by model. */
export type Positions = Readonly<Record<string, { readonly x: number; readonly y: number }>>;
