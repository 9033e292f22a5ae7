import { LimitError } from '../errors.js';
import { isPlainObject, type Json, type JsonObject, mapValues } from '../json.js';
import { limits } from '../limits.js';
import type { Codec, Parts } from './codec.js';
import { type AnyField, FieldType } from './field-type.js';
import { keepIdentity } from './identity.js';
import { unsignedZero } from './numbers.js';
import { listParts, objectParts } from './parts.js';
import { expected, mapParts } from './refusal.js';
import { storableText } from './text.js';

/** What a `t.json` field holds unless it is given a narrower type. */
export type JsonValue =
  null | boolean | number | string | JsonValue[] | { [key: string]: JsonValue };

export function checkDepth(depth: number): void {
  if (depth > limits.depth) {
    throw new LimitError(
      `A value contains itself or nests more than ${limits.depth} deep. Raise limits.depth if it is real.`,
    );
  }
}

/** A validated deep copy. */
export function copyJson(value: unknown, depth = 1): Json {
  if (value === null || typeof value === 'boolean') return value;
  if (typeof value === 'string') return storableText(value);
  if (Number.isFinite(value)) return unsignedZero(value as number);
  checkDepth(depth);
  if (Array.isArray(value)) {
    const items = mapParts(value, (item) => copyJson(item, depth + 1));
    return keepIdentity(value, items);
  }
  if (!isPlainObject(value)) expected('a JSON value', value);
  const entries = mapParts(
    Object.keys(value),
    (key) => [storableText(key), copyJson(value[key], depth + 1)],
    String,
  );
  return keepIdentity(value, Object.fromEntries(entries));
}

export function cloneJson(stored: Json, depth = 1): unknown {
  if (typeof stored !== 'object' || stored === null) return stored;
  checkDepth(depth);
  if (Array.isArray(stored)) return stored.map((item) => cloneJson(item, depth + 1));
  return mapValues(stored as JsonObject, (item) => cloneJson(item, depth + 1));
}

function sortKeys(_key: string, value: unknown): unknown {
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function canonicalJson(stored: Json): string {
  return JSON.stringify(stored, sortKeys);
}

/** Orders JSON by its text, but numbers by amount. Their texts sort together, so the order is total. */
export function compareJson(a: Json, b: Json): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  const [left, right] = [canonicalJson(a), canonicalJson(b)];
  return left < right ? -1 : Number(left > right);
}

const typeAt = (): AnyField => inner;
const ofList = listParts(typeAt);
const ofObject = objectParts(typeAt);
const partsOf = (stored: Json): Parts => (Array.isArray(stored) ? ofList : ofObject);

const codec: Codec = {
  describe: () => ({ kind: 'json' }),
  encode: (value) => copyJson(value),
  decode: (stored) => cloneJson(stored),
  canonical: canonicalJson,
  compare: compareJson,
  nullable: true,
  shape(stored) {
    if (typeof stored !== 'object') return undefined;
    return Array.isArray(stored) ? 'array' : 'object';
  },
  parts: {
    typeAt,
    entries: (stored) => partsOf(stored).entries(stored),
    get: (stored, key) => partsOf(stored).get(stored, key),
    with: (stored, key, part) => partsOf(stored).with(stored, key, part),
  },
};

const inner: AnyField = new FieldType(codec);

/** Any JSON value. `T` narrows it for the compiler only; add a `.check()` to enforce it. */
export function json<T = JsonValue>(): FieldType<T> {
  // Depth and keys are rules about the whole, so the outermost value checks them after each edit.
  return new FieldType({ ...codec, verify: (stored) => void copyJson(stored) });
}
