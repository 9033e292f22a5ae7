import {
  type InstanceKey,
  type InstanceRecord,
  type JsonObject,
  backRepoKit as kit,
} from '@stagekit/core';
import { sql } from 'kysely';
import { type CommitLog, commitOf, rowOfCommit } from '../commit-log.js';
import type { SqlSession } from '../driver.js';
import type { Table } from '../layout.js';
import { columnList, type Fragment, PARAMETER, type Statements } from '../statements.js';
import { type BranchLayout, branchLayout } from './layout.js';

/** What a transaction has to work on branches with. */
export interface BranchSetting {
  readonly session: SqlSession;
  readonly statements: Statements;
  readonly log: CommitLog;
  readonly main: kit.MainLine;
  /** Without the tables there are no branches. */
  readonly hasBranches: boolean;
}

const IDS_AT_ONCE = 256;

/** Branches in SQL tables, within one transaction. A record is stored as `[order, values]`, or `null`. */
export class SqlBranchTables implements kit.BranchTables {
  readonly main: kit.MainLine;
  readonly #setting: BranchSetting;
  readonly #layout: BranchLayout;

  constructor(setting: BranchSetting) {
    this.main = setting.main;
    this.#setting = setting;
    this.#layout = branchLayout(setting.statements.dialect);
  }

  async all(): Promise<kit.StoredBranch[]> {
    return (await this.#select('branches', 'all', () => sql``, [])).map(branchOf);
  }

  async named(name: string): Promise<kit.StoredBranch | undefined> {
    const where = (): Fragment => sql`where name = ${PARAMETER}`;
    return (await this.#select('branches', 'named', where, [name])).map(branchOf)[0];
  }

  async put(branch: kit.StoredBranch): Promise<void> {
    const { name, id, time, mark, horizonMark, origin, base, anchor, revision, horizon } = branch;
    await this.#delete('branches', 'named', () => sql`where name = ${PARAMETER}`, [name]);
    await this.#insert(this.#layout.branches, [
      [name, id, time, mark, horizonMark, origin, base, anchor, revision, horizon],
    ]);
  }

  async drop(branch: kit.BranchKey): Promise<void> {
    await this.#delete('branches', 'named', () => sql`where name = ${PARAMETER}`, [branch.name]);
    await this.dropRows(branch);
    await this.dropEntries(branch, Number.MAX_SAFE_INTEGER);
  }

  async rows(branch: kit.BranchKey, keys?: readonly InstanceKey[]): Promise<kit.BranchRow[]> {
    if (!keys) return (await this.#select('rows', 'all', ofBranch, [branch.id])).map(branchRowOf);
    const rows: kit.BranchRow[] = [];
    for (const [shape, where, parameters] of listsOf(branch, keys))
      for (const row of await this.#select('rows', shape, where, parameters))
        rows.push(branchRowOf(row));
    return rows;
  }

  async putRows(branch: kit.BranchKey, rows: readonly kit.BranchRow[]): Promise<void> {
    for (const [shape, where, parameters] of listsOf(branch, rows))
      await this.#delete('rows', shape, where, parameters);
    await this.#insert(
      this.#layout.rows,
      rows.map(({ model, id, base, head }) => {
        return [branch.id, model, id, textOf(base), head === undefined ? null : textOf(head)];
      }),
    );
  }

  dropRows(branch: kit.BranchKey): Promise<void> {
    return this.#delete('rows', 'all', ofBranch, [branch.id]);
  }

  async entries(branch: kit.BranchKey, after: number): Promise<kit.BranchEntry[]> {
    const where = (): Fragment => sql`${ofBranch()} and revision > ${PARAMETER} order by revision`;
    const rows = await this.#select('commits', 'after', where, [branch.id, after]);
    return rows.map(([, ...row]) => {
      const [version, mark, deltas] = row.slice(-3) as [number, string, string];
      return {
        commit: commitOf(row),
        mark,
        deltas: this.#setting.log.deltasOf({ version, deltas }),
      };
    });
  }

  append(branch: kit.BranchKey, entries: readonly kit.BranchEntry[]): Promise<void> {
    const version = this.#setting.log.schemaVersion;
    return this.#insert(
      this.#layout.commits,
      entries.map(({ commit, mark, deltas }) => {
        return [branch.id, ...rowOfCommit(commit), version, mark, JSON.stringify(deltas)];
      }),
    );
  }

  dropEntries(branch: kit.BranchKey, upTo: number): Promise<void> {
    const where = (): Fragment => sql`${ofBranch()} and revision <= ${PARAMETER}`;
    return this.#delete('commits', 'up to', where, [branch.id, upTo]);
  }

  async scrubEntries(branch: kit.BranchKey, erased: kit.IdsByModel): Promise<void> {
    const { session, statements, log } = this.#setting;
    const write = statements.compile(
      sql`update ${sql.id(this.#layout.commits.name)} set deltas = ${PARAMETER}
        ${ofBranch()} and revision = ${PARAMETER}`,
    );
    for (const [, revision, ...row] of await this.#select('commits', 'all', ofBranch, [
      branch.id,
    ])) {
      const [version, , text] = row.slice(-3) as [number, string, string];
      const rest = log.erasures.scrubbed(text, version, erased);
      if (rest !== text) await session.run(write, [rest, branch.id, revision]);
    }
  }

  async #select(
    table: keyof BranchLayout,
    shape: string,
    where: () => Fragment,
    parameters: readonly unknown[],
  ): Promise<unknown[][]> {
    const { session, statements, hasBranches } = this.#setting;
    const { name, columns } = this.#layout[table];
    const text = statements.cached(
      `select\0${name}\0${shape}`,
      () => sql`select ${columnList(columns)} from ${sql.id(name)} ${where()}`,
    );
    return hasBranches ? session.rows(text, parameters) : [];
  }

  async #delete(
    table: keyof BranchLayout,
    shape: string,
    where: () => Fragment,
    parameters: readonly unknown[],
  ): Promise<void> {
    const { session, statements } = this.#setting;
    const { name } = this.#layout[table];
    const text = statements.cached(
      `delete\0${name}\0${shape}`,
      () => sql`delete from ${sql.id(name)} ${where()}`,
    );
    await session.run(text, parameters);
  }

  #insert(table: Table, rows: readonly unknown[][]): Promise<void> {
    const { session, statements } = this.#setting;
    return statements.insert(session, table, rows, (row, parameters) => parameters.push(...row));
  }
}

function ofBranch(): Fragment {
  return sql`where branch = ${PARAMETER}`;
}

/** Conditions that pick a branch's rows for some instances. Lists are padded, so that few texts recur. */
function* listsOf(
  branch: kit.BranchKey,
  keys: readonly InstanceKey[],
): Generator<[shape: string, where: () => Fragment, parameters: unknown[]]> {
  for (const [model, own] of kit.idsByModel(keys)) {
    const all = [...own];
    for (let at = 0; at < all.length; at += IDS_AT_ONCE) {
      const ids = all.slice(at, at + IDS_AT_ONCE);
      while (!Number.isInteger(Math.log2(ids.length))) ids.push(ids[0] as string);
      const where = (): Fragment =>
        sql`${ofBranch()} and model = ${PARAMETER} and id in (${sql.join(ids.map(() => PARAMETER))})`;
      yield [String(ids.length), where, [branch.id, model, ...ids]];
    }
  }
}

function branchOf(row: unknown[]): kit.StoredBranch {
  const [name, id, time, mark, horizonMark, origin, base, anchor, revision, horizon] = row;
  const revisions = { origin, base, anchor, revision, horizon };
  return { name, id, time, mark, horizonMark, ...revisions } as kit.StoredBranch;
}

function textOf(record: InstanceRecord | null): string {
  return JSON.stringify(record && [record.order, record.values]);
}

function branchRowOf(row: unknown[]): kit.BranchRow {
  const [, model, id, base, head] = row as [string, string, string, string, string | null];
  const recordOf = (text: string): InstanceRecord | null => {
    const stored = JSON.parse(text) as [number, JsonObject] | null;
    return stored && { model, id, order: stored[0], values: stored[1] };
  };
  return { model, id, base: recordOf(base), ...(head !== null && { head: recordOf(head) }) };
}
