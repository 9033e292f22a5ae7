import type { ChangeSet, InstanceRecord, InstanceUpdate, JsonObject, Stage } from '@stagekit/core';
import { Permit, passesStageRule } from '../guards/access.js';
import { Refusal } from '../problems.js';
import { findReturns } from '../returns.js';
import type { Call } from '../service.js';
import { withoutServerMade } from '../write.js';
import type { Client } from './clients.js';

/**
 * A client without `wire` takes a corrected `createdAt` for another writer's edit, which stands in
 * the way of undoing the add. So its time stands where the server's clock bears it out this closely.
 */
const AGREEMENT_MS = 10_000;

/**
 * A client's changes as the server takes them, to be applied to `draft`: with the server's own
 * timestamps, and without the defaults that it makes itself. `sent` is left as it is, so the two
 * can be compared.
 */
export async function amend(
  call: Call,
  draft: Stage,
  sent: ChangeSet,
  client: Client,
): Promise<ChangeSet> {
  assertKnownModels(call, sent);
  const permits = new Map<string, Permit>();
  for (const [name, model] of call.service.models) permits.set(name, new Permit(call, model));
  const isTrusted = passesStageRule(call, 'timestamps');
  const isStamped = (permit: Permit | undefined): boolean =>
    !isTrusted && permit?.model.description.timestamps === true;
  const now = new Date();

  const guarded = sent.added.filter((record) => {
    const permit = permits.get(record.model);
    return permit && (isStamped(permit) || permit.locked.size > 0);
  });
  const returns = await findReturns(call.service, permits, draft, guarded);
  const amended = new Map<InstanceRecord, InstanceRecord>();
  for (const record of guarded) {
    const permit = permits.get(record.model) as Permit;
    const former = returns.get(record);
    const values = former ? record.values : withoutServerMade(permit, record.values);
    const stamps =
      isStamped(permit) && stampsOf(values, former, now, client.takesSteps ? 0 : AGREEMENT_MS);
    amended.set(record, { ...record, values: { ...values, ...stamps } });
  }
  return {
    ...sent,
    added: sent.added.map((record) => amended.get(record) ?? record),
    updated: sent.updated.map((one) => (isStamped(permits.get(one.model)) ? unstamped(one) : one)),
  };
}

/** Left to `apply`, this would pass for a server whose own models do not fit its storage. */
function assertKnownModels({ service }: Call, { added, updated, removed }: ChangeSet): void {
  for (const entry of [added, updated, removed].flat()) {
    if (service.models.has(entry.model)) continue;
    throw new Refusal(409, `The server has no model ${JSON.stringify(entry.model)}.`, 'SCHEMA');
  }
}

/** The timestamps of an added instance, which had the `former` values if it is back. */
function stampsOf(
  values: JsonObject,
  former: JsonObject | undefined,
  now: Date,
  leewayMs: number,
): JsonObject {
  const stamp = (name: string): string => {
    const given = values[name];
    const stands =
      typeof given === 'string' &&
      (given === former?.[name] || Math.abs(Date.parse(given) - now.getTime()) < leewayMs);
    return stands ? given : now.toISOString();
  };
  return { createdAt: stamp('createdAt'), updatedAt: stamp('updatedAt') };
}

function unstamped(update: InstanceUpdate): InstanceUpdate {
  if (!update.fields?.createdAt && !update.fields?.updatedAt) return update;
  const { createdAt: _created, updatedAt: _updated, ...fields } = update.fields;
  return { ...update, fields };
}
