import { StageError } from '../schema/errors.js';
import { equalJson, isPlainObject, type Json, type JsonObject, own } from '../schema/json.js';
import { differingRuns } from './differing-runs.js';

/**
 * How to make one stored value from another, as plain JSON whose size follows the difference.
 * The log and the wire both hold patches, so these forms are part of their formats.
 *
 * - `set` is the whole new value.
 * - `text` and `list` splice, at ascending places in the old value. `of` is the hash of the old
 *   text, or the length of the old list. A list's entry may instead patch the item at its place.
 * - `keys` patches each key, or deletes it with `null`. One that is new or moved has its new place.
 */
export type Patch =
  | { readonly set: Json }
  | { readonly of: number; readonly text: readonly Splice<string>[] }
  | { readonly of: number; readonly list: readonly ListStep[] }
  | { readonly keys: readonly KeyStep[] };

type Splice<Items> = readonly [at: number, count: number, items: Items];
type ListStep = Splice<readonly Json[]> | readonly [at: number, patch: Patch];
type KeyStep = readonly [key: string, patch: Patch | null, place?: number];

/** Below about this many bytes, a value is no larger than a patch of it. */
const SMALL = 200;
const TEXT_WINDOW = 24;
const LIST_WINDOW = 8;

/** A patch from one value to another, or nothing where the new value would do as well. */
export function patchBetween(before: Json, after: Json): Patch | undefined {
  if (roomLeft(after, SMALL) >= 0) return undefined;
  const patch = between(before, after);
  const text = 'set' in patch ? undefined : JSON.stringify(patch);
  // Parsing also parts it from the old strings, which a slice of one would keep alive.
  return text && roomLeft(after, text.length) < 0 ? JSON.parse(text) : undefined;
}

/** `room` less roughly the size of a value as JSON. It stops counting below zero. */
function roomLeft(value: Json, room: number): number {
  if (typeof value === 'string') return room - value.length - 2;
  if (typeof value !== 'object' || value === null) return room - 4;
  let left = room - 2;
  if (Array.isArray(value))
    for (let at = 0; at < value.length && left >= 0; at++) left = roomLeft(value[at], left);
  else
    for (const [key, part] of Object.entries(value))
      if (left >= 0) left = roomLeft(part, left - key.length);
  return left;
}

function between(before: Json | undefined, after: Json): Patch {
  if (roomLeft(after, SMALL / 4) >= 0) return { set: after };
  if (typeof before === 'string' && typeof after === 'string') {
    const same = (a: number, b: number): boolean => before.charCodeAt(a) === after.charCodeAt(b);
    const text = differingRuns(before.length, after.length, same, TEXT_WINDOW).map(
      ([start, end, from, to]) => [start, end - start, after.slice(from, to)] as const,
    );
    return { of: hashOf(before), text };
  }
  if (Array.isArray(before) && Array.isArray(after)) return betweenLists(before, after);
  if (isPlainObject(before) && isPlainObject(after))
    return betweenObjects(before as JsonObject, after as JsonObject);
  return { set: after };
}

function betweenLists(before: readonly Json[], after: readonly Json[]): Patch {
  const same = (a: number, b: number): boolean => equalJson(before[a], after[b]);
  const list = differingRuns(before.length, after.length, same, LIST_WINDOW).flatMap(
    ([start, end, from, to]): ListStep[] => {
      // Items that face each other are most likely the same ones, edited.
      const paired = Math.min(end - start, to - from);
      const steps = after
        .slice(from, from + paired)
        .flatMap((item, at): ListStep[] =>
          same(start + at, from + at) ? [] : [[start + at, between(before[start + at], item)]],
        );
      if (end - start !== to - from)
        steps.push([start + paired, end - start - paired, after.slice(from + paired, to)]);
      return steps;
    },
  );
  return { of: before.length, list };
}

function betweenObjects(before: JsonObject, after: JsonObject): Patch {
  const [old, now] = [Object.keys(before), Object.keys(after)];
  const placed = new Set<number>();
  for (const [, , from, to] of differingRuns(
    old.length,
    now.length,
    (a, b) => old[a] === now[b],
    1,
  ))
    for (let at = from; at < to; at++) placed.add(at);
  const keys = old.flatMap((key): KeyStep[] => (Object.hasOwn(after, key) ? [] : [[key, null]]));
  now.forEach((key, at) => {
    const [was, is] = [own(before, key), after[key] as Json];
    if (placed.has(at)) keys.push([key, between(was, is), at]);
    else if (!equalJson(was, is)) keys.push([key, between(was, is)]);
  });
  return { keys };
}

function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x1000193);
  return hash >>> 0;
}

function insist(holds: boolean): asserts holds {
  if (holds) return;
  throw new StageError(
    'HISTORY',
    'A recorded edit does not fit the value that it is for. Was that changed with SQL?',
  );
}

/** The value that a patch makes of `before`. It trusts nothing about the patch's shape. */
export function applyPatch(before: Json | undefined, patch: Patch): Json {
  insist(typeof patch === 'object' && patch !== null);
  if ('set' in patch) return patch.set;
  if ('keys' in patch) {
    insist(isPlainObject(before) && Array.isArray(patch.keys));
    return patchObject(before as JsonObject, patch.keys);
  }
  if ('text' in patch) {
    insist(typeof before === 'string' && hashOf(before) === patch.of);
    return spliced(before, patch.text).join('');
  }
  insist(Array.isArray(before) && before.length === patch.of && Array.isArray(patch.list));
  const splices = patch.list.map(
    (step): Splice<readonly Json[]> =>
      step?.length === 2 ? [step[0], 1, [applyPatch(before[step[0]], step[1])]] : step,
  );
  return spliced<readonly Json[]>(before, splices).flat();
}

/** The pieces of a text or list after these splices. */
function spliced<T extends string | readonly Json[]>(whole: T, splices: readonly Splice<T>[]): T[] {
  insist(Array.isArray(splices));
  const pieces: T[] = [];
  let next = 0;
  for (const splice of splices) {
    insist(Array.isArray(splice));
    const [at, count, items] = splice;
    insist(Number.isInteger(at) && Number.isInteger(count));
    insist(at >= next && count >= 0 && at + count <= whole.length);
    insist(typeof whole === 'string' ? typeof items === 'string' : Array.isArray(items));
    pieces.push(whole.slice(next, at) as T, items);
    next = at + count;
  }
  return [...pieces, whole.slice(next) as T];
}

function patchObject(before: JsonObject, steps: readonly KeyStep[]): Json {
  const staying = new Map(Object.entries(before));
  const placed: [place: number, key: string, value: Json][] = [];
  for (const step of steps) {
    insist(typeof step?.[0] === 'string');
    const [key, patch, place] = step;
    if (patch === null || place !== undefined) staying.delete(key);
    if (patch === null) continue;
    const value = applyPatch(own(before, key), patch);
    if (place === undefined) staying.set(key, value);
    else placed.push([place, key, value]);
  }
  const rest = [...staying].reverse();
  const entries: [string, Json][] = [];
  for (const [place, key, value] of placed) {
    while (entries.length < place && rest.length > 0) entries.push(rest.pop() as [string, Json]);
    entries.push([key, value]);
  }
  return Object.fromEntries(entries.concat(rest.reverse()));
}
