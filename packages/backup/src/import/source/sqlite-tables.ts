import { FormatError, StageError } from '@stagekit/core';
import type { Database } from 'better-sqlite3';
import { checksOf } from './check-constraints.js';
import { openUntouched } from './sqlite-file.js';
import {
  type Column,
  checkShape,
  type Declaration,
  type ForeignKey,
  type Index,
  type Notes,
  quoted,
  type Table,
} from './table.js';

interface Listed {
  readonly name: string;
  readonly type: string;
  readonly sql: string | null;
  readonly withoutRowid: number;
}

interface ColumnInfo {
  readonly name: string;
  readonly type: string;
  readonly notnull: number;
  readonly dflt_value: string | null;
  readonly pk: number;
  readonly hidden: number;
}

type Declared = Column & { readonly declared: Declaration; readonly values: unknown[] };

const MOST_NAMED = 5;

const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;

function indexesOf(db: Database, table: string, all: readonly Column[], notes: Notes): Index[] {
  type Entry = { name: string; unique: number; origin: string; partial: number };
  type Part = { name: string | null; coll: string };
  const partsOf = db.prepare<[string], Part>(
    'select * from pragma_index_xinfo(?) where key order by seqno',
  );
  const entries = db.prepare<[string], Entry>(
    'select * from pragma_index_list(?) order by seq desc',
  );
  return entries.all(table).flatMap(({ name, unique, origin, partial }) => {
    const parts = partsOf.all(name);
    const columns = parts.flatMap((part) => all.find((each) => each.name === part.name) ?? []);
    if (columns.length === parts.length && !partial) {
      const ignoresCase = parts.some(({ coll }) => coll.toUpperCase() === 'NOCASE');
      return { columns, isUnique: unique > 0, isPrimary: origin === 'pk', ignoresCase };
    }
    const kind = `${partial ? 'partial ' : ''}${unique ? 'unique ' : ''}index`;
    const on = parts.map((part) => part.name ?? 'an expression').join(', ');
    notes.add(`${table}: the ${kind} on (${on}) was not carried over.`);
    return [];
  });
}

function foreignKeysOf(db: Database, table: string, columns: readonly Column[]): ForeignKey[] {
  type Part = { id: number; table: string; from: string; to: string | null; on_delete: string };
  const sql = 'select * from pragma_foreign_key_list(?) order by id desc, seq';
  const parts = db.prepare<[string], Part>(sql).all(table);
  const primaryKey = db
    .prepare<[string], string>('select name from pragma_table_info(?) where pk > 0 order by pk')
    .pluck();
  return [...new Set(parts.map(({ id }) => id))].map((id) => {
    const own = parts.filter((part) => part.id === id);
    const first = own[0] as Part;
    const to = own.flatMap((part) => part.to ?? []);
    return {
      columns: own.flatMap(({ from }) => columns.filter(({ name }) => name === from)),
      table: first.table,
      to: to.length > 0 ? to : primaryKey.all(first.table),
      onDelete: first.on_delete,
    };
  });
}

function readTable(db: Database, listed: Listed, path: string, notes: Notes): Table {
  const { name } = listed;
  const place = `${path}, table ${quoted(name)}`;
  const infos = db.prepare<[string], ColumnInfo>('select * from pragma_table_xinfo(?)').all(name);
  const checks = checksOf(listed.sql ?? '');
  const columns: Declared[] = infos.map((info) => ({
    name: info.name,
    values: [],
    declared: {
      type: info.type,
      notNull: info.notnull > 0,
      fallback: info.dflt_value,
      checks: checks.filter(({ column }) => column === info.name.toLowerCase()),
    },
  }));
  const primaryKey = infos
    .map(({ pk }, at) => ({ pk, column: columns[at] as Column }))
    .filter(({ pk }) => pk > 0)
    .sort((a, b) => a.pk - b.pk)
    .map(({ column }) => column);

  // Left to itself, SQLite may read through an index, and so lose the order of insertion.
  const from = `from ${identifier(name)}${listed.withoutRowid ? '' : ' not indexed'}`;
  const order = listed.withoutRowid
    ? ` order by ${primaryKey.map((column) => identifier(column.name)).join()}`
    : '';
  const select = db.prepare<[], unknown[]>(`select * ${from}${order}`).raw().safeIntegers();
  const rows: number[] = [];
  for (const row of select.iterate()) {
    rows.push(rows.length + 1);
    checkShape(place, columns.length, rows.length);
    row.forEach((value, at) => {
      const isSmall = typeof value === 'bigint' && Number.isSafeInteger(Number(value));
      columns[at]?.values.push(isSmall ? Number(value) : value);
    });
  }

  const indexes = indexesOf(db, name, columns, notes);
  for (const info of infos.filter(({ hidden }) => hidden > 1)) {
    notes.add(`${name}.${info.name}: its values were copied, but not the formula that makes them.`);
  }
  for (const check of checks) {
    if (columns.some(({ declared }) => declared.checks.includes(check))) continue;
    notes.add(`${name}: its CHECK (${check.sql}) was not carried over. Write it with .check().`);
  }
  if (/\bcollate\s+"?(nocase|rtrim)/i.test(listed.sql ?? '')) {
    notes.add(
      `${name}: its collations were not carried over to queries, which compare text exactly.`,
    );
  }
  const foreignKeys = foreignKeysOf(db, name, columns);
  return { name, place, origin: 'sqlite', columns, rows, primaryKey, foreignKeys, indexes };
}

/** One note for all of a kind, so that they do not bury the notes about data. */
function leftBehind(kind: string, names: readonly string[]): string {
  if (names.length === 1) return `The ${kind} ${names[0]} was not carried over.`;
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return `${names.length} ${kind}s were not carried over: ${names.slice(0, MOST_NAMED).join(', ')}${more}.`;
}

function readAll(db: Database, path: string, notes: Notes): Table[] {
  const listed = db
    .prepare<[], Listed>(
      `select s.name, coalesce(l.type, s.type) as type, s.sql, l.wr as withoutRowid
       from sqlite_schema s left join pragma_table_list l on l.name = s.name and s.type = 'table'
       where s.type <> 'index' and s.name not like 'sqlite\\_%' escape '\\' order by s.rowid`,
    )
    .all();
  if (listed.some(({ name }) => name === '_stagekit_meta')) {
    throw new FormatError(
      `${path} is already a Stagekit database. Open it with its models, or restore a backup of it.`,
    );
  }
  const named = (kind: string): Listed[] => listed.filter(({ type }) => type === kind);
  const tables = named('table').map((table) => readTable(db, table, path, notes));
  for (const kind of ['virtual', 'trigger', 'view']) {
    const names = named(kind).map(({ name }) => name);
    if (names.length > 0) notes.add(leftBehind(kind.replace('virtual', 'virtual table'), names));
  }
  return tables;
}

/** Every table of a SQLite database, as of one moment. The file is only read. */
export async function sqliteTables(path: string, notes: Notes): Promise<Table[]> {
  let db: Database | undefined;
  try {
    db = await openUntouched(path);
    return db.transaction(readAll)(db, path, notes);
  } catch (cause) {
    if (cause instanceof StageError) throw cause;
    throw new FormatError(
      `${path} cannot be read as a SQLite database (${(cause as Error).message}). ` +
        'Use a whole copy that no other program is writing to.',
      { cause },
    );
  } finally {
    db?.close();
  }
}
