import type { FieldDescription, TypeDescription } from '../../schema/fields/description.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import { equalJson, type Json, type JsonObject, own } from '../../schema/json.js';
import { pairItems } from './list-pairing.js';
import { partOf, standInFor } from './stand-ins.js';

/** Carries the values of one type between its stored shape and a build's own. */
export interface ValueProjection {
  down(stored: Json): Json;
  /** What the build does not know comes from `before`, the stored value that this one replaces. */
  up(value: Json, before: Json | undefined, now: Date): Json;
}

type Pair = readonly [Json, Json];

/** For a type that has one shape on both sides. */
export const SAME: ValueProjection = { down: (stored) => stored, up: (value) => value };

/** The stored form that a field starts with when its writer does not know it. */
export function initialValue(type: TypeDescription, field: AnyField | undefined, now: Date): Json {
  return field ? field.encode(undefined) : (standInFor(type, now) ?? null);
}

/** `field` is the stored type itself, where this process has it. */
export function projectValue(
  stored: TypeDescription,
  known: TypeDescription,
  field: AnyField | undefined,
): ValueProjection {
  const inner = projectContainer(stored, known, field);
  if (inner === SAME) return SAME;
  return {
    down: (value) => (value === null ? null : inner.down(value)),
    up: (value, before, now) => (value === null ? null : inner.up(value, before ?? undefined, now)),
  };
}

function projectContainer(
  stored: TypeDescription,
  known: TypeDescription,
  field: AnyField | undefined,
): ValueProjection {
  const part = (from: TypeDescription, to: TypeDescription, key: string): ValueProjection =>
    projectValue(from, to, field && partOf(field, key, null));
  if (stored.fields && known.fields) return projectObject(stored.fields, known.fields, field, {});
  if (stored.variants) return projectUnion(stored, known, field);
  if (stored.items) {
    const places = stored.items.map((item, at) => part(item, known.items?.[at] ?? item, `${at}`));
    if (places.every((place) => place === SAME)) return SAME;
    const at = (list: Json | undefined, index: number): Json => (list as Json[])?.[index] as Json;
    return {
      down: (list) => places.map((place, index) => place.down(at(list, index))),
      up: (list, before, now) =>
        places.map((place, index) => place.up(at(list, index), at(before, index), now)),
    };
  }
  const item = stored.item && known.item ? part(stored.item, known.item, '*') : SAME;
  if (item === SAME) return SAME;
  if (stored.kind === 'map') {
    return {
      down: (pairs) => (pairs as Pair[]).map(([key, value]) => [key, item.down(value)]),
      up(pairs, before, now) {
        const earlier = new Map(before as Pair[] | undefined);
        return (pairs as Pair[]).map(([key, value]) => [
          key,
          item.up(value, earlier.get(key), now),
        ]);
      },
    };
  }
  return {
    down: (list) => (list as Json[]).map(item.down),
    up(list, before, now) {
      const earlier = (before ?? []) as Json[];
      const sources = pairItems(earlier.map(item.down), list as Json[]);
      return (list as Json[]).map((value, at) => item.up(value, earlier[sources[at] ?? -1], now));
    },
  };
}

function projectUnion(
  { variants = {}, tag = '' }: TypeDescription,
  known: TypeDescription,
  field: AnyField | undefined,
): ValueProjection {
  const byName = new Map<Json | undefined, ValueProjection>();
  for (const [name, fields] of Object.entries(variants)) {
    const knownFields = own(known.variants ?? {}, name) ?? fields;
    const variant = projectObject(fields, knownFields, field, { [tag]: name });
    if (variant !== SAME) byName.set(name, variant);
  }
  if (byName.size === 0) return SAME;
  const nameOf = (value: Json | undefined): Json | undefined =>
    value && own(value as JsonObject, tag);
  const variantOf = (value: Json): ValueProjection => byName.get(nameOf(value)) ?? SAME;
  return {
    down: (value) => variantOf(value).down(value),
    up: (value, before, now) =>
      variantOf(value).up(value, nameOf(before) === nameOf(value) ? before : undefined, now),
  };
}

function projectObject(
  stored: readonly FieldDescription[],
  known: readonly FieldDescription[],
  field: AnyField | undefined,
  tagged: JsonObject,
): ValueProjection {
  const parts = stored.map((type) => {
    const inner = field && partOf(field, type.name, tagged);
    const same = known.find(({ name }) => name === type.name);
    return { name: type.name, type, inner, part: same && projectValue(type, same, inner) };
  });
  const names = (fields: readonly FieldDescription[]): string[] => fields.map(({ name }) => name);
  if (equalJson(names(stored), names(known)) && parts.every(({ part }) => part === SAME))
    return SAME;
  const knownParts = known.flatMap(({ name }) => parts.filter((one) => one.name === name));
  const build = (entries: [string, Json][]): Json => ({
    ...tagged,
    ...Object.fromEntries(entries),
  });
  const read = (value: Json | undefined, name: string): Json | undefined =>
    value ? own(value as JsonObject, name) : undefined;
  return {
    down: (value) =>
      build(
        knownParts.map(({ name, part = SAME }) => [name, part.down(read(value, name) ?? null)]),
      ),
    up: (value, before, now) =>
      build(
        parts.map(({ name, type, inner, part }) => {
          const earlier = read(before, name);
          if (part) return [name, part.up(read(value, name) ?? null, earlier, now)];
          return [name, earlier === undefined ? initialValue(type, inner, now) : earlier];
        }),
      ),
  };
}
