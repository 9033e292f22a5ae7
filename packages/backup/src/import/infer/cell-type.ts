import { namesMoney, wordsOf } from '../names.js';
import { type Column, isAbsent, keyText, quoted, type Table } from '../source/table.js';
import { dayOf, hasClock, readDate } from '../spelling/dates.js';
import { readNumber, unitOf } from '../spelling/numbers.js';
import type { Spelling } from '../spelling/spelling.js';
import { areBooleans, meansNothing, readBoolean } from '../spelling/words.js';
import type { Typed } from './draft.js';
import { mapPresent, textType, valueType } from './value-type.js';

/** Columns of figures that nobody adds up. */
const CODES =
  /\b(zip|zipcode|postcode|postal|phone|telephone|fax|mobile|isbn|ean|upc|sku|version)\b/;
/** A leading zero or plus would be lost, and `12E3` is more often a code than a number. */
const CODE_LIKE = /^[-+(]?0\d|^\+[\d ]{7,}$|^\d+e\d+$/i;
const IP_ADDRESS = /^(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)(?:\.(?!$)|$)){4}$/;

/** Columns in which a number is probably a spreadsheet's count of days. */
const DATED = /\b(date|day|born|due|since|until|\w+ed( at| on)?)$|^date\b/;

const isText = (value: unknown): value is string => typeof value === 'string';

const unpadded = (text = ''): string => (text.includes('.') ? text.replace(/\.?0*$/, '') : text);

function asBooleans(values: readonly unknown[], texts: readonly string[]): Typed | undefined {
  if (!areBooleans(texts)) return undefined;
  const read = mapPresent(values, (value) => (isText(value) ? readBoolean(value) : value));
  return { type: { kind: 'boolean' }, values: read };
}

function areCodes({ name, values }: Column, texts: readonly string[]): boolean {
  if (CODES.test(wordsOf(name).join(' ')) || texts.some((text) => CODE_LIKE.test(text)))
    return true;
  if (texts.length > 0 && texts.every((text) => IP_ADDRESS.test(text))) return true;
  // +47 dials Norway. Only among negative numbers or fractions is a plus a mere sign.
  const isSigned = values.some((value) => /^[-−–]|[.,]/.test(String(value)));
  return !isSigned && texts.some((text) => /^\+\d+$/.test(text));
}

/** Whether two numerals, such as the sections 1.1 and 1.10, are one number. */
function someCollide(numerals: readonly string[]): boolean {
  const spellings = [...new Set(numerals)].filter((numeral) => /[1-9]/.test(numeral));
  return new Set(spellings.map(unpadded)).size < spellings.length;
}

/** Whether zeros end some fraction without evening out the places, as in 1.9 and 1.10. */
function hasTellingZeros(numerals: readonly string[]): boolean {
  const fractions = numerals.flatMap((numeral) => numeral.split('.')[1] ?? []);
  const fewest = fractions.reduce((least, { length }) => Math.min(least, length), Infinity);
  return fractions.some((fraction) => fraction.length > fewest && fraction.endsWith('0'));
}

function survivesRounding(numeral: string): boolean {
  const digits = unpadded(numeral).replace(/\D/g, '').replace(/^0+/, '').length;
  return digits <= 15 || unpadded(readNumber(String(Number(numeral)), '.')) === unpadded(numeral);
}

function asNumbers(
  column: Column,
  texts: readonly string[],
  spelling: Spelling,
): Typed | undefined {
  if (areCodes(column, texts) || !spelling.areNumbers(texts)) return undefined;
  const units = new Set(texts.map(unitOf));
  if (units.size > (units.has('') && !units.has('%') ? 2 : 1)) return undefined;
  const read = spelling.numbers(column);
  const numerals = mapPresent(column.values, (value) =>
    isText(value) ? read(value) : readNumber(String(value), '.'),
  );
  const present = numerals.filter(isText);
  const isWhole = present.every((numeral) => !numeral.includes('.'));
  const isMoney = [...units].some((unit) => unit !== '' && unit !== '%');
  // An exponent or a percent sign moves the point, and with it the zeros.
  const isAsWritten = !units.has('%') && !texts.some((text) => /e/i.test(text));
  const collides = isAsWritten && someCollide(present);
  if (collides && !isMoney && !namesMoney(column.name)) return undefined;
  if (present.some((numeral) => numeral.length > 1000)) return undefined;
  const keepsZeros = collides || (isAsWritten && hasTellingZeros(present));
  if (isMoney || keepsZeros || (!isWhole && !present.every(survivesRounding))) {
    return { type: { kind: 'decimal' }, values: numerals };
  }
  const exact = (numeral: string): number | bigint =>
    isWhole && !Number.isSafeInteger(Number(numeral)) ? BigInt(numeral) : Number(numeral);
  const typed = valueType(mapPresent(numerals, exact), () => {});
  const hasFraction = !isWhole && typed.type.kind === 'int';
  return hasFraction ? { ...typed, type: { kind: 'number' } } : typed;
}

function asDates(column: Column, texts: readonly string[], spelling: Spelling): Typed | undefined {
  if (!spelling.areDates(texts)) return undefined;
  const read = spelling.dates(column);
  const values = mapPresent(column.values, (value) =>
    isText(value) ? read(value) : (value as Date).toJSON(),
  );
  const days = mapPresent(values, dayOf);
  if (days.includes(undefined) || texts.some(hasClock)) return { type: { kind: 'date' }, values };
  return { type: { kind: 'day' }, values: days };
}

/** Points at the value that kept a column of mostly numbers or dates from being one. */
function noteMisfit(table: Table, column: Column, spelling: Spelling): void {
  const fits = (value: unknown): boolean =>
    !isText(value) ||
    value === '' ||
    [
      readNumber(value, '.'),
      readNumber(value, ','),
      readDate(value, 'dmy'),
      readDate(value, 'mdy'),
    ].some((reading) => reading !== undefined);
  const sample = column.values.filter((value) => !isAbsent(value)).slice(0, 100);
  if (sample.filter(fits).length < sample.length * 0.6) return;
  const at = column.values.findIndex((value) => !fits(value));
  const cause =
    at < 0
      ? 'its values are spelled in several ways, or look like codes'
      : `row ${table.rows[at]} holds ${quoted(column.values[at])}`;
  spelling.note(column, `it was kept as text, since ${cause}`);
}

/** The type of a column of JSON, which has no dates of its own and so may spell them in any way. */
export function jsonType(column: Column, spelling: Spelling): Typed {
  const present = column.values.filter((value) => !isAbsent(value));
  const isExact = (value: unknown): value is string =>
    isText(value) && /\d{4}/.test(value) && !/[.,]\d{3}0*[1-9]/.test(value.split(':')[2] ?? '');
  const dates = present.length > 0 && present.every(isExact) && asDates(column, present, spelling);
  return dates || valueType(column.values, (message) => spelling.note(column, message));
}

/** The type that all the cells of a column spell, which at worst is text. */
export function cellType(table: Table, column: Column, spelling: Spelling): Typed {
  const values = column.values.map((value) => (value === '' || meansNothing(value) ? null : value));
  const present = values.filter((value) => value !== null);
  const texts = present.filter(isText);
  const othersAre = (type: string): boolean =>
    present.length > 0 && present.every((value) => isText(value) || typeof value === type);
  const cleaned = { ...column, values };
  const typed =
    (othersAre('boolean') && asBooleans(values, texts)) ||
    (othersAre('number') && asNumbers(cleaned, texts, spelling)) ||
    (othersAre('object') && asDates(cleaned, texts, spelling));
  if (typed) {
    const blank = column.values.find(meansNothing);
    if (blank) spelling.note(column, `${quoted(blank)} was read as no value`);
    const isDay = (v: unknown): boolean =>
      v === null || (typeof v === 'number' && v > 1e4 && v < 6e4);
    if (DATED.test(wordsOf(column.name).join(' ')) && typed.values.every(isDay)) {
      spelling.note(column, 'it holds numbers. If they are dates, format them so and save again');
    }
    return typed;
  }
  const isCode = CODES.test(wordsOf(column.name).join(' '));
  if (present.length > 0 && !isCode) noteMisfit(table, column, spelling);
  return { type: textType(texts), values: mapPresent(column.values, keyText) };
}
