import {
  type ChangeSet,
  type Commit,
  type Instance,
  type InstanceKey,
  type InstanceUpdate,
  type JsonObject,
  backRepoKit as kit,
  type Stage,
  StageError,
  type TransactionOptions,
  ValidationError,
} from '@stagekit/core';
import { assertWritable, type Permit, syncsWhole } from './guards/access.js';
import { causesOf } from './guards/causes.js';
import { Sight } from './guards/sight.js';
import { HOOK_NAMES, hooksOf, type Write } from './hooks.js';
import { isPassing, placed, quotesStorage } from './problems.js';
import { hasReturned } from './returns.js';
import { type Call, type Service, valuesOf } from './service.js';
import { AccessError } from './wire/problem.js';

/** What a client's write came to. */
export interface Outcome {
  /** `undefined` when nothing changed. */
  readonly commit: Commit | undefined;
  /** What was stored, with the edits of hooks. */
  readonly changes: ChangeSet;
  /** The values of `subject`, as they were stored. */
  readonly values: JsonObject | null;
}

export const NO_CHANGES: ChangeSet = { added: [], updated: [], removed: [] };

/** `apply` moves an order that is past the end to just after the last instance. */
export const LAST_ORDER = 2 ** 49;

/** An order past the end, which keeps its place among others that are put there. */
export const orderLast = (order: number): number => LAST_ORDER + Math.max(order, 0);

/**
 * The one path of every client's write. `edit` stages it on a draft and may name the instance that
 * it is about. Rules and hooks then go by the draft's status, so they also see what it cascaded to.
 */
export async function write(
  call: Call,
  edit: (draft: Stage) => InstanceKey | undefined | Promise<InstanceKey | undefined>,
  options: TransactionOptions = {},
): Promise<Outcome> {
  const { service, user } = call;
  assertWritable(call);
  const sight = new Sight(call);
  let outcome: Outcome = { commit: undefined, changes: NO_CHANGES, values: null };
  let afterwards: (() => unknown)[] = [];
  const handler = async (draft: Stage): Promise<void> => {
    // Rules look at the state before the edit, so that a write cannot grant its own permission.
    const before = draft.fork();
    let subject: InstanceKey | undefined;
    let writes: Write[];
    let isGuardable: boolean;
    try {
      subject = await edit(draft);
      writes = writesOn(call, draft);
      isGuardable = authorize(sight, before, draft, writes);
    } finally {
      await before.close();
    }
    // A verdict must not outlive what it read, and the app's own code may have read anything.
    const isHooked = writes.some((one) => hooksOf(service, one.model)[HOOK_NAMES[one.action][0]]);
    kit.guardReads(draft, isGuardable && !isHooked ? 'instances' : 'all');
    for (const one of writes) await runBefore(service, draft, one);
    const values = subject ? valuesAt(service, draft, subject) : null;
    outcome = { commit: undefined, changes: NO_CHANGES, values };
    draft.afterCommit((commit) => {
      const changes = storedChanges(service, draft, commit);
      const stored = storedValues(service, draft, changes);
      outcome = { commit, changes, values: subject ? stored(subject) : null };
      afterwards = writes.flatMap((one) => {
        const hooks = hooksOf(service, one.model);
        const hook = hooks[HOOK_NAMES[one.action][1]];
        const done = hook && { ...one, newValues: stored(one) };
        return done ? () => hook.call(hooks, { ...done, commit }) : [];
      });
    });
  };
  await service.transaction(handler, { ...options, author: user?.id ?? options.author });
  for (const run of afterwards) await Promise.resolve().then(run).catch(service.report);
  return outcome;
}

/** Refuses an edit as the rules would in `write`, and stores nothing. No hook runs. */
export async function judge(call: Call, edit: (draft: Stage) => Promise<unknown>): Promise<void> {
  const allowed = Symbol();
  const handler = async (draft: Stage): Promise<never> => {
    const before = draft.fork();
    try {
      await edit(draft);
      authorize(new Sight(call), before, draft, writesOn(call, draft));
    } finally {
      await before.close();
    }
    throw allowed;
  };
  await call.service.transaction(handler, {}).catch((error: unknown) => {
    if (error !== allowed) throw error;
  });
}

function instanceAt(service: Service, draft: Stage, key: InstanceKey): Instance | undefined {
  return draft.get(service.model(key.model).modelClass, key.id);
}

function valuesAt(service: Service, draft: Stage, key: InstanceKey): JsonObject | null {
  const instance = instanceAt(service, draft, key);
  return instance ? valuesOf(instance) : null;
}

export function sideOf({ fields }: InstanceUpdate, side: 'oldValue' | 'newValue'): JsonObject {
  return Object.fromEntries(Object.entries(fields).map(([name, change]) => [name, change[side]]));
}

function writesOn({ service, user, request }: Call, draft: Stage): Write[] {
  const { added, updated, removed } = draft.status();
  const writes: Write[] = [];
  const note = (action: Write['action'], key: InstanceKey, old: JsonObject | null): void => {
    const { model, id } = key;
    const newValues = valuesAt(service, draft, key);
    const oldValues = old && Object.freeze({ id, ...newValues, ...old });
    writes.push({ user, request, action, model, id, oldValues, newValues });
  };
  for (const record of added) note('create', record, null);
  for (const update of updated) note('update', update, sideOf(update, 'oldValue'));
  for (const record of removed) note('delete', record, record.values);
  return writes;
}

/** Refuses what the rules do not allow, and says whether guarding the instances read keeps that true. */
function authorize(sight: Sight, before: Stage, draft: Stage, writes: readonly Write[]): boolean {
  const causes = causesOf(sight.call.service, writes);
  const isReadable = ({ model, oldValues }: Write): boolean =>
    syncsWhole(sight.call) || sight.permit(model).mayRead(before, oldValues as JsonObject);
  let isGuardable = true;
  for (const one of writes) {
    const { model, id, action, oldValues, newValues } = one;
    const permit = sight.permit(model);
    let removal = causes.get(one);
    const cause = removal && Object.freeze({ model: removal.model, id: removal.id });
    try {
      if (!permit.allows(action, before, oldValues, newValues, draft, cause))
        throw permit.denial(action, one);
      if (newValues && !hasReturned(draft, { model, id }))
        assertUnlocked(permit, id, oldValues, newValues);
    } catch (error) {
      if (!removal || !(error instanceof AccessError) || isReadable(one)) throw error;
      // The caller is not to learn what kind of instance stood in the way.
      while (causes.has(removal)) removal = causes.get(removal) as Write;
      throw sight.permit(removal.model).denial('delete', removal);
    }
    isGuardable &&= permit.isGuardable(action, cause);
  }
  return isGuardable;
}

function assertUnlocked(
  permit: Permit,
  id: string,
  oldValues: JsonObject | null,
  newValues: JsonObject,
): void {
  for (const name of permit.locked) {
    const value = newValues[name];
    if (!oldValues && isServerMade(permit, name)) continue;
    if (!oldValues && name === permit.owner && value === permit.call.user?.id) continue;
    const allowed = oldValues ? oldValues[name] : (permit.model.fields.get(name)?.default ?? null);
    if (JSON.stringify(value) === JSON.stringify(allowed)) continue;
    throw permit.hidden.has(name)
      ? hiddenRefusal(permit, id)
      : lockRefusal(permit, `The field ${name}`, id, name);
  }
}

function lockRefusal({ model }: Permit, what: string, id: string, path = ''): AccessError {
  const places = [{ model: model.name, id, path }];
  return new AccessError(`${what} of ${model.name} is read-only. Leave it as it is.`, { places });
}

/** The refusal of a write to a hidden field, which it does not name. */
export function hiddenRefusal(permit: Permit, id: string): AccessError {
  return lockRefusal(permit, 'A hidden field', id);
}

/** A default that a function makes cannot be checked, so for a locked field it is made here. */
function isServerMade({ model, locked }: Permit, name: string): boolean {
  const field = model.fields.get(name);
  const isMade = field?.hasDefault && field.default === undefined;
  return locked.has(name) && Boolean(isMade);
}

/** A new instance's values without those that the server makes. */
export function withoutServerMade(permit: Permit, values: JsonObject): JsonObject {
  if (permit.locked.size === 0) return values;
  return Object.fromEntries(Object.entries(values).filter(([name]) => !isServerMade(permit, name)));
}

async function runBefore(service: Service, draft: Stage, one: Write): Promise<void> {
  const hooks = hooksOf(service, one.model);
  const hook = hooks[HOOK_NAMES[one.action][0]];
  if (!hook) return;
  const instance = instanceAt(service, draft, one) as Instance;
  // An earlier hook may have removed it.
  if (!instance && one.action !== 'delete') return;
  try {
    await hook.call(hooks, { ...one, draft, instance });
  } catch (error) {
    const isVeto = error instanceof StageError && !isPassing(error) && !quotesStorage(error);
    if (!isVeto || error.places.length > 0) throw error;
    const issues = error instanceof ValidationError ? error.issues : [{ path: '' }];
    throw placed(
      error,
      issues.map(({ path }) => ({ model: one.model, id: one.id, path })),
    );
  }
}

/** A commit sets `updatedAt` in what it stores, and not on the draft. */
function storedChanges(service: Service, draft: Stage, { time }: Commit): ChangeSet {
  const changes = draft.status();
  const updated = changes.updated.map((update) => {
    const { timestamps } = service.model(update.model).description;
    if (!timestamps || update.fields.updatedAt) return update;
    const oldValue = valuesAt(service, draft, update)?.updatedAt ?? null;
    const updatedAt = { oldValue, newValue: time.toISOString() };
    return { ...update, fields: { ...update.fields, updatedAt } };
  });
  return { ...changes, updated };
}

function storedValues(
  service: Service,
  draft: Stage,
  { updated }: ChangeSet,
): (key: InstanceKey) => JsonObject | null {
  const updates = new Map(updated.map((update) => [`${update.model}\0${update.id}`, update]));
  return (key) => {
    const values = valuesAt(service, draft, key);
    const update = updates.get(`${key.model}\0${key.id}`);
    return update ? Object.freeze({ ...values, ...sideOf(update, 'newValue') }) : values;
  };
}
