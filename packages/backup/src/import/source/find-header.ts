import type { RawCell, RawRow } from '../../tables/raw-table.js';
import { readDate } from '../spelling/dates.js';
import { readNumber } from '../spelling/numbers.js';
import { meansNothing } from '../spelling/words.js';

// The first row is the header, unless what comes before a later one is plainly a title or a caption.
// Where a row that would be left out, or used as names, could be data, the answer is a doubt.

/** The header's index among the rows, or the likeliest one and why it cannot be relied on. */
export interface HeaderGuess {
  readonly at: number;
  readonly doubt?: 'is data' | 'has data above';
}

const SAMPLE_ROWS = 50;
/** How a line about a table starts. A header may start with one of the words too. */
const CAPTION_SIGN = /^(#|```)|:( |$)/;
const CAPTION_WORD =
  /^(report|export(ed)?|generated|created|printed|updated|downloaded|source|account|period|date|as of|from|to|author|title)\b/i;

type Kind = 'word' | 'year' | 'number' | 'date' | 'boolean' | 'other';

function kindOf(cell: RawCell | undefined): Kind | undefined {
  if (cell === null || cell === undefined || cell === '') return undefined;
  if (typeof cell === 'object') return 'date';
  const text = String(cell);
  if (/^(true|false)$/i.test(text)) return 'boolean';
  if (/^(1[89]|20)\d\d$/.test(text)) return 'year';
  if (readNumber(text, '.') ?? readNumber(text, ',')) return 'number';
  if (readDate(text, 'dmy') ?? readDate(text, 'mdy')) return 'date';
  return /\p{L}/u.test(text) ? 'word' : 'other';
}

/** A row as the kinds of its cells. */
interface Line {
  readonly cells: readonly RawCell[];
  readonly kinds: readonly (Kind | undefined)[];
  /** The kinds without the gaps. */
  readonly filled: readonly Kind[];
  /** An empty row comes before it. */
  readonly isSetApart: boolean;
}

function linesOf(rows: readonly RawRow[]): Line[] {
  return rows.slice(0, SAMPLE_ROWS).map(({ cells, line }, at) => {
    const kinds = cells.map(kindOf);
    const isSetApart = at > 0 && line > (rows[at - 1] as RawRow).line + 1;
    return { cells, kinds, filled: kinds.flatMap((kind) => kind ?? []), isSetApart };
  });
}

const widthOf = ({ filled }: Line): number => filled.length;
const isWords = ({ filled }: Line): boolean => filled.every((k) => k === 'word' || k === 'other');
/** Years and dates head the columns of a time series. */
const couldBeNames = ({ filled }: Line): boolean =>
  filled.includes('word') && !filled.includes('number') && !filled.includes('boolean');
const startOf = ({ cells }: Line): string => String(cells.find(Boolean));
const hasCaption = (line: Line): boolean =>
  CAPTION_SIGN.test(startOf(line)) || CAPTION_WORD.test(startOf(line));
const isPhrase = ({ cells }: Line): boolean => cells.some((cell) => String(cell).includes(' '));

function kindsBelow(below: readonly Line[], column: number): Kind[] {
  return below.flatMap(
    ({ kinds, cells }) => (meansNothing(cells[column]) ? [] : kinds[column]) ?? [],
  );
}

/** Whether some word stands above a column that has none. */
function contrasts(line: Line, below: readonly Line[]): boolean {
  return line.kinds.some((kind, column) => {
    const others =
      kind === 'word' && !meansNothing(line.cells[column]) && kindsBelow(below, column);
    return others && others.length > 0 && !others.includes('word');
  });
}

/** Whether a line has figures, each above more of its kind, and nothing else sets it apart. */
function isData(line: Line, below: readonly Line[]): boolean {
  if (!line.filled.includes('word')) return true;
  if (isWords(line) || contrasts(line, below)) return false;
  const figures = line.cells.filter((_, column) => line.kinds[column] === 'number').map(Number);
  const countsUp = figures.every((figure, at) => figure === (figures[0] as number) + at);
  if (figures.length > 2 && countsUp) return false;
  return line.kinds.every((kind, column) => {
    if (kind === undefined || kind === 'word' || kind === 'other') return true;
    const others = kindsBelow(below, column);
    const isAlike = (other: Kind): boolean =>
      other === kind || (kind === 'number' && other === 'year');
    return others.length > 0 && others.every(isAlike);
  });
}

const mostAreWider = (lines: readonly Line[], width: number): boolean =>
  lines.length > 0 && lines.filter((line) => widthOf(line) > width).length * 2 >= lines.length;

/** Whether a line such as `Exported,2025-01-31` describes the table that follows it. */
function isCaption(line: Line, below: readonly Line[]): boolean {
  const start = below.findIndex(
    (next) => widthOf(next) > 1 && !(hasCaption(next) && widthOf(next) <= widthOf(line)),
  );
  const header = below[start];
  if (!header || !couldBeNames(header)) return false;
  const body = below.slice(start + 1);
  const hasContrast = contrasts(header, body);
  const value = line.filled[1];
  const mayBeNames = value === 'word' || value === 'year';
  if (widthOf(header) > widthOf(line)) {
    const isPlain = !mayBeNames || hasContrast || CAPTION_SIGN.test(startOf(line));
    return hasCaption(line) && isPlain && mostAreWider(body, widthOf(line));
  }
  if (widthOf(line) !== 2 || !isWords(header)) return false;
  // Above two columns, width cannot tell such a line from the header, so it takes other signs.
  const signs = [hasCaption(line), value === 'date', header.isSetApart, hasContrast];
  return signs.filter(Boolean).length > (mayBeNames ? 2 : 1);
}

/** A later line that has more names than the one at `at`, and mostly fuller rows below it. */
function widerHeader(lines: readonly Line[], at: number): HeaderGuess | undefined {
  const first = lines[at] as Line;
  const width = widthOf(first);
  const found = lines.findIndex(
    (line, index) =>
      index > at &&
      couldBeNames(line) &&
      widthOf(line) > width &&
      mostAreWider(lines.slice(index + 1), width),
  );
  const wider = lines[found];
  if (!wider) return undefined;
  const isNext = found === at + 1;
  const lacksOnlyCorner = first.kinds[0] === undefined && widthOf(wider) === width + 1;
  if (lacksOnlyCorner && !wider.isSetApart) return undefined;
  const isMuchWider = widthOf(wider) >= width * 2;
  const signs = [
    wider.isSetApart,
    contrasts(wider, lines.slice(found + 1)),
    isWords(wider) && (isMuchWider || isPhrase(first) || hasCaption(first) || !isWords(first)),
  ];
  if (isNext && signs.filter(Boolean).length > 1) return { at: found };
  const isRival = wider.isSetApart || (isWords(wider) && isMuchWider);
  return isRival ? { at: found, doubt: 'has data above' } : undefined;
}

/** Finds the row that names the columns. There is at least one row, and none is empty. */
export function findHeader(rows: readonly RawRow[]): HeaderGuess {
  const lines = linesOf(rows);
  const below = (at: number): Line[] => lines.slice(at + 1);
  const checked = (at: number): HeaderGuess =>
    isData(lines[at] as Line, below(at)) ? { at, doubt: 'is data' } : { at };

  const first = lines.findIndex((line, at) => widthOf(line) > 1 && !isCaption(line, below(at)));
  if (first < 0) return checked(0);
  const { at, doubt } = widerHeader(lines, first) ?? { at: first };
  if (doubt) return { at, doubt };
  const header = lines[at] as Line;
  // A list with one column is not taken for titles because some of its rows spill over.
  const isList = widthOf(lines[0] as Line) === 1 && !mostAreWider(below(at), 1);
  const hasContrast = contrasts(header, below(at));
  const titles = lines.slice(0, first).filter((line) => widthOf(line) === 1 && !hasCaption(line));
  if (isList && !(header.isSetApart && titles.length < 2)) return checked(0);
  const [next, ...rest] = below(at);
  if (next && header.filled.includes('number') && isWords(next) && contrasts(next, rest)) {
    return { at: at + 1, doubt: 'has data above' };
  }
  const arePhrases = titles.every(isPhrase) && below(at).length > titles.length;
  const mostTitles = 1 + 2 * [header.isSetApart, hasContrast, arePhrases].filter(Boolean).length;
  return titles.length > mostTitles ? { at, doubt: 'has data above' } : checked(at);
}
