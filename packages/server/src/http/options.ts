import { StageError } from '@stagekit/core';
import { DEFAULT_PREFIX } from '../wire/protocol.js';

/** The second argument of `http`. */
export interface HttpOptions {
  /** Sent with every request. A function is asked each time, so it can renew a token. */
  readonly headers?: HeadersInit | (() => HeadersInit | Promise<HeadersInit>) | undefined;
  /** How long a commit or pull keeps trying to reach the server, in ms. The default is 30,000. */
  readonly retryFor?: number | undefined;
  /** How long nothing may move either way before a request is given up, in ms. The default is 30,000. */
  readonly timeout?: number | undefined;
  /** `'include'` sends cookies to another origin. */
  readonly credentials?: 'omit' | 'same-origin' | 'include' | undefined;
  /** Takes the place of the global `fetch`. */
  readonly fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
}

const OPTION_NAMES = ['headers', 'retryFor', 'timeout', 'credentials', 'fetch'];

function refuse(reason: string): never {
  throw new StageError('USAGE', `http() ${reason}.`);
}

/** Not through `backRepoKit`, which would bring all of migrating into a page's bundle. */
export function checked(options: HttpOptions): HttpOptions {
  const known = OPTION_NAMES.join(', ');
  if (Object.prototype.toString.call(options) !== '[object Object]')
    refuse(`takes an object of options (${known})`);
  for (const name of Object.keys(options))
    if (!OPTION_NAMES.includes(name)) refuse(`has no option "${name}". It takes ${known}`);
  const { retryFor = 0, timeout = 1, credentials = 'omit', headers, fetch } = options;
  if (!(typeof retryFor === 'number' && retryFor >= 0 && timeout > 0))
    refuse('takes numbers of milliseconds for retryFor and timeout');
  if (!['omit', 'same-origin', 'include'].includes(credentials))
    refuse("takes 'omit', 'same-origin' or 'include' for credentials");
  if (fetch !== undefined && typeof fetch !== 'function') refuse('takes a function for fetch');
  if (typeof headers !== 'function') headersOf(headers);
  return options;
}

/** A header that cannot be sent must not pass for an outage. Its value may be secret. */
export function headersOf(given: HeadersInit | undefined): Headers {
  try {
    if (!(given instanceof Promise)) return new Headers(given);
  } catch {
    // Refused below, as a promise is.
  }
  return refuse('takes names and values that HTTP allows for headers, or a function to give them');
}

/** The URL of the server's prefix. */
export function baseOf(url: string | URL): string {
  let parsed: URL | undefined;
  try {
    if (typeof url === 'string' || url.href) parsed = new URL(url, globalThis.location?.href);
  } catch {
    // Refused below, as a URL of another protocol is.
  }
  if (!parsed || !/^https?:$/.test(parsed.protocol))
    return refuse(`needs a URL such as http://localhost:3000, not "${url}"`);
  if (/^[^#]*\?|\/\/[^/]*@/.test(String(url)))
    refuse('sends no query, user name or password from its URL. Put them in headers');
  return parsed.origin + (parsed.pathname.replace(/\/+$/, '') || DEFAULT_PREFIX);
}
