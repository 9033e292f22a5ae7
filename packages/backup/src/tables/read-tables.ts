import { extname } from 'node:path';
import { FormatError } from '@stagekit/core';
import type { RawRow, RawTable, TableOptions, TableSource } from './raw-table.js';

export type { RawCell, RawRow, RawTable, TableOptions } from './raw-table.js';

const TEXT_EXTENSIONS = ['.csv', '.tsv', '.txt'];

async function openTables(path: string, options: TableOptions): Promise<TableSource[]> {
  const extension = extname(path).toLowerCase();
  if (TEXT_EXTENSIONS.includes(extension)) {
    const { openDelimited } = await import('./delimited.js');
    return [await openDelimited(path, options)];
  }
  if (extension === '.xlsx') {
    const { openWorkbook } = await import('./workbook.js');
    return openWorkbook(path, options);
  }
  throw new FormatError(`${path} is not a table. Save it as .xlsx, .csv, .tsv or .txt.`);
}

function named(sources: TableSource[], sheet: string, path: string): TableSource {
  const found = sources.find(({ name }) => name.toLowerCase() === sheet.toLowerCase());
  if (found) return found;
  const names = sources.map(({ name }) => JSON.stringify(name)).join(', ');
  throw new FormatError(`${path} has no sheet ${JSON.stringify(sheet)}. Choose from ${names}.`);
}

async function collect(source: TableSource): Promise<RawTable> {
  const rows: RawRow[] = [];
  await source.eachRow((row) => rows.push(row));
  return { name: source.name, rows, isCommaSeparated: source.isCommaSeparated };
}

/** The table of a .csv, .tsv or .txt file, or every sheet of an .xlsx file, empty ones included. */
export async function readTables(path: string, options: TableOptions = {}): Promise<RawTable[]> {
  const sources = await openTables(path, options);
  const chosen = options.sheet === undefined ? sources : [named(sources, options.sheet, path)];
  const tables: RawTable[] = [];
  for (const source of chosen) tables.push(await (source.whole?.() ?? collect(source)));
  return tables;
}
