import { isUint8Array } from 'node:util/types';
import { namesMoney } from '../names.js';
import { type Column, type Declaration, isAbsent } from '../source/table.js';
import { readNumber } from '../spelling/numbers.js';
import type { Spelling } from '../spelling/spelling.js';
import { readBoolean } from '../spelling/words.js';
import { constrained, meets } from './constrain.js';
import type { TypeDraft, Typed } from './draft.js';
import { isIsoDate, isIsoDay, mapPresent, type Note, textType, valueType } from './value-type.js';

const NOW = /^\(*(current_timestamp|datetime\('now'\))\)*$/i;
const TODAY = /^\(*(current_date|date\('now'\))\)*$/i;

const isText = (value: unknown): value is string => typeof value === 'string';
const isNumeric = (value: unknown): boolean => ['number', 'bigint'].includes(typeof value);

function booleanOf(value: unknown): boolean | undefined {
  if (value === 0 || value === 1) return value === 1;
  return isText(value) ? readBoolean(value) : undefined;
}

/** A double as the decimal that was typed in, if it has no more places than `scale`. */
function decimalOf(value: unknown, scale: number | undefined): string | undefined {
  const [whole, fraction = ''] = readNumber(String(value), '.')?.split('.') ?? [];
  if (!isNumeric(value) || whole === undefined || fraction.length > (scale ?? 30)) return undefined;
  const places = fraction.padEnd(scale ?? 0, '0');
  return places ? `${whole}.${places}` : whole;
}

function parsedJson(value: unknown): unknown {
  if (!isText(value)) return Number.isFinite(value) ? value : undefined;
  try {
    // Parsing would round such numbers, and no field can hold such escapes.
    return /\d{16}|\de\+?\d{3}|\\u(0000|d[89a-f])/i.test(value) ? undefined : JSON.parse(value);
  } catch {
    return undefined;
  }
}

/** The type that a declaration asks for, with the reader that refuses values which do not fit. */
function intended(type: string): [TypeDraft, (value: unknown) => unknown] | undefined {
  const [, size, places] = /\(\s*(\d+)\s*(?:,\s*(\d{1,2})\s*)?\)/.exec(type) ?? [];
  const when =
    (test: (value: unknown) => boolean) =>
    (value: unknown): unknown =>
      test(value) ? value : undefined;
  if (/BOOL|^BIT\b|^TINYINT\(1\)/i.test(type)) return [{ kind: 'boolean' }, booleanOf];
  if (/^DATE$/i.test(type)) return [{ kind: 'day' }, when(isIsoDay)];
  if (/DATE|TIMESTAMP/i.test(type)) return [{ kind: 'date' }, when(isIsoDate)];
  if (/JSON/i.test(type)) return [{ kind: 'json' }, parsedJson];
  if (/DEC|MONEY|NUMERIC\s*\(/i.test(type)) {
    const scale = places === undefined ? undefined : Number(places);
    const options = scale === undefined ? {} : { scale };
    return [{ kind: 'decimal', options }, (value) => decimalOf(value, scale)];
  }
  if (/INT/i.test(type)) return [{ kind: 'int' }, when(Number.isSafeInteger)];
  if (/REAL|FLOA|DOUB/i.test(type)) return [{ kind: 'number' }, when(Number.isFinite)];
  if (/BLOB|BINARY/i.test(type)) return [{ kind: 'bytes' }, when(isUint8Array)];
  if (!/CHAR|CLOB|TEXT/i.test(type)) return undefined;
  const maxLength = Number(size) || undefined;
  const fits = (value: unknown): boolean =>
    isText(value) &&
    !value.includes('\0') &&
    (!maxLength || value.length <= maxLength || [...value].length <= maxLength);
  return [{ kind: 'string', options: maxLength ? { maxLength } : {} }, when(fits)];
}

/** SQLite lets any column hold anything, so the values have the last word. */
function actualType(values: readonly unknown[], note: Note): Typed {
  const isBinary = (v: unknown): boolean => isUint8Array(v) || (isText(v) && v.includes('\0'));
  if (!values.some(isBinary)) return valueType(values, note);
  const bytesOf = (value: unknown): Uint8Array => {
    if (isUint8Array(value)) return value;
    note('it has binary data, so its text and numbers are held as bytes too, in UTF-8');
    return new TextEncoder().encode(String(value));
  };
  return { type: { kind: 'bytes' }, values: mapPresent(values, bytesOf) };
}

/** Reads a default for a type that the values chose, and not the declaration. */
function readerOf({ kind }: TypeDraft): ((value: unknown) => unknown) | undefined {
  if (kind === 'bigint')
    return (value) => (Number.isSafeInteger(value) ? BigInt(value as number) : undefined);
  if (kind === 'json') return (value) => value;
  return intended(
    { int: 'INT', number: 'REAL', decimal: 'DECIMAL', string: 'TEXT', day: 'DATE' }[
      kind as string
    ] ?? '',
  )?.[1];
}

/** The default that some SQL stands for, if a field of this type can have it. */
function fallbackOf(
  sql: string,
  type: TypeDraft,
  read: ((value: unknown) => unknown) | undefined,
): TypeDraft['fallback'] {
  if (type.kind === 'date') return NOW.test(sql) ? 'now' : undefined;
  if (type.kind === 'day' && TODAY.test(sql)) return 'today';
  const [, quote = '', inner] = /^(['"])((?:(?!\1).|\1\1)*)\1$/s.exec(sql) ?? [];
  const text = inner?.replaceAll(quote + quote, quote);
  const word = { true: 1, false: 0 }[sql.toLowerCase()];
  const bare = text ?? sql;
  const number = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(bare) ? Number(bare) : word;
  const asText = text ?? (/^-?(0|[1-9]\d*)$/.test(sql) ? sql : undefined);
  const value = read?.(type.kind === 'string' ? asText : (number ?? text));
  const isPlain = ['string', 'number', 'bigint', 'boolean'].includes(typeof value);
  return isPlain ? { value: value as string | number | bigint | boolean } : undefined;
}

/** Money is exact, even where SQLite could only keep it as a double. A `DATE` may hold times. */
function declarationOf({ name, values }: Column, { type, fallback }: Declaration): string {
  if (/^DATE$/i.test(type)) {
    const hasTimes = values.some((value) => isIsoDate(value) && !isIsoDay(value));
    return hasTimes || NOW.test(fallback ?? '') ? 'DATETIME' : type;
  }
  const isLoose = /^(NUMERIC|NUMBER)?$|REAL|FLOA|DOUB/i.test(type);
  const isExact = (value: unknown): boolean =>
    isAbsent(value) || decimalOf(value, undefined) !== undefined;
  return isLoose && namesMoney(name) && values.every(isExact) ? 'DECIMAL' : type;
}

/** The type of a database's column: the declared one, as long as every value fits it. */
export function declaredType(column: Column, declared: Declaration, spelling: Spelling): Typed {
  const note: Note = (message) => spelling.note(column, message);
  const [wanted, read] = intended(declarationOf(column, declared)) ?? [];
  const asWanted = read ? mapPresent(column.values, read) : [];
  const fits = wanted !== undefined && !asWanted.includes(undefined);
  const isEmptyNumber = /^NUM/i.test(declared.type) && column.values.every(isAbsent);
  const typed: Typed = fits
    ? { type: wanted, values: asWanted }
    : isEmptyNumber
      ? { type: { kind: 'number' }, values: column.values }
      : actualType(column.values, note);
  const { kind } = typed.type;
  if (wanted && !fits && kind !== 'bigint' && !(kind === 'number' && wanted.kind === 'number')) {
    note(`not all its values fit the declared ${declared.type}, so it is t.${kind}()`);
  }
  if (kind === 'date') mapPresent(column.values, spelling.dates(column));
  if (column.values.some((value) => isText(value) && value.includes('\ufffd'))) {
    note('it has text that is not valid UTF-8, in which bad bytes became U+FFFD');
  }

  const sql = /^null$/i.test(declared.fallback ?? 'null')
    ? undefined
    : declared.fallback?.replace(/^\(+([^()]*)\)+$/, '$1').trim();
  let fallback = sql ? fallbackOf(sql, typed.type, fits ? read : readerOf(typed.type)) : undefined;
  const options = { ...typed.type.options, ...(kind === 'string' && textType(asWanted).options) };
  let type: TypeDraft = { ...typed.type, options };
  for (const check of declared.checks) {
    const passes = (value: unknown): boolean =>
      isAbsent(value) || check.conditions.every((condition) => meets(value, condition));
    const stricter = check.conditions.reduce<TypeDraft | undefined>(
      (soFar, each) => soFar && constrained(soFar, each),
      type,
    );
    if (stricter && typed.values.every(passes)) {
      type = stricter;
      if (typeof fallback === 'object' && !passes(fallback.value)) fallback = undefined;
    } else
      note(
        `its CHECK (${check.sql}) was not carried over${stricter ? ', since some values break it' : ''}`,
      );
  }
  if (sql && !fallback) note(`its default, ${sql}, was not carried over`);
  const optional = !declared.notNull || typed.values.some(isAbsent);
  return { values: typed.values, type: { ...type, optional, fallback } };
}
