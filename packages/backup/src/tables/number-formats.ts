import type { Archive } from './archive.js';
import type { RawCell } from './raw-table.js';

/** Turns the number in a cell into what its format makes of it. */
export type NumberReader = (value: number) => RawCell;

/** What the meaning of a number depends on, besides its format. */
export interface Reading {
  readonly from1904: boolean;
  /** Gives a number with fixed decimal places as text, such as `'12.50'`. */
  readonly keepZeros: boolean;
}

const DAY = 86_400_000;
const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);
const END_OF_DATES = Date.UTC(10_000, 0, 1);
/** Excel counts a 29 February 1900, so programs agree only on the days from this one. */
export const FIRST_SURE_DAY = 61;

const BUILT_IN: readonly (readonly [first: number, last: number, code: string])[] = [
  [2, 2, '0.00'],
  [14, 17, 'yyyy'],
  [18, 21, 'hh'],
  [22, 22, 'yyyy'],
  [27, 31, 'yyyy'],
  [32, 33, 'hh'],
  [34, 36, 'yyyy'],
  [45, 47, 'hh'],
  [50, 58, 'yyyy'],
];

/** The number by which a workbook holds a moment. */
export function serialOf(time: number): number {
  return (time - EPOCH_1900) / DAY;
}

/** The moment that a number stands for, unless the workbook counts from 1904. */
export function timeOf(serial: number): number {
  const days = serial > 0 && serial < FIRST_SURE_DAY - 1 ? serial + 1 : serial;
  return EPOCH_1900 + Math.round(days * DAY);
}

function clockText(days: number): string {
  const time = Math.round(Math.abs(days) * DAY);
  const hours = String(Math.floor(time / 3_600_000)).padStart(2, '0');
  const rest = new Date(time % DAY).toISOString().slice(13, 23).replace('.000', '');
  return `${days < 0 ? '-' : ''}${hours}${rest}`;
}

function readerOf(code: string, { from1904, keepZeros }: Reading): NumberReader | undefined {
  if (keepZeros && /^0\.0{1,30}$/.test(code)) {
    return (value) => {
      const shown = value.toFixed(code.length - 2);
      return Number(shown) === value ? shown : value;
    };
  }
  if (/^00+$/.test(code)) {
    return (value) =>
      Number.isSafeInteger(value) && value >= 0 ? String(value).padStart(code.length, '0') : value;
  }
  if (/^"TRUE";"TRUE";"FALSE"$/i.test(code)) return (value) => value !== 0;
  const signs = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am\/pm/gi, '');
  if (!/[ymdhs]/i.test(signs)) return undefined;
  if (/[hs]/i.test(signs) && !/[yd]/i.test(signs)) return clockText;
  return (value) => {
    const time = from1904 ? EPOCH_1904 + Math.round(value * DAY) : timeOf(value);
    return Math.abs(time) < END_OF_DATES ? new Date(time) : value;
  };
}

/** The reader for each cell style whose format makes a number into something else. */
export async function readNumberFormats(
  archive: Archive,
  part: string,
  reading: Reading,
): Promise<(NumberReader | undefined)[]> {
  const formats = new Map<number, NumberReader | undefined>();
  for (const [first, last, code] of BUILT_IN) {
    for (let id = first; id <= last; id++) formats.set(id, readerOf(code, reading));
  }
  const styles: (NumberReader | undefined)[] = [];
  let list: string | undefined;
  await archive.read(part, {
    open(element, { numFmtId, formatCode = '' }) {
      if (element === 'numFmts' || element === 'cellXfs') list = element;
      if (list === 'numFmts' && element === 'numFmt') {
        formats.set(Number(numFmtId), readerOf(formatCode.slice(0, 255), reading));
      }
      if (list === 'cellXfs' && element === 'xf') styles.push(formats.get(Number(numFmtId)));
    },
    close(element) {
      if (element === list) list = undefined;
    },
  });
  return styles;
}
