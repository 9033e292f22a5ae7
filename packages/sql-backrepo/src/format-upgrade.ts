import { backRepoKit as kit } from '@stagekit/core';
import { sql } from 'kysely';
import { ADDED_COLUMNS, type Catalog, FORMAT } from './catalog.js';
import type { SqlSession } from './driver.js';
import { layOut, type ModelLayout } from './layout.js';
import { PARAMETER, type Statements } from './statements.js';

/** Stagekit's own tables, inside a `migrate` transaction. */
export interface CatalogSetting {
  readonly session: SqlSession;
  readonly statements: Statements;
  readonly catalog: Catalog;
}

/**
 * Brings format 1 to format 2, unless another process has. It only adds columns, so no log entry
 * is rewritten and grants stay. A process that knows only format 1 stops at its next transaction.
 */
export async function upgradeFormat(setting: CatalogSetting): Promise<void> {
  const { session, statements, catalog } = setting;
  const { schema } = await catalog.schemas(session);
  if (catalog.format === FORMAT) return;
  for (const key of ['meta', 'commits', 'removals'] as const) {
    const table = catalog.tables[key];
    for (const { name, type } of table.columns) {
      if (!ADDED_COLUMNS[key].includes(name)) continue;
      const column = sql`${sql.id(name)} ${sql.raw(type.name)}`;
      await session.run(statements.compile(sql`alter table ${sql.id(table.name)} add ${column}`));
    }
  }
  await fillAddedColumns(setting, layOut(schema, statements.dialect));
}

/** Gives the columns of format 2 their values, for rows that came from format 1. */
export async function fillAddedColumns(
  setting: CatalogSetting,
  layouts: readonly ModelLayout[],
): Promise<void> {
  const { session, statements, catalog } = setting;
  await catalog.set(session, 'format', FORMAT);
  await catalog.set(session, 'schema_mark', kit.newMark());
  const { horizon, revision } = await catalog.head(session);
  if (horizon > 0) {
    const [time, mark] = [new Date(0).toISOString(), kit.newMark()];
    await catalog.insert(session, 'commits', [
      [horizon, mark, time, null, null, 0, 0, 0, 1, mark, null, '[]'],
    ]);
  }
  const note = sql`update _stagekit_commits set last_order = ${PARAMETER} where revision = ${PARAMETER}`;
  await session.run(statements.compile(note), [await highestOrder(setting, layouts), revision]);
}

/** The highest order among the stored instances. It reads every row. */
export async function highestOrder(
  { session, statements }: CatalogSetting,
  layouts: readonly ModelLayout[],
): Promise<number> {
  let highest = 0;
  for (const { table, order } of layouts) {
    const query = sql`select max(${sql.id(order.name)}) from ${sql.id(table.name)}`;
    highest = Math.max(highest, Number((await session.rows(statements.compile(query)))[0]?.[0]));
  }
  return highest;
}
