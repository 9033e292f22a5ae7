import type { Subscribable, Unsubscribe } from '@stagekit/core';

/**
 * `'offline'` means that the last attempt to reach the server failed, and `'outdated'` that the
 * server can no longer serve these models.
 */
export type ConnectionState = 'connecting' | 'online' | 'offline' | 'outdated' | 'closed';

/** Whether the server can be reached. `subscribe` calls its listener at once, and on each change. */
export interface Connection extends Subscribable<ConnectionState> {
  readonly value: ConnectionState;
}

export class ConnectionStore implements Connection {
  value: ConnectionState = 'closed';
  readonly #listeners = new Set<() => void>();

  readonly subscribe = (listener: (state: ConnectionState) => void): Unsubscribe => {
    const tell = (): void => listener(this.value);
    tell();
    this.#listeners.add(tell);
    return () => void this.#listeners.delete(tell);
  };

  set(state: ConnectionState): void {
    // A request that outlives the stage says nothing about a connection that is closed.
    if (state === this.value || (this.value === 'closed' && state !== 'connecting')) return;
    this.value = state;
    for (const tell of [...this.#listeners]) {
      try {
        tell();
      } catch (error) {
        // A listener's fault must not pass for a failed request.
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }
}
