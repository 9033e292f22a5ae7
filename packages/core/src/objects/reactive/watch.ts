import { brand } from '../../schema/brand.js';
import { isDate, isMap, isSet } from '../../schema/built-ins.js';
import { isPlainObject, mapValues } from '../../schema/json.js';
import { limits } from '../../schema/limits.js';
import type { Dispatcher } from '../../state/dispatcher.js';
import { Reader } from '../../state/signals.js';
import { type Subscribable, Subscribers, type Unsubscribe } from './subscribable.js';

/** A value worked out from a stage. It is kept up while it has subscribers. */
export interface Watched<T> extends Subscribable<T> {
  /** The current result. */
  readonly value: T;
}

/**
 * A copy of the plain structure of a result, with instances kept as they are. Nested values are
 * edited in place, so only a copy can tell later whether they changed.
 */
function imprint(value: unknown, copies: Map<unknown, unknown>, depth = 0): unknown {
  if (typeof value !== 'object' || value === null || depth > limits.depth) return value;
  if (copies.has(value)) return copies.get(value);
  copies.set(value, value);
  const inner = (item: unknown): unknown => imprint(item, copies, depth + 1);
  let copy: unknown = value;
  if (Array.isArray(value)) copy = value.map(inner);
  else if (isDate(value)) copy = new Date(value);
  else if (isSet(value)) copy = new Set(value);
  else if (isMap(value)) copy = new Map([...value].map(([key, v]) => [key, inner(v)]));
  else if (isPlainObject(value)) copy = mapValues(value, inner);
  copies.set(value, copy);
  return copy;
}

function same(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (depth > limits.depth) return false;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, at) => same(item, b[at], depth + 1));
  }
  if (isDate(a) && isDate(b)) return Object.is(a.getTime(), b.getTime());
  if ((isSet(a) && isSet(b)) || (isMap(a) && isMap(b))) {
    return same([...a], [...b], depth);
  }
  return isPlainObject(a) && isPlainObject(b) && same(Object.entries(a), Object.entries(b), depth);
}

export class Watch<T> implements Watched<T> {
  static {
    brand(Watch);
  }

  readonly #read: () => T;
  readonly #reader = new Reader((dispatcher) => {
    this.#stale = true;
    dispatcher.schedule(this.#report);
  });
  readonly #subscribers = new Subscribers<T>(() => {
    this.#active = false;
    this.#reader.release();
  });
  #active = false;
  #stale = true;
  #value: T | undefined;
  #reported: unknown;
  #previous: unknown;

  constructor(read: () => T) {
    this.#read = read;
  }

  get value(): T {
    return this.#read();
  }

  subscribe(listener: (value: T) => void): Unsubscribe {
    return this.#subscribers.add(listener, () => {
      const starting = !this.#active;
      this.#active = true;
      if (starting || this.#stale) this.#evaluate();
      if (starting) this.#reported = imprint(this.#value, new Map());
      return this.#value as T;
    });
  }

  /** As `subscribe`, but only for changes, and with the result before each. */
  onChange(listener: (value: T, oldValue: T) => void): Unsubscribe {
    let started = false;
    const unsubscribe = this.subscribe((value) => {
      if (started) listener(value, this.#previous as T);
    });
    started = true;
    return unsubscribe;
  }

  #evaluate(): void {
    this.#stale = false;
    this.#value = this.#reader.run(this.#read);
  }

  readonly #report = (dispatcher: Dispatcher): void => {
    if (!this.#active) return;
    if (this.#stale) this.#evaluate();
    const current = imprint(this.#value, new Map());
    if (same(current, this.#reported)) return;
    this.#previous = this.#reported;
    this.#reported = current;
    this.#subscribers.notify(this.#value as T, dispatcher);
  };
}
