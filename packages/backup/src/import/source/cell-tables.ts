import { FormatError } from '@stagekit/core';
import { columnLetters, type RawCell, type RawRow, type RawTable } from '../../tables/raw-table.js';
import { endsInId } from '../names.js';
import type { SourceOptions } from '../options.js';
import { readNumber } from '../spelling/numbers.js';
import { meansNothing } from '../spelling/words.js';
import { findHeader } from './find-header.js';
import { checkShape, keyText, type Notes, quoted, type Table } from './table.js';

const TOTAL = /^((grand )?totals?|sum|summe|gesamt|totale|totaal|suma)[:.]?$/i;

const filled = ({ cells }: RawRow): number =>
  cells.filter((cell) => cell !== null && cell !== '').length;

function trimmed(rows: readonly RawRow[], place: string, notes: Notes): RawRow[] {
  let wasPadded = false;
  for (const { cells } of rows) {
    cells.forEach((cell, at) => {
      if (typeof cell !== 'string' || cell === '') return;
      const text = cell.trim();
      wasPadded ||= text !== cell && text !== '';
      cells[at] = text || null;
    });
  }
  if (wasPadded) notes.add(`${place}: spaces at the start and end of cells were removed.`);
  return rows.filter((row) => filled(row) > 0);
}

/** The header's index, or why no row can be taken for it. */
function headerIndex(
  rows: readonly RawRow[],
  place: string,
  headerRow?: number,
): number | FormatError {
  if (headerRow !== undefined) {
    const at = rows.findIndex(({ line }) => line === headerRow);
    return at < 0
      ? new FormatError(`${place}: row ${headerRow} is empty, so it is no header.`)
      : at;
  }
  const { at, doubt } = findHeader(rows);
  if (!doubt) return at;
  const [first, { line }] = [rows[0]?.line, rows[at] as RawRow];
  return new FormatError(
    doubt === 'is data'
      ? `${place}, row ${line}: this looks like data, not the names of the columns. Add a header, ` +
          `or say which row it is, as in { headerRow: ${line} }.`
      : `${place}: row ${line} may be the header, but the rows above it may be data. Give ` +
          `{ headerRow: ${line} } to leave them out, or { headerRow: ${first} } to keep them.`,
  );
}

/** Whether the last row says that it is a total, holds only figures, and adds up those above. */
function endsInTotal(body: readonly RawRow[], names: readonly RawCell[]): boolean {
  const cells = body.at(-1)?.cells ?? [];
  const [label, ...figures] = cells.filter((cell) => cell !== null && cell !== '');
  if (!TOTAL.test(String(label)) || body.length < 3) return false;
  return (['.', ','] as const).some((sign) => {
    const amount = (cell: unknown): number =>
      typeof cell === 'number' ? cell : Number(readNumber(String(cell), sign));
    if (figures.some((cell) => Number.isNaN(amount(cell)) && !meansNothing(cell))) return false;
    return cells.some((total, at) => {
      const amounts = body.slice(0, -1).map((row) => amount(row.cells[at]) || 0);
      const sum = amounts.reduce((all, each) => all + each, 0);
      // The third of 1, 2, 3 is a sum only by chance.
      const isCount =
        amounts.join() === '1,2' && /\b(rank|no|nr|number|position)\b|#/i.test(`${names[at]}`);
      const isKey = isCount || endsInId(String(names[at]));
      return !isKey && sum !== 0 && Math.abs(sum - amount(total)) < 0.005;
    });
  });
}

function withoutFooter(
  body: RawRow[],
  names: readonly RawCell[],
  place: string,
  notes: Notes,
): RawRow[] {
  const last = body.at(-1);
  const isFence = last?.cells[0] === '```' && filled(last) === 1;
  if (!last || !(isFence || endsInTotal(body, names))) return body;
  if (!isFence) notes.add(`${place}: row ${last.line} adds up the others, and was left out.`);
  return body.slice(0, -1);
}

/** Data frames write a column of integers with gaps as 1.0 and 2.0. */
function asIds(cells: RawCell[]): RawCell[] {
  const areWhole = cells.every(
    (cell) => !cell || /^\d+\.0$/.test(String(cell)) || meansNothing(cell),
  );
  return areWhole
    ? cells.map((cell) => (typeof cell === 'string' ? cell.replace(/\.0$/, '') : cell))
    : cells;
}

/** The table below the header of a sheet or CSV file. An empty one gives none. */
export function cellTable(
  raw: RawTable,
  place: string,
  { headerRow }: SourceOptions,
  notes: Notes,
): Table | undefined {
  const rows = trimmed(raw.rows, place, notes);
  if (rows.length === 0) return undefined;
  const found = headerIndex(rows, place, headerRow);
  const [at, headerDoubt] = typeof found === 'number' ? [found] : [-1, found];
  const header = rows[at] ?? { line: 0, cells: [] };
  if (headerDoubt) {
    notes.add(
      `${place}: no row is plainly its header, so all are data, and its columns go by their letters.`,
    );
  } else if (at > 0 && headerRow === undefined) {
    const title = quoted(rows[0]?.cells.find((cell) => cell !== null));
    notes.add(
      `${place}: the header is in row ${header.line}, and what is above it (${title}) was left ` +
        'out. If that is wrong, name the row, as in { headerRow: 1 }.',
    );
  }
  const body = withoutFooter(rows.slice(at + 1), header.cells, place, notes);
  const used = new Set<number>();
  for (const { cells } of [header, ...body]) {
    cells.forEach((cell, index) => void (cell !== null && cell !== '' && used.add(index)));
  }
  checkShape(place, used.size, body.length);
  const has = (empty: RawCell): boolean =>
    body.some(({ cells }) => cells.some((cell, index) => cell === empty && used.has(index)));
  // A program that quotes every cell writes "" for no value.
  const hasEmptyText = has('') && has(null);
  const cellAt = ({ cells }: RawRow, index: number): RawCell =>
    cells[index] === '' && !hasEmptyText ? null : (cells[index] ?? null);
  const columns = [...used]
    .sort((a, b) => a - b)
    .map((index) => {
      const name = keyText(header.cells[index]) || undefined;
      const letters = columnLetters(index);
      if (name === undefined && !headerDoubt) {
        const line = body.find((row) => cellAt(row, index) !== null)?.line;
        notes.add(`${place}: column ${letters} has no name, but has a value in row ${line}.`);
      }
      const values = body.map((row) => cellAt(row, index));
      if (name === undefined)
        return { name: `Column ${letters}`, values, isUnnamed: true as const };
      return { name, values: endsInId(name) ? asIds(values) : values };
    });
  return {
    name: raw.name,
    place,
    origin: 'cells',
    columns,
    rows: body.map(({ line }) => line),
    isCommaSeparated: raw.isCommaSeparated,
    hasEmptyText,
    headerDoubt,
  };
}
