import { knownOptions, takesAtMost } from '../arguments.js';
import { isMap, isSet } from '../built-ins.js';
import { SchemaError } from '../errors.js';
import { isPlainObject, type Json } from '../json.js';
import { checkLength, LENGTH_OPTIONS, type LengthOptions } from './bounds.js';
import type { Codec, Key } from './codec.js';
import { type AnyField, asNested, asUnkeyed, FieldType } from './field-type.js';
import { keepIdentity } from './identity.js';
import type { InputOf, ValueOf } from './infer.js';
import { fromJsonText, listParts, mergeAppends } from './parts.js';
import { expected, mapParts, refuse } from './refusal.js';
import { string } from './text.js';

type Typed = { readonly '~types': unknown };
type Pair = readonly [Key, Json];

/** What `t.array` and `t.refs` share. */
export function listCodec(item: AnyField, rules: LengthOptions): Omit<Codec, 'describe'> {
  const verify = (stored: Json): void => checkLength((stored as Json[]).length, rules, 'item');
  return {
    encode(value) {
      if (!Array.isArray(value)) expected('an array', value);
      verify(value);
      const stored = mapParts(value, (part) => item.storeInitial(part));
      return keepIdentity(value, stored);
    },
    decode: (stored) => (stored as Json[]).map((part) => item.decode(part)),
    coerce(text) {
      const loose = fromJsonText(text);
      return Array.isArray(loose) ? mapParts(loose, (part) => item.coerce(part)) : loose;
    },
    verify,
    merge: mergeAppends,
    shape: () => 'array',
    parts: listParts(() => item),
  };
}

/** A list of values of one type. */
export function array<T extends Typed>(
  type: T,
  options: LengthOptions = {},
): FieldType<ValueOf<T>[], readonly InputOf<T>[]> {
  const item = asUnkeyed(type, 'The item of t.array');
  const rules = knownOptions('t.array', options, LENGTH_OPTIONS);
  return new FieldType({
    ...listCodec(item, rules),
    describe: () => ({ kind: 'array', item: item.describe(), ...rules }),
  });
}

/** A list of fixed length, with a type for each place. */
export function tuple<const T extends readonly Typed[]>(
  types: T,
): FieldType<{ -readonly [K in keyof T]: ValueOf<T[K]> }, { [K in keyof T]: InputOf<T[K]> }> {
  if (!Array.isArray(types)) throw new SchemaError('t.tuple takes an array of field types.');
  const items = types.map((type) => asNested(type, 'An item of t.tuple'));
  const whole = (value: unknown): unknown[] =>
    Array.isArray(value) && value.length === items.length
      ? value
      : expected(`an array of ${items.length} items`, value);
  return new FieldType({
    describe: () => ({ kind: 'tuple', items: items.map((item) => item.describe()) }),
    encode(value) {
      const list = whole(value);
      const stored = mapParts(items, (item, at) => item.storeInitial(list[at]));
      return keepIdentity(list, stored);
    },
    decode: (stored) => items.map((item, at) => item.decode((stored as Json[])[at] ?? null)),
    coerce(text) {
      const loose = fromJsonText(text);
      if (!Array.isArray(loose) || loose.length !== items.length) return loose;
      return mapParts(items, (item, at) => item.coerce(loose[at]));
    },
    verify(stored) {
      const list = whole(stored);
      mapParts(items, (item, at) => item.restore(list[at]));
    },
    shape: () => 'array',
    holdsRule: items.some((item) => item.mergeRule),
    parts: listParts((_stored, key) => items[key as number]),
  });
}

/** Sets and maps find members by `===`, which only means equality for primitives. */
function asMember(type: unknown, where: string): AnyField {
  const member = asUnkeyed(type, where);
  if (member.codec.shape || member.modifiers.optional) {
    throw new SchemaError(`${where} must be a required primitive. For others, use t.array.`);
  }
  return member;
}

/** A `Set` of primitives, in insertion order. */
export function set<T extends Typed>(
  type: T,
  options: LengthOptions = {},
): FieldType<Set<ValueOf<T>>, ReadonlySet<InputOf<T>>> {
  const member = asMember(type, 'The item of t.set');
  const rules = knownOptions('t.set', options, LENGTH_OPTIONS);
  const list = listCodec(member, rules);
  return new FieldType({
    describe: () => ({ kind: 'set', item: member.describe(), ...rules }),
    encode: (value) => (isSet(value) ? list.encode([...value]) : expected('a Set', value)),
    decode: (stored) => new Set(list.decode?.(stored) as unknown[]),
    coerce(loose) {
      const items = list.coerce?.(isSet(loose) ? [...loose] : loose);
      return Array.isArray(items) ? new Set(items) : items;
    },
    verify: list.verify,
    merge(base, ours, theirs) {
      const joined = mergeAppends(base, ours, theirs);
      return joined && [...new Set(joined)];
    },
    shape: () => 'set',
    member,
  });
}

/** A `Map`, in insertion order. Its keys are strings unless a primitive key type comes first. */
export function map<V extends Typed>(
  value: V,
  options?: LengthOptions,
): FieldType<Map<string, ValueOf<V>>, ReadonlyMap<string, InputOf<V>>>;
export function map<K extends Typed, V extends Typed>(
  key: K,
  value: V,
  options?: LengthOptions,
): FieldType<Map<ValueOf<K>, ValueOf<V>>, ReadonlyMap<InputOf<K>, InputOf<V>>>;
export function map(first: Typed, second?: object, options: LengthOptions = {}): Typed {
  if (!(second instanceof FieldType)) {
    takesAtMost('t.map without a key type', 2, [first, second, options]);
    return map(string(), first, second);
  }
  const member = asMember(first, 'The key of t.map');
  const item = asNested(second, 'The value of t.map');
  const rules = knownOptions('t.map', options, LENGTH_OPTIONS);
  const verify = (stored: Json): void => checkLength((stored as Pair[]).length, rules, 'item');
  const indexOf = (stored: Json, key: Key): number =>
    (stored as Pair[]).findIndex((pair) => pair[0] === key);
  return new FieldType({
    describe: () => ({ kind: 'map', key: member.describe(), item: item.describe(), ...rules }),
    encode(value) {
      if (!isMap(value)) expected('a Map', value);
      const stored = mapParts(
        [...value],
        ([key, part]) => [member.store(key), item.storeInitial(part)],
        ([key]) => String(key),
      );
      verify(stored);
      return stored;
    },
    decode: (stored) =>
      new Map((stored as Pair[]).map(([key, part]) => [member.decode(key), item.decode(part)])),
    coerce(text) {
      const loose = fromJsonText(text);
      const pairs = isPlainObject(loose) ? Object.entries(loose) : loose;
      if (!Array.isArray(pairs) && !isMap(pairs)) return loose;
      const convert = (pair: unknown): [unknown, unknown] =>
        Array.isArray(pair) && pair.length === 2
          ? [member.coerce(pair[0]), item.coerce(pair[1])]
          : refuse('must be a [key, value] pair');
      return new Map(mapParts([...pairs], convert));
    },
    verify,
    shape: () => 'map',
    holdsRule: !!item.mergeRule,
    member,
    parts: {
      typeAt: () => item,
      entries: (stored) => stored as Pair[],
      get: (stored, key) => (stored as Pair[])[indexOf(stored, key)]?.[1],
      with(stored, key, part) {
        const pairs = (stored as Pair[]).slice();
        const at = indexOf(stored, key);
        if (part !== undefined) pairs[at < 0 ? pairs.length : at] = [key, part];
        else if (at >= 0) pairs.splice(at, 1);
        return pairs;
      },
    },
  });
}
