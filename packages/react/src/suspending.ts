import { NotLoadedError } from '@stagekit/core';

/** The fetch that is under way for what a read lacked, if that is why it failed. */
export function fetchBehind(error: unknown): Promise<unknown> | undefined {
  return error instanceof NotLoadedError ? error.loading : undefined;
}

/**
 * Gives a `then` to the error of a read whose data is on its way, so that a render suspends on it.
 * A view cannot tell a render from an event handler, and to a handler it is still the error.
 */
export function suspending(error: unknown): unknown {
  const loading = fetchBehind(error);
  if (!loading) return error;
  return Object.defineProperty(error, 'then', {
    value: loading.then.bind(loading),
    configurable: true,
  });
}
