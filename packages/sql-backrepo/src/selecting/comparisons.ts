import type { Json, queryKit } from '@stagekit/core';
import type { QueryDialect } from '../dialect.js';
import { ALWAYS, all, any, type Clause, clause, NEVER, parameter } from './clause.js';
import { isOrdered, isText, type Term } from './terms.js';

/** A condition in SQL. It holds for every row that should pass, and if it is exact, for no other. */
export interface Filter {
  readonly clause: Clause;
  readonly isExact: boolean;
}

type Operator = queryKit.Test['operators'][number];
type Sign = '<' | '<=' | '>' | '>=';

/** What SQL can say nothing about. */
export const UNKNOWN: Filter = { clause: ALWAYS, isExact: false };

const SIGNS: Readonly<Record<string, Sign>> = { lt: '<', lte: '<=', gt: '>', gte: '>=' };

/** The characters that UTF-16 and code points do not put in one order. */
const DISPUTED = /[\u{e000}-\u{10ffff}]/u;

/** The most values to give a parameter each. */
const MOST_SPELLED = 256;

/** A filter that is exact. */
export function exactly(holds: Clause): Filter {
  return { clause: holds, isExact: true };
}

/** Joins filters with `all` or `any`. */
export function joinFilters(join: typeof all, filters: readonly Filter[]): Filter {
  const joined = join(filters.map((filter) => filter.clause));
  return { clause: joined, isExact: joined === NEVER || filters.every(({ isExact }) => isExact) };
}

/** Turns the operators of a test into SQL, for one value. */
export class Comparisons {
  readonly #dialect: QueryDialect;

  constructor(dialect: QueryDialect) {
    this.#dialect = dialect;
  }

  /** Whether a value passes all of some operators. */
  passes(term: Term, operators: readonly Operator[]): Filter {
    const members = term.type.kind === 'boolean' ? [false, true] : term.type.values;
    const { clause: present, isExact } = members
      ? this.#amongMembers(term, members, operators)
      : joinFilters(
          all,
          operators.map((operator) => this.#operator(term, operator)),
        );
    if (!term.isNullable) return { clause: present, isExact };
    const value = term.start?.text ?? term.text;
    // Any other comparison of null is null, which counts as false.
    if (operators.every(({ holds }) => holds(null)))
      return { clause: any([present, clause`${value} is null`]), isExact };
    return { clause: present === ALWAYS ? clause`${value} is not null` : present, isExact };
  }

  /** Whether a value is one of these, none of which is null. */
  oneOf(term: Term, given: readonly Json[]): Filter {
    const { kind, values: members, nonFinite } = term.type;
    const isNumber = !members && !nonFinite && /^(int|number|duration)$/.test(kind);
    const values = isNumber
      ? given.filter(kind === 'int' ? Number.isSafeInteger : Number.isFinite)
      : given;
    if (values.length === 0) return exactly(NEVER);
    if (kind === 'decimal' && !this.#dialect.hasDecimals)
      return exactly(this.#oneOfDecimals(term, values as string[]));
    if (!members && kind !== 'bytes' && !isOrdered(term.type, this.#dialect)) return UNKNOWN;
    const among = (text: string, list: readonly Json[]): Clause | undefined => {
      const written = list.map((value) => write(term, value));
      if (written.length === 1) return clause`${text} = ${parameter(written[0])}`;
      const asOne = this.#dialect.oneOf(text, term.column, written);
      if (asOne || written.length > MOST_SPELLED) return asOne;
      return clause`${text} in (${parameter(...written)})`;
    };
    const { start } = term;
    const isShort = start && values.every((value) => `${value}`.length < start.length);
    const parts = [
      start
        ? among(
            start.text,
            values.map((value) => cut(`${value}`, start.length)),
          )
        : ALWAYS,
      isShort ? ALWAYS : among(term.sought, values),
    ];
    return parts.includes(undefined) ? UNKNOWN : exactly(all(parts as Clause[]));
  }

  /** Whether a value of an ordered type lies on one side of a bound, in a stage's order. */
  beyond(term: Term, sign: Sign, bound: Json): Filter {
    const at = isText(term.type) ? `${bound}`.search(DISPUTED) : -1;
    if (at < 0) return exactly(compared(term, sign, bound));
    const agreed = `${bound}`.slice(0, at);
    const holds = sign[0] === '>' ? compared(term, '>=', `${agreed}\ue000`) : below(term, agreed);
    return { clause: holds, isExact: false };
  }

  /** A type with few values is judged by trying each. */
  #amongMembers(term: Term, members: readonly Json[], operators: readonly Operator[]): Filter {
    const passes = (value: Json): boolean => operators.every(({ holds }) => holds(value));
    const [passing, failing] = [members.filter(passes), members.filter((one) => !passes(one))];
    // A list of what is wanted would draw a planner to its index, away from the one for the order.
    const isListed = passing.length < 2 || operators.some(({ name }) => name === 'in');
    return isListed ? this.oneOf(term, passing) : negated(this.oneOf(term, failing));
  }

  #operator(term: Term, { name, operand, holds }: Operator): Filter {
    if (/^(eq|ne|in|notIn)$/.test(name)) {
      const values = name === 'eq' || name === 'ne' ? [operand] : (operand as Json[]);
      const among = this.oneOf(
        term,
        values.filter((value) => value !== null),
      );
      return name === 'eq' || name === 'in' ? among : negated(among);
    }
    const sign = SIGNS[name];
    if (sign) return this.#range(term, sign, operand, holds);
    if (!isText(term.type)) return UNKNOWN;
    const part = operand as string;
    if (part === '') return exactly(ALWAYS);
    if (name === 'startsWith') return exactly(all([compared(term, '>=', part), below(term, part)]));
    if (name === 'contains') return exactly(this.contains(term.text, part));
    const offset = parameter([...part].length - 1);
    return exactly(
      clause`substr(${term.text}, length(${term.text}) - ${offset}) = ${parameter(part)}`,
    );
  }

  /** Whether some text has a part. */
  contains(text: string, part: string): Clause {
    return clause`${this.#dialect.position}(${text}, ${parameter(part)}) > 0`;
  }

  #range(term: Term, sign: Sign, bound: Json, holds: Operator['holds']): Filter {
    const { kind, nonFinite } = term.type;
    if (kind === 'decimal' && !this.#dialect.hasDecimals) return nearDecimal(term, sign, bound);
    if (!isOrdered(term.type, this.#dialect)) return UNKNOWN;
    if (nonFinite) return exactly(all([compared(term, sign, bound), compared(term, '<', 'NaN')]));
    if (!/^(int|number|duration)$/.test(kind)) return this.beyond(term, sign, bound);
    const largest = kind === 'int' ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE;
    if (!(Math.abs(Number(bound)) <= largest)) return exactly(holds(0) ? ALWAYS : NEVER);
    const round = sign === '>' || sign === '<=' ? Math.floor : Math.ceil;
    return exactly(compared(term, sign, kind === 'int' ? round(bound as number) + 0 : bound));
  }

  /** Decimals that are kept as text are equal but for zeros at the end, so each is a short range. */
  #oneOfDecimals(term: Term, values: readonly string[]): Clause {
    const { text, column } = term;
    const trimmed = `case when ${text} like '%.%' then rtrim(rtrim(${text}, '0'), '.') else ${text} end`;
    const wanted = values.map((value) => value.replace(/\.0+$|(\.\d*[1-9])0+$/, '$1'));
    const ranges = wanted.map((value) => {
      const end = value + (value.includes('.') ? '1' : '.1');
      return all([compared(term, '>=', value), compared(term, '<', end)]);
    });
    const isWanted =
      this.#dialect.oneOf(trimmed, column, wanted) ??
      clause`${trimmed} in (${parameter(...wanted)})`;
    return all([ranges.length > MOST_SPELLED ? ALWAYS : any(ranges), isWanted]);
  }
}

/** The opposite, for a value that is present. */
function negated({ clause: holds, isExact }: Filter): Filter {
  if (!isExact) return UNKNOWN;
  return exactly(holds === NEVER ? ALWAYS : clause`not (${holds})`);
}

function write({ column }: Term, value: Json): unknown {
  return column.write ? column.write(value) : value;
}

function cut(text: string, length: number): string {
  return text.length < length ? text : [...text].slice(0, length).join('');
}

/** A comparison in SQL's own order. */
function compared(term: Term, sign: Sign, bound: Json): Clause {
  const whole = clause`${term.ordered} ${sign} ${parameter(write(term, bound))}`;
  if (!term.start) return whole;
  const { text, length } = term.start;
  if (`${bound}`.length < length) return clause`${text} ${sign} ${parameter(bound)}`;
  return all([clause`${text} ${sign[0] as string}= ${parameter(cut(`${bound}`, length))}`, whole]);
}

/** Holds for text that starts with `prefix`, or comes before it. */
function below(term: Term, prefix: string): Clause {
  const characters = [...prefix];
  while (characters.at(-1) === '\u{10ffff}') characters.pop();
  const last = characters.pop()?.codePointAt(0);
  if (last === undefined) return ALWAYS;
  const next = String.fromCodePoint(last === 0xd7ff ? 0xe000 : last + 1);
  return compared(term, '<', characters.join('') + next);
}

/** Narrows by the nearest double, with room for however the database rounds. */
function nearDecimal({ text }: Term, sign: Sign, bound: Json): Filter {
  const room = Math.abs(Number(bound)) * 1e-9 + 1e-300;
  const loose = Number(bound) + (sign[0] === '>' ? -room : room);
  if (!(Math.abs(loose) < 1e300)) return UNKNOWN;
  return { clause: clause`cast(${text} as real) ${sign} ${parameter(loose)}`, isExact: false };
}
