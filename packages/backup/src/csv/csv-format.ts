import { FormatError, type Instance } from '@stagekit/core';
import type { Format, Models } from '../format.js';
import { limits } from '../limits.js';
import type { RestoreOptions } from '../options.js';
import { MANIFEST, manifestRows } from '../sheets/manifest.js';
import { type PlannedTable, planTables } from '../sheets/plan-tables.js';
import { quoted } from '../sheets/quoting.js';
import { restoreTables } from '../sheets/restore-tables.js';
import type { Cell } from '../sheets/write-cell.js';
import { openDelimited } from '../tables/delimited.js';
import { checkCells, type TableSource } from '../tables/raw-table.js';
import { folderFingerprint, locate, replaceTables } from './folder.js';

const CHUNK_LENGTH = 1 << 18;
const MOST_ATTEMPTS = 5;

/** Every sign that could be taken for the delimiter is quoted, by this reader or by another. */
function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  return /[",;|\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

function* csvText(rows: Iterable<readonly Cell[]>): Generator<string> {
  // Without a byte-order mark, Excel reads UTF-8 as a code page.
  let chunk = '\ufeff';
  for (const row of rows) {
    chunk += `${row.map(cellText).join(',')}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

function* withHeader({ columns, rows }: PlannedTable): Generator<Cell[]> {
  yield columns.map(({ header }) => quoted(header, 'text'));
  yield* rows();
}

async function readFolder(
  folder: string,
  models: Models,
  options: RestoreOptions,
): Promise<Instance[]> {
  const open = async (table: string): Promise<TableSource | undefined> => {
    const path = await locate(folder, table);
    // The manifest is seldom re-saved with the others, so it may have another delimiter.
    const delimiter = table === MANIFEST ? undefined : options.delimiter;
    return path ? openDelimited(path, { encoding: options.encoding, delimiter }) : undefined;
  };
  const manifest = await open(MANIFEST);
  if (manifest) return restoreTables({ medium: 'text', manifest, open }, models, options);
  throw new FormatError(
    `${folder} is not the folder of a CSV backup: there is no ${MANIFEST}.csv in it. ` +
      'Check the path. To bring in other data, use `stagekit import`.',
  );
}

/** A folder with a CSV file for each model. */
export const csvFormat: Format = {
  async write(folder, contents) {
    const tables = planTables(contents, 'text', Number.MAX_SAFE_INTEGER);
    for (const { table, columns, size } of tables) {
      checkCells(`${table}.csv`, columns.length * (size + 1), limits.cells);
    }
    const files = new Map(tables.map((table) => [table.table, csvText(withHeader(table))]));
    await replaceTables(folder, files.set(MANIFEST, csvText(manifestRows(tables, 'text'))));
  },

  /** Reads again if another process replaced files meanwhile, so two backups are never mixed. */
  async read(folder, models, options) {
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const before = await folderFingerprint(folder);
      const reading = readFolder(folder, models, options);
      await Promise.allSettled([reading]);
      if (before === (await folderFingerprint(folder))) return reading;
    }
    throw new FormatError(`${folder} kept changing while it was read. Try again.`);
  },

  fingerprint: folderFingerprint,
};
