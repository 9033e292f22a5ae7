/** A value in its stored form. Stagekit never changes one in place, so they are freely shared. */
export type Json = null | boolean | number | string | readonly Json[] | JsonObject;

/** A JSON object in its stored form. */
export type JsonObject = { readonly [key: string]: Json };

/** Whether two stored values are the same. The order of an object's keys does not count. */
export function equalJson(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length) return false;
    return a.every((item, index) => equalJson(item, b[index]));
  }
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => equalJson((a as JsonObject)[key], own(b as JsonObject, key)))
  );
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Reads a key as data, so that `constructor` or `toString` is never found on a prototype. */
export function own<T>(object: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Writes a key as data, even `__proto__`. */
export function setOwn(object: object, key: string | number, value: unknown): void {
  Object.defineProperty(object, key, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}

/** Defines a key whose value is worked out when it is first read. */
export function defineLazily(object: object, key: string, make: () => unknown): void {
  let made: [unknown] | undefined;
  const get = (): unknown => {
    made ??= [make()];
    return made[0];
  };
  Object.defineProperty(object, key, { get, enumerable: true });
}

export function mapValues<A, B>(
  object: Readonly<Record<string, A>>,
  convert: (value: A, key: string) => B,
): Record<string, B> {
  return Object.fromEntries(
    Object.keys(object).map((key) => [key, convert(object[key] as A, key)]),
  );
}

/** Freezes a stored value that is about to be handed out, so that nobody edits a stage through it. */
export function frozen(stored: Json): Json {
  if (typeof stored !== 'object' || stored === null || Object.isFrozen(stored)) return stored;
  for (const part of Array.isArray(stored) ? stored : Object.values(stored)) frozen(part);
  return Object.freeze(stored);
}

/** A copy of a stored value that its receiver may edit. */
export function thawed(stored: Json): Json {
  if (typeof stored !== 'object' || stored === null) return stored;
  return Array.isArray(stored) ? stored.map(thawed) : mapValues(stored as JsonObject, thawed);
}

/** What is left of two lists without the items that they share at the start and at the end. */
export function differingRun<T>(
  before: readonly T[],
  after: readonly T[],
): { start: number; removed: T[]; added: T[] } {
  const shortest = Math.min(before.length, after.length);
  let start = 0;
  while (start < shortest && before[start] === after[start]) start++;
  let tail = 0;
  while (
    start + tail < shortest &&
    before[before.length - tail - 1] === after[after.length - tail - 1]
  )
    tail++;
  return {
    start,
    removed: before.slice(start, before.length - tail),
    added: after.slice(start, after.length - tail),
  };
}
