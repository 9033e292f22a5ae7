import { StageError, type Unsubscribe } from '@stagekit/core';
import { HEARTBEAT_MS, type Push } from '../wire/protocol.js';
import { backOffMs, type Transport } from './transport.js';

/**
 * Keeps the server's event stream open until the returned function is called. It is read with
 * `fetch`, because an `EventSource` cannot send headers.
 */
export function follow(
  transport: Transport,
  onPush: (push: Push) => void,
  onRefusal: () => void,
): Unsubscribe {
  let abort: AbortController;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let stopped = false;
  let failures = 0;
  let refused = false;

  const connect = async (): Promise<void> => {
    abort = new AbortController();
    let rest = '';
    try {
      await transport.read('events', { abort, timeout: 3 * HEARTBEAT_MS }, (text) => {
        failures = 0;
        refused = false;
        const lines = (rest + text).split('\n');
        rest = lines.pop() ?? '';
        for (const line of lines) if (line.startsWith('data:')) onPush(JSON.parse(line.slice(5)));
      });
    } catch (error) {
      if (error instanceof StageError && !refused && !stopped) {
        refused = true;
        onRefusal();
      }
    }
    abort.abort();
    if (stopped) return;
    timer = setTimeout(connect, backOffMs(failures++));
    if (transport.connection.value !== 'outdated') transport.connection.set('offline');
  };

  void connect();
  return () => {
    stopped = true;
    clearTimeout(timer);
    abort.abort();
  };
}
