import {
  type InstanceKey,
  type JsonObject,
  queryKit,
  type Stage,
  StageError,
} from '@stagekit/core';
import { keyOf } from '../keys.js';
import { settingsOf } from '../options.js';
import { layered, rowOf } from '../rows.js';
import type { Call, Served, Service } from '../service.js';
import { AccessError } from '../wire/problem.js';
import type { User } from './auth.js';
import type { Access, Action, FieldNames, ModelAccess, Rule, WhereRule } from './rules.js';
import { checkWhereRule, fearsReferrers, ownedBy, type Scope, scopeOf } from './scope.js';

const RULE_NAMES = ['read', 'create', 'update', 'delete', 'write'] as const;
const STAGE_RULE_NAMES = ['sync', 'branches', 'prune', 'erase', 'timestamps'] as const;
const OWNER_KINDS = ['string', 'ref', 'enum', 'custom'];
const OPEN: Access = {
  models: { '*': { read: 'guest', write: 'guest' } },
  sync: 'guest',
  branches: 'guest',
  prune: 'guest',
  erase: 'guest',
};

function accessOf({ options }: Service): Access {
  return (options.access as Access | undefined) ?? (options.auth ? {} : OPEN);
}

function rulesOf(service: Service, { name }: Served): ModelAccess {
  const { models = {} } = accessOf(service);
  return (Object.hasOwn(models, name) ? models[name] : models['*']) ?? {};
}

/** Refuses rules that name what does not exist. */
export function checkAccess(service: Service): void {
  const { access: given = accessOf(service) } = service.options;
  const access = settingsOf('access', given, ['models', ...STAGE_RULE_NAMES]);
  const named = (rules: unknown[]): string[] =>
    rules.filter((rule) => rule !== undefined && typeof rule !== 'function') as string[];
  for (const name of STAGE_RULE_NAMES) {
    const known = ['guest', 'auth', 'admin', ...(name === 'sync' ? ['readable'] : [])];
    assertKnown(`access.${name}`, named([access[name]]), known);
  }
  const { models = {} } = access;
  const listed = settingsOf('access.models', models, [...service.models.keys(), '*']);
  for (const [name, rules] of Object.entries(listed))
    settingsOf(`The access of ${name}`, rules, [...RULE_NAMES, 'owner', 'hidden', 'readOnly']);
  for (const model of service.models.values()) {
    const rules = rulesOf(service, model);
    const where = `The access of ${model.name}`;
    const roles = named(RULE_NAMES.map((name) => rules[name]).filter((rule) => !isWhere(rule)));
    for (const name of RULE_NAMES) {
      const rule = rules[name];
      if (isWhere(rule)) checkWhereRule(`The ${name} rule of ${model.name}`, model, rule);
    }
    assertKnown(where, roles, ['guest', 'auth', 'owner', 'admin']);
    const owners = model.description.fields.filter(({ kind }) => OWNER_KINDS.includes(kind));
    if (rules.owner !== undefined)
      assertKnown(`${where}, for owner,`, [rules.owner], ['id', ...owners.map(({ name }) => name)]);
    for (const names of [rules.hidden, rules.readOnly]) fieldsIn(model, names, null);
    if (roles.includes('owner') && !rules.owner)
      throw new StageError('USAGE', `${where} uses 'owner', so it needs { owner: 'fieldName' }.`);
  }
}

/** A mistyped name could leave a field exposed, so none is let through. */
function assertKnown(where: string, given: readonly string[], known: readonly string[]): void {
  if (!Array.isArray(given))
    throw new StageError('USAGE', `${where} needs a list of names, such as ['${given}'].`);
  const unknown = given.findIndex((name) => !known.includes(name));
  if (unknown < 0) return;
  const message = `${where} names ${JSON.stringify(given[unknown])}, which is none of ${known.join(', ')}.`;
  throw new StageError('USAGE', message);
}

function fieldsIn(model: Served, names: FieldNames | undefined, user: User | null): Set<string> {
  const list = (typeof names === 'function' ? names(user) : names) ?? [];
  assertKnown(`The access of ${model.name}`, list, [...model.fields.keys()]);
  return new Set(list);
}

const isWhere = (rule: Rule | undefined): rule is WhereRule =>
  typeof rule === 'object' && rule !== null;

function holds(role: Exclude<Rule, object> | undefined, user: User | null): boolean {
  if (role === 'auth' || role === 'owner') return user !== null;
  return role === 'guest' || (role === 'admin' && user?.admin === true);
}

/** A promise is truthy, and must not pass for consent. */
function verdict(answer: unknown): boolean {
  if (typeof (answer as PromiseLike<unknown>)?.then !== 'function') return Boolean(answer);
  Promise.resolve(answer).catch(() => {});
  throw new StageError(
    'USAGE',
    'An access rule must be synchronous. Use a hook for one that waits.',
  );
}

export function denial({ user, service }: Call, deed: string, key?: InstanceKey): AccessError {
  const places = key && [{ model: key.model, id: key.id, path: '' }];
  if (user || !service.options.auth) return new AccessError(`You may not ${deed}.`, { places });
  return new AccessError(`Sign in to ${deed}.`, { status: 401, places });
}

export function assertWritable({ service }: Call): void {
  if (service.options.readOnly) throw new AccessError('This server is read-only.');
}

type StageRuleName = (typeof STAGE_RULE_NAMES)[number];

/** Whether a rule about the whole stage allows the caller. */
export function passesStageRule({ service, user }: Call, name: StageRuleName): boolean {
  const rule = accessOf(service)[name];
  if (rule === 'readable') return true;
  return typeof rule === 'function' ? verdict(rule({ user })) : holds(rule, user);
}

/** Whether sync clients get what they may read, and not the whole stage. */
export function syncsByRights(service: Service): boolean {
  return accessOf(service).sync === 'readable';
}

/** Whether `access.sync` gives the caller the whole stage, whatever the read rules say. */
export function syncsWhole(call: Call): boolean {
  return !syncsByRights(call.service) && passesStageRule(call, 'sync');
}

export function assertStageRule(call: Call, name: 'sync' | 'prune' | 'erase'): void {
  const deed = name === 'erase' ? 'erase from' : name;
  if (!passesStageRule(call, name)) throw denial(call, `${deed} this stage`);
}

/** What one caller may do with one model. */
export class Permit {
  readonly call: Call;
  readonly model: Served;
  readonly owner: string | undefined;
  readonly hidden: ReadonlySet<string>;
  /** The hidden and the read-only fields. */
  readonly locked: ReadonlySet<string>;
  readonly #rules: ModelAccess;
  readonly #scopes = new Map<string, Scope>();

  constructor(call: Call, model: Served) {
    this.call = call;
    this.model = model;
    this.#rules = rulesOf(call.service, model);
    this.owner = this.#rules.owner;
    this.hidden = fieldsIn(model, this.#rules.hidden, call.user);
    this.locked = new Set([...this.hidden, ...fieldsIn(model, this.#rules.readOnly, call.user)]);
  }

  /** The instances on which the caller may do this. */
  scope(action: Action, cause?: InstanceKey): Scope {
    const key = cause ? `${action}\0${keyOf(cause)}` : action;
    const scope = this.#scopes.get(key) ?? this.#resolve(action, cause);
    this.#scopes.set(key, scope);
    return scope;
  }

  /** Whether the action could be allowed on any instance. */
  couldAllow(action: Action): boolean {
    return this.scope(action) !== 'none';
  }

  /** Whether a verdict holds for as long as the instances that it read stay as they are. */
  isGuardable(action: Action, cause?: InstanceKey): boolean {
    const scope = this.scope(action, cause);
    return typeof scope === 'string' ? scope !== 'by function' : !fearsReferrers(scope.condition);
  }

  /** `stage` is the state before the write. Only what it lacks is looked up in `draft`. */
  allows(
    action: Action,
    stage: Stage,
    oldValues: JsonObject | null,
    newValues: JsonObject | null,
    draft: Stage = stage,
    cause?: InstanceKey,
  ): boolean {
    const { user } = this.call;
    const { name: model, info } = this.model;
    const rule = this.#rule(action);
    if (typeof rule === 'function')
      return verdict(rule({ user, action, model, oldValues, newValues, stage, draft, cause }));
    const scope = this.scope(action, cause);
    if (typeof scope === 'string') return scope === 'all';
    const before = new queryKit.RowView(stage);
    const follow = draft === stage ? before.follow : layered(before, new queryKit.RowView(draft));
    const matches = queryKit.matcher(scope.condition, follow);
    // A ref that `onDelete` clears may be the very one on which the condition rests.
    const sides = cause && isWhere(rule) ? [oldValues] : new Set([oldValues, newValues]);
    return [...sides].every((values) => values === null || matches(rowOf(info, values)));
  }

  mayRead(stage: Stage, values: JsonObject): boolean {
    return this.allows('read', stage, values, values);
  }

  denial(action: Action, key?: InstanceKey): AccessError {
    return denial(this.call, `${action} this ${this.model.name}`, key);
  }

  visible(values: JsonObject): JsonObject {
    if (this.hidden.size === 0) return values;
    return Object.fromEntries(Object.entries(values).filter(([name]) => !this.hidden.has(name)));
  }

  #rule(action: Action): Rule | undefined {
    return this.#rules[action] ?? (action === 'read' ? undefined : this.#rules.write);
  }

  #resolve(action: Action, cause: InstanceKey | undefined): Scope {
    const { user } = this.call;
    const rule = this.#rule(action);
    if (typeof rule === 'function') return 'by function';
    if (isWhere(rule)) return scopeOf(this.model, rule, user, cause);
    if (!holds(rule, user)) return 'none';
    if (rule !== 'owner' || user?.admin === true) return 'all';
    return ownedBy(this.model, this.owner as string, user as User);
  }
}
