import { FormatError } from '@stagekit/core';
import type { SourceOptions } from '../options.js';
import { type Column, type Notes, quoted, type Table } from '../source/table.js';
import { type DateOrder, dateCaveat, readDate } from './dates.js';
import { type DecimalSign, readNumber, unitOf } from './numbers.js';
import { meansNothing } from './words.js';

/** Gives the plain form of a text, or nothing if it is not of the kind. */
export type Reader = (text: string) => string | undefined;

/** Two ways to spell one kind of value, which some texts fit equally. */
interface Rivalry<Way extends string> {
  readonly option: 'decimal' | 'dateOrder';
  readonly ways: readonly [Way, Way];
  read(text: string, way: Way): string | undefined;
  /** What the user should know of how a text was read. */
  caveat(text: string, way: Way): string | undefined;
  /** The way that the kind of file implies for a text, if no value says otherwise. */
  implied?(text: string, table: Table): Way | undefined;
}

const NUMBERS: Rivalry<DecimalSign> = {
  option: 'decimal',
  ways: ['.', ','],
  read: readNumber,
  // Those who write a decimal comma separate their cells with something else.
  implied: (text, { isCommaSeparated }) =>
    isCommaSeparated && !text.includes(',') ? '.' : undefined,
  caveat(text, way) {
    const unit = unitOf(text);
    if (unit === '%') return 'percentages were read as fractions';
    if (unit) return `the sign ${unit} was left out`;
    return way === ',' && /[.,]/.test(text) ? 'numbers were read with a decimal comma' : undefined;
  },
};

const DATES: Rivalry<DateOrder> = {
  option: 'dateOrder',
  ways: ['dmy', 'mdy'],
  read: readDate,
  caveat: dateCaveat,
};

/** What the texts of a column say about their spelling. */
interface Poll {
  /** How many fit only the first way, and only the second. */
  readonly votes: [number, number];
  /** The first that both ways read, differently. */
  doubtful?: number;
  /** Whether some text fits neither. */
  hasOther: boolean;
}

function poll<Way extends string>({ ways, read }: Rivalry<Way>, { values }: Column): Poll {
  const result: Poll = { votes: [0, 0], hasOther: false };
  values.forEach((value, at) => {
    if (typeof value !== 'string' || value === '' || meansNothing(value)) return;
    const [first, second] = [read(value, ways[0]), read(value, ways[1])];
    if (first === undefined && second === undefined) result.hasOther = true;
    else if (second === undefined) result.votes[0]++;
    else if (first === undefined) result.votes[1]++;
    else if (first !== second) result.doubtful ??= at;
  });
  return result;
}

/**
 * How one table spells its numbers and dates. A column is read in one way throughout: as the
 * options say, or its own values, or those of the other columns, or the kind of file. Failing that
 * it is refused.
 */
export class Spelling {
  readonly #table: Table;
  readonly #options: SourceOptions;
  readonly #notes: Notes;
  readonly #tableVotes = new Map<string, readonly boolean[]>();

  constructor(table: Table, options: SourceOptions, notes: Notes) {
    this.#table = table;
    this.#options = options;
    this.#notes = notes;
  }

  numbers(column: Column): Reader {
    // A program that writes "1.234" in JSON means a fraction.
    const hasComma = (value: unknown): boolean => typeof value === 'string' && value.includes(',');
    const isPlain = this.#table.origin !== 'cells' && !column.values.some(hasComma);
    return this.#reader(NUMBERS, column, this.#options.decimal ?? (isPlain ? '.' : undefined));
  }

  dates(column: Column): Reader {
    return this.#reader(DATES, column, this.#options.dateOrder);
  }

  /** Whether some one way reads all these texts as numbers. */
  areNumbers(texts: readonly string[]): boolean {
    return fitOneWay(NUMBERS, texts, this.#options.decimal);
  }

  /** Whether some one way reads all these texts as dates. */
  areDates(texts: readonly string[]): boolean {
    return fitOneWay(DATES, texts, this.#options.dateOrder);
  }

  /** Adds a note about a column. */
  note(column: Column, message: string): void {
    this.#notes.add(`${this.#table.name}.${column.name}: ${message}.`);
  }

  #reader<Way extends string>(rivalry: Rivalry<Way>, column: Column, given?: Way): Reader {
    const way = given ?? this.#settle(rivalry, column);
    const said = new Set<string | undefined>([undefined]);
    return (text) => {
      const plain = rivalry.read(text, way);
      const caveat = plain === undefined ? undefined : rivalry.caveat(text, way);
      if (!said.has(caveat)) this.note(column, `${caveat}, so ${quoted(text)} is ${plain}`);
      said.add(caveat);
      return plain;
    };
  }

  #settle<Way extends string>(rivalry: Rivalry<Way>, column: Column): Way {
    const { ways, read, option } = rivalry;
    const { votes, doubtful } = poll(rivalry, column);
    if (doubtful === undefined || votes[0] + votes[1] > 0) return ways[votes[1] > votes[0] ? 1 : 0];
    const text = column.values[doubtful] as string;
    const [first, second] = this.#votesOfTable(rivalry);
    if (first !== second) {
      const way = ways[first ? 0 : 1];
      this.note(column, `going by the other columns, ${quoted(text)} is ${read(text, way)}`);
      return way;
    }
    const implied = rivalry.implied?.(text, this.#table);
    if (implied) return implied;
    const [one, other] = ways.map((way) => read(text, way)?.replace(/T.*/, ''));
    throw new FormatError(
      `${this.#table.place}, row ${this.#table.rows[doubtful]}, column ${quoted(column.name)}: ` +
        `${quoted(text)} may be ${one} or ${other}, and no other value settles it. ` +
        `Give { ${option}: '${ways[0]}' } for the first, or { ${option}: '${ways[1]}' }.`,
    );
  }

  #votesOfTable<Way extends string>(rivalry: Rivalry<Way>): readonly boolean[] {
    let votes = this.#tableVotes.get(rivalry.option);
    if (!votes) {
      const polls = this.#table.columns.map((column) => poll(rivalry, column));
      votes = ([0, 1] as const).map((way) => polls.some((p) => !p.hasOther && p.votes[way] > 0));
      this.#tableVotes.set(rivalry.option, votes);
    }
    return votes;
  }
}

function fitOneWay<Way extends string>(
  { ways, read }: Rivalry<Way>,
  texts: readonly string[],
  given?: Way,
): boolean {
  return (given ? [given] : ways).some((way) => texts.every((t) => read(t, way) !== undefined));
}
