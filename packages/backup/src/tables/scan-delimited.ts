import { FormatError } from '@stagekit/core';

const [QUOTE, LINE_FEED, RETURN, SPACE] = [34, 10, 13, 32];

/** How a text file separates its cells, and whether spaces may come before one. */
export interface Dialect {
  readonly delimiter: string;
  readonly ltrim: boolean;
}

/** What a file holds, as far as can be told without parsing it. */
export interface Scan {
  readonly cells: number;
  /** It has both `""` and cells with nothing in them. */
  readonly hasTwoEmpties: boolean;
}

/** The place of the quote that closes the one at `start`, or the end if there is none. */
function closingQuote(bytes: Buffer, start: number): number {
  for (let at = start + 1; at < bytes.length; at++) {
    if (bytes[at] === QUOTE && bytes[++at] !== QUOTE) return at - 1;
  }
  return bytes.length;
}

/**
 * Counts cells before they are parsed, so that a file past the limit never fills memory. It refuses
 * a quote left open, which a lenient parser closes at the next one, taking the rows between as text.
 */
export function scanDelimited(path: string, bytes: Buffer, { delimiter, ltrim }: Dialect): Scan {
  const separator = Buffer.from(delimiter);
  const isSeparator = (at: number): boolean =>
    bytes[at] === separator[0] &&
    (separator.length === 1 || separator.equals(bytes.subarray(at, at + separator.length)));
  const isLineEnd = (byte: number | undefined): boolean => byte === LINE_FEED || byte === RETURN;
  const endsCell = (from: number): boolean => {
    let at = from;
    while (bytes[at] === SPACE && !isSeparator(at)) at++;
    return at >= bytes.length || isLineEnd(bytes[at]) || isSeparator(at);
  };

  let [cells, row, cellStart] = [0, 1, 0];
  let [hasQuotedEmpty, hasBareEmpty] = [false, isSeparator(bytes.length - separator.length)];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE && at === cellStart) {
      at = closingQuote(bytes, at);
      hasQuotedEmpty ||= at === cellStart + 1;
      if (endsCell(at + 1) || !bytes.subarray(cellStart, at).some(isLineEnd)) continue;
      throw new FormatError(
        `${path}, row ${row}: a quote is never closed. Close it, or write it as "" inside quotes.`,
      );
    }
    if (at === cellStart)
      hasBareEmpty ||= isSeparator(at) || (isLineEnd(byte) && at > 0 && !isLineEnd(bytes[at - 1]));
    if (isSeparator(at)) at += separator.length - 1;
    else if (!isLineEnd(byte)) {
      if (ltrim && byte === SPACE && at === cellStart) cellStart++;
      continue;
    } else {
      if (byte === RETURN && bytes[at + 1] === LINE_FEED) at++;
      row++;
    }
    cells++;
    cellStart = at + 1;
  }
  return { cells, hasTwoEmpties: hasQuotedEmpty && hasBareEmpty };
}
