import { BackRepoError, backRepoKit as kit, SchemaError } from '@stagekit/core';
import { sql } from 'kysely';
import { branchLayout, createBranchTables, dropBranchTables } from './branches/layout.js';
import { type Catalog, FORMAT, type SchemaHistory } from './catalog.js';
import { createTable, indexesOf, separateForeignKeysOf } from './definitions.js';
import type { SqlDriver, SqlSession } from './driver.js';
import { fillAddedColumns, upgradeFormat } from './format-upgrade.js';
import { layOut, type ModelLayout, type Table, tablesOf } from './layout.js';
import { RowReader } from './row-reader.js';
import { RowWriter } from './row-writer.js';
import { columnList, type Fragment, PARAMETER, type Statements } from './statements.js';

/** What a copy stored. */
export interface Copied {
  readonly revision: number;
  readonly instances: number;
  /** The commits in its history, which are fewer than `revision` if that was pruned. */
  readonly commits: number;
}

/** The source or the target of a copy. */
export interface CopyEnd {
  readonly driver: SqlDriver;
  readonly statements: Statements;
  readonly catalog: Catalog;
}

interface Side extends CopyEnd {
  readonly session: SqlSession;
}

const COMMITS_AT_ONCE = 200;

/** Copies one snapshot in one transaction. The target is not touched until the source is known. */
export function copyStage(
  source: CopyEnd,
  withTarget: (work: (target: CopyEnd) => Promise<Copied>) => Promise<Copied>,
): Promise<Copied> {
  let sent: { readonly copied: Copied; readonly mark: string | undefined } | undefined;
  return source.driver.transaction('read', async (session) => {
    const from = { ...source, session };
    if (!(await namesIn(from)).has(from.catalog.tables.meta.name)) {
      throw new BackRepoError(`${from.driver.label} holds no stage to copy. Check its name.`);
    }
    const stored = await from.catalog.schemas(session);
    return withTarget(async (target) => {
      const { driver, catalog } = target;
      if (!sent)
        await driver.transaction('read', (s) => checkTarget({ ...target, session: s }, stored));
      await driver.adopt();
      return driver.transaction('migrate', async (targetSession) => {
        const to = { ...target, session: targetSession };
        if (sent && (await namesIn(to)).has(catalog.tables.meta.name)) {
          const { revision } = sent.copied;
          const isThere = (await catalog.head(to.session)).revision >= revision;
          if (isThere && (await catalog.markAt(to.session, revision)) === sent.mark) {
            return sent.copied;
          }
        }
        const copied = await fill(from, to, stored);
        sent = { copied, mark: await catalog.markAt(to.session, copied.revision) };
        return copied;
      });
    });
  });
}

async function namesIn({ session, statements: { dialect } }: Side): Promise<Set<string>> {
  return new Set((await dialect.existingNames(session)).map(dialect.foldName));
}

/** Refuses a target that is in use, and says whether it has the tables already. */
async function checkTarget(to: Side, { schema }: SchemaHistory): Promise<'new' | 'prepared'> {
  const { session, statements, catalog, driver } = to;
  const names = await namesIn(to);
  const tables = layOut(schema, statements.dialect).flatMap(tablesOf);
  const advice = 'so nothing was copied. Give an empty target.';
  if (!names.has(catalog.tables.meta.name)) {
    const taken = tables.find(({ name }) => names.has(statements.dialect.foldName(name)));
    if (taken) throw new SchemaError(`${driver.label} already has a "${taken.name}", ${advice}`);
    return 'new';
  }
  const occupied = new BackRepoError(`${driver.label} already holds data, ${advice}`);
  const present = await catalog.schemas(session);
  if ((await catalog.head(session)).revision > 0) throw occupied;
  const context = { schema, models: [], migrations: [] };
  if (new kit.Upgrade({ schema: present.schema, applied: [] }, context).isNeeded) {
    throw new SchemaError(`${driver.label} was made for other models, ${advice}`);
  }
  const ofBranches = present.hasBranches ? [branchLayout(statements.dialect).branches] : [];
  for (const { name } of [...tables, ...ofBranches]) {
    const rows = await session.rows(statements.compile(sql`select 1 from ${sql.id(name)} limit 1`));
    if (rows.length > 0) throw occupied;
  }
  return 'prepared';
}

async function fill(from: Side, to: Side, stored: SchemaHistory): Promise<Copied> {
  const { dialect } = to.statements;
  const run = (statement: Fragment): Promise<number> =>
    to.session.run(to.statements.compile(statement));
  const layouts = layOut(stored.schema, dialect);
  const isNew = (await checkTarget(to, stored)) === 'new';
  const missing = isNew ? layouts.flatMap(tablesOf) : [];
  await (isNew ? to.catalog.create(to.session) : upgradeFormat(to));
  for (const table of missing) await run(createTable(table, dialect));
  // Before the rows, because SQLite would otherwise search a whole table for each target of a ref.
  for (const { create } of missing.flatMap((table) => indexesOf(table, dialect))) await run(create);

  let instances = 0;
  for (const [at, source] of layOut(stored.schema, from.statements.dialect).entries()) {
    const reader = new RowReader(source, from.statements);
    const revisions = await reader.revisions(from.session);
    const rows = await reader.rows(from.session);
    const last = rows.map(([id]) => revisions.get(id) ?? 0);
    const writer = new RowWriter(layouts[at] as ModelLayout, to.statements);
    await writer.insert(to.session, rows, last);
    instances += rows.length;
  }
  for (const table of missing) {
    for (const { create } of separateForeignKeysOf(table, dialect)) await run(create);
  }

  const selectAll = ({ name, columns }: Table): Fragment =>
    sql`select ${sql.join(columns.map((column) => from.catalog.column(column.name)))} from ${sql.id(name)}`;
  if ((await to.catalog.schemas(to.session)).hasBranches) await dropBranchTables(to);
  if (stored.hasBranches) await copyBranches(from, to);
  for (const key of ['meta', 'schemas', 'migrations', 'removals'] as const) {
    const table = from.catalog.tables[key];
    await run(sql`delete from ${sql.id(table.name)}`);
    const rows = await from.session.rows(from.statements.compile(selectAll(table)));
    await to.catalog.insert(to.session, key, rows);
  }
  const { horizon, revision } = await from.catalog.head(from.session);
  const page = from.statements.compile(
    sql`${selectAll(from.catalog.tables.commits)}
      where revision > ${PARAMETER} and revision <= ${PARAMETER} order by revision`,
  );
  const advance = kit.meter('commits copied', revision - horizon + 1);
  for (let after = horizon - 1; after < revision; after += COMMITS_AT_ONCE) {
    const rows = await from.session.rows(page, [after, after + COMMITS_AT_ONCE]);
    await to.catalog.insert(to.session, 'commits', rows);
    advance(rows.length);
  }
  if (from.catalog.format < FORMAT) await fillAddedColumns(to, layouts);
  return { revision, instances, commits: revision - horizon };
}

async function copyBranches(from: Side, to: Side): Promise<void> {
  await createBranchTables(to);
  for (const table of Object.values(branchLayout(to.statements.dialect))) {
    const all = sql`select ${columnList(table.columns)} from ${sql.id(table.name)}`;
    const rows = await from.session.rows(from.statements.compile(all));
    await to.statements.insert(to.session, table, rows, (row, into) => into.push(...row));
  }
}
