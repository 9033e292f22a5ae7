import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { getRequestListener } from '@hono/node-server';
import { type AnyModels, type Stage, StageError } from '@stagekit/core';
import { compressed } from './compress.js';
import { createServer } from './create-server.js';
import { isLoopback } from './guards/loopback.js';
import { OPTION_NAMES, type ServerOptions, settingsOf } from './options.js';

/** The second argument of `serve`. */
export interface ServeOptions<Models = AnyModels> extends ServerOptions<Models> {
  /** The default is 3000, and 0 takes any free port. */
  readonly port?: number | undefined;
  /** The address to listen on. The default is 127.0.0.1, and any but loopback needs `auth`. */
  readonly host?: string | undefined;
}

/** A server that is listening. */
export interface Listening extends AsyncDisposable {
  /** Its origin, such as `http://127.0.0.1:3000`. */
  readonly url: string;
  /** Gives requests under way up to 5 s, and frees the port. The stage stays open. */
  close(): Promise<void>;
}

const GRACE_MS = 5000;
const SWEEP_MS = 10;
const STALLED_MS = 300_000;
/** Node's limit on the time of a whole request would cut off an upload that is still moving. */
const TIMEOUTS = { requestTimeout: 0, headersTimeout: 60_000 };

/** The adapter for Node passes a stand-in, which `fetch` and `new Request` do not take. */
function standard({ url, method, headers, body, signal }: Request): Request {
  return new Request(url, { method, headers, body, signal, duplex: 'half' } as RequestInit);
}

/** Serves a stage over REST and sync on a port. */
export async function serve<Models>(
  stage: Stage<Models>,
  given: ServeOptions<NoInfer<Models>> = {},
): Promise<Listening> {
  const known = [...OPTION_NAMES, 'port', 'host'];
  const { port = 3000, host = '127.0.0.1', ...options } = settingsOf('serve()', given, known);
  // Node would take any other text for the path of a socket.
  if (!/^\d+$/.test(String(port)) || typeof port === 'object')
    throw new StageError('USAGE', `port must be a whole number, not "${port}".`);
  if (typeof host !== 'string' || host === '')
    throw new StageError('USAGE', `host must be an address such as 127.0.0.1, not "${host}".`);
  if (!options.auth && !isLoopback(host))
    throw new StageError('USAGE', `Listening on "${host}" lets other machines in. Set auth first.`);
  const { fallback } = options;
  const fallenBack = new WeakSet<Request>();
  if (typeof fallback === 'function') {
    options.fallback = (request) => {
      fallenBack.add(request);
      return fallback(standard(request));
    };
  }
  const handler = createServer(stage, options);
  const answer = async (request: Request, bindings: unknown): Promise<Response> =>
    compressed(request, await handler(request, bindings), !fallenBack.has(request));
  const server = createHttpServer(
    TIMEOUTS,
    getRequestListener(answer, { overrideGlobalObjects: false }),
  );
  let underWay = 0;
  server.on('request', (request, response) => {
    response.setTimeout(STALLED_MS, () => request.complete || request.destroy());
    underWay++;
    response.once('close', () => underWay--);
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const reason = `Cannot listen on port ${port} of ${host}: ${(cause as Error).message}`;
    throw new StageError('USAGE', `${reason}. Choose another port.`, { cause });
  }

  const stop = async (): Promise<void> => {
    handler.close();
    const deadline = Date.now() + GRACE_MS;
    // Closing the server first would cut off answers that are written and not yet sent.
    while (underWay > 0 && Date.now() < deadline) await sleep(SWEEP_MS);
    const closed = once(server.close(), 'close');
    server.closeAllConnections();
    await closed;
  };
  let stopping: Promise<void> | undefined;
  const close = (): Promise<void> => {
    stopping ??= stop();
    return stopping;
  };
  const name = host.includes(':') ? `[${host}]` : host;
  const url = `http://${name}:${(server.address() as AddressInfo).port}`;
  return { url, close, [Symbol.asyncDispose]: close };
}
