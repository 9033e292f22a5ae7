import type { AnyField } from '../../schema/fields/field-type.js';
import { canonicalJson } from '../../schema/fields/json-value.js';
import { differingRun, equalJson, isPlainObject, type Json } from '../../schema/json.js';
import type { Nested } from './nested.js';

// Stored items have no identity, so one that someone else changed can only be recognised by what it
// holds. Doubt counts against it: a refused edit can be made again, and a misplaced one goes unseen.

const ID_KEY = /(^id|_id|Id|ID)$/;

/** Kinds that are stored as text, but give an item's state and not its name. */
const STATES = ['enum', 'date', 'decimal', 'bigint'];

/** The ids and text that name an item, by path. An `id` of its own stands alone. */
function namesOf(type: AnyField, stored: Json, path = ''): [string, Json][] {
  const { parts } = type.codec;
  if (!parts || typeof stored !== 'object' || stored === null) return [];
  const id = path ? undefined : idOf(stored);
  if (id !== undefined) return [['', id]];
  return [...parts.entries(stored)].flatMap(([key, part]): [string, Json][] => {
    const inner = parts.typeAt(stored, key);
    if (!inner || part === null || part === '') return [];
    if (isPlainObject(part)) return namesOf(inner, part as Json, `${path}.${key}`);
    const isText = typeof part === 'string' && !STATES.includes(inner.codec.describe().kind);
    return isText || ID_KEY.test(String(key)) ? [[`${path}.${key}`, part]] : [];
  });
}

function idOf(stored: Json): Json | undefined {
  return isPlainObject(stored) ? ((stored.id as Json) ?? undefined) : undefined;
}

/** Whether `after` has another id, or is another variant of a union. */
function isAnother({ codec: { parts } }: AnyField, before: Json, after: Json): boolean {
  if (!isPlainObject(before)) return false;
  const id = idOf(before);
  return (
    (id !== undefined && !equalJson(id, idOf(after))) ||
    Object.keys(before).some((key) => parts?.typeAt(before, key) !== parts?.typeAt(after, key))
  );
}

/** Whether a nested value of the value of a field, or of one under a key, may go on to show `after`. */
export function holdsItsPlace({ type, stored, parent, shape }: Nested, after: Json): boolean {
  const before = stored as Json;
  if (isAnother(type, before, after)) return false;
  const isEntry = parent?.shape === 'map' || parent?.type.codec.nullable;
  if (!isEntry || shape !== 'object' || idOf(before) !== undefined) return true;
  // A key that a program chose may be used again, for something with nothing in common.
  const parts = Object.entries(before as object);
  return (
    parts.length < 2 ||
    parts.some(([key, part]) => equalJson(part, type.codec.parts?.get(after, key))) ||
    namesOf(type, before).length === 0
  );
}

/** For a list that kept its length, a test of whether the item at an index is the old one, edited. */
export function editedInPlace(
  list: Nested,
  before: readonly Json[],
  after: readonly Json[],
): (item: Nested, at: number) => boolean {
  let counts: Map<string, number>[] | undefined;
  const nameAt = (items: readonly Json[], at: number): [string, Json][] =>
    namesOf(list.type.codec.parts?.typeAt(items, at) as AnyField, items[at] as Json);
  const isUnique = (at: number): boolean => {
    counts ??= [before, after].map((items) =>
      tally(items.map((_, i) => JSON.stringify(nameAt(items, i)))),
    );
    return [before, after].every(
      (items, side) => counts?.[side]?.get(JSON.stringify(nameAt(items, at))) === 1,
    );
  };
  return ({ type }, at) => {
    const [was, is] = [before[at], after[at]] as [Json, Json];
    if (isAnother(type, was, is)) return false;
    const names = new Map(nameAt(before, at));
    if (Array.isArray(was) && Array.isArray(is)) {
      const same = was.filter((part, index) => equalJson(part, is[index])).length;
      if (same > 0 && same === Math.min(was.length, is.length)) return true;
      if (names.size === 0) return same * 2 > Math.max(was.length, is.length);
    }
    const shared = nameAt(after, at).filter(([path]) => names.has(path));
    const agree = shared.every(([path, name]) => equalJson(name, names.get(path)));
    return shared.length > 0 && agree && isUnique(at);
  };
}

function tally(texts: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return counts;
}

/** By index in `after`, where each item that has not changed was in `before`. */
export function unchangedItems(
  before: readonly Json[],
  after: readonly Json[],
): (number | undefined)[] {
  const [old, now] = [before, after].map((items) => items.map((item) => canonicalJson(item))) as [
    string[],
    string[],
  ];
  const { start, removed, added } = differingRun(old, now);
  const places = new Map<string, number[]>();
  removed.forEach((text, at) => {
    if (!places.get(text)?.push(start + at)) places.set(text, [start + at]);
  });
  const counts = tally(added);
  const taken = new Map<string, number>();
  return now.map((text, at) => {
    if (at < start) return at;
    if (at >= start + added.length) return at + old.length - now.length;
    // Equal items keep their order. If some came or went, only their place can tell them apart.
    const group = places.get(text);
    if (!group || group.length !== counts.get(text))
      return old.length === now.length && old[at] === text ? at : undefined;
    const rank = taken.get(text) ?? 0;
    taken.set(text, rank + 1);
    return group[rank];
  });
}
