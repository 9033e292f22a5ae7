import { StageError, type Unsubscribe } from '@stagekit/core';
import { HEARTBEAT_MS, type Push } from '../wire/protocol.js';
import { backOffMs, type Transport } from './transport.js';

/** Passes on pushes until the stream ends or is aborted. `user` is the only one it may be opened as. */
export type Listen = (
  abort: AbortController,
  onPush: (push: Push) => void,
  user?: string,
) => Promise<void>;

/**
 * Keeps the server's event stream open until the returned function is called. It is read with
 * `fetch`, because an `EventSource` cannot send headers.
 */
export function follow(
  transport: Transport,
  onPush: (push: Push) => void,
  onRefusal: () => void,
  route = 'events',
): Unsubscribe {
  let abort: AbortController;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let stopped = false;
  let failures = 0;
  let refused = false;

  const listen: Listen = (abort, onPush, user) => {
    let rest = '';
    const exchange = { abort, user, timeout: 3 * HEARTBEAT_MS, isForStream: true };
    return transport.read(route, exchange, (text) => {
      const lines = (rest + text).split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines) if (line.startsWith('data:')) onPush(JSON.parse(line.slice(5)));
    });
  };

  const connect = async (): Promise<void> => {
    abort = new AbortController();
    try {
      // Only browsers have this global. A page that cannot fetch the code has a stream of its own.
      const tabs =
        'isSecureContext' in globalThis && (await import('./shared-stream.js').catch(() => {}));
      await (tabs ? tabs.shared(transport, route, listen) : listen)(abort, (push) => {
        failures = 0;
        refused = false;
        onPush(push);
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
