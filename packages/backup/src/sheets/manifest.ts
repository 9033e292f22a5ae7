import { FormatError } from '@stagekit/core';
import { checkVersion, FORMAT_VERSION } from '../stored/version.js';
import type { RawCell, TableSource } from '../tables/raw-table.js';
import { type Medium, quoted, unquoted } from './quoting.js';
import type { Cell } from './write-cell.js';

/** The name of the table that marks a backup and lists its other tables. No model can have it. */
export const MANIFEST = '_stagekit';

/** A sheet or a CSV file of a backup. */
export interface Listed {
  readonly table: string;
  /** The stored name of the model that it holds. */
  readonly model: string;
  /** The number of its last row, by which a file that was cut between rows is known. */
  readonly last: number | undefined;
}

const MARK = 'Stagekit format';
const LONGEST_NAME = 24;
const UNSAFE = /[\p{Cc}\\/:*?"<>|[\]]|^[\s'.]|[\s']$/gu;
/** XML cannot hold the first two, and Excel reads `_x0041_` as an escape. */
const UNFIT_FOR_XML = /[\ufffe\uffff]|_(?=x[\da-f]{1,4}_)/gi;
/** Windows keeps these for devices, and Excel keeps the last for itself. */
const RESERVED = /^(?:con|prn|aux|nul|com\d|lpt\d|history)$/i;

/** Gives names that any file system and any workbook takes, and that differ by more than case. */
export function tableNamer(): (model: string) => string {
  const taken = new Set([MANIFEST]);
  return (model) => {
    const short = model.slice(0, LONGEST_NAME).replace(/\p{Surrogate}/u, '');
    const stem = short
      .normalize()
      .replace(UNSAFE, '_')
      .replace(UNFIT_FOR_XML, '-')
      .replace(RESERVED, '$&_');
    let name = stem;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}.${count}`;
    taken.add(name.toLowerCase());
    return name;
  };
}

/** The rows of the manifest, from its header on. */
export function manifestRows(tables: readonly Listed[], medium: Medium): Cell[][] {
  return [
    [MARK, FORMAT_VERSION, null],
    ['Tables', tables.length, null],
    ['table', 'model', 'last'],
    ...tables.map(({ table, model, last }) => [
      quoted(table, medium),
      quoted(model, medium),
      last ?? null,
    ]),
  ];
}

/** The tables that a manifest lists. */
export async function readManifest(source: TableSource): Promise<Listed[]> {
  const rows: RawCell[][] = [];
  await source.eachRow(({ cells }) => rows.push(cells));
  const [mark, count] = rows;
  checkVersion(source.place, mark?.[0] === MARK ? Number(mark[1]) : undefined);
  const listed = rows.slice(3).map(([table, model, last]) => ({
    table: unquoted(String(table ?? '')),
    model: unquoted(String(model ?? '')),
    last: Number(last) || undefined,
  }));
  const names = new Set(listed.map(({ table }) => table.toLowerCase()));
  const isSound = ({ table, model }: Listed): boolean =>
    table !== '' && model !== '' && table !== MANIFEST && table.search(UNSAFE) < 0;
  if (names.size === Number(count?.[1]) && names.size === listed.length && listed.every(isSound)) {
    return listed;
  }
  throw new FormatError(
    `${source.place} is cut short or damaged. It must list each table once with its model, ` +
      'and give their number beside "Tables".',
  );
}
