import { type backRepoKit as kit, queryKit, type Row } from '@stagekit/core';
import type { QueryDialect } from '../dialect.js';
import type { SqlSession } from '../driver.js';
import type { ModelTables } from '../model-tables.js';
import type { Statements } from '../statements.js';
import {
  ALWAYS,
  all,
  type Clause,
  clause,
  fragmentOf,
  NEVER,
  parameter,
  quoted,
} from './clause.js';
import { type Filter, UNKNOWN } from './comparisons.js';
import { batchesOf } from './cursors.js';
import { passing } from './judge.js';
import { ROOT, type Tables, Translation } from './translator.js';

type Picking = queryKit.Picking;

/** How many rows a scan reads at a time. */
const BATCH = 256;

/** Leaves room for the parameters that follow a condition. */
const SPARE_PARAMETERS = 8;

/**
 * Answers pickings from the latest rows, as a build sees them. One that SQL can judge and order takes
 * one statement, and one more for each `t.refs`. Any other is a scan of what SQL has narrowed it to,
 * which holds a batch and the answer so far.
 */
export class RowSource {
  readonly #tables: ModelTables;
  readonly #statements: Statements;
  readonly #dialect: QueryDialect;
  readonly #projection: kit.Projection | undefined;
  readonly #view: Tables;

  constructor(tables: ModelTables, statements: Statements, projection: kit.Projection | undefined) {
    this.#tables = tables;
    this.#statements = statements;
    this.#dialect = statements.dialect.queries as QueryDialect;
    this.#projection = projection;
    this.#view = {
      layoutOf: ({ name }) => tables.of(name).layout,
      isAsStored: (model, { name }) =>
        name === 'id' || projection?.passesOn(model.name, name) !== false,
    };
  }

  /** Runs work to its end. `known` has the rows of pickings that have been run already. */
  async run<T>(
    session: SqlSession,
    work: queryKit.Picker<T>,
    known?: ReadonlyMap<Picking, Promise<Row[]>>,
  ): Promise<T> {
    let step = work.next([]);
    while (!step.done) {
      const pick = (picking: Picking): Promise<Row[]> =>
        known?.get(picking) ?? this.pick(session, picking);
      const answers: Row[][] = [];
      if (session.pipeline) answers.push(...(await allSettled(step.value.map(pick))));
      else for (const picking of step.value) answers.push(await pick(picking));
      step = work.next(answers);
    }
    return step.value;
  }

  /** The rows that a picking picks, in order. */
  async pick(session: SqlSession, picking: Picking): Promise<Row[]> {
    const { sorts, end } = picking;
    const translation = new Translation(picking, this.#view, this.#dialect);
    const filter = this.#fitting(translation.filter);
    if (end === 0 || filter.clause === NEVER) return [];
    const isLimited = end <= Number.MAX_SAFE_INTEGER;
    if (isLimited && !translation.canOrder) return this.#best(session, picking, filter);

    const order = isLimited ? `order by ${translation.order}` : '';
    const rows = await this.#first(session, picking, filter, order);
    const follow = await this.#followSorts(session, picking, rows);
    const page = queryKit.firstOf(picking, rows, follow);
    const placeOf = (row: Row): Row => queryKit.sortRow(sorts, row, follow);
    if (page.length < end || page.every((row) => translation.isSettled(placeOf(row)))) return page;
    // Rows that SQL puts later may belong among these, but none that comes after the last of them.
    const upToLast = translation.upTo(placeOf(page.at(-1) as Row));
    return this.#best(session, picking, { ...filter, clause: all([filter.clause, upToLast]) });
  }

  #fitting(filter: Filter): Filter {
    const most = this.#statements.dialect.maxParameters - SPARE_PARAMETERS;
    return filter.clause.parameters.length > most ? UNKNOWN : filter;
  }

  /** The first rows in SQL's order. */
  async #first(
    session: SqlSession,
    picking: Picking,
    filter: Filter,
    order: string,
  ): Promise<Row[]> {
    const { model, end } = picking;
    if (filter.isExact) {
      const limit = order && clause` limit ${parameter(end)}`;
      const tail = clause`${ROOT} ${where(filter.clause)} ${order}${limit}`;
      return this.#down(model, await this.#tables.of(model.name).reader.rowsWhere(session, tail));
    }
    const rows: Row[] = [];
    for await (const batch of this.#scan(session, picking, filter, order))
      if (rows.push(...batch) >= end) break;
    return rows.slice(0, end);
  }

  /** The first rows in a stage's order, of all that pass. */
  async #best(session: SqlSession, picking: Picking, filter: Filter): Promise<Row[]> {
    let rows: Row[] = [];
    const trimmed = async (): Promise<Row[]> =>
      queryKit.firstOf(picking, rows, await this.#followSorts(session, picking, rows));
    for await (const batch of this.#scan(session, picking, filter, ''))
      if (rows.push(...batch) >= 2 * picking.end + BATCH) rows = await trimmed();
    return trimmed();
  }

  async *#scan(
    session: SqlSession,
    { model, condition }: Picking,
    filter: Filter,
    order: string,
  ): AsyncGenerator<readonly Row[]> {
    const { layout, reader } = this.#tables.of(model.name);
    const from = `${quoted(layout.table.name)} ${ROOT}`;
    const query = clause`select ${ROOT}.id from ${from} ${where(filter.clause)} ${order}`;
    const text = this.#statements.cached(query.text, () => fragmentOf(query));
    const scan = (next: Picking): AsyncGenerator<readonly Row[]> =>
      this.#scan(session, next, new Translation(next, this.#view, this.#dialect).filter, '');
    for await (const batch of batchesOf(session, text, query.parameters, BATCH)) {
      const ids = batch.flat() as string[];
      const found = new Map((await reader.rows(session, ids)).map((row) => [row[0], row]));
      const rows = this.#down(
        model,
        ids.map((id) => found.get(id) as Row),
      );
      yield filter.isExact ? rows : await passing(condition, rows, scan);
    }
  }

  #followSorts(
    session: SqlSession,
    { sorts }: Picking,
    rows: readonly Row[],
  ): Promise<queryKit.Follow> {
    return this.run(session, queryKit.following(sorts.map(({ path }) => [path, rows])));
  }

  #down({ name }: queryKit.ModelInfo, rows: Row[]): Row[] {
    return this.#projection?.rowsDown(new Map([[name, rows]])).get(name) ?? rows;
  }
}

function where(holds: Clause): Clause | string {
  return holds === ALWAYS ? '' : clause`where ${holds}`;
}

/** As `Promise.all`, but nothing is left running in the session when it rejects. */
async function allSettled<T>(promises: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}
