import { BackRepoError, StageError } from '@stagekit/core';
import { errorOf } from '../wire/problem.js';
import { PIN, SYNC_PATH, WIRE } from '../wire/protocol.js';
import { type Received, UPLOAD } from '../wire/upload.js';
import { ConnectionStore } from './connection.js';
import { baseOf, checked, type HttpOptions, headersOf } from './options.js';
import { watchUpload } from './upload.js';

export type { HttpOptions };

export type Parameters = Record<string, string | number | undefined>;

interface Exchange {
  /** Called when a try gets no answer, and so may have been carried out. */
  readonly onSilence?: () => void;
  readonly query?: Parameters;
  /** Takes the place of the transport's `user`. */
  readonly user?: string | undefined;
  /** Whether a refusal leaves the stage without news. */
  readonly isForStream?: boolean;
  readonly body?: string | undefined;
  readonly abort?: AbortController;
  readonly timeout?: number;
}

const PATIENCE_MS = 30_000;
/** A longer timer, such as one of `Infinity`, fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const CHECKS_PER_TIMEOUT = 4;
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
  /** The only user as whom the server may take a request, for a stage with a working copy. */
  user: string | undefined;
  /** Set for a stage that holds only what it has selected. */
  partial: 1 | undefined;
  readonly #base: string;
  readonly #options: HttpOptions;
  #recovery: ReturnType<typeof setTimeout> | undefined;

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
        exchange.onSilence?.();
        const left = deadline - Date.now();
        if (left <= 0) {
          this.#recover();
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
    const { body, abort = new AbortController() } = exchange;
    const timeout = Math.min(
      exchange.timeout ?? this.#options.timeout ?? PATIENCE_MS,
      LONGEST_TIMER_MS,
    );
    let timer: ReturnType<typeof setTimeout> | undefined;
    const watch = (): void => {
      clearTimeout(timer);
      timer = setTimeout(() => abort.abort(), timeout);
    };
    const upload = body && crypto.getRandomValues(new Uint32Array(3)).join('-');
    const pace = { size: body?.length ?? 0, interval: timeout / CHECKS_PER_TIMEOUT };
    const unwatch = upload ? watchUpload(() => this.#received(upload), pace, watch) : undefined;
    try {
      watch();
      const query = { ...exchange.query, [UPLOAD]: upload };
      const response = await this.#send(path, { ...exchange, query }, abort.signal).finally(
        unwatch,
      );
      watch();
      const reader = response.body?.getReader();
      const decoder = new TextDecoder();
      for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
        watch();
        onText(decoder.decode(part.value, { stream: true }));
      }
    } finally {
      clearTimeout(timer);
    }
  }

  /** It rejects only if the server cannot be reached. One without this route knows of no upload. */
  async #received(upload?: string): Promise<Received> {
    let text = '';
    try {
      await this.read(UPLOAD, { query: { [UPLOAD]: upload } }, (chunk) => {
        text += chunk;
      });
    } catch (error) {
      if (error instanceof StageError) return null;
      throw error;
    }
    return JSON.parse(text);
  }

  /** Once a request has been given up, nothing else may come to notice that the server is back. */
  #recover(failures = 0): void {
    clearTimeout(this.#recovery);
    this.#recovery = setTimeout(() => {
      if (this.connection.value === 'offline')
        this.#received().catch(() => this.#recover(failures + 1));
    }, backOffMs(failures));
    // On Node, waiting for a server is no reason to keep a program from ending.
    (this.#recovery as { unref?(): void }).unref?.();
  }

  async #send(
    path: string,
    { query, body, user = this.user, isForStream }: Exchange,
    signal: AbortSignal,
  ): Promise<Response> {
    const { headers: given, credentials, fetch: send = fetch } = this.#options;
    const headers = headersOf(typeof given === 'function' ? await given() : given);
    if (body) headers.set('content-type', 'application/json');
    const search = new URLSearchParams();
    const schema = user === undefined ? this.schema : this.schema + PIN + user;
    const all = { schema, partial: this.partial, wire: WIRE, ...query };
    for (const [name, value] of Object.entries(all))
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
    if (isProblem) {
      const error = errorOf(JSON.parse(text));
      if (error.code === 'SCHEMA') this.connection.set('outdated');
      // A refusal shows that the server is there, but a stream that is refused brings no news.
      else if (!isForStream) this.connection.set('online');
      throw error;
    }
    throw new BackRepoError(
      `${this.#base} answered with status ${status}, and not as a Stagekit server. Check the URL.`,
    );
  }
}
