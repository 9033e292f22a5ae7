import type { AnyField } from '../fields/field-type.js';
import { bigint, decimal, number } from '../fields/numbers.js';
import { mapParts, refuse } from '../fields/refusal.js';
import { boolean, string } from '../fields/text.js';
import { date, day } from '../fields/time.js';
import { isPlainObject, type Json, type JsonObject, own } from '../json.js';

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
  boolean: boolean(),
  date: date(),
  day: day(),
};

/** The type of what a field of this type is compared with. */
export function operandType(type: AnyField): AnyField {
  return OPERAND_TYPES[type.codec.describe().kind] ?? type;
}

/** How a condition spells what it compares with: as a program holds values, or as JSON does. */
export type Spelling = 'values' | 'json';

/** The kinds whose JSON cannot be mistaken for a value, so that a program may give either. */
const UNMISTAKABLE = ['ref', 'date', 'bigint'];

/** The stored form of what a field is compared with. */
export function operand(type: AnyField, value: unknown, spelling: Spelling): Json {
  // Skipping the test would turn `{ email: undefined }` into a match for everyone.
  if (value === undefined) refuse('is undefined; use null for an absent value, or leave it out');
  if (value === null) return null;
  const { codec } = type;
  // `JSON.stringify` spells an instance as an object with its id.
  const given = codec.relation && isPlainObject(value) ? (value.id ?? value) : value;
  const isJson =
    spelling === 'json' ||
    (typeof given === 'string' && UNMISTAKABLE.includes(codec.describe().kind));
  return codec.encode(isJson && codec.coerce ? codec.coerce(given) : given);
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

/** What a value is compared with, in stored form, and the test that it makes. */
export interface Comparison {
  readonly operand: Json;
  readonly holds: (stored: Json) => boolean;
}

/** A test of whether a stored value equals `value`, in those keys of an object that it gives. */
export function likeness(type: AnyField, value: unknown, spelling: Spelling): Comparison {
  if (!leavesOutKeys(type, value)) {
    const loose = operandType(type);
    const stored = operand(loose, value, spelling);
    const key = loose.keyOf(stored);
    return { operand: stored, holds: (other) => loose.keyOf(other) === key };
  }
  // A union's tag is tested first, as another variant may hold another type under the same key.
  const { tag } = type.codec.describe();
  const keys = Object.keys(value).sort((a, b) => Number(b === tag) - Number(a === tag));
  const parts = mapParts(
    keys,
    (key) => [key, likeness(partOf(type, value, key), value[key], spelling)] as const,
    String,
  );
  return {
    operand: Object.fromEntries(parts.map(([key, part]) => [key, part.operand])),
    holds: (stored) =>
      stored !== null &&
      parts.every(([key, { holds }]) => holds(own(stored as JsonObject, key) ?? null)),
  };
}
