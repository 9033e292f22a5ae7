import { extname } from 'node:path';
import { FormatError, LimitError } from '@stagekit/core';
import { isSqlite } from '../../files/is-sqlite.js';
import { readBytes } from '../../files/read-file.js';
import { readJsonText } from '../../json/value-count.js';
import { NUMBER_COLUMN } from '../../sheets/plan-tables.js';
import { readTables } from '../../tables/read-tables.js';
import { endsInId, fold } from '../names.js';
import { misuse, type SourceOptions } from '../options.js';
import { cellTable } from './cell-tables.js';
import { jsonTables } from './json-tables.js';
import { parseJson } from './parse-json.js';
import { sqliteTables } from './sqlite-tables.js';
import { type Column, isRecord, type Notes, quoted, type Table } from './table.js';

const MOST_TABLES = 2000;

/** Backups quote text in their own way, which an import would take literally. */
function ownBackup(path: string): FormatError {
  return new FormatError(`${path} is from a Stagekit backup. Use restore, not import.`);
}

async function allTables(path: string, options: SourceOptions, notes: Notes): Promise<Table[]> {
  const { encoding, delimiter, sheet } = options;
  const extension = extname(path).toLowerCase();
  if (['.json', '.jsonl', '.ndjson'].includes(extension)) {
    const text = await readJsonText(path, encoding);
    if (text.trim() === '') return [];
    const document = parseJson(text, path);
    if (isRecord(document) && document.stagekit && document.instances) throw ownBackup(path);
    return jsonTables(document, path, notes);
  }
  if (['.csv', '.tsv', '.txt', '.xlsx'].includes(extension)) {
    const raws = await readTables(path, { encoding, delimiter, sheet, keepEmptyText: true });
    const tables = raws.flatMap((raw) => {
      const header = raw.rows[0]?.cells ?? [];
      if (header.includes('id') && header.includes(NUMBER_COLUMN)) throw ownBackup(path);
      if (raw.note) notes.add(raw.note);
      const place = extension === '.xlsx' ? `${path}, sheet ${quoted(raw.name)}` : path;
      return cellTable(raw, place, options, notes) ?? [];
    });
    // One odd sheet does not stop a workbook, but a file with no sure header at all is refused.
    const doubt = tables[0]?.headerDoubt;
    if (doubt && tables.every(({ headerDoubt }) => headerDoubt)) throw doubt;
    return tables;
  }
  if (await isSqlite(path)) return sqliteTables(path, notes);
  await readBytes(path);
  throw new FormatError(
    `${path} is not a SQLite database, and its name does not end in .json, .jsonl, .csv, .tsv, ` +
      '.txt or .xlsx. Save it as one of those.',
  );
}

/** Whether `column` or `table.column`, in any case, names this column. */
export function isNamedBy(name: string, table: Table, column: Column): boolean {
  return [column.name, `${table.name}.${column.name}`].map(fold).includes(fold(name));
}

function withoutColumns(tables: readonly Table[], ignore: readonly string[]): Table[] {
  for (const name of ignore) {
    if (tables.some((table) => table.columns.some((c) => isNamedBy(name, table, c)))) continue;
    throw misuse(`There is no column ${quoted(name)} to ignore.`);
  }
  return tables.map((table) => {
    const isKept = (column: Column): boolean => !ignore.some((n) => isNamedBy(n, table, column));
    // A natural key that is left out as a field still gives the ids.
    const losesId = table.primaryKey?.some((column) => !isKept(column) && endsInId(column.name));
    return {
      ...table,
      primaryKey: losesId ? [] : table.primaryKey,
      columns: table.columns.filter(isKept),
      foreignKeys: table.foreignKeys?.filter(({ columns }) => columns.every(isKept)),
    };
  });
}

/** One program may read files of several kinds with the same options, so these are not refused. */
function noteIdleOptions(
  path: string,
  { origin }: Table,
  options: SourceOptions,
  notes: Notes,
): void {
  const isWorkbook = origin === 'cells' && /\.xlsx$/i.test(path);
  const idle = {
    headerRow: origin !== 'cells',
    delimiter: origin !== 'cells' || isWorkbook,
    encoding: origin === 'sqlite' || isWorkbook,
  };
  for (const name of ['headerRow', 'delimiter', 'encoding'] as const) {
    if (!idle[name] || !options[name]) continue;
    notes.add(
      `${path}: the option ${name} was not used, since this kind of file has no need of it.`,
    );
  }
}

/** The tables of a SQLite, JSON, CSV or xlsx file. There is at least one. */
export async function readSource(
  path: string,
  options: SourceOptions,
  notes: Notes,
): Promise<Table[]> {
  const { sheet, ignore = [] } = options;
  const tables = await allTables(path, options, notes);
  if (tables.length === 0) throw new FormatError(`${path} holds no data. Check the file.`);
  const exact = tables.filter(({ name }) => sheet === undefined || name === sheet);
  const chosen =
    exact.length > 0 ? exact : tables.filter(({ name }) => fold(name) === fold(sheet ?? ''));
  if (chosen.length === 0) {
    const names = tables.map(({ name }) => quoted(name)).join(', ');
    throw new FormatError(`${path} has no table ${quoted(sheet)}. Choose from ${names}.`);
  }
  if (chosen.length > MOST_TABLES) {
    throw new LimitError(`${path} has more than ${MOST_TABLES} tables. Import them in parts.`);
  }
  noteIdleOptions(path, chosen[0] as Table, options, notes);
  return withoutColumns(chosen, ignore);
}
