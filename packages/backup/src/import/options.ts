import { StageError } from '@stagekit/core';
import { checkOptionValues, type OptionName } from '../option-values.js';

/** How someone else's file is read. Each option settles what the file may leave open. */
export interface SourceOptions {
  /** The encoding of a text file that is neither UTF-8 nor UTF-16, such as `'windows-1252'`. */
  readonly encoding?: string;
  /** What separates the cells of a text file. A comma, semicolon, tab or bar is detected. */
  readonly delimiter?: string;
  /** The one sheet, SQLite table or JSON list to read. */
  readonly sheet?: string;
  /** The row that names the columns, counted from 1. */
  readonly headerRow?: number;
  /** Whether `03/04/2025` has its day or its month first. */
  readonly dateOrder?: 'dmy' | 'mdy';
  /** The sign before a number's fraction. The other one may group thousands. */
  readonly decimal?: '.' | ',';
  /** Columns to leave out, as `'column'` or `'table.column'`. */
  readonly ignore?: readonly string[];
}

/** Options of `importFile`. */
export interface ImportOptions extends SourceOptions {
  /** The stored name of the model that the file's one table goes into. */
  readonly model?: string;
  /**
   * What a row finds the instance that it updates by: `'id'`, a unique field, or fields that are
   * unique together, in a list or between commas.
   */
  readonly key?: string | readonly string[];
}

/** Options of `inferModels`. */
export interface InferOptions extends SourceOptions {
  /** Refs that names do not reveal, as `{ 'table.column': 'table' }`. `null` rules one out. */
  readonly refs?: Readonly<Record<string, string | null>>;
  /** Where the module imports `model` and `t` from. The default is `'stagekit'`. */
  readonly importFrom?: string;
}

const SHARED = [
  'encoding',
  'delimiter',
  'sheet',
  'headerRow',
  'dateOrder',
  'decimal',
  'ignore',
] as const;

/** The error for an option that makes no sense. */
export function misuse(message: string): StageError {
  return new StageError('USAGE', message);
}

/** Refuses a mistyped option, which would otherwise be a silent guess. */
export function checkOptions(
  call: string,
  options: SourceOptions,
  own: readonly OptionName[],
): void {
  checkOptionValues(call, options, [...own, ...SHARED]);
}
