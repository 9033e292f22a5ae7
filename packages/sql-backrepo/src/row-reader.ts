import { BackRepoError, type FieldDescription, type Json, type Row } from '@stagekit/core';
import { sql } from 'kysely';
import type { SqlSession } from './driver.js';
import type { Column, ModelLayout } from './layout.js';
import { type Clause, fragmentOf } from './selecting/clause.js';
import { type Fragment, PARAMETER, type Statements } from './statements.js';

/** The kinds whose values count as equal just when SQL says so. */
const COMPARABLE = /^(string|int|number|bigint|boolean|date|day|duration|bytes|enum|refs?)$/;
const MOST_SOUGHT = 512;

/** Reads the instances of one model. Where `ids` is left out, it reads them all. */
export class RowReader {
  readonly #layout: ModelLayout;
  readonly #statements: Statements;

  constructor(layout: ModelLayout, statements: Statements) {
    this.#layout = layout;
    this.#statements = statements;
  }

  async rows(session: SqlSession, ids?: readonly string[]): Promise<Row[]> {
    const key = `rows\0${this.#layout.table.name}`;
    const rows = await this.#select(session, key, ids, (where) => this.#query(where('id')));
    return this.#complete(session, rows as Row[], ids);
  }

  /** The rows that a query picks. `tail` is all that follows the name of the table. */
  async rowsWhere(session: SqlSession, tail: Clause): Promise<Row[]> {
    const key = `where\0${this.#layout.table.name}\0${tail.text}`;
    const text = this.#statements.cached(key, () => this.#query(fragmentOf(tail)));
    const rows = (await session.rows(text, tail.parameters)) as Row[];
    return this.#complete(
      session,
      rows,
      rows.map(([id]) => id),
    );
  }

  #query(tail: Fragment): Fragment {
    const { model, table, id, order, values } = this.#layout;
    // Lists get a place too, so that the driver's own arrays can serve as rows.
    const list = [id, order].map(selection).concat(model.fields.map(() => sql`null`));
    for (const { at, place } of values) list[at] = selection(place);
    return sql`select ${sql.join(list)} from ${sql.id(table.name)} ${tail}`;
  }

  /** Puts the values of selected rows in stored form, and reads their lists. */
  async #complete(session: SqlSession, rows: Row[], ids?: readonly string[]): Promise<Row[]> {
    const { values, links } = this.#layout;
    for (const { at, field, place } of values) this.#convert(rows, at, field, place);
    for (const { at, place } of links) {
      const lists = new Map<unknown, unknown[]>();
      for (const row of rows) {
        const list: string[] = [];
        row[at] = list;
        lists.set(row[0], list);
      }
      const pairs = await this.#select(
        session,
        `links\0${place.name}`,
        ids,
        (where) =>
          sql`select source, target from ${sql.id(place.name)} ${where('source')}
            order by source, "position"`,
      );
      for (const [source, target] of pairs) lists.get(source)?.push(target);
    }
    return rows;
  }

  /** The last revision that touched each instance. */
  async revisions(session: SqlSession, ids?: readonly string[]): Promise<Map<string, number>> {
    const { table, revision } = this.#layout;
    const rows = await this.#select(
      session,
      `revisions\0${table.name}`,
      ids,
      (where) => sql`select id, ${sql.id(revision.name)} from ${sql.id(table.name)} ${where('id')}`,
    );
    return new Map(rows as [string, number][]);
  }

  /** The ids of those that hold or refer to one of these values, or nothing if SQL cannot tell. */
  async holders(
    session: SqlSession,
    { name, kind }: FieldDescription,
    sought: readonly Json[],
  ): Promise<string[] | undefined> {
    if (!COMPARABLE.test(kind) || sought.length > MOST_SOUGHT) return undefined;
    const { table, values, folded, links } = this.#layout;
    const column = [...folded, ...values].find(({ field }) => field === name)?.place;
    const link = links.find(({ field }) => field === name)?.place;
    // The last value is repeated up to a power of two, so that a few statements serve all counts.
    const parameters = Array.from({ length: 2 ** Math.ceil(Math.log2(sought.length)) }, (_, at) => {
      const value = sought[Math.min(at, sought.length - 1)] as Json;
      return column?.type.write ? column.type.write(value) : value;
    });
    const text = this.#statements.cached(
      `holders\0${table.name}\0${name}\0${parameters.length}`,
      () => {
        const list = sql.join(parameters.map(() => PARAMETER));
        return link
          ? sql`select distinct source from ${sql.id(link.name)} where target in (${list})`
          : sql`select id from ${sql.id(table.name)} where ${sql.id((column as Column).name)} in (${list})`;
      },
    );
    return (await session.rows(text, parameters)).flat() as string[];
  }

  #convert(rows: readonly Row[], at: number, field: string, { type: { read } }: Column): void {
    if (!read) return;
    let row: Row | undefined;
    try {
      for (row of rows) if (row[at] !== null) row[at] = read(row[at]);
    } catch (cause) {
      const place = `${this.#layout.model.name} ${JSON.stringify(row?.[0])} ${field}`;
      throw new BackRepoError(`The stored ${place} cannot be read. Mend it with SQL.`, { cause });
    }
  }

  #select(
    session: SqlSession,
    key: string,
    ids: readonly string[] | undefined,
    build: (where: (column: string) => Fragment) => Fragment,
  ): Promise<unknown[][]> {
    if (!ids) return session.rows(this.#statements.compile(build(() => sql``)));
    return this.#statements.selectIn(session, key, ids, (list) =>
      build((column) => sql`where ${sql.id(column)} in (${list})`),
    );
  }
}

function selection({ name, type }: Column): Fragment {
  return type.select ? type.select(sql.id(name)) : sql.id(name);
}
