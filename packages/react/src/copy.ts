import { bindingKit, limits } from '@stagekit/core';

const { isDate, isMap, isPlainObject, isSet } = bindingKit;

type Copy = (value: unknown, previous: unknown) => unknown;

/**
 * A frozen copy of the plain structure of `value`, with `leaf` applied to all else. Each part that
 * equals the same part of `previous` is that very part, so identity changes only with content.
 */
export function copyOf<T>(value: T, previous: unknown, leaf: (value: unknown) => unknown): T {
  const path = new Set<unknown>();
  const copy: Copy = (part, before) => {
    if (typeof part !== 'object' || part === null) return part;
    if (path.has(part) || path.size > limits.depth) return part;
    path.add(part);
    const result = copyContainer(part, before, copy) ?? leaf(part);
    path.delete(part);
    return result;
  };
  return copy(value, previous) as T;
}

function copyContainer(value: object, previous: unknown, copy: Copy): unknown {
  if (Array.isArray(value)) {
    const before: unknown[] | undefined = Array.isArray(previous) ? previous : undefined;
    const items = value.map((item, at) => copy(item, before?.[at]));
    return before && sameItems(items, before) ? before : Object.freeze(items);
  }
  if (isDate(value)) {
    return isDate(previous) && +previous === +value ? previous : new Date(+value);
  }
  if (isSet(value)) {
    const items = new Set([...value].map((item) => copy(item, undefined)));
    return isSet(previous) && sameItems([...items], [...previous]) ? previous : items;
  }
  if (isMap(value)) {
    const before = isMap(previous) ? [...previous] : undefined;
    const entries = copyEntries([...value], before, copy);
    return entries === before ? previous : new Map(entries);
  }
  // React writes to its own elements, so they must stay as they are.
  if (!isPlainObject(value) || '$$typeof' in value) return undefined;
  const before = isPlainObject(previous) ? Object.entries(previous) : undefined;
  const entries = copyEntries(Object.entries(value), before, copy);
  return entries === before ? previous : Object.freeze(Object.fromEntries(entries));
}

function copyEntries<E extends [unknown, unknown]>(
  entries: E[],
  before: E[] | undefined,
  copy: Copy,
): E[] {
  const copies = entries.map(([key, item], at) => {
    const old = before?.[at];
    const entry = [copy(key, old?.[0]), copy(item, old?.[1])];
    return (old && sameItems(entry, old) ? old : entry) as E;
  });
  return before && sameItems(copies, before) ? before : copies;
}

function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, at) => Object.is(item, b[at]));
}
