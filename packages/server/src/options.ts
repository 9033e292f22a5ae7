import {
  type AnyModels,
  backRepoKit,
  type Instance,
  type ModelClass,
  StageError,
} from '@stagekit/core';
import type { Access } from './guards/access.js';
import type { Auth } from './guards/auth.js';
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
}

const DEFAULT_LIMITS: ServerLimits = {
  body: 2 ** 20,
  commit: 2 ** 25,
  page: 1000,
  backlog: 2 ** 20,
};

type ClassesOf<Models> = Extract<
  Models extends readonly (infer Item)[] ? Item : Models[keyof Models],
  ModelClass
>;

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
  readonly access?: Access | undefined;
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
const NAMES = [...FUNCTIONS, 'prefix', 'access', 'hooks', 'readOnly', 'cors', 'limits', 'info'];

/** Refuses options that are misspelt or of the wrong kind. Rules and hooks are checked apart. */
export function checkOptions(options: ServerOptions): void {
  const { cors, prefix = DEFAULT_PREFIX } = backRepoKit.knownOptions('A server', options, NAMES);
  for (const name of FUNCTIONS) assertFunction(name, options[name]);
  if (cors) backRepoKit.knownOptions('cors', cors, ['origins', 'credentials']);
  if (!/^(\/[\w.~-]+)+$/.test(prefix))
    throw new StageError('USAGE', `prefix must be a path such as /api, not "${prefix}".`);
}

/** The limits that were given, over the defaults. */
export function limitsOf({ limits = {} }: ServerOptions): ServerLimits {
  const given = backRepoKit.knownOptions('limits', limits, Object.keys(DEFAULT_LIMITS));
  const isSound = (limit: number): boolean =>
    limit === Infinity || (Number.isInteger(limit) && limit > 0);
  if (Object.values(given).every(isSound)) return { ...DEFAULT_LIMITS, ...given };
  throw new StageError('USAGE', 'Each of the limits must be a whole number above 0.');
}

/** What is not a function would only fail once a request reached it. */
export function assertFunction(name: string, given: unknown): void {
  if (given === undefined || typeof given === 'function') return;
  throw new StageError('USAGE', `${name} must be a function.`);
}
