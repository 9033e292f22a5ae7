import type { Json, TypeDescription } from '@stagekit/core';
import type { RawBuilder } from 'kysely';
import type { SqlSession } from './driver.js';
import type { Column, CompoundIndex, Table } from './layout.js';
import type { Clause } from './selecting/clause.js';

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
  /** How to index it, where an ordinary index could not hold every value. */
  index?(place: IndexPlace): Definition;
}

/** An index or constraint: the statements that make and drop it. */
export interface Definition {
  readonly create: RawBuilder<unknown>;
  readonly drop: RawBuilder<unknown>;
}

/** The quoted names of an index, and of what it is on. */
export interface IndexPlace {
  readonly name: RawBuilder<unknown>;
  readonly table: RawBuilder<unknown>;
  readonly column: RawBuilder<unknown>;
  readonly isUnique: boolean;
}

/** A table that a migration drops, and the name of the one that takes its place, if any does. */
export interface Rebuild {
  readonly table: Table;
  readonly heir: string | undefined;
}

/** How a database spells the parts of a query that are not the same in all. Strings are SQL. */
export interface QueryDialect {
  /** The same text, to be compared by code point. */
  byCodePoint(text: string): string;
  /** The function that gives the place of its second text in its first, from 1. */
  readonly position: string;
  /** Whether a column of decimals compares as numbers. Otherwise it holds text. */
  readonly hasDecimals: boolean;
  /** Tests for one of many values with one parameter, unless the type has no exact way to. */
  oneOf(term: string, type: ColumnType, values: readonly unknown[]): Clause | undefined;
  /** How many characters of a column an index holds, as `left(column, n)`, if not all. */
  indexedLength?(index: CompoundIndex, column: Column): number | undefined;
}

/** What differs between SQL databases, apart from the connection. */
export interface SqlDialect {
  columnType(type: TypeDescription): ColumnType;
  /** What an index of several columns is on, where the bare columns will not do. */
  indexTerms?(index: CompoundIndex, order: RawBuilder<unknown>): RawBuilder<unknown>[];
  /** Without this, the back repo has no `select`. */
  readonly queries?: QueryDialect;
  /** The most parameters in a statement, and the most rows that are worth sending in one. */
  readonly maxParameters: number;
  readonly maxBatchRows: number;
  /** Longer names are cut short and end in a hash. */
  readonly maxNameBytes: number;
  /** One spelling for all names that the database takes to be the same. */
  foldName(name: string): string;
  /** Matches the table names that the database keeps for itself. */
  readonly reservedNames?: RegExp;
  /** Matches the column names that it keeps for itself. A field so named gets a `_` at the end. */
  readonly systemColumns?: RegExp;
  /** Whether foreign keys go in `create table`. If not, they are added once all tables exist. */
  readonly inlineForeignKeys: boolean;
  /** Whether a parameter in a `values` list must be cast before it is assigned to a column. */
  readonly castsValues: boolean;
  /** A list as one parameter. With this, many rows are inserted as an array for each column. */
  readonly arrayOf?: (values: readonly unknown[]) => unknown;
  /** What follows the closing bracket of `create table`. */
  tableOptions(table: Table): string;
  /** The names of all tables, and of whatever else a new table's name could clash with. */
  existingNames(session: SqlSession): Promise<string[]>;
  /**
   * Called before tables are dropped and made again. It takes away whatever would stand in the
   * way, and gives the statements that put back all that others attached to them, such as indexes
   * and views. It throws if something would be lost.
   */
  detach(session: SqlSession, rebuilds: readonly Rebuild[]): Promise<string[]>;
  /** Called afterwards, in a database that accepts views and triggers which no longer fit. */
  verifyAttachments?(session: SqlSession): Promise<void>;
}
