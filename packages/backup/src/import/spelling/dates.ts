import { narrowed } from './numbers.js';

/** Whether a date in figures has its day or its month first. */
export type DateOrder = 'dmy' | 'mdy';

const LONGEST = 80;
/** As in Excel, a year of two digits below this is in the 2000s, and any other in the 1900s. */
const PIVOT = 30;
const LANGUAGES = ['en', 'en-GB', 'de', 'es', 'fr', 'it', 'nl', 'pt'];

const TIME =
  /(?:T|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?(?:Z|UTC|GMT)?(?:([+-]\d\d):?(\d\d)?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$|^(\d{4})(年)(\d\d?)月(\d\d?)日$/;
const YEAR_LAST = /^(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d)$/;
const DAY_THEN_NAME =
  /^(\d\d?)(?:st|nd|rd|th|er|\.)?[ /-]?(?:de )?(\p{L}+)\.?,?[ /-]?(?:de )?(\d{4}|\d\d)$/iu;
const NAME_THEN_DAY = /^(\p{L}+)\.?[ -](\d\d?)(?:st|nd|rd|th)?,?[ -](\d{4}|\d\d)$/iu;

let months: Map<string, number> | undefined;

function monthNames(): Map<string, number> {
  const names = new Map<string, number>();
  for (const language of LANGUAGES) {
    for (const month of ['long', 'short'] as const) {
      const { format } = new Intl.DateTimeFormat(language, { month, timeZone: 'UTC' });
      for (let index = 0; index < 12; index++) {
        names.set(format(Date.UTC(2000, index)).toLowerCase().replace('.', ''), index + 1);
      }
    }
  }
  return names;
}

function monthNamed(name = ''): number | undefined {
  months ??= monthNames();
  return months.get(name.toLowerCase());
}

type Part = string | number | undefined;

function dayParts(text: string, order: DateOrder): [year?: string, month?: Part, day?: Part] {
  let found = YEAR_FIRST.exec(text);
  if (found) return [found[1] ?? found[5], found[3] ?? found[7], found[4] ?? found[8]];
  found = YEAR_LAST.exec(text);
  if (found) {
    const [, first, separator, second, year] = found;
    const isVersion = separator === '.' && year?.length === 2 && text.length < 8;
    if (isVersion) return [];
    return order === 'dmy' ? [year, second, first] : [year, first, second];
  }
  found = DAY_THEN_NAME.exec(text);
  if (found) return [found[3], monthNamed(found[2]), found[1]];
  found = NAME_THEN_DAY.exec(text);
  return found ? [found[3], monthNamed(found[1]), found[2]] : [];
}

/** `Date` would roll 30 February over into March, and is slow to ask for every cell. */
function daysIn(year: number, month: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
}

const two = (part: Part): string => String(part ?? 0).padStart(2, '0');

/** A date as people write it, in ISO 8601 and UTC. One without a zone is taken to be in UTC. */
export function readDate(given: string, order: DateOrder): string | undefined {
  if (given.length > LONGEST || !/[\d０-９]{2}/.test(given)) return undefined;
  const text = narrowed(given).replace(/\s+/g, ' ').replace(WEEKDAY, '');
  const [clock = '', hour = 0, minute, second, fraction = '0', half, zone, zoneMinutes] =
    TIME.exec(text) ?? [];
  const [year, month, day] = dayParts(text.slice(0, text.length - clock.length), order);
  if (year === undefined || month === undefined || (half && Number(hour) > 12)) return undefined;
  const century = year.length > 2 ? '' : Number(year) < PIVOT ? '20' : '19';
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour;
  const exists =
    Number(day) >= 1 &&
    Number(day) <= daysIn(Number(century + year), Number(month)) &&
    Number(hours) < 24 &&
    [minute, second].every((part) => Number(part ?? 0) < 60);
  if (!exists) return undefined;
  const time = `${two(hours)}:${two(minute)}:${two(second)}.${fraction.padEnd(3, '0').slice(0, 3)}`;
  const local = `${century}${year}-${two(month)}-${two(day)}T${time}`;
  const iso = zone ? new Date(`${local}${zone}:${two(zoneMinutes)}`).toJSON() : `${local}Z`;
  return /^(?!0000)\d{4}-/.test(iso) ? iso : undefined;
}

/** What reading this date takes for granted or gives up, if anything. */
export function dateCaveat(given: string): string | undefined {
  const text = narrowed(given);
  const [clock = '', , , , fraction = ''] = TIME.exec(text) ?? [];
  if (!/\d{4}/.test(text.slice(0, text.length - clock.length))) {
    return `years of two digits were read as 19${PIVOT} to 20${PIVOT - 1}`;
  }
  if (/[1-9]/.test(fraction.slice(3))) return 'times were cut to the millisecond';
  const isLocal = /[1-9]/.test(clock) && !/Z|UTC|GMT|[+-]/i.test(clock);
  return isLocal ? 'times without a zone were read as UTC' : undefined;
}

/** Whether a date is written with a time of day, even if that is midnight. */
export function hasClock(given: string): boolean {
  return TIME.test(narrowed(given).replace(/\s+/g, ' '));
}

/** The day of a moment in ISO 8601, if it is at midnight in UTC, which is how files spell a day. */
export function dayOf(iso: unknown): string | undefined {
  return /^(?!0000)(\d{4}-\d\d-\d\d)T00:00:00\.000Z$/.exec(String(iso))?.[1];
}
