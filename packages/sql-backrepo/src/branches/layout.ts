import { backRepoKit as kit } from '@stagekit/core';
import { sql } from 'kysely';
import { createTable } from '../definitions.js';
import type { SqlDialect } from '../dialect.js';
import { featuresOf } from '../features.js';
import type { CatalogSetting } from '../format-upgrade.js';
import { type Column, PREFIX, plainColumn, type Table } from '../layout.js';

/** The tables of branches. A database has them from its first branch on. */
export type BranchLayout = Record<'branches' | 'rows' | 'commits', Table>;

export function branchLayout(dialect: SqlDialect): BranchLayout {
  const int = (name: string): Column => plainColumn(dialect, name, 'int');
  const text = (name: string): Column => plainColumn(dialect, name, 'string');
  const note = (name: string): Column => ({ ...text(name), nullable: true });
  return {
    branches: {
      name: `${PREFIX}_branches`,
      columns: [
        ...['name', 'id', 'time', 'mark', 'horizon_mark'].map(text),
        ...['origin', 'base', 'anchor', 'revision', 'horizon'].map(int),
      ],
      keyLength: 1,
    },
    rows: {
      name: `${PREFIX}_branch_rows`,
      columns: [...['branch', 'model', 'id', 'base'].map(text), note('head')],
      keyLength: 3,
    },
    commits: {
      name: `${PREFIX}_branch_commits`,
      columns: [
        text('branch'),
        int('revision'),
        ...['id', 'time'].map(text),
        ...['message', 'author'].map(note),
        ...['added', 'updated', 'removed', 'schema_version'].map(int),
        ...['mark', 'deltas'].map(text),
      ],
      keyLength: 2,
    },
  };
}

/** Makes the tables, empty. */
export async function createBranchTables({ session, statements }: CatalogSetting): Promise<void> {
  for (const table of Object.values(branchLayout(statements.dialect)))
    await session.run(statements.compile(createTable(table, statements.dialect)));
}

export async function dropBranchTables({ session, statements }: CatalogSetting): Promise<void> {
  for (const { name } of Object.values(branchLayout(statements.dialect)))
    await session.run(statements.compile(sql`drop table ${sql.id(name)}`));
}

/** Makes the tables unless another process has, and has every open stage notice. */
export async function startBranching(setting: CatalogSetting): Promise<void> {
  const { session, catalog } = setting;
  const { schema, hasBranches } = await catalog.schemas(session);
  if (hasBranches) return;
  await createBranchTables(setting);
  await catalog.set(session, 'features', featuresOf(schema, true));
  await catalog.set(session, 'schema_mark', kit.newMark());
}
