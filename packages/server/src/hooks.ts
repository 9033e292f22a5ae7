import type { Commit, Instance, JsonObject, Stage } from '@stagekit/core';
import type { User } from './guards/auth.js';
import { assertFunction, settingsOf } from './options.js';
import type { Call, Service } from './service.js';

/** Who asked, and about which model. */
interface Asked {
  readonly user: User | null;
  readonly request: Request;
  readonly model: string;
}

/** A client's change to one instance, with values in JSON form. */
export interface Write extends Asked {
  readonly action: 'create' | 'update' | 'delete';
  readonly id: string;
  /** `null` for a create. */
  readonly oldValues: JsonObject | null;
  /** `null` for a delete. */
  readonly newValues: JsonObject | null;
}

/** A change that is staged on `draft`. Edits to the draft are committed with it, under no rule. */
export interface BeforeWrite extends Write {
  readonly draft: Stage;
}

/** A change that is durable. */
export interface AfterWrite extends Write {
  readonly commit: Commit;
}

/** A client's read. `id` is set when it asks for one instance. */
export interface Read extends Asked {
  readonly id?: string | undefined;
}

/** What runs around clients' requests for one model. All but the after-write hooks veto by throwing. */
export interface ModelHooks<T = Instance> {
  beforeCreate?(write: BeforeWrite & { readonly instance: T }): unknown;
  beforeUpdate?(write: BeforeWrite & { readonly instance: T }): unknown;
  beforeDelete?(write: BeforeWrite): unknown;
  afterCreate?(write: AfterWrite): unknown;
  afterUpdate?(write: AfterWrite): unknown;
  afterDelete?(write: AfterWrite): unknown;
  beforeRead?(read: Read): unknown;
  /** Sees the values that are about to be sent. For an update, that is the id and what changed. */
  afterRead?(read: Read & { readonly items: readonly JsonObject[] }): unknown;
}

export const HOOK_NAMES = {
  create: ['beforeCreate', 'afterCreate'],
  update: ['beforeUpdate', 'afterUpdate'],
  delete: ['beforeDelete', 'afterDelete'],
  read: ['beforeRead', 'afterRead'],
} as const;

export function checkHooks({ options: { hooks = {} }, models }: Service): void {
  for (const [model, own] of Object.entries(settingsOf('hooks', hooks, [...models.keys()]))) {
    const given = settingsOf(`hooks.${model}`, own, Object.values(HOOK_NAMES).flat());
    for (const [name, hook] of Object.entries(given))
      assertFunction(`hooks.${model}.${name}`, hook);
  }
}

export function hooksOf({ options }: Service, model: string): ModelHooks {
  return options.hooks?.[model] ?? {};
}

/** Whether any hook is given the requests for this model. */
export function hasHooks(service: Service, model: string): boolean {
  const hooks = hooksOf(service, model);
  return Object.values(HOOK_NAMES).some((pair) => pair.some((name) => hooks[name]));
}

export function hasReadHooks({ options }: Service): boolean {
  return Object.values(options.hooks ?? {}).some((own) => own?.beforeRead || own?.afterRead);
}

export async function beforeRead(call: Call, model: string, id?: string): Promise<void> {
  const { service, user, request } = call;
  await hooksOf(service, model).beforeRead?.({ user, request, model, id });
}

/** `items` are only asked for by a hook. They are frozen, so an attempt to censor them fails. */
export async function afterRead(
  { service, user, request }: Call,
  model: string,
  items: () => readonly JsonObject[],
  id?: string,
): Promise<void> {
  const hooks = hooksOf(service, model);
  await hooks.afterRead?.({
    user,
    request,
    model,
    id,
    items: Object.freeze(items().map((item) => Object.freeze(item))),
  });
}
