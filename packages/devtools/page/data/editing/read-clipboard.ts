import { CsvError, type Options, parse } from 'csv-parse/browser/esm/sync';

const TABS: Options = {
  delimiter: '\t',
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
};

/** A spreadsheet quotes only a cell that needs it, so any other quotes are part of the text. */
function cellOf(text: string, { quoting }: { quoting: boolean }): string {
  return quoting && !/["\t\n\r]/.test(text) ? `"${text}"` : text.replace(/\r\n/g, '\n');
}

/** The rows of cells in text that a spreadsheet has put on the clipboard. */
export function cellsIn(text: string): string[][] {
  try {
    return parse(text, { ...TABS, cast: cellOf });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // A quote that is never closed opened no quoted cell.
    return parse(text, { ...TABS, quote: false });
  }
}
