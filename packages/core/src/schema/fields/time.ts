import { knownOptions } from '../arguments.js';
import { isDate } from '../built-ins.js';
import type { Rule } from '../option-rules.js';
import { checkRange, RANGE_OPTIONS, type RangeOptions } from './bounds.js';
import { FieldType } from './field-type.js';
import { toNumber, unsignedZero } from './numbers.js';
import { expected, refuse } from './refusal.js';

const ISO_DATE =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i;

/** The methods that change a `Date` in place. */
export const DATE_SETTERS = Object.getOwnPropertyNames(Date.prototype).filter((name) =>
  /^set/.test(name),
);

/** Reads ISO 8601 only, and as UTC where no zone is given, so that all machines agree. */
function parseDate(text: string): Date | undefined {
  const [, day, time = '00:00', zone = 'Z'] = ISO_DATE.exec(text.trim()) ?? [];
  // Date would roll 30 February over into March.
  if (!day || !new Date(day).toJSON()?.startsWith(day)) return undefined;
  return new Date(`${day}T${time}${zone.toUpperCase().replace(/(\d\d)(\d\d)$/, '$1:$2')}`);
}

const MOMENT: Rule = [
  'a valid Date',
  (value) => 'toISOString' in Object(value) && !Number.isNaN(Number(value)),
];

/** A moment in time to the millisecond, in the years 1 to 9999. */
export function date(options: RangeOptions<Date> = {}): FieldType<Date> {
  const rules = knownOptions('t.date', options, { min: MOMENT, max: MOMENT });
  const min = rules.min?.toISOString();
  const max = rules.max?.toISOString();
  return new FieldType({
    describe: () => ({ kind: 'date', ...(min && { min }), ...(max && { max }) }),
    encode(value) {
      if (!isDate(value)) expected('a Date', value);
      const year = value.getUTCFullYear();
      if (!(year >= 1 && year <= 9999)) refuse('must be a valid date in the years 1 to 9999');
      const stored = value.toISOString();
      checkRange(stored, min, max);
      return stored;
    },
    decode: (stored) => new Date(stored as string),
    coerce(loose) {
      if (typeof loose === 'number') return new Date(loose);
      return (typeof loose === 'string' && parseDate(loose)) || loose;
    },
    shape: () => 'date',
  });
}

/** Whether text is a day of the calendar, in the years 1 to 9999. */
function isDay(text: unknown): text is string {
  // Date would roll 30 February over into March.
  return (
    typeof text === 'string' &&
    /^(?!0000)\d{4}-\d\d-\d\d$/.test(text) &&
    Boolean(new Date(text).toJSON()?.startsWith(text))
  );
}

const DAY: Rule = ['a day such as "2026-12-21"', isDay];

/** A day of the calendar, as `'2026-12-21'`. It is in no time zone, so it is the same everywhere. */
export function day(options: RangeOptions<string> = {}): FieldType<string> {
  const rules = knownOptions('t.day', options, { min: DAY, max: DAY });
  return new FieldType({
    describe: () => ({ kind: 'day', ...rules }),
    encode(value) {
      if (!isDay(value)) expected(DAY[0], value);
      checkRange(value, rules.min, rules.max);
      return value;
    },
    // A moment falls on different days in different places. Midnight in UTC is how files spell a day.
    coerce(loose) {
      const moment = typeof loose === 'string' ? parseDate(loose) : loose;
      const text = isDate(moment) ? moment.toJSON() : undefined;
      return text?.endsWith('T00:00:00.000Z') ? text.slice(0, 10) : loose;
    },
  });
}

const UNITS = [604_800_000, 86_400_000, 3_600_000, 60_000, 1000, 1];
const part = (unit: string): string => `(?:(\\d+(?:\\.\\d+)?) ?${unit} ?)?`;
const ISO_DURATION = `P(?=.*\\d)${part('W')}${part('D')}(?:T${part('H')}${part('M')}${part('S')})?`;
const SHORT_DURATION = `(?=\\d)${['w', 'd', 'h', 'm(?!s)', 's', 'ms'].map(part).join('')}`;

function parseDuration(text: string): number | undefined {
  for (const form of [ISO_DURATION, SHORT_DURATION]) {
    const [, sign, ...amounts] = new RegExp(`^(-?)${form}$`, 'i').exec(text.trim()) ?? [];
    if (sign === undefined) continue;
    const total = UNITS.reduce((sum, unit, at) => sum + unit * Number(amounts[at] ?? 0), 0);
    return sign ? -total : total;
  }
  return undefined;
}

/** A length of time, as a number of milliseconds. `M.from` also reads `'1h30m'` and `'PT90M'`. */
export function duration(options: RangeOptions<number> = {}): FieldType<number> {
  const rules = knownOptions('t.duration', options, RANGE_OPTIONS);
  return new FieldType({
    describe: () => ({ kind: 'duration', ...rules }),
    encode(value) {
      if (!Number.isFinite(value)) expected('a number of milliseconds', value);
      checkRange(value, rules.min, rules.max);
      return unsignedZero(value as number);
    },
    coerce: (loose) => (typeof loose === 'string' ? parseDuration(loose) : null) ?? toNumber(loose),
  });
}
