import type { Json, TypeDescription } from '@stagekit/core';
import type { RawBuilder } from 'kysely';
import type { SqlSession } from './driver.js';
import type { Table } from './layout.js';

/** How values of one field type sit in a column. The conversions never see `null`. */
export interface ColumnType {
  /** The SQL type. */
  readonly name: string;
  /** From the stored form to a parameter. Left out where they are the same. */
  write?(stored: Json): unknown;
  /** From a selected value to the stored form. Left out where they are the same. */
  read?(value: unknown): Json;
  /** What to select, where the bare column would not come back exactly. */
  select?(column: RawBuilder<unknown>): RawBuilder<unknown>;
}

/** What differs between SQL databases, apart from the connection. */
export interface SqlDialect {
  columnType(type: TypeDescription): ColumnType;
  /** The most parameters in a statement, and the most rows that are worth sending in one. */
  readonly maxParameters: number;
  readonly maxBatchRows: number;
  /** Longer names are cut short and end in a hash. */
  readonly maxNameBytes: number;
  /** One spelling for all names that the database takes to be the same. */
  foldName(name: string): string;
  /** Matches the table names that the database keeps for itself. */
  readonly reservedNames?: RegExp;
  /** Whether foreign keys go in `create table`. If not, they are added once all tables exist. */
  readonly inlineForeignKeys: boolean;
  /** Whether a parameter in a `values` list must be cast before it is assigned to a column. */
  readonly castsValues: boolean;
  /** What follows the closing bracket of `create table`. */
  tableOptions(table: Table): string;
  /** The names of all tables, and of whatever else a new table's name could clash with. */
  existingNames(session: SqlSession): Promise<string[]>;
  /**
   * Called before a table is dropped and made again. It gives the statements that put back what
   * others attached to it, such as their own indexes, or throws if something would be lost.
   */
  attachmentsOf(session: SqlSession, table: Table): Promise<string[]>;
}
