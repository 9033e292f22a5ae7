import { type Limits, pastLimit } from '../limits.js';

/**
 * What a cell holds. An empty one is `null`, and all others of a text file are strings. A workbook's
 * dates have no zone, and are given as UTC. Its times, zero-padded numbers and errors are given as
 * the text that it shows, such as `'09:30:00'`, `'00501'` and `'#N/A'`.
 */
export type RawCell = string | number | boolean | Date | null;

/** A row that is not empty. Rows may differ in length. */
export interface RawRow {
  /** Its number as a spreadsheet shows it: from 1, and counting empty rows. */
  line: number;
  cells: RawCell[];
}

/** A sheet or a text file, with no meaning given to its header. */
export interface RawTable {
  /** The name of the sheet, or of the text file without its extension. */
  name: string;
  rows: RawRow[];
  /** It is a text file with commas between its cells. */
  isCommaSeparated?: true | undefined;
  /** What a reader of the rows should be told. */
  note?: string | undefined;
}

/** A table that is read when asked, so that its rows need never all be in memory. */
export interface TableSource {
  readonly name: string;
  /** How messages name it. */
  readonly place: string;
  /** It is a text file with commas between its cells. */
  readonly isCommaSeparated?: true | undefined;
  eachRow(take: (row: RawRow) => void): Promise<void>;
  /** All of it at once, where that shows more than row by row. */
  whole?(): Promise<RawTable>;
}

/** How a file of tables is read. A limit that is left out is the one in `limits`. */
export interface TableOptions extends Partial<Omit<Limits, 'codeValues'>> {
  /** The encoding of a text file that is neither UTF-8 nor UTF-16, such as `'windows-1252'`. */
  readonly encoding?: string;
  /** What separates the cells of a text file. A comma, semicolon, tab or bar is detected. */
  readonly delimiter?: string;
  /** The name of the one sheet to read. */
  readonly sheet?: string;
  /** Gives `""` as `''`, in a text file that also has cells with nothing in them. */
  readonly keepEmptyText?: boolean;
}

/** Refuses a number of cells past the limit. */
export function checkCells(name: string, cells: number, most: number): void {
  if (cells > most) throw pastLimit(`${name} has more than ${most} cells`, 'cells');
}

/** The letters by which a spreadsheet names the column at an index. */
export function columnLetters(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : columnLetters(Math.floor(index / 26) - 1) + last;
}
