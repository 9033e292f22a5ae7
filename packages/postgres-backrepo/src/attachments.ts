import { SchemaError } from '@stagekit/core';
import type { Rebuild, SqlSession } from '@stagekit/sql-backrepo';
import pg from 'pg';
import * as catalog from './catalog-queries.js';

/** Drops the views and foreign keys that depend on these tables, and says how to put all back. */
export async function detach(session: SqlSession, rebuilds: readonly Rebuild[]): Promise<string[]> {
  if (rebuilds.length === 0) return [];
  const list = async (query: string, ...values: unknown[]): Promise<string[]> =>
    (await session.rows(query, values)).flat() as string[];
  const refuseToLose = ([lost]: string[], name: string): void => {
    if (!lost) return;
    throw new SchemaError(
      `Migrating makes ${name} again, which would lose ${lost}, so nothing was changed. ` +
        'Move or drop that first.',
    );
  };
  const names = rebuilds.map(({ table }) => pg.escapeIdentifier(table.name));
  const restoring: string[] = [];
  const keep = async (name: string, heir: string | undefined): Promise<void> => {
    refuseToLose(await list(catalog.UNRESTORABLE, name), name);
    restoring.push(...(await list(catalog.PARTS, name)));
    if (heir) restoring.push(...(await list(catalog.ACCESS, name, heir)));
  };

  for (const { table, heir } of rebuilds) {
    const name = pg.escapeIdentifier(table.name);
    const own = table.columns.map((column) => column.name);
    refuseToLose(await list(catalog.OTHER_COLUMNS, name, own), name);
    await keep(name, heir && pg.escapeIdentifier(heir));
  }
  const keys = (await session.rows(catalog.FOREIGN_KEYS, [names])) as [string, string][];
  restoring.push(...keys.map(([create]) => create));
  const views = (await session.rows(catalog.VIEWS, [names])) as [string, string, string][];
  for (const [create, , name] of views) {
    restoring.push(create);
    await keep(name, name);
  }
  for (const [, drop] of [...keys, ...views.toReversed()]) await session.run(drop);
  return restoring;
}
