import { type JsonObject, type Stage, StageError } from '@stagekit/core';
import { settingsOf } from '../options.js';
import type { Call, Served, Service } from '../service.js';
import { AccessError } from '../wire/problem.js';
import type { User } from './auth.js';

/** What a client may do to an instance. */
export type Action = 'read' | 'create' | 'update' | 'delete';

/** What a rule judges. Values are in JSON form, and for a read both are the current ones. */
export interface RuleContext {
  readonly user: User | null;
  readonly action: Action;
  readonly model: string;
  /** `null` for a create. */
  readonly oldValues: JsonObject | null;
  /** `null` for a delete. */
  readonly newValues: JsonObject | null;
  /** For looking up other instances, as they were before the write. */
  readonly stage: Stage;
  /** As `stage`, but it may hold the client's edits, so it is no proof of anyone's rights. */
  readonly draft: Stage;
}

/** Anyone, any user, the owner or an admin, admins alone, or a synchronous test. */
export type Rule = 'guest' | 'auth' | 'owner' | 'admin' | ((context: RuleContext) => boolean);

/** A rule about the whole stage. */
export type StageRule =
  'guest' | 'auth' | 'admin' | ((context: { readonly user: User | null }) => boolean);

type FieldNames = readonly string[] | ((user: User | null) => readonly string[]);

/** The rules of one model. */
export interface ModelAccess extends Readonly<Partial<Record<Action, Rule>>> {
  /** The rule for whichever of create, update and delete has none. */
  readonly write?: Rule;
  /** The string or ref field that holds the owner's user id, or `'id'`. */
  readonly owner?: string;
  /** Fields that REST treats as absent, and that no client may write. */
  readonly hidden?: FieldNames;
  /** Fields that no client may write. */
  readonly readOnly?: FieldNames;
}

/** Who may do what. */
export interface Access {
  /** By the model's stored name. `'*'` stands for each model that is not listed. */
  readonly models?: Readonly<Record<string, ModelAccess>>;
  /** Who may read the whole stage and its history, hidden fields included, with `http`. */
  readonly sync?: StageRule;
  /** Who may drop history. */
  readonly prune?: StageRule;
  /** Whose sync commits keep their own timestamps, as restoring a backup needs. By default nobody's. */
  readonly timestamps?: StageRule;
}

const RULE_NAMES = ['read', 'create', 'update', 'delete', 'write'] as const;
const STAGE_RULE_NAMES = ['sync', 'prune', 'timestamps'] as const;
const OWNER_KINDS = ['string', 'ref', 'enum', 'custom'];
const OPEN: Access = {
  models: { '*': { read: 'guest', write: 'guest' } },
  sync: 'guest',
  prune: 'guest',
};

function accessOf({ options }: Service): Access {
  return options.access ?? (options.auth ? {} : OPEN);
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
  for (const name of STAGE_RULE_NAMES)
    assertKnown(`access.${name}`, named([access[name]]), ['guest', 'auth', 'admin']);
  const { models = {} } = access;
  const listed = settingsOf('access.models', models, [...service.models.keys(), '*']);
  for (const [name, rules] of Object.entries(listed))
    settingsOf(`The access of ${name}`, rules, [...RULE_NAMES, 'owner', 'hidden', 'readOnly']);
  for (const model of service.models.values()) {
    const rules = rulesOf(service, model);
    const where = `The access of ${model.name}`;
    const roles = named(RULE_NAMES.map((name) => rules[name]));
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

export function denial({ user, service }: Call, deed: string): AccessError {
  if (user || !service.options.auth) return new AccessError(`You may not ${deed}.`);
  return new AccessError(`Sign in to ${deed}.`, { status: 401 });
}

export function assertWritable({ service }: Call): void {
  if (service.options.readOnly) throw new AccessError('This server is read-only.');
}

type StageRuleName = (typeof STAGE_RULE_NAMES)[number];

/** Whether a rule about the whole stage allows the caller. */
export function passesStageRule({ service, user }: Call, name: StageRuleName): boolean {
  const rule = accessOf(service)[name];
  return typeof rule === 'function' ? verdict(rule({ user })) : holds(rule, user);
}

export function assertStageRule(call: Call, name: 'sync' | 'prune'): void {
  if (!passesStageRule(call, name)) throw denial(call, `${name} this stage`);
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

  constructor(call: Call, model: Served) {
    this.call = call;
    this.model = model;
    this.#rules = rulesOf(call.service, model);
    this.owner = this.#rules.owner;
    this.hidden = fieldsIn(model, this.#rules.hidden, call.user);
    this.locked = new Set([...this.hidden, ...fieldsIn(model, this.#rules.readOnly, call.user)]);
  }

  /** Whether the action could be allowed on any instance. */
  couldAllow(action: Action): boolean {
    const rule = this.#rule(action);
    return typeof rule === 'function' || holds(rule, this.call.user);
  }

  /** Whether the answer is the same for every instance. */
  isBlanket(action: Action): boolean {
    const rule = this.#rule(action);
    return typeof rule !== 'function' && (rule !== 'owner' || this.call.user?.admin === true);
  }

  allows(
    action: Action,
    stage: Stage,
    oldValues: JsonObject | null,
    newValues: JsonObject | null,
    draft: Stage = stage,
  ): boolean {
    const { user } = this.call;
    const model = this.model.name;
    const rule = this.#rule(action);
    if (typeof rule === 'function')
      return verdict(rule({ user, action, model, oldValues, newValues, stage, draft }));
    if (!holds(rule, user)) return false;
    const owns = (values: JsonObject | null): boolean =>
      values === null || values[this.owner as string] === user?.id;
    return this.isBlanket(action) || (owns(oldValues) && owns(newValues));
  }

  mayRead(stage: Stage, values: JsonObject): boolean {
    return this.allows('read', stage, values, values);
  }

  /** Whether no instance and no field of any model is kept from the caller. */
  seesEverything(): boolean {
    return [...this.call.service.models.values()].every((model) => {
      const permit = new Permit(this.call, model);
      return permit.couldAllow('read') && permit.isBlanket('read') && permit.hidden.size === 0;
    });
  }

  denial(action: Action): AccessError {
    return denial(this.call, `${action} this ${this.model.name}`);
  }

  visible(values: JsonObject): JsonObject {
    if (this.hidden.size === 0) return values;
    return Object.fromEntries(Object.entries(values).filter(([name]) => !this.hidden.has(name)));
  }

  #rule(action: Action): Rule | undefined {
    return ruleIn(this.#rules, action);
  }
}

function ruleIn(rules: ModelAccess, action: Action): Rule | undefined {
  return rules[action] ?? (action === 'read' ? undefined : rules.write);
}

export function hasFunctionRule(service: Service, model: Served, action: Action): boolean {
  return typeof ruleIn(rulesOf(service, model), action) === 'function';
}
