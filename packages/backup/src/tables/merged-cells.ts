import type { RawRow } from './raw-table.js';

/** Cells of one column that a sheet shows as one, by their first and last lines. */
export interface Merge {
  readonly column: number;
  readonly first: number;
  readonly last: number;
}

/** A workbook keeps a merged value in the top cell alone, though it shows for each of its rows. */
export function fillMerged(
  rows: readonly RawRow[],
  merges: readonly Merge[],
  spend: (cells: number) => void,
): void {
  if (merges.length === 0) return;
  const places = new Map(rows.map(({ line }, at) => [line, at]));
  for (const { column, first, last } of merges) {
    const top = places.get(first) ?? rows.length;
    const value = rows[top]?.cells[column] ?? null;
    if (value === null) continue;
    for (let at = top + 1; (rows[at]?.line ?? Infinity) <= last; at++) {
      const { cells } = rows[at] as RawRow;
      spend(Math.max(1, column + 1 - cells.length));
      while (cells.length < column) cells.push(null);
      cells[column] ??= value;
    }
  }
}
