import type { AnyField } from './fields/field-type.js';
import { bigint, decimal, number } from './fields/numbers.js';
import { mapParts, refuse } from './fields/refusal.js';
import { string } from './fields/text.js';
import { date, day } from './fields/time.js';
import { isPlainObject, type Json, type JsonObject, own } from './json.js';

/** Any text, and any number. */
export const TEXT = string();
export const NUMBER = number({ nonFinite: true });

/** What a field is compared with need not pass its rules: an int may be `{ gt: 1.5 }`. */
const OPERAND_TYPES: Record<string, AnyField> = {
  string: TEXT,
  int: NUMBER,
  number: NUMBER,
  duration: NUMBER,
  bigint: bigint(),
  decimal: decimal(),
  date: date(),
  day: day(),
};

/** The type of what a field of this type is compared with. */
export function operandType(type: AnyField): AnyField {
  return OPERAND_TYPES[type.codec.describe().kind] ?? type;
}

/** The stored form of what a field is compared with. */
export function operand(type: AnyField, value: unknown): Json {
  // Skipping the test would turn `{ email: undefined }` into a match for everyone.
  if (value === undefined) refuse('is undefined; use null for an absent value, or leave it out');
  return value === null ? null : type.codec.encode(value);
}

/** Whether a value gives some keys of a declared object and not all, at any depth of objects. */
export function leavesOutKeys(type: AnyField, value: unknown): value is Record<string, unknown> {
  if (!isPlainObject(value) || Object.keys(value).length === 0) return false;
  const { fields, variants = {}, tag = '' } = type.codec.describe();
  return (fields ?? own(variants, String(value[tag])) ?? []).some(
    ({ name }) =>
      !Object.hasOwn(value, name) || leavesOutKeys(partOf(type, value, name), value[name]),
  );
}

function partOf(type: AnyField, value: object, key: string): AnyField {
  return type.codec.parts?.typeAt(value as Json, key) ?? refuse('is not a field');
}

/** A test of whether a stored value equals `value`, in those keys of an object that it gives. */
export function likeness(type: AnyField, value: unknown): (stored: Json) => boolean {
  if (!leavesOutKeys(type, value)) {
    const loose = operandType(type);
    const key = loose.keyOf(operand(loose, value));
    return (stored) => loose.keyOf(stored) === key;
  }
  // A union's tag is tested first, as another variant may hold another type under the same key.
  const { tag } = type.codec.describe();
  const keys = Object.keys(value).sort((a, b) => Number(b === tag) - Number(a === tag));
  const tests = mapParts(
    keys,
    (key) => [key, likeness(partOf(type, value, key), value[key])] as const,
    String,
  );
  return (stored) =>
    stored !== null && tests.every(([key, test]) => test(own(stored as JsonObject, key) ?? null));
}
