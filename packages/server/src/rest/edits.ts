import {
  fromStored,
  type InstanceKey,
  IntegrityError,
  type JsonObject,
  type Stage,
  toRecord,
  ValidationError,
} from '@stagekit/core';
import type { Permit } from '../guards/access.js';
import { Refusal } from '../problems.js';
import { valuesOf } from '../service.js';
import { LAST_ORDER, NO_CHANGES, withoutServerMade } from '../write.js';
import { assertTargets, valuesFrom } from './input.js';
import { assertPreconditions } from './preconditions.js';

export function notFound({ model }: Permit, id: string): Refusal {
  return new Refusal(404, `There is no ${model.name} ${JSON.stringify(id)}.`);
}

/** What the caller may neither change nor read is, to them, not there. */
function refusal(
  permit: Permit,
  draft: Stage,
  action: 'update' | 'delete',
  old: JsonObject,
): Error {
  return permit.mayRead(draft, old) ? permit.denial(action) : notFound(permit, old.id as string);
}

export function create(permit: Permit, draft: Stage, body: JsonObject): InstanceKey {
  const { model, owner, call } = permit;
  if (body.id === '.' || body.id === '..') {
    const message = 'cannot be . or .., which a URL drops from its path';
    throw new ValidationError(model.name, [{ path: 'id', message }]);
  }
  const isClaimed = call.user && owner && !permit.hidden.has(owner);
  const given = isClaimed ? { [owner]: call.user?.id as string, ...body } : body;
  const claim = call.user && owner && !isClaimed ? { [owner]: call.user.id } : {};
  const wanted = [...model.fields.keys()].filter((name) => !Object.hasOwn(claim, name));
  const values = { ...withoutServerMade(permit, valuesFrom(permit, given, wanted)), ...claim };
  const record = toRecord(fromStored(model.modelClass, given.id as string | undefined, values));
  const newValues = { id: record.id, ...record.values };
  if (draft.get(model.modelClass, record.id)) {
    if (!permit.allows('create', draft, null, newValues)) throw permit.denial('create');
    throw new IntegrityError(`${model.name} ${JSON.stringify(record.id)} exists. Use another id.`, {
      places: [{ model: model.name, id: record.id, path: '' }],
    });
  }
  assertTargets(permit, draft, newValues);
  draft.apply({ ...NO_CHANGES, added: [{ ...record, order: LAST_ORDER }] });
  return record;
}

/** A PUT replaces every field that the caller may write, and creates what is missing. */
export async function put(
  permit: Permit,
  draft: Stage,
  id: string,
  body: JsonObject,
): Promise<'created' | 'updated'> {
  const { model, call, locked, owner } = permit;
  if (draft.get(model.modelClass, id)) {
    const wanted = [...model.fields.keys()].filter((name) => !locked.has(name) && name !== owner);
    await update(permit, draft, id, body, wanted);
    return 'updated';
  }
  if (!permit.couldAllow('create')) throw notFound(permit, id);
  assertSameId(permit, id, body);
  await assertPreconditions(call.request);
  create(permit, draft, { ...body, id });
  return 'created';
}

export async function update(
  permit: Permit,
  draft: Stage,
  id: string,
  body: JsonObject,
  wanted: readonly string[] = [],
): Promise<void> {
  const { model, call } = permit;
  assertSameId(permit, id, body);
  const values = valuesFrom(permit, body, wanted);
  const instance = draft.get(model.modelClass, id);
  if (!instance) throw notFound(permit, id);
  const old = valuesOf(instance);
  // A write that changes nothing leaves no status to judge, and would confirm a guess at a value.
  if (!permit.allows('update', draft, old, { ...old, ...values }))
    throw refusal(permit, draft, 'update', old);
  await assertPreconditions(call.request, permit.visible(old));
  assertTargets(permit, draft, values);
  const changes = Object.entries(values).map(([name, newValue]) => [
    name,
    { oldValue: old[name], newValue },
  ]);
  const fields = Object.fromEntries(changes);
  draft.apply({ ...NO_CHANGES, updated: [{ model: model.name, id, fields }] });
}

export async function remove(permit: Permit, draft: Stage, id: string): Promise<undefined> {
  const instance = draft.get(permit.model.modelClass, id);
  if (!instance) throw notFound(permit, id);
  const old = valuesOf(instance);
  if (!permit.allows('delete', draft, old, null)) throw refusal(permit, draft, 'delete', old);
  await assertPreconditions(permit.call.request, permit.visible(old));
  draft.remove(instance);
}

function assertSameId({ model }: Permit, id: string, body: JsonObject): void {
  if (body.id === undefined || body.id === id) return;
  throw new ValidationError(model.name, [
    { path: 'id', message: 'differs from the id in the URL' },
  ]);
}
