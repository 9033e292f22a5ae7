import {
  type AnyModels,
  backRepoKit,
  type Instance,
  type ModelClass,
  StageError,
} from '@stagekit/core';
import type { Auth } from './guards/auth.js';
import type { Access, ClassesOf } from './guards/rules.js';
import type { ModelHooks } from './hooks.js';
import { DEFAULT_PREFIX } from './wire/protocol.js';

/** What a server refuses or cuts short. */
export interface ServerLimits {
  /** The bytes of a REST body. The default is 1 MiB. */
  readonly body: number;
  /** The bytes of a sync commit. The default is 32 MiB. */
  readonly commit: number;
  /** The instances on one page of a list. The default is 1,000. */
  readonly page: number;
  /** The bytes that a live client may leave unread before it is dropped. The default is 1 MiB. */
  readonly backlog: number;
  /** The questions in one request of a partial stage. The default is 1,000. */
  readonly asks: number;
  /** The instances in one answer to a partial stage, with those included. The default is 50,000. */
  readonly rows: number;
  /** The steps of finding that answer, each a test of one instance. The default is 2,000,000. */
  readonly work: number;
}

const DEFAULT_LIMITS: ServerLimits = {
  body: 2 ** 20,
  commit: 2 ** 25,
  page: 1000,
  backlog: 2 ** 20,
  asks: 1000,
  rows: 50_000,
  work: 2_000_000,
};

type HooksByModel<Models> = unknown extends Models
  ? Readonly<Record<string, ModelHooks>>
  : {
      readonly [M in ClassesOf<Models> as M['modelName']]?: ModelHooks<
        M extends ModelClass<infer T> ? T : Instance
      >;
    };

/** The second argument of `createServer`. */
export interface ServerOptions<Models = AnyModels> {
  /** The path under which every route lies. The default is `/api`. */
  readonly prefix?: string | undefined;
  /** Says who sent a request. Without it, only this machine is served. */
  readonly auth?: Auth | undefined;
  /** Who may do what. Once this or `auth` is set, what no rule allows is denied. */
  readonly access?: Access<Models> | undefined;
  /** What runs around clients' reads and writes, by the model's stored name. */
  readonly hooks?: HooksByModel<Models> | undefined;
  /** Refuses every write, whatever the rules say. */
  readonly readOnly?: boolean | undefined;
  /** The other origins whose pages may call the server, and whether they may send cookies. */
  readonly cors?:
    | { readonly origins: readonly string[] | '*'; readonly credentials?: boolean }
    | undefined;
  readonly limits?: Partial<ServerLimits> | undefined;
  /** The `info` of the OpenAPI document. */
  readonly info?: { readonly title: string; readonly version: string } | undefined;
  /** Answers requests outside the prefix, such as those for an app's pages. */
  readonly fallback?: ((request: Request) => Response | Promise<Response>) | undefined;
  /** Is told of failures that are not the client's fault. The default is `console.error`. */
  readonly onError?: ((error: unknown) => void) | undefined;
}

const FUNCTIONS = ['auth', 'fallback', 'onError'] as const;
/** The names of the options of `createServer`. */
export const OPTION_NAMES = [
  ...FUNCTIONS,
  'prefix',
  'access',
  'hooks',
  'readOnly',
  'cors',
  'limits',
  'info',
];

/** The settings that were given, of those known. A promise has none, and must not pass for that. */
export function settingsOf<T extends object>(name: string, given: T, known: string[]): T {
  if (given instanceof Promise) throw new StageError('USAGE', `${name} got a promise. Await it.`);
  return backRepoKit.knownOptions(name, given, known);
}

/** Refuses options that are misspelt or of the wrong kind. Rules and hooks are checked apart. */
export function checkOptions(options: ServerOptions): void {
  settingsOf('A server', options, OPTION_NAMES);
  const { cors, info, readOnly, prefix = DEFAULT_PREFIX } = options;
  for (const name of FUNCTIONS) assertFunction(name, options[name]);
  assertBoolean('readOnly', readOnly);
  if (cors) checkCors(cors, options);
  if (info !== undefined && (typeof info?.title !== 'string' || typeof info.version !== 'string'))
    throw new StageError('USAGE', 'info needs a title and a version, both strings.');
  if (typeof prefix !== 'string' || !/^(\/(?!\.\.?(\/|$))[\w.~-]+)+$/.test(prefix))
    throw new StageError('USAGE', `prefix must be a path such as /api, not "${prefix}".`);
}

function checkCors(cors: NonNullable<ServerOptions['cors']>, { auth }: ServerOptions): void {
  const { origins, credentials } = settingsOf('cors', cors, ['origins', 'credentials']);
  assertBoolean('cors.credentials', credentials);
  if (origins === '*' ? !auth || credentials : !Array.isArray(origins) || origins.includes('*')) {
    throw new StageError(
      'USAGE',
      "cors.origins must be a list of origins. It may be '*' only with auth, and without credentials.",
    );
  }
  for (const origin of origins === '*' ? [] : origins) {
    if (isOrigin(origin)) continue;
    throw new StageError(
      'USAGE',
      `cors.origins has "${origin}", which no browser sends. Write it as in https://example.com, ` +
        'with no path, pattern or default port.',
    );
  }
}

function isOrigin(text: string): boolean {
  if (typeof text !== 'string' || !URL.canParse(text)) return text === 'null';
  const { protocol, host } = new URL(text);
  return text === `${protocol}//${host}` && !host.includes('*');
}

function assertBoolean(name: string, given: unknown): void {
  if (given === undefined || typeof given === 'boolean') return;
  throw new StageError('USAGE', `${name} must be true or false.`);
}

/** The limits that were given, over the defaults. */
export function limitsOf({ limits = {} }: ServerOptions): ServerLimits {
  const given = settingsOf('limits', limits, Object.keys(DEFAULT_LIMITS));
  const isSound = (limit: number): boolean =>
    limit === Infinity || (Number.isInteger(limit) && limit > 0);
  const unsound = Object.entries(given).find(([, limit]) => !isSound(limit));
  if (!unsound) return { ...DEFAULT_LIMITS, ...given };
  throw new StageError('USAGE', `limits.${unsound[0]} must be a whole number above 0.`);
}

/** What is not a function would only fail once a request reached it. */
export function assertFunction(name: string, given: unknown): void {
  if (given === undefined || typeof given === 'function') return;
  throw new StageError('USAGE', `${name} must be a function.`);
}
