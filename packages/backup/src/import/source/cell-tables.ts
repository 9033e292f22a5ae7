import { FormatError } from '@stagekit/core';
import { columnLetters, type RawRow, type RawTable } from '../../tables/raw-table.js';
import { endsInId } from '../names.js';
import type { SourceOptions } from '../options.js';
import { readNumber } from '../spelling/numbers.js';
import { checkShape, keyText, type Notes, quoted, type Table } from './table.js';

/** How many rows are looked at to find the header. */
const SAMPLE_ROWS = 50;

const TOTAL = /^((grand )?totals?|sum|summe|gesamt|totale|totaal|suma)[:.]?$/i;

const hasLetters = (cell: unknown): boolean => typeof cell === 'string' && /\p{L}/u.test(cell);
const filled = ({ cells }: RawRow): number => cells.filter((cell) => cell !== null).length;

function trimmed(rows: readonly RawRow[], place: string, notes: Notes): RawRow[] {
  let wasPadded = false;
  for (const { cells } of rows) {
    cells.forEach((cell, at) => {
      if (typeof cell !== 'string') return;
      const text = cell.trim();
      wasPadded ||= text !== cell && text !== '';
      cells[at] = text || null;
    });
  }
  if (wasPadded) notes.add(`${place}: spaces at the start and end of cells were removed.`);
  return rows.filter(({ cells }) => cells.some((cell) => cell !== null));
}

/** A title or a line such as `Exported,2025-01-31` is much narrower than the table below it. */
function findHeader(rows: readonly RawRow[]): number {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const widths = sample.map(filled);
  const widest = Math.max(...widths);
  const wideRows = widths.filter((width) => width > 1).length;
  // A list with one column is not taken for titles because one of its rows spills over.
  if (widest === 1 || (wideRows === 1 && widths.length > 3 && widths.at(-1) === 1)) return 0;
  const isNames = (row: RawRow): boolean => row.cells.every((c) => c === null || hasLetters(c));
  return sample.findIndex((row, at) => {
    // Above two columns, width cannot tell such a line from the header that follows it.
    const next = sample[at + 1];
    if (widest === 2 && !isNames(row) && next && filled(next) === 2 && isNames(next)) return false;
    const width = filled(row);
    const isSetApart = (sample[at + 1]?.line ?? 0) > row.line + 1;
    const lacksOnlyCorner = width === widest - 1 && row.cells[0] === null;
    if (width === widest || (lacksOnlyCorner && !isSetApart)) return true;
    return width > 1 && width * 2 > widest && !isSetApart;
  });
}

function headerIndex(rows: readonly RawRow[], place: string, headerRow?: number): number {
  if (headerRow !== undefined) {
    const at = rows.findIndex(({ line }) => line === headerRow);
    if (at < 0) throw new FormatError(`${place}: row ${headerRow} is empty, so it is no header.`);
    return at;
  }
  const at = Math.max(findHeader(rows), 0);
  const { cells, line } = rows[at] as RawRow;
  if (cells.some(hasLetters)) return at;
  throw new FormatError(
    `${place}, row ${line}: this looks like data, not the names of the columns. Add a header, ` +
      `or say which row it is, as in { headerRow: ${line} }.`,
  );
}

/** Whether the last row says that it is a total, and one of its cells does add up those above. */
function endsInTotal(body: readonly RawRow[]): boolean {
  const cells = body.at(-1)?.cells ?? [];
  if (!TOTAL.test(String(cells.find((cell) => cell !== null)))) return false;
  return (['.', ','] as const).some((sign) => {
    const amount = (cell: unknown): number =>
      Number(typeof cell === 'string' ? readNumber(cell, sign) : (cell ?? Number.NaN));
    return cells.some((total, at) => {
      const sum = body.slice(0, -1).reduce((all, row) => all + (amount(row.cells[at]) || 0), 0);
      return body.length > 2 && sum !== 0 && Math.abs(sum - amount(total)) < 0.005;
    });
  });
}

function withoutFooter(body: RawRow[], place: string, notes: Notes): RawRow[] {
  const last = body.at(-1);
  const isFence = last?.cells[0] === '```' && filled(last) === 1;
  if (!last || !(isFence || endsInTotal(body))) return body;
  if (!isFence) notes.add(`${place}: row ${last.line} adds up the others, and was left out.`);
  return body.slice(0, -1);
}

/** Data frames write a column of integers with gaps as 1.0 and 2.0. */
const asId = (cell: unknown): unknown =>
  typeof cell === 'string' ? cell.replace(/^(\d+)\.0$/, '$1') : cell;

/** The table below the header of a sheet or CSV file. An empty one gives none. */
export function cellTable(
  raw: RawTable,
  place: string,
  { headerRow }: SourceOptions,
  notes: Notes,
): Table | undefined {
  const rows = trimmed(raw.rows, place, notes);
  if (rows.length === 0) return undefined;
  const at = headerIndex(rows, place, headerRow);
  const header = rows[at] as RawRow;
  if (at > 0 && headerRow === undefined) {
    const title = quoted(rows[0]?.cells.find((cell) => cell !== null));
    notes.add(
      `${place}: the header is in row ${header.line}, and what is above it (${title}) was left ` +
        'out. If that is wrong, name the row, as in { headerRow: 1 }.',
    );
  }
  const body = withoutFooter(rows.slice(at + 1), place, notes);
  const used = new Set<number>();
  for (const { cells } of [header, ...body]) {
    cells.forEach((cell, index) => void (cell !== null && used.add(index)));
  }
  checkShape(place, used.size, body.length);
  const columns = [...used]
    .sort((a, b) => a - b)
    .map((index) => {
      const name = keyText(header.cells[index]);
      const letters = columnLetters(index);
      if (name === undefined) {
        const line = body.find(({ cells }) => (cells[index] ?? null) !== null)?.line;
        notes.add(`${place}: column ${letters} has no name, but has a value in row ${line}.`);
      }
      const values = body.map(({ cells }) => cells[index] ?? null);
      if (name === undefined)
        return { name: `Column ${letters}`, values, isUnnamed: true as const };
      return { name, values: endsInId(name) ? values.map(asId) : values };
    });
  return { name: raw.name, place, origin: 'cells', columns, rows: body.map(({ line }) => line) };
}
