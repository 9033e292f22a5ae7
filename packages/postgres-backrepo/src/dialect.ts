import type { TypeDescription } from '@stagekit/core';
import {
  type ColumnType,
  clause,
  parameter,
  type QueryDialect,
  type SqlDialect,
} from '@stagekit/sql-backrepo';
import { sql } from 'kysely';
import { detach } from './attachments.js';
import { indexedLength, indexTerms } from './index-terms.js';

/** A B-tree entry holds about 2,700 bytes, and a character takes up to four. */
const LONGEST_IN_BTREE = 600;

/** Indexes values of any length. A hash index is slow where values repeat, so `method` serves there. */
function anyLength(method: 'spgist' | 'hash', cast = ''): ColumnType['index'] {
  return ({ name, table, column, isUnique }) => {
    const key = cast ? sql`(${column}::${sql.raw(cast)})` : column;
    if (isUnique) {
      return {
        create: sql`alter table ${table} add constraint ${name} exclude using hash (${key} with =)`,
        drop: sql`alter table ${table} drop constraint if exists ${name}`,
      };
    }
    return {
      create: sql`create index ${name} on ${table} using ${sql.raw(method)} (${key})`,
      drop: sql`drop index if exists ${name}`,
    };
  };
}

const TEXT: ColumnType = { name: 'text' };
const INTEGER: ColumnType = { name: 'bigint' };
const REAL: ColumnType = { name: 'double precision' };

const AS_JSON: Omit<ColumnType, 'name'> = {
  write: (stored) => JSON.stringify(stored),
  read: (value) => JSON.parse(value as string),
};

/** `jsonb` would put the keys of objects in an order of its own. */
const JSON_TEXT: ColumnType = { ...AS_JSON, name: 'json', index: anyLength('spgist', 'text') };

const BY_KIND: Partial<Record<TypeDescription['kind'], ColumnType>> = {
  string: TEXT,
  ref: TEXT,
  int: INTEGER,
  number: REAL,
  duration: REAL,
  boolean: { name: 'boolean' },
  decimal: { name: 'numeric' },
  bigint: { name: 'bigint', select: (column) => sql`${column}::text` },
  date: {
    name: 'timestamptz',
    select: (column) => sql`to_char(${column} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`,
  },
  // A bare date would be made a moment in the session's time zone, which may have skipped that day.
  day: { name: 'date', select: (column) => sql`to_char(${column}::timestamp, 'YYYY-MM-DD')` },
  bytes: {
    name: 'bytea',
    write: (stored) => Buffer.from(stored as string, 'base64'),
    select: (column) => sql`replace(encode(${column}, 'base64'), chr(10), '')`,
  },
};

const NON_FINITE: ColumnType = {
  ...REAL,
  read: (value) => (Number.isFinite(value) ? (value as number) : String(value)),
};

function columnType({
  kind,
  nonFinite,
  values,
  maxLength = Infinity,
}: TypeDescription): ColumnType {
  if (nonFinite) return NON_FINITE;
  if (values) {
    if (values.every((value) => typeof value === 'string')) return TEXT;
    if (values.every(Number.isSafeInteger)) return INTEGER;
    return values.every(Number.isFinite) ? REAL : { ...AS_JSON, name: 'jsonb' };
  }
  const type = BY_KIND[kind] ?? JSON_TEXT;
  if ((kind !== 'string' && kind !== 'bytes') || maxLength <= LONGEST_IN_BTREE) return type;
  return { ...type, index: anyLength(kind === 'string' ? 'spgist' : 'hash') };
}

/**
 * JSON spells a list as PostgreSQL does an array, and is written many times faster than `pg` writes
 * one. Bytes, and escapes other than those of quotes and backslashes, are left to `pg`.
 */
function arrayOf(values: readonly unknown[]): unknown {
  if (values.some((item) => item instanceof Uint8Array)) return values;
  const json = JSON.stringify(values);
  return /\\[^"\\]/.test(json) ? values : `{${json.slice(1, -1)}}`;
}

const queries: QueryDialect = {
  byCodePoint: (text) => `${text} collate "C"`,
  position: 'strpos',
  hasDecimals: true,
  oneOf: (term, { name }, values) =>
    clause`${term} = any(${parameter(arrayOf(values))}::${name}[])`,
  indexedLength,
};

/** PostgreSQL's column types, limits and catalogue. Names resolve in the stage's schema. */
export const postgresDialect: SqlDialect = {
  columnType,
  indexTerms,
  queries,
  maxParameters: 32_767,
  maxBatchRows: 1024,
  maxNameBytes: 63,
  foldName: (name) => name,
  reservedNames: /^pg_/,
  systemColumns: /^(xmin|xmax|cmin|cmax|ctid|tableoid)$/,
  inlineForeignKeys: false,
  castsValues: true,
  arrayOf,
  tableOptions: () => '',
  detach,

  async existingNames(session) {
    const rows = await session.rows(
      `select relname from pg_class join pg_namespace n on n.oid = relnamespace
        where nspname = current_schema()`,
    );
    return rows.flat() as string[];
  },
};
