import { FormatError } from '@stagekit/core';

const CANDIDATES = [',', ';', '\t', '|'];
const QUOTED_CELL = /(?<=^|[,;\t|\r\n] *)"[^"]*(?:""[^"]*)*(?:"|$)/g;
/** What stands for a quoted cell in a sample. */
const QUOTED = '""';
const SAMPLE_CHARACTERS = 1 << 16;
const SAMPLE_ROWS = 200;

interface Fit {
  readonly delimiter: string;
  /** How many rows have the commonest number of cells, of those that have several. */
  readonly rows: number;
  /** The most such rows that follow one another, which a title above the header does not add to. */
  readonly run: number;
}

function fitOf(delimiter: string, lines: readonly string[]): Fit {
  const widths = lines.map((line) => line.split(delimiter).length);
  const rowsOf = (width: number): number => widths.filter((each) => each === width).length;
  const [usual = 0] = [...new Set(widths)]
    .filter((width) => width > 1)
    .sort((a, b) => rowsOf(b) - rowsOf(a));
  let [run, current] = [0, 0];
  for (const width of widths) {
    current = width === usual ? current + 1 : 0;
    run = Math.max(run, current);
  }
  return { delimiter, rows: rowsOf(usual), run };
}

function sampleLines(text: string): string[] {
  const lines = text
    .slice(0, SAMPLE_CHARACTERS)
    .replace(QUOTED_CELL, QUOTED)
    .split(/[\r\n]+/);
  if (text.length > SAMPLE_CHARACTERS && lines.length > 1) lines.pop();
  return lines.filter((line) => line !== '').slice(0, SAMPLE_ROWS);
}

/** Whether a space follows every delimiter, as in `a, b, c`, and so is no part of the next cell. */
export function isSpacedOut(text: string, delimiter: string): boolean {
  const cells = sampleLines(text).flatMap((line) => line.split(delimiter).slice(1));
  const filled = cells.filter((cell) => cell !== '' && cell !== QUOTED);
  return delimiter.trim() !== '' && filled.length > 0 && filled.every((cell) => cell[0] === ' ');
}

/** The delimiter that splits the first rows most evenly. Two that do equally well are refused. */
export function detectDelimiter(text: string, path: string): string {
  const lines = sampleLines(text);
  const usual = /\.tsv$/i.test(path) ? '\t' : ',';
  if (usual === '\t' && lines.some((line) => line.includes(usual))) return usual;
  const better = (a: Fit, b: Fit): number => b.rows - a.rows || b.run - a.run;
  const [best, next] = CANDIDATES.map((delimiter) => fitOf(delimiter, lines))
    // A sign in a few values of a single column is not a delimiter.
    .filter(({ delimiter, rows }) => rows * 2 > lines.length || lines[0]?.includes(delimiter))
    .sort(better);
  if (!best) return usual;
  if (!next || better(best, next) !== 0) return best.delimiter;
  const [one, other] = [best, next].map(({ delimiter }) => JSON.stringify(delimiter));
  throw new FormatError(
    `The cells of ${path} could be separated by ${one} or by ${other}. ` +
      `Say which, as in { delimiter: ${other} }.`,
  );
}
