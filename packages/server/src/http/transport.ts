import { BackRepoError, StageError } from '@stagekit/core';
import { errorOf } from '../wire/problem.js';
import { DEFAULT_PREFIX, SYNC_PATH } from '../wire/protocol.js';
import { ConnectionStore } from './connection.js';

/** The second argument of `http`. */
export interface HttpOptions {
  /** Sent with every request. A function is asked each time, so it can renew a token. */
  readonly headers?: HeadersInit | (() => HeadersInit | Promise<HeadersInit>) | undefined;
  /** How long a commit or pull keeps trying to reach the server, in ms. The default is 30,000. */
  readonly retryFor?: number | undefined;
  /** How long the server may stay silent before a request is given up, in ms. The default is 30,000. */
  readonly timeout?: number | undefined;
  /** `'include'` sends cookies to another origin. */
  readonly credentials?: 'omit' | 'same-origin' | 'include' | undefined;
  /** Takes the place of the global `fetch`. */
  readonly fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
}

export type Parameters = Record<string, string | number | undefined>;

interface Exchange {
  readonly query?: Parameters;
  readonly body?: string | undefined;
  readonly abort?: AbortController;
  readonly timeout?: number;
}

const PATIENCE_MS = 30_000;
/** A longer timer, such as one of `Infinity`, fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const OPTION_NAMES = ['headers', 'retryFor', 'timeout', 'credentials', 'fetch'];
const PASSING_STATUSES = [408, 429, 502, 503, 504];

/** A random wait that doubles up to 5 s, so that clients do not all return at once. */
export function backOffMs(failures: number): number {
  return Math.min(100 * 2 ** failures, 5000) * (0.5 + Math.random() / 2);
}

/** Makes requests of the sync routes, and knows from them whether the server can be reached. */
export class Transport {
  readonly connection = new ConnectionStore();
  /** The fingerprint of the models, which the server checks on every request. */
  schema: string | undefined;
  readonly #base: string;
  readonly #options: HttpOptions;

  constructor(url: string | URL, options: HttpOptions) {
    this.#base = baseOf(url);
    this.#options = checked(options);
  }

  /** One request, repeated while the server is away. Every sync route is safe to repeat. */
  async json<T>(path: string, exchange: Exchange = {}, retryFor?: number): Promise<T> {
    const deadline = Date.now() + (retryFor ?? this.#options.retryFor ?? PATIENCE_MS);
    for (let failures = 0; ; failures++) {
      try {
        let text = '';
        await this.read(path, exchange, (chunk) => {
          text += chunk;
        });
        return JSON.parse(text);
      } catch (error) {
        if (error instanceof StageError) throw error;
        this.connection.set('offline');
        const left = deadline - Date.now();
        if (left <= 0) {
          throw new BackRepoError(
            `The server at ${this.#base} cannot be reached (${error}). Edits are kept; try again.`,
            { cause: error },
          );
        }
        await new Promise((resolve) => setTimeout(resolve, Math.min(backOffMs(failures), left)));
      }
    }
  }

  /** Passes on a response as it arrives. Only the server's own refusals are `StageError`s. */
  async read(path: string, exchange: Exchange, onText: (text: string) => void): Promise<void> {
    const { abort = new AbortController() } = exchange;
    const { timeout = this.#options.timeout ?? PATIENCE_MS } = exchange;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const watch = (): void => {
      clearTimeout(timer);
      timer = setTimeout(() => abort.abort(), Math.min(timeout, LONGEST_TIMER_MS));
    };
    try {
      watch();
      const reader = (await this.#send(path, exchange, abort.signal)).body?.getReader();
      const decoder = new TextDecoder();
      for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
        watch();
        onText(decoder.decode(part.value, { stream: true }));
      }
    } finally {
      clearTimeout(timer);
    }
  }

  async #send(path: string, { query, body }: Exchange, signal: AbortSignal): Promise<Response> {
    const { headers: given, credentials, fetch: send = fetch } = this.#options;
    const headers = new Headers(typeof given === 'function' ? await given() : given);
    if (body) headers.set('content-type', 'application/json');
    const search = new URLSearchParams();
    for (const [name, value] of Object.entries({ schema: this.schema, ...query }))
      if (value !== undefined) search.set(name, String(value));
    const init = { method: body ? 'POST' : 'GET', headers, body, credentials, signal };
    const response = await send(`${this.#base}${SYNC_PATH}/${path}?${search}`, init);
    const { ok, status } = response;
    const type = response.headers.get('content-type') ?? '';
    if (ok && /json|event-stream/.test(type)) {
      if (!signal.aborted) this.connection.set('online');
      return response;
    }
    const text = await response.text();
    const isProblem = type.includes('problem+json');
    // A proxy whose server is away may answer with any 5xx of its own.
    if (PASSING_STATUSES.includes(status) || (status >= 500 && !isProblem))
      throw new Error(isProblem ? JSON.parse(text).detail : `status ${status}`);
    if (isProblem) throw errorOf(JSON.parse(text));
    throw new BackRepoError(
      `${this.#base} answered with status ${status}, and not as a Stagekit server. Check the URL.`,
    );
  }
}

/** Not through `backRepoKit`, which would bring all of migrating into a page's bundle. */
function checked(options: HttpOptions): HttpOptions {
  const isKnown = options && Object.keys(options).every((name) => OPTION_NAMES.includes(name));
  if (!isKnown) throw new StageError('USAGE', `http() takes only ${OPTION_NAMES.join(', ')}.`);
  const { retryFor = 0, timeout = 1 } = options;
  if (typeof retryFor === 'number' && retryFor >= 0 && timeout > 0) return options;
  throw new StageError('USAGE', 'retryFor and timeout are numbers of milliseconds.');
}

function baseOf(url: string | URL): string {
  try {
    const { protocol, origin, pathname } = new URL(url, globalThis.location?.href);
    if (/^https?:$/.test(protocol))
      return origin + (pathname.replace(/\/+$/, '') || DEFAULT_PREFIX);
  } catch {
    // Refused below, as a URL of another protocol is.
  }
  throw new StageError('USAGE', `http() needs a URL such as http://localhost:3000, not "${url}".`);
}
