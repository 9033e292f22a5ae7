import type { ChangeSet, InstanceRecord, InstanceUpdate, JsonObject, Stage } from '@stagekit/core';
import { type Permit, passesStageRule } from '../guards/access.js';
import { Sight } from '../guards/sight.js';
import { findReturns, withHidden } from '../returns.js';
import type { Call } from '../service.js';
import { LAST_ORDER, orderLast, withoutServerMade } from '../write.js';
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
  const { sight, holdsPart, takesSteps } = client;
  const permits = sight ?? new Sight(call);
  const isTrusted = passesStageRule(call, 'timestamps');
  const isStamped = (permit: Permit): boolean =>
    !isTrusted && permit.model.description.timestamps === true;
  /** Such a client does not know the highest order, so only an instance that is back has a place. */
  const claimsPlace = ({ order }: InstanceRecord): boolean => holdsPart && order < LAST_ORDER;
  const now = new Date();

  const guarded = sent.added.filter((record) => {
    const permit = permits.permit(record.model);
    return isStamped(permit) || permit.locked.size > 0 || claimsPlace(record);
  });
  const returns = await findReturns(call.service, permits, draft, guarded, sight);
  const amended = new Map<InstanceRecord, InstanceRecord>();
  for (const record of guarded) {
    const permit = permits.permit(record.model);
    const former = returns.get(record);
    let { values, order } = record;
    if (!former) values = withoutServerMade(permit, sight ? claimed(permit, values) : values);
    else if (sight) values = withHidden(permit, record, former).values;
    if (claimsPlace(record) && order !== former?.order) order = orderLast(order);
    const leeway = takesSteps ? 0 : AGREEMENT_MS;
    const stamps = isStamped(permit) && stampsOf(values, former?.values, now, leeway);
    amended.set(record, { ...record, order, values: { ...values, ...stamps } });
  }
  return {
    ...sent,
    added: sent.added.map((record) => amended.get(record) ?? record),
    updated: sent.updated.map((one) =>
      isStamped(permits.permit(one.model)) ? unstamped(one) : one,
    ),
  };
}

/** The visible values of a new instance, and its owner if the client cannot give that. */
function claimed(permit: Permit, values: JsonObject): JsonObject {
  const { owner = '', hidden, call } = permit;
  return {
    ...permit.visible(values),
    ...(call.user && hidden.has(owner) && { [owner]: call.user.id }),
  };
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
