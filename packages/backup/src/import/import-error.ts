import { type Issue, ValidationError } from '@stagekit/core';
import { quoted, type Table } from './source/table.js';

/** One reason why a file cannot be imported. Its `path` is the place in words. */
export interface ImportIssue extends Issue {
  /** The name of the sheet, list or table. */
  readonly table: string;
  /** As a spreadsheet numbers it, or from 1 in JSON and SQLite. A fault of a whole column has none. */
  readonly row: number | null;
  /** As the file names it. A fault of a whole row has none. */
  readonly column: string | null;
}

const MOST_LISTED = 20;

/** A file with bad rows. `issues` lists them all, and nothing was imported. */
export class ImportError extends ValidationError {
  override name = 'ImportError';
  declare readonly issues: readonly ImportIssue[];

  constructor(issues: readonly ImportIssue[]) {
    super('The file', issues);
    const lines = issues.slice(0, MOST_LISTED).map(({ path, message }) => `${path}: ${message}`);
    if (issues.length > MOST_LISTED) lines.push(`and ${issues.length - MOST_LISTED} more`);
    const count = issues.length === 1 ? 'this' : `these ${issues.length} faults`;
    this.message = [`Nothing was imported. Mend ${count}:`, ...lines].join('\n  ');
  }
}

/** Gathers the faults of a file, so that they can be reported together. */
export class Faults {
  readonly #byTable = new Map<Table, ImportIssue[]>();

  /** `index` is the row's place among the table's rows. */
  add(table: Table, index: number | null, column: string | null, message: string): void {
    const row = index === null ? null : (table.rows[index] as number);
    const place = [table.place, row && `row ${row}`, column !== null && `column ${quoted(column)}`];
    const issues = this.#byTable.get(table) ?? [];
    issues.push({
      path: place.filter(Boolean).join(', '),
      message,
      table: table.name,
      row,
      column,
    });
    this.#byTable.set(table, issues);
  }

  /** Throws them all, in the order of their rows, if there are any. */
  throwAny(): void {
    if (this.#byTable.size === 0) return;
    const byRow = (a: ImportIssue, b: ImportIssue): number => (a.row ?? 0) - (b.row ?? 0);
    throw new ImportError([...this.#byTable.values()].flatMap((issues) => issues.sort(byRow)));
  }
}

/** The issues of a refused value. Any other error is thrown again. */
export function issuesOf(error: unknown): readonly Issue[] {
  if (error instanceof ValidationError) return error.issues;
  throw error;
}
