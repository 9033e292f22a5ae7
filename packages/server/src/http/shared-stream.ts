import type { Push, Welcome } from '../wire/protocol.js';
import { elect } from './election.js';
import type { Listen } from './events.js';
import type { Transport } from './transport.js';

// A browser has six connections to a host over HTTP/1.1, so tabs that would be sent the same events
// share one stream. Each learns its group from the server, with its own credentials. When the stream
// ends, it ends for all of them, and each asks again: the user or their rights may have changed.

/** `'joined'` asks the leader where the stream stands. */
type Message = Push | 'joined' | 'ended';

/** Listens through whichever tab leads, which does so with `listen`. */
export function shared(transport: Transport, route: string, listen: Listen): Listen {
  return async (abort, onPush) => {
    const { user, audience } = await welcomeOf(transport, abort);
    if (!audience || typeof BroadcastChannel === 'undefined') return listen(abort, onPush);
    if (abort.signal.aborted) return;
    const name = JSON.stringify(['stagekit', route, audience, user, transport.partial]);
    const channel = new BroadcastChannel(name);
    const post = (message: Message): void => channel.postMessage(message);
    let head: Push | undefined;

    return new Promise<void>((resolve, reject) => {
      channel.onmessage = ({ data }: MessageEvent<Message>) => {
        if (data === 'ended') resolve();
        else if (data !== 'joined') onPush(data);
        else if (head) post(head);
      };
      abort.signal.addEventListener('abort', () => resolve());
      post('joined');
      elect(name, abort.signal, async (term) => {
        const stream = new AbortController();
        term.addEventListener('abort', () => stream.abort());
        const relay = (push: Push): void => {
          head = { revision: push.revision, id: push.id };
          post(push);
          onPush(push);
        };
        const failure = await listen(stream, relay, user).then(
          () => undefined,
          (error: unknown) => ({ error }),
        );
        head = undefined;
        // The next leader goes on where one steps down, so the others need not know.
        if (term.aborted) return;
        post('ended');
        if (failure) reject(failure.error);
        else resolve();
      });
    }).finally(() => {
      abort.abort();
      channel.close();
    });
  };
}

async function welcomeOf(transport: Transport, abort: AbortController): Promise<Welcome> {
  let text = '';
  const query = { hello: transport.schema };
  await transport.read('schema', { query, abort, isForStream: true }, (chunk) => {
    text += chunk;
  });
  return JSON.parse(text);
}
