import { LongNumber } from '../source/long-number.js';
import { isAbsent, isRecord } from '../source/table.js';
import { readDate } from '../spelling/dates.js';
import { readNumber } from '../spelling/numbers.js';
import type { TypeDraft, Typed } from './draft.js';

const ISO_DATE = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d{1,3}0*)?)? ?(Z|[+-]\d\d:?\d\d)?)?$/;
/** Below this depth, and past this many keys, a declared shape is more noise than help. */
const DEEPEST = 6;
const MOST_KEYS = 60;

/** Says what a column's values gave up. */
export type Note = (message: string) => void;

/** Converts the values that are present. */
export function mapPresent<T>(
  values: readonly unknown[],
  convert: (value: T) => unknown,
): unknown[] {
  return values.map((value) => (isAbsent(value) ? null : convert(value as T)));
}

/** Whether a text is an ISO 8601 date that `t.date` holds with nothing cut off. */
export function isIsoDate(value: unknown): boolean {
  return typeof value === 'string' && ISO_DATE.test(value) && readDate(value, 'dmy') !== undefined;
}

/** Whether a text is an ISO 8601 date with no time. */
export function isIsoDay(value: unknown): boolean {
  return isIsoDate(value) && (value as string).length === 10;
}

/** Text, with a hint for forms if it has several lines. */
export function textType(values: readonly unknown[]): TypeDraft {
  const isLong = values.some((value) => typeof value === 'string' && value.includes('\n'));
  return { kind: 'string', options: isLong ? { format: 'multiline' } : {} };
}

const isNumeric = (value: unknown): boolean =>
  typeof value === 'number' || typeof value === 'bigint' || value instanceof LongNumber;

function numberKind(present: readonly unknown[]): TypeDraft | undefined {
  if (present.every(Number.isSafeInteger)) return { kind: 'int' };
  if (present.every((value) => typeof value === 'number')) {
    return { kind: 'number', options: present.every(Number.isFinite) ? {} : { nonFinite: true } };
  }
  const fits = (value: unknown): boolean =>
    typeof value === 'bigint' ? BigInt.asIntN(64, value) === value : Number.isSafeInteger(value);
  if (present.every(fits)) return { kind: 'bigint' };
  return present.every((value) => readNumber(`${value}`, '.')) ? { kind: 'decimal' } : undefined;
}

function objectType(present: readonly Record<string, unknown>[], depth: number): TypeDraft {
  const keys = new Set<string>();
  let entries = 0;
  for (const object of present) {
    for (const key of Object.keys(object)) {
      keys.add(key);
      entries++;
    }
  }
  if (keys.size === 0) return { kind: 'json' };
  // Keys that few objects share are data, such as language codes, and not the names of fields.
  const isSparse = keys.size > 8 && entries * 4 < keys.size * present.length;
  const isField = (key: string): boolean => /^[^\d.*][^.*]*$/.test(key) && !(key in {});
  if (isSparse || keys.size > MOST_KEYS || ![...keys].every(isField)) {
    return { kind: 'map', item: nestedType(present.flatMap(Object.values), depth + 1) };
  }
  const typeAt = (key: string): TypeDraft =>
    nestedType(
      present.map((object) => object[key]),
      depth + 1,
    );
  return { kind: 'object', fields: new Map([...keys].map((key) => [key, typeAt(key)])) };
}

function presentType(present: readonly unknown[], depth: number): TypeDraft {
  const all = (type: string): boolean => present.every((value) => typeof value === type);
  if (present.length === 0 || depth > DEEPEST) return { kind: depth > 0 ? 'json' : 'string' };
  if (present.every(isIsoDay)) return { kind: 'day' };
  if (all('string')) return present.every(isIsoDate) ? { kind: 'date' } : textType(present);
  if (all('boolean')) return { kind: 'boolean' };
  if (present.every(isNumeric)) return numberKind(present) ?? { kind: 'json' };
  if (present.every(isRecord)) return objectType(present, depth);
  if (!present.every(Array.isArray)) return { kind: 'json' };
  return { kind: 'array', item: nestedType(present.flat(), depth + 1) };
}

function nestedType(values: readonly unknown[], depth: number): TypeDraft {
  const present = values.filter((value) => !isAbsent(value));
  return { ...presentType(present, depth), optional: present.length < values.length };
}

/** JSON has no form for these numbers but text. */
export function asJson(value: unknown, note: Note): unknown {
  if (isNumeric(value) && !Number.isFinite(value)) {
    note('numbers that JSON cannot hold exactly were kept as text');
    return String(value);
  }
  if (Array.isArray(value)) return value.map((item) => asJson(item, note));
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asJson(item, note)]));
}

function fitted(type: TypeDraft, value: unknown, note: Note): unknown {
  if (isAbsent(value)) return null;
  if (type.kind === 'json') return asJson(value, note);
  if (type.kind === 'decimal') return readNumber(`${value}`, '.');
  const { item, fields } = type;
  if (item && Array.isArray(value)) return value.map((each) => fitted(item, each, note));
  if (!isRecord(value)) return value;
  const fit = ([key, part]: [string, unknown]): [string, unknown] => [
    key,
    fitted(fields?.get(key) ?? (item as TypeDraft), part, note),
  ];
  return Object.fromEntries(Object.entries(value).map(fit));
}

/** The narrowest type for values that carry their own, as those of JSON do. */
export function valueType(values: readonly unknown[], note: Note): Typed {
  const type = nestedType(values, 0);
  if (type.kind === 'json') note('its values are of no one type, so it is t.json()');
  return { type, values: values.map((value) => fitted(type, value, note)) };
}
