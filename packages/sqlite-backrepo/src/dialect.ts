import { SchemaError, type TypeDescription } from '@stagekit/core';
import {
  type ColumnType,
  clause,
  parameter,
  type QueryDialect,
  type SqlDialect,
  type SqlSession,
  type Table,
} from '@stagekit/sql-backrepo';
import { sql } from 'kysely';

const TEXT: ColumnType = { name: 'text' };
const INTEGER: ColumnType = { name: 'integer' };
const REAL: ColumnType = { name: 'real' };
const ANY: ColumnType = { name: 'any' };

const JSON_TEXT: ColumnType = {
  name: 'text',
  write: (stored) => JSON.stringify(stored),
  read: (value) => JSON.parse(value as string),
};

const BY_KIND: Partial<Record<TypeDescription['kind'], ColumnType>> = {
  string: TEXT,
  decimal: TEXT,
  date: TEXT,
  day: TEXT,
  ref: TEXT,
  int: INTEGER,
  number: REAL,
  duration: REAL,
  boolean: { name: 'integer', write: (stored) => (stored ? 1 : 0), read: (value) => value !== 0 },
  bigint: {
    name: 'integer',
    write: (stored) => BigInt(stored as string),
    select: (column) => sql`cast(${column} as text)`,
  },
  bytes: {
    name: 'blob',
    write: (stored) => Buffer.from(stored as string, 'base64'),
    read: (value) => (value as Buffer).toString('base64'),
  },
};

/** SQLite has the infinities, but turns NaN into null, so that one is kept as text. */
const NON_FINITE: ColumnType = {
  name: 'any',
  write: (stored) => (stored === 'NaN' ? stored : Number(stored)),
  read: (value) => (Number.isFinite(value) ? (value as number) : String(value)),
};

function columnType({ kind, nonFinite, values }: TypeDescription): ColumnType {
  if (nonFinite) return NON_FINITE;
  if (!values) return BY_KIND[kind] ?? JSON_TEXT;
  if (values.every((value) => typeof value === 'string')) return TEXT;
  return values.every(Number.isSafeInteger) ? INTEGER : ANY;
}

const queries: QueryDialect = {
  byCodePoint: (text) => text,
  position: 'instr',
  hasDecimals: false,
  // JSON has no blobs, and SQLite may round a fraction that it reads from text.
  oneOf(term, { name }, values) {
    if (name !== 'text' && name !== 'integer') return undefined;
    const list = name === 'text' ? JSON.stringify(values) : `[${values.join()}]`;
    return clause`${term} in (select value from json_each(${parameter(list)}))`;
  },
};

/** SQLite's column types, limits and catalogue. */
export const sqliteDialect: SqlDialect = {
  columnType,
  queries,
  maxParameters: 32_766,
  maxBatchRows: 128,
  maxNameBytes: Infinity,
  foldName: (name) => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
  reservedNames: /^sqlite_/i,
  inlineForeignKeys: true,
  castsValues: false,
  tableOptions: ({ keyLength }) => (keyLength > 1 ? 'strict, without rowid' : 'strict'),

  async existingNames(session) {
    const rows = await session.rows("select name from sqlite_schema where type <> 'trigger'");
    return rows.flat() as string[];
  },

  async detach(session, rebuilds) {
    const statements: string[] = [];
    for (const { table } of rebuilds) statements.push(...(await attachmentsOf(session, table)));
    return statements;
  },

  /** SQLite resolves the names in views and triggers only on use, and when any table is renamed. */
  async verifyAttachments(session) {
    await session.run('create table _stagekit_probe (a)');
    try {
      await session.run('alter table _stagekit_probe rename to _stagekit_probed');
    } catch (cause) {
      throw new SchemaError(
        `A view or trigger no longer fits the migrated tables, so nothing was changed (${cause}). ` +
          'Drop it, open the stage, and then create it again.',
        { cause },
      );
    }
    await session.run('drop table _stagekit_probed');
  },
};

async function attachmentsOf(session: SqlSession, { name, columns }: Table): Promise<string[]> {
  const found = (await session.rows('select name from pragma_table_xinfo(?)', [name])).flat();
  const foreign = found.find((other) => !columns.some((column) => column.name === other));
  if (foreign) {
    throw new SchemaError(
      `The table "${name}" has a column "${foreign}" that Stagekit did not make, and migrating ` +
        'would lose it, so nothing was changed. Move it to a table of its own.',
    );
  }
  const rows = await session.rows(
    `select sql from sqlite_schema where tbl_name = ? collate nocase
      and type in ('index', 'trigger') and sql is not null and name not glob '_stagekit*'`,
    [name],
  );
  return rows.flat() as string[];
}
