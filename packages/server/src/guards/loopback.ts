import { AccessError } from '../wire/problem.js';

/** What `@hono/node-server` passes beside a request. */
interface NodeBindings {
  readonly incoming?: { readonly socket?: { readonly remoteAddress?: string } };
}

export function isLoopback(host: string): boolean {
  return /^(([\w-]+\.)*localhost|(::ffff:)?127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

/**
 * With no `auth`, the only credential is being on this machine. The Host check stops a page whose
 * name was pointed at 127.0.0.1, and the Origin check stops any other page.
 */
export function assertLocal(request: Request, bindings: unknown, origins: readonly string[]): void {
  const host = request.headers.get('host') ?? new URL(request.url).host;
  const peer = (bindings as NodeBindings | undefined)?.incoming?.socket?.remoteAddress;
  if (!isLoopback(host.replace(/:\d+$/, '')) || (peer !== undefined && !isLoopback(peer)))
    throw new AccessError('This server has no auth, so it serves localhost only. Set auth.');
  const origin = request.headers.get('origin');
  if (origin === null || [`http://${host}`, `https://${host}`, ...origins].includes(origin)) return;
  throw new AccessError(`Pages of ${origin} may not call this server. List it in cors.origins.`);
}
