import { type Cell, type Sheet, textCell } from './sheet.js';

/** How a formula may start. A spreadsheet runs one even in quotes, but not after an apostrophe. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;

function written(cell: Cell): string {
  if (cell?.kind !== 'text') return cell?.text ?? '';
  return `"${FORMULA.test(cell.text) ? "'" : ''}${cell.text.replaceAll('"', '""')}"`;
}

/** A sheet as CSV, with all its text in quotes. */
export function* csvOf({ header, rows }: Sheet): Generator<string> {
  // Without a byte-order mark, Excel reads UTF-8 as a code page.
  yield '\ufeff';
  for (const row of [header.map(textCell), ...rows]) yield `${row.map(written).join(',')}\r\n`;
}
