/** What a spreadsheet program drops, changes or takes for an escape, in any kind of cell. */
const FRAGILE = /[^\P{Cc}\n]|[\u2028\u2029\ufeff\ufffe\uffff]|_(?=x[\da-f]{1,4}_)/giu;
const NEEDS_QUOTES = new RegExp(`^$|^\\s|\\s$|^".*"$|${FRAGILE.source}`, 'isu');

const MONTH = /(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}/.source;
/** CSV has no types, so a spreadsheet runs these, or makes numbers, dates or booleans of them. */
const REINTERPRETED = new RegExp(
  `^[=+\\-@'＝＋－＠]|^(?:true|false|#n/a|#[a-z/0]+[!?])$|^(?=.{1,40}$)(?=.*\\d)(?:\\P{L}|[et]|[ap]m|${MONTH})+$`,
  'iu',
);
const SHORT_INTEGER = /^(?:0|[1-9]\d{0,10})$/;

/** Whether cells have types, as in a workbook, or are all text, as in CSV. */
export type Medium = 'typed' | 'text';

/** JSON that any cell can hold. */
export function safeJson(value: unknown): string {
  return JSON.stringify(value).replace(
    FRAGILE,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Text as it is, or as a JSON string where it would not come back from a spreadsheet. */
export function quoted(text: string, medium: Medium): string {
  const reinterpreted = medium === 'text' && REINTERPRETED.test(text) && !SHORT_INTEGER.test(text);
  return reinterpreted || NEEDS_QUOTES.test(text) ? safeJson(text) : text;
}

/** The text that a cell quotes, if it is a JSON string. */
export function inQuotes(cell: string): string | undefined {
  if (!cell.startsWith('"') || !cell.endsWith('"')) return undefined;
  try {
    return JSON.parse(cell);
  } catch {
    return undefined;
  }
}

/** The text of a cell. Real carriage returns are quoted, so any others are a program's line ends. */
export function unquoted(cell: string): string {
  return inQuotes(cell) ?? (cell.includes('\r') ? cell.replace(/\r\n?/g, '\n') : cell);
}

/** Excel holds 32,767 characters in a cell. */
export const CELL_LENGTH = 32_000;
/** A character takes at most six when it is escaped. */
export const SURE_LENGTH = 5000;

/** The text of a cell that is too long, as pieces that each fit one. */
export function piecesOf(text: string, medium: Medium): string[] {
  const pieces: string[] = [];
  for (let start = 0; start < text.length; ) {
    for (const length of [CELL_LENGTH - 1, SURE_LENGTH]) {
      const splitsPair = (text.codePointAt(start + length - 1) ?? 0) > 0xffff;
      const end = start + length + Number(splitsPair);
      const piece = quoted(text.slice(start, end), medium);
      if (piece.length > CELL_LENGTH) continue;
      pieces.push(piece);
      start = end;
      break;
    }
  }
  return pieces;
}
