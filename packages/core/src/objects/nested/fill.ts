import type { Key } from '../../schema/fields/codec.js';
import { setOwn } from '../../schema/json.js';
import type { Nested } from './nested.js';

type Entries = readonly (readonly [unknown, unknown])[];

/**
 * Changes only what differs, because a program may be iterating over the collection that it edits,
 * and would meet again any entry that was taken out and put back.
 */
function fillCollection(mirror: Map<unknown, unknown> | Set<unknown>, entries: Entries): void {
  const native = Object.getPrototypeOf(mirror);
  const keys = new Set(entries.map(([key]) => key));
  for (const key of [...mirror.keys()]) if (!keys.has(key)) native.delete.call(mirror, key);
  if (![...mirror.keys()].every((key, at) => Object.is(key, entries[at]?.[0])))
    native.clear.call(mirror);
  for (const [key, value] of entries) (native.set ?? native.add).call(mirror, key, value);
}

/** Makes a container's mirror hold these values, by their stored keys. */
export function fillMirror(nested: Nested, entries: readonly (readonly [Key, unknown])[]): void {
  const { mirror } = nested;
  const { member } = nested.type.codec;
  if (member) {
    const decoded = entries.map(([key, value]) => [member.decode(key), value] as const);
    fillCollection(mirror as Set<unknown>, decoded);
  } else if (Array.isArray(mirror)) {
    for (const [index, value] of entries) mirror[index as number] = value;
    mirror.length = entries.length;
  } else {
    const keys = new Set(entries.map(([key]) => key));
    for (const key of Object.keys(mirror)) if (!keys.has(key)) Reflect.deleteProperty(mirror, key);
    for (const [key, value] of entries) setOwn(mirror, key as string, value);
  }
}
