import { LimitError } from '@stagekit/core';
import { replaceFile } from '../files/replace-file.js';
import type { Format } from '../format.js';
import { limits } from '../limits.js';
import { MANIFEST, manifestRows } from '../sheets/manifest.js';
import { type PlannedTable, planTables } from '../sheets/plan-tables.js';
import { restoreTables } from '../sheets/restore-tables.js';
import { checkVersion } from '../stored/version.js';
import { checkCells, type TableSource } from '../tables/raw-table.js';
import { SHEET_COLUMNS } from '../tables/sheet-reader.js';
import { openWorkbook } from '../tables/workbook.js';
import { type Sheet, writeWorkbook } from './write-workbook.js';

/** A sheet has 1,048,576 rows. This leaves some for a person to add. */
const SHEET_ROWS = 1_000_000;

function checkFit(path: string, tables: readonly PlannedTable[]): void {
  const wide = tables.find(({ columns }) => columns.length > SHEET_COLUMNS);
  if (wide) {
    throw new LimitError(`${wide.model} needs more columns than a sheet has. Back up to JSON.`);
  }
  const cells = tables.reduce((sum, { columns, size }) => sum + columns.length * (size + 1), 0);
  checkCells(path, cells + manifestRows(tables, 'typed').flat().length, limits.cells);
}

function manifestSheet(tables: readonly PlannedTable[]): Sheet {
  const [first = [], ...rest] = manifestRows(tables, 'typed');
  const columns = first.map((cell) => ({ header: String(cell ?? ''), holds: 'other' as const }));
  return { table: MANIFEST, columns, rows: () => rest };
}

/** A workbook with a sheet for each model. */
export const xlsxFormat: Format = {
  async write(path, contents) {
    const tables = planTables(contents, 'typed', SHEET_ROWS);
    checkFit(path, tables);
    await replaceFile(path, writeWorkbook(path, [...tables, manifestSheet(tables)]));
  },

  async read(path, models, options) {
    const sheets = await openWorkbook(path, { keepZeros: true });
    const byName = new Map(sheets.map((sheet) => [sheet.name.toLowerCase(), sheet]));
    if (!byName.has(MANIFEST)) checkVersion(path, undefined);
    const manifest = byName.get(MANIFEST) as TableSource;
    const open = async (name: string): Promise<TableSource | undefined> =>
      byName.get(name.toLowerCase());
    return restoreTables({ medium: 'typed', manifest, open }, models, options);
  },
};
