import { Listener } from './listener.js';
import type { PostgresPool } from './pool-types.js';
import type { Settings } from './settings.js';

/** The back repos on one pool share a listening connection, however many schemas they are in. */
const listeners = new WeakMap<PostgresPool, Listener>();

/** Calls `notify` when the schema may have changed: on being told, or else every `pollInterval`. */
export function watch(pool: PostgresPool, settings: Settings, notify: () => void): () => void {
  let listener: Listener | undefined;
  if (settings.listen) {
    listener = listeners.get(pool) ?? new Listener(pool);
    listeners.set(pool, listener);
  }
  const leave = listener?.join(settings.schema, notify);
  const poll = setInterval(() => {
    if (!listener?.isHearing) notify();
  }, settings.pollInterval);
  return () => {
    clearInterval(poll);
    leave?.();
  };
}
