import type { JpiEvent } from './channel.js';

/** An array of a jpi model. */
export interface JpiArray<Item = unknown> extends Array<Item> {
  /** A new observed item, which is not in the array yet. */
  create(): Item;
  /** The same as assigning to an index. */
  set(index: number, value: Item): Item;
}

const METHODS = ['push', 'pop', 'shift', 'unshift', 'splice', 'sort', 'reverse'] as const;

/** An empty array that reports every edit, and a way to replace its items as one `splice`. */
export function observedArray(
  create: () => unknown,
  report: (event: string, result: NonNullable<JpiEvent['result']>) => void,
): [array: JpiArray, refill: (items: readonly unknown[]) => void] {
  const items: unknown[] = [];
  const set = (index: number, value: unknown): unknown => {
    const oldValue = items[index];
    items[index] = value;
    report('update', { index, value, oldValue });
    return value;
  };
  const array = new Proxy(items, {
    set(_, key, value) {
      if (typeof key === 'string' && /^(0|[1-9]\d*)$/.test(key)) set(Number(key), value);
      else if (key === 'length' && value >= 0 && value < items.length) array.splice(value);
      else return Reflect.set(items, key, value);
      return true;
    },
    deleteProperty(_, key) {
      const index = typeof key === 'string' && Object.hasOwn(items, key) ? Number(key) : NaN;
      const oldValue = items[index];
      const deleted = Reflect.deleteProperty(items, key);
      if (index >= 0) report('update', { index, value: undefined, oldValue });
      return deleted;
    },
  }) as JpiArray;
  const define = (name: string, value: unknown): void => {
    Object.defineProperty(items, name, { value, writable: true, configurable: true });
  };
  define('create', create);
  define('set', set);
  for (const method of METHODS) {
    define(method, (...args: unknown[]): unknown => {
      if (method === 'splice' && args.length === 0) return undefined;
      const result: unknown = Reflect.apply(Array.prototype[method], items, args);
      const value = result === items ? array : result;
      if (method !== 'splice') report(method, { value });
      else report(method, { value, removed: value as unknown[], added: args.slice(2) });
      return value;
    });
  }
  const refill = (given: readonly unknown[]): void => {
    const added = Array.from(given);
    const removed = Array.from(items);
    items.length = 0;
    Object.assign(items, added);
    report('splice', { value: removed, removed, added });
  };
  return [array, refill];
}
