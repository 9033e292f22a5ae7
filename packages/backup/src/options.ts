import { type Stage, StageError } from '@stagekit/core';
import { checkOptionValues } from './option-values.js';

/** Options of `marshal`. */
export interface MarshalOptions {
  /**
   * Where a code backup imports the models from, relative to itself; `'./models.js'` by default.
   * For several modules, give each under its path: `{ './shop.js': shop, './blog.js': blog }`.
   */
  readonly models?: string | Readonly<Record<string, object>>;
  /** Writes the state as of the last commit, without uncommitted changes. */
  readonly committed?: boolean;
  /** `'js'` leaves out the few type annotations. The default is `'ts'`. */
  readonly language?: 'ts' | 'js';
}

/** Options of `backup`. The path settles the language. */
export type BackupOptions = Omit<MarshalOptions, 'language'>;

/** Options of `restore`. */
export interface RestoreOptions {
  /** The encoding of a text file that is neither UTF-8 nor UTF-16, such as `'windows-1252'`. */
  readonly encoding?: string;
  /** What separates the cells of CSV files. A comma, semicolon, tab or bar is detected. */
  readonly delimiter?: string;
  /** The decimal mark in CSV files. It is needed only for a number such as `1,234`. */
  readonly decimal?: '.' | ',';
}

const READING = ['encoding', 'delimiter', 'decimal'] as const;
const OPTIONS = {
  backup: ['models', 'committed'],
  backupOnCommit: ['models', ...READING],
  codeFile: ['models', 'encoding'],
  marshal: ['models', 'committed', 'language'],
  restore: READING,
} as const;

/** Refuses a misspelt option, which could put other data in a backup than was asked for. */
export function checkOptions(
  call: keyof typeof OPTIONS,
  options: MarshalOptions & RestoreOptions,
): void {
  checkOptionValues(call, options, OPTIONS[call]);
}

/** Refuses what is not a stage, which is most often the promise of one. */
export function checkStage(call: string, stage: Stage): void {
  if (typeof stage?.records === 'function') return;
  throw new StageError('USAGE', `${call} takes a stage first. Did you await Stage.open?`);
}
