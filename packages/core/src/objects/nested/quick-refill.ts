import type { Key } from '../../schema/fields/codec.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import { differingRun, type Json, setOwn } from '../../schema/json.js';
import type { Mirroring, Route } from './mirroring.js';
import type { Nested } from './nested.js';

// Most edits touch one key or one run of items. These bring a mirror up to date without visiting
// the rest, and return false where they cannot.

const MOST_SPLICED = 1000;

/** Sets one key of a mirror, or deletes it. */
export function put({ mirror, type }: Nested, key: Key, value: unknown): void {
  const { member } = type.codec;
  if (member && value === undefined) Map.prototype.delete.call(mirror, member.decode(key));
  else if (member) Map.prototype.set.call(mirror, member.decode(key), value);
  else if (value === undefined) Reflect.deleteProperty(mirror, key as string);
  else setOwn(mirror, key as string, value);
}

/** For an edit at or under one key. */
export function patchKey(mirroring: Mirroring, nested: Nested, route: NonNullable<Route>): boolean {
  const [key, ...path] = route.path as [Key, ...Key[]];
  const { parts, member } = nested.type.codec;
  const stored = nested.stored as Json;
  const part = parts?.get(stored, key);
  const isNew = member && !(nested.mirror as Map<unknown, unknown>).has(member.decode(key));
  if (isNew && (stored as Json[][]).at(-1)?.[0] !== key) return false;

  const child = nested.children.get(key);
  const rest = { path, inPlace: route.inPlace };
  const type = parts?.typeAt(stored, key) as AnyField;
  if (child && part !== undefined && mirroring.canShow(child, type, part, rest)) {
    mirroring.refill(child, part, rest);
    return true;
  }
  if (child) mirroring.retire(child, route);
  nested.children.delete(key);
  // In a swap an item is briefly in two places. The object that the program holds goes along.
  const { assigned } = nested.root;
  const moving =
    assigned?.stored === part && nested.children.get(assigned?.key ?? key) === assigned;
  if (assigned && moving)
    put(nested, assigned.key, mirroring.place(nested, assigned.key, part as Json));
  const kept = moving ? assigned : undefined;
  put(nested, key, part === undefined ? undefined : mirroring.place(nested, key, part, kept));
  return true;
}

/** For a list or set in which one run of items was put in, taken out or replaced. */
export function patchRun(
  mirroring: Mirroring,
  nested: Nested,
  previous: Json[],
  route: Route,
): boolean {
  const { start, removed, added } = differingRun(previous, nested.stored as Json[]);
  const atEnd = start + removed.length === previous.length;
  const { member } = nested.type.codec;
  if (member) {
    if (added.length > 0 && !atEnd) return false;
    for (const item of removed) Set.prototype.delete.call(nested.mirror, member.decode(item));
    for (const item of added) Set.prototype.add.call(nested.mirror, member.decode(item));
    return true;
  }
  const mayMoveNested = nested.children.size > 0 && (!atEnd || removed.length * added.length > 0);
  if (mayMoveNested || added.length > MOST_SPLICED) return false;
  for (let index = start; nested.children.size > 0 && index < previous.length; index++) {
    const child = nested.children.get(index);
    if (child) mirroring.retire(child, route);
    nested.children.delete(index);
  }
  const values = added.map((part, at) => mirroring.place(nested, start + at, part));
  (nested.mirror as unknown[]).splice(start, removed.length, ...values);
  return true;
}
