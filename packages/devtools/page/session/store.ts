import { useSyncExternalStore } from 'react';

/** A value that outlives the views that show it. */
export class Store<T> {
  readonly #listeners = new Set<() => void>();

  constructor(public value: T) {}

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  set(value: T): void {
    this.value = value;
    for (const listener of this.#listeners) listener();
  }
}

export function useStore<T>(store: Pick<Store<T>, 'value' | 'subscribe'>): T {
  return useSyncExternalStore(store.subscribe, () => store.value);
}
