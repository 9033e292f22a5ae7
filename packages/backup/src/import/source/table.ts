import { isDate, isUint8Array } from 'node:util/types';
import { type FormatError, LimitError } from '@stagekit/core';
import { limits } from '../../limits.js';
import { checkCells } from '../../tables/raw-table.js';
import type { Check } from './check-constraints.js';
import { LongNumber } from './long-number.js';

/** What a database says about a column. */
export interface Declaration {
  readonly type: string;
  readonly notNull: boolean;
  /** The SQL of its default. */
  readonly fallback: string | null;
  /** The `CHECK`s that are about this column alone. */
  readonly checks: readonly Check[];
}

/** A column with a value for each row. An empty cell is `null`, and a missing key `undefined`. */
export interface Column {
  readonly name: string;
  readonly values: readonly unknown[];
  readonly declared?: Declaration;
  /** It has no header, so its name is made up. */
  readonly isUnnamed?: true;
}

/** A foreign key as a database declares it. */
export interface ForeignKey {
  readonly columns: readonly Column[];
  readonly table: string;
  readonly to: readonly string[];
  readonly onDelete: string;
}

/** An index of whole columns over every row, or the one behind a key. */
export interface Index {
  readonly columns: readonly Column[];
  readonly isUnique: boolean;
  readonly isPrimary: boolean;
  /** It compares some column with `NOCASE`. */
  readonly ignoresCase: boolean;
}

/** A sheet, a CSV file, a JSON list or a SQLite table. */
export interface Table {
  readonly name: string;
  /** How messages name it. */
  readonly place: string;
  /** In `cells`, text may spell any type. The others say themselves what is a number. */
  readonly origin: 'cells' | 'json' | 'sqlite';
  readonly columns: readonly Column[];
  /** The number by which messages name each row. */
  readonly rows: readonly number[];
  readonly primaryKey?: readonly Column[];
  readonly foreignKeys?: readonly ForeignKey[];
  readonly indexes?: readonly Index[];
  /** It is a text file with commas between its cells. */
  readonly isCommaSeparated?: true | undefined;
  /** Its cells tell empty text from no value. */
  readonly hasEmptyText?: boolean;
  /** Why no row was taken for its header. All its rows are then data, under made-up names. */
  readonly headerDoubt?: FormatError | undefined;
}

/** Sentences on what was assumed or left behind, each said once. */
export type Notes = Set<string>;

/** SQLite holds 2,000 columns and PostgreSQL 1,600, with a few of Stagekit's own among them. */
const MOST_COLUMNS = 1500;

/** Refuses a table that is too large, before its columns are filled. */
export function checkShape(place: string, columns: number, rows: number): void {
  checkCells(place, columns * rows, limits.cells);
  if (columns <= MOST_COLUMNS) return;
  throw new LimitError(
    `${place} has more than ${MOST_COLUMNS} columns, which is more than a model can store. ` +
      'Split it, or turn its columns into rows.',
  );
}

export function isAbsent(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  // Under a test runner, `JSON.parse` may make objects of another realm.
  const prototype = isAbsent(value) ? null : Object.getPrototypeOf(value);
  return prototype !== null && Object.getPrototypeOf(prototype) === null;
}

/** A value as the text of an id or a label, if it can be one. */
export function keyText(value: unknown): string | undefined {
  if (isUint8Array(value)) return Buffer.from(value).toString('hex');
  if (value instanceof LongNumber) return value.numeral;
  if (isDate(value)) return value.toJSON()?.replace('T00:00:00.000Z', '');
  return typeof value === 'object' || value === undefined ? undefined : String(value);
}

/** A short account of a value, for messages. */
export function quoted(value: unknown): string {
  const text = keyText(value);
  if (text === undefined) return Array.isArray(value) ? 'a list' : value ? 'an object' : 'null';
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
