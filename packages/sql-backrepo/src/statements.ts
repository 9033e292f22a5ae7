import { backRepoKit as kit } from '@stagekit/core';
import { type Kysely, type RawBuilder, sql } from 'kysely';
import type { SqlDialect } from './dialect.js';
import type { SqlSession } from './driver.js';
import { type Column, plainColumn, type Table } from './layout.js';

/** Part of a statement. */
export type Fragment = RawBuilder<unknown>;

/** A place for a parameter, whose value comes when the statement is run. */
export const PARAMETER: Fragment = sql.val(null);

/** Pushes the parameters of the item at an index, in the order of the columns. */
type WriteParameters<T> = (item: T, parameters: unknown[], index: number) => void;

/** Some ids, as they go in the brackets after `in`. Lists of one shape have the same text. */
interface IdList {
  readonly shape: number | 'unnest';
  readonly list: () => Fragment;
  readonly parameters: readonly unknown[];
}

const MOST_CACHED = 1000;
/** Roughly the most bytes to send as arrays in one statement. */
const ARRAY_BYTES = 1 << 18;

/** Compiles each statement once, and splits work on many rows into batches. */
export class Statements {
  readonly dialect: SqlDialect;
  readonly #db: Kysely<unknown>;
  readonly #texts = new Map<string, string>();

  constructor(db: Kysely<unknown>, dialect: SqlDialect) {
    this.#db = db;
    this.dialect = dialect;
  }

  /** The text of a statement that is run once. */
  compile(statement: Fragment): string {
    return statement.compile(this.#db).sql;
  }

  /** The text of a statement that recurs. The key must say all that `build` depends on. */
  cached(key: string, build: () => Fragment): string {
    let text = this.#texts.get(key);
    if (text === undefined) {
      if (this.#texts.size >= MOST_CACHED) this.forget();
      text = this.compile(build());
      this.#texts.set(key, text);
    }
    return text;
  }

  /** Drops the cached statements, which a migration makes out of date. */
  forget(): void {
    this.#texts.clear();
  }

  /** Inserts a row for each item. */
  async insert<T>(
    session: SqlSession,
    { name, columns }: Table,
    items: readonly T[],
    write: WriteParameters<T>,
  ): Promise<void> {
    const { arrayOf } = this.dialect;
    const advance = kit.meter(`rows of ${name} written`, items.length);
    if (arrayOf && items.length > 1) {
      const text = this.cached(
        `unnest\0${name}`,
        () => sql`insert into ${sql.id(name)} (${columnList(columns)}) select ${unnested(columns)}`,
      );
      const batches = columnBatches(items, columns.length, write);
      const next = async (): Promise<unknown[] | undefined> => {
        const batch: unknown[][] | undefined = batches.next().value;
        advance(batch?.[0]?.length ?? 0);
        return batch?.map(arrayOf);
      };
      // The next batch is made while the server works on this one.
      for (let batch = await next(); batch; ) {
        [, batch] = await Promise.all([change(session, text, batch, 0), next()]);
      }
      return;
    }
    let index = 0;
    for (const batch of this.#batches(items, columns.length)) {
      const text = this.cached(`insert\0${name}\0${batch.length}`, () => {
        const rows = repeated(sql`(${repeated(PARAMETER, columns.length)})`, batch.length);
        return sql`insert into ${sql.id(name)} (${columnList(columns)}) values ${rows}`;
      });
      const parameters: unknown[] = [];
      for (const item of batch) write(item, parameters, index++);
      await change(session, text, parameters, 0);
      advance(batch.length);
    }
  }

  /** Sets these columns. Each row has their parameters, and then its id. It gives how many it set. */
  async update(
    session: SqlSession,
    { name, columns: [id] }: Table,
    columns: readonly Column[],
    rows: readonly unknown[][],
  ): Promise<number> {
    let changed = 0;
    let key = `update\0${name}`;
    for (const column of columns) key += `\0${column.name}`;
    const all = [...columns, id as Column];
    const set = (value: (at: number) => Fragment): Fragment => {
      const each = columns.map((column, at) => sql`${sql.id(column.name)} = ${value(at)}`);
      return sql`update ${sql.id(name)} set ${sql.join(each)}`;
    };
    const { arrayOf, castsValues } = this.dialect;
    const advance = kit.meter(`rows of ${name} updated`, rows.length);
    if (arrayOf && rows.length > 1) {
      const text = this.cached(`${key}\0unnest`, () => {
        const names = sql.join(all.map((_, at) => sql.id(`column${at + 1}`)));
        return sql`${set(given)} from (select ${unnested(all)}) as _stagekit_given (${names})
          where ${sql.id(name, 'id')} = ${given(columns.length)}`;
      });
      for (const batch of columnBatches(rows, all.length, (row, into) => into.push(...row))) {
        const { length } = batch[0] as unknown[];
        changed += await change(session, text, batch.map(arrayOf), length);
        advance(length);
      }
      return changed;
    }
    for (const batch of this.#batches(rows, all.length)) {
      const text = this.cached(`${key}\0${batch.length}`, () => {
        if (batch.length === 1) return sql`${set(() => PARAMETER)} where id = ${PARAMETER}`;
        const typed = all.map(({ type }) =>
          castsValues ? sql`cast(${PARAMETER} as ${sql.raw(type.name)})` : PARAMETER,
        );
        return sql`${set(given)}
          from (values ${repeated(sql`(${sql.join(typed)})`, batch.length)}) as _stagekit_given
          where ${sql.id(name, 'id')} = ${given(columns.length)}`;
      });
      const parameters: unknown[] = [];
      for (const row of batch) for (const value of row) parameters.push(value);
      changed += await change(session, text, parameters, batch.length);
      advance(batch.length);
    }
    return changed;
  }

  /** The rows of a query that takes a list of ids, in `build`'s brackets. */
  async selectIn(
    session: SqlSession,
    key: string,
    ids: readonly string[],
    build: (list: Fragment) => Fragment,
  ): Promise<unknown[][]> {
    const rows: unknown[][] = [];
    for (const { shape, list, parameters } of this.#idLists(ids)) {
      const text = this.cached(`${key}\0${shape}`, () => build(list()));
      for (const row of await session.rows(text, parameters)) rows.push(row);
    }
    return rows;
  }

  /**
   * Deletes the rows whose first column is one of these ids, of which there should be `least`. It
   * gives how many there were, or `least` if the session sees to that.
   */
  async delete(
    session: SqlSession,
    table: Table,
    ids: readonly string[],
    least: number,
  ): Promise<number> {
    let changed = 0;
    const key = sql.id((table.columns[0] as Column).name);
    const lists = this.#idLists(ids);
    for (const { shape, list, parameters } of lists) {
      const text = this.cached(
        `delete\0${table.name}\0${shape}`,
        () => sql`delete from ${sql.id(table.name)} where ${key} in (${list()})`,
      );
      changed += await (lists.length === 1
        ? change(session, text, parameters, least)
        : session.run(text, parameters));
    }
    return changed;
  }

  #idLists(ids: readonly string[]): IdList[] {
    const { arrayOf, maxBatchRows } = this.dialect;
    if (!arrayOf || ids.length === 1) {
      return this.#batches(ids, 1).map((parameters) => {
        const shape = parameters.length;
        return { shape, list: () => repeated(PARAMETER, shape), parameters };
      });
    }
    const list = (): Fragment =>
      sql`select ${unnested([plainColumn(this.dialect, 'id', 'string')])}`;
    return Array.from({ length: Math.ceil(ids.length / maxBatchRows) }, (_, at) => {
      const batch = ids.slice(at * maxBatchRows, (at + 1) * maxBatchRows);
      return { shape: 'unnest', list, parameters: [arrayOf(batch)] };
    });
  }

  /** Sizes are powers of two, so that a few prepared statements serve any number of rows. */
  #batches<T>(items: readonly T[], width: number): T[][] {
    const batches: T[][] = [];
    const { maxBatchRows, maxParameters } = this.dialect;
    for (let start = 0; start < items.length; ) {
      const most = Math.min(items.length - start, maxBatchRows, maxParameters / width);
      const size = 1 << (31 - Math.clz32(Math.max(1, most)));
      batches.push(items.slice(start, start + size));
      start += size;
    }
    return batches;
  }
}

/** The names of these columns, with commas between them. */
export function columnList(columns: readonly Column[]): Fragment {
  return sql.join(columns.map(({ name }) => sql.id(name)));
}

/** Runs a write and gives how many rows it changed, or leaves the session to see that it is `least`. */
export function change(
  session: SqlSession,
  text: string,
  parameters: readonly unknown[],
  least: number,
): Promise<number> | number {
  return session.pipeline?.defer(text, parameters, least) ? least : session.run(text, parameters);
}

/** Selects rows from a parameter for each column, which is an array. */
function unnested(columns: readonly Column[]): Fragment {
  return sql.join(columns.map(({ type }) => sql`unnest(${PARAMETER}::${sql.raw(type.name)}[])`));
}

function given(at: number): Fragment {
  return sql.id('_stagekit_given', `column${at + 1}`);
}

/** Turns rows into an array for each column, in batches that stay small however wide a row is. */
function* columnBatches<T>(
  items: readonly T[],
  width: number,
  write: WriteParameters<T>,
): Generator<unknown[][], undefined> {
  for (let next = 0; next < items.length; ) {
    const arrays = Array.from({ length: width }, (): unknown[] => []);
    for (let bytes = 0; bytes < ARRAY_BYTES && next < items.length; next++) {
      const row: unknown[] = [];
      write(items[next] as T, row, next);
      for (let at = 0; at < width; at++) {
        const value = row[at];
        arrays[at]?.push(value);
        bytes += typeof value === 'string' || value instanceof Uint8Array ? value.length : 8;
      }
    }
    yield arrays;
  }
}

function repeated(fragment: Fragment, times: number): Fragment {
  return sql.join(new Array<Fragment>(times).fill(fragment));
}
