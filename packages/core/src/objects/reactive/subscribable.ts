import { requireFunction } from '../../schema/arguments.js';
import type { Dispatcher } from '../../state/dispatcher.js';
import { withReader } from '../../state/signals.js';

/** Stops what returned it. Calling it again does nothing. */
export type Unsubscribe = () => void;

/** The store contract of Svelte and others. */
export interface Subscribable<T> {
  /** Calls `listener` at once with the current value, and again whenever that changes. */
  subscribe(listener: (value: T) => void): Unsubscribe;
}

/** The subscribers of one value, which is only kept up while there are any. */
export class Subscribers<T> {
  readonly #entries = new Set<{ readonly listener: (value: T) => void }>();

  constructor(private readonly stop: () => void) {}

  add(listener: (value: T) => void, current: () => T): Unsubscribe {
    const entry = { listener: requireFunction('subscribe', listener) };
    const unsubscribe = (): void => {
      if (this.#entries.delete(entry) && this.#entries.size === 0) this.stop();
    };
    this.#entries.add(entry);
    try {
      withReader(undefined, () => listener(current()));
    } catch (error) {
      unsubscribe();
      throw error;
    }
    return unsubscribe;
  }

  notify(value: T, dispatcher: Dispatcher): void {
    for (const entry of [...this.#entries]) {
      if (this.#entries.has(entry)) dispatcher.call(entry.listener, value);
    }
  }
}
