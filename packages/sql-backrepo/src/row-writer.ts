import {
  BackRepoError,
  type InstanceRecord,
  type InstanceUpdate,
  type Json,
  type Row,
} from '@stagekit/core';
import { sql } from 'kysely';
import type { SqlSession } from './driver.js';
import type { Column, ModelLayout, Placed, Table } from './layout.js';
import { change, PARAMETER, type Statements } from './statements.js';

type Link = readonly [source: string, position: number, target: string];

/** What one revision does to the instances of one model. */
export interface ModelWrite {
  readonly revision: number;
  readonly added: readonly Row[];
  readonly updated: InstanceUpdate[];
  readonly removed: InstanceRecord[];
}

/** Writes the instances of one model. */
export class RowWriter {
  readonly #layout: ModelLayout;
  readonly #statements: Statements;
  /** The columns that take their value from a field. */
  readonly #written: readonly Placed<Column>[];
  /** The fields of each unique rule. */
  readonly #rules: readonly (readonly string[])[];

  constructor(layout: ModelLayout, statements: Statements) {
    this.#layout = layout;
    this.#statements = statements;
    this.#written = [...layout.values, ...layout.folded];
    const { fields, unique = [] } = layout.model;
    this.#rules = [...fields.filter((field) => field.unique).map(({ name }) => [name]), ...unique];
  }

  /**
   * No two of the writes touch one instance. Unique indexes are checked row by row, so values are
   * given up before any is taken.
   */
  async write(session: SqlSession, writes: readonly ModelWrite[]): Promise<void> {
    const removed = joined(writes, (write) => write.removed);
    const updated = joined(writes, (write) => write.updated);
    const added = joined(writes, (write) => write.added);
    if (removed.length > 0) {
      const ids = removed.map(({ id }) => id);
      for (const { place } of this.#layout.links)
        await this.#statements.delete(session, place, ids, 0);
      const { table } = this.#layout;
      requireAll(table, ids.length, await this.#statements.delete(session, table, ids, ids.length));
    }
    if (updated.length > 1) await this.#releaseUniqueValues(session, updated);
    if (updated.length > 0) await this.#update(session, updated, revisionsOf(writes, 'updated'));
    if (added.length > 0) await this.insert(session, added, revisionsOf(writes, 'added'));
  }

  /** `revisions` has, for each row in turn, the last revision that touched it. */
  async insert(
    session: SqlSession,
    rows: readonly Row[],
    revisions: readonly number[],
  ): Promise<void> {
    const { table, links } = this.#layout;
    await this.#statements.insert(session, table, rows, (row, parameters, index) => {
      parameters.push(row[0]);
      for (const { at, place } of this.#written) parameters.push(bound(place, row[at] as Json));
      parameters.push(row[1], revisions[index]);
    });
    for (const { at, place } of links) {
      const added = rows.flatMap((row) => linksFrom(row[0], row[at] as string[], 0));
      await this.#insertLinks(session, place, added);
    }
  }

  async #releaseUniqueValues(
    session: SqlSession,
    updates: readonly InstanceUpdate[],
  ): Promise<void> {
    const setting = (names: readonly string[]): InstanceUpdate[] =>
      updates.filter(({ fields }) => names.some((name) => Object.hasOwn(fields, name)));
    for (const name of new Set(this.#rules.filter((rule) => setting(rule).length > 1).flat())) {
      const columns = this.#written.filter(({ field }) => field === name).map(({ place }) => place);
      const rows = setting([name]).map(({ id }) => [...columns.map(() => null), id]);
      if (rows.length > 0)
        await this.#statements.update(session, this.#layout.table, columns, rows);
    }
  }

  async #update(
    session: SqlSession,
    updates: readonly InstanceUpdate[],
    revisions: readonly number[],
  ): Promise<void> {
    const layout = this.#layout;
    const groups = new Map<string, { columns: Column[]; rows: unknown[][] }>();
    let index = 0;
    for (const { id, fields, order } of updates) {
      const columns = [layout.revision];
      const row: unknown[] = [revisions[index++]];
      let key = '';
      for (const { field, at, place } of this.#written) {
        if (!Object.hasOwn(fields, field)) continue;
        columns.push(place);
        row.push(bound(place, fields[field]?.newValue as Json));
        key += `${at},`;
      }
      if (order) {
        columns.push(layout.order);
        row.push(order.newValue);
        key += 'order';
      }
      row.push(id);
      const group = groups.get(key);
      if (group) group.rows.push(row);
      else groups.set(key, { columns, rows: [row] });
    }
    for (const { columns, rows } of groups.values()) {
      const changed = await this.#statements.update(session, layout.table, columns, rows);
      requireAll(layout.table, rows.length, changed);
    }
    for (const { field, place } of layout.links) await this.#relink(session, field, place, updates);
  }

  /** The start that a list keeps is left alone, so that appending writes only the new links. */
  async #relink(
    session: SqlSession,
    field: string,
    table: Table,
    updates: readonly InstanceUpdate[],
  ): Promise<void> {
    const emptied: string[] = [];
    const links: Link[][] = [];
    let inEmptied = 0;
    for (const { id, fields } of updates) {
      if (!Object.hasOwn(fields, field)) continue;
      const before = fields[field]?.oldValue as string[];
      const after = fields[field]?.newValue as string[];
      const kept = before.findIndex((target, at) => target !== after[at]);
      if (kept === 0) {
        emptied.push(id);
        inEmptied += before.length;
      }
      if (kept > 0) {
        const text = this.#statements.cached(
          `shorten\0${table.name}`,
          () => sql`delete from ${sql.id(table.name)}
            where source = ${PARAMETER} and "position" >= ${PARAMETER}`,
        );
        const wanted = before.length - kept;
        requireAll(table, wanted, await change(session, text, [id, kept], wanted));
      }
      links.push(linksFrom(id, after, kept < 0 ? before.length : kept));
    }
    requireAll(table, inEmptied, await this.#statements.delete(session, table, emptied, inEmptied));
    await this.#insertLinks(session, table, links.flat());
  }

  #insertLinks(session: SqlSession, table: Table, links: readonly Link[]): Promise<void> {
    return this.#statements.insert(session, table, links, (link, parameters) => {
      parameters.push(link[0], link[1], link[2]);
    });
  }
}

/** As `flatMap`, which copies long lists many times more slowly. */
function joined<T>(
  writes: readonly ModelWrite[],
  list: (write: ModelWrite) => readonly T[],
): readonly T[] {
  return writes.length === 1
    ? list(writes[0] as ModelWrite)
    : ([] as T[]).concat(...writes.map(list));
}

function revisionsOf(writes: readonly ModelWrite[], list: 'added' | 'updated'): readonly number[] {
  return joined(writes, (write) => new Array<number>(write[list].length).fill(write.revision));
}

/** A policy or a trigger can make the database pass over rows, and report no error. */
function requireAll({ name }: Table, wanted: number, changed: number): void {
  if (changed >= wanted) return;
  throw new BackRepoError(
    `The database changed only ${changed} of ${wanted} rows in "${name}", so nothing was stored. ` +
      'Check the triggers and row-level policies of that table, and whether it was edited with SQL.',
  );
}

function linksFrom(source: string, targets: readonly string[], start: number): Link[] {
  return targets.slice(start).map((target, at) => [source, start + at, target]);
}

function bound({ type }: Column, stored: Json): unknown {
  return stored !== null && type.write ? type.write(stored) : stored;
}
