import { basename, extname } from 'node:path';
import { finished } from 'node:stream/promises';
import { FormatError, backRepoKit as kit } from '@stagekit/core';
import { CsvError, parse } from 'csv-parse';
import { decodeText } from '../files/decode-text.js';
import { readBytes } from '../files/read-file.js';
import { limits } from '../limits.js';
import { detectDelimiter, isSpacedOut } from './delimiter.js';
import { checkCells, type RawRow, type TableOptions, type TableSource } from './raw-table.js';
import { type Dialect, scanDelimited } from './scan-delimited.js';

/** The line with which Excel is told the delimiter. A program that re-saves it may pad it. */
const DECLARATION = /^("?)sep=([^\r\n"])\1\2*(?:\r\n|\r|\n)/i;
const CHUNK_BYTES = 1 << 13;

async function eachRow(
  path: string,
  bytes: Buffer,
  { keepsEmptyText, ...dialect }: Dialect & { readonly keepsEmptyText?: boolean },
  take: (row: RawRow) => void,
): Promise<void> {
  const parser = parse({
    ...dialect,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    // Asking how each cell was written is slow, so it is done only where the answer matters.
    ...(keepsEmptyText && { cast: (cell, { quoting }) => (cell === '' && !quoting ? null : cell) }),
  });
  // The parser builds an error for each row that is not as wide as the first, even when told to
  // allow it. That would make a file with a title many times slower, so the width is kept current.
  const { state = {} } = parser as { state?: { expectedRecordLength?: number } };
  let line = 0;
  const drain = (): void => {
    for (let cells: string[] | null = parser.read(); cells; cells = parser.read()) {
      line++;
      state.expectedRecordLength = cells.length;
      if (!cells.some(Boolean)) continue;
      take({ line, cells: keepsEmptyText ? cells : cells.map((cell) => cell || null) });
    }
  };
  const ended = finished(parser, { readable: false }).catch((error: unknown) => error);
  const advance = kit.meter(`bytes of ${basename(path)} read`, bytes.length);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    const chunk = bytes.subarray(at, at + CHUNK_BYTES);
    parser.write(chunk);
    advance(chunk.length);
    drain();
  }
  parser.end();
  const cause = await ended;
  drain();
  if (cause === undefined) return;
  const unclosed = cause instanceof CsvError && cause.code === 'CSV_QUOTE_NOT_CLOSED';
  const reason = unclosed ? 'a quote is never closed' : 'this is not valid CSV';
  throw new FormatError(
    `${path}, row ${parser.info.records + 1}: ${reason}. The file may be cut short.`,
    { cause },
  );
}

/** Opens a file of comma-separated values, or one with another delimiter. */
export async function openDelimited(path: string, options: TableOptions): Promise<TableSource> {
  const file = await readBytes(path, options.fileBytes);
  if (file.toString('latin1', 0, 4) === 'PK\x03\x04') {
    throw new FormatError(`${path} is a zip file, not text. If it is a workbook, name it .xlsx.`);
  }
  const whole = decodeText(file, path, options.encoding);
  if (whole.includes('\0')) {
    throw new FormatError(`${path} holds NUL bytes, so it is not text. Save it as CSV in UTF-8.`);
  }
  const [declaration = '', , declared] = DECLARATION.exec(whole) ?? [];
  // Programs from the days of DOS end a file with Ctrl-Z.
  const text = whole.slice(declaration.length, whole.endsWith('\x1a') ? -1 : undefined);
  const delimiter = options.delimiter ?? declared ?? detectDelimiter(text, path);
  const bytes = Buffer.from(text);
  const dialect = { delimiter, ltrim: isSpacedOut(text, delimiter) };
  const { cells, hasTwoEmpties } = scanDelimited(path, bytes, dialect);
  checkCells(path, cells, options.cells ?? limits.cells);
  const keepsEmptyText = options.keepEmptyText === true && hasTwoEmpties;
  return {
    name: basename(path, extname(path)),
    place: path,
    isCommaSeparated: delimiter === ',' || undefined,
    eachRow: eachRow.bind(undefined, path, bytes, { ...dialect, keepsEmptyText }),
  };
}
