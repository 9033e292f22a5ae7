import type { ChangeSet, InstanceRecord, Stage } from '@stagekit/core';
import { Permit } from '../guards/access.js';
import type { Call } from '../service.js';
import { withoutServerMade } from '../write.js';

/**
 * A client's changes as the server takes them, to be applied to `draft`. `sent` is left as it is,
 * so the two can be compared. What is not a change set is passed on, for `apply` to refuse.
 */
export async function amend(call: Call, _draft: Stage, sent: ChangeSet): Promise<ChangeSet> {
  if (!Array.isArray(sent?.added)) return sent;
  const permits = new Map<string, Permit>();
  for (const [name, model] of call.service.models) permits.set(name, new Permit(call, model));
  const added = sent.added.map((record: InstanceRecord) => {
    const permit = permits.get(record?.model);
    if (!permit || !record.values) return record;
    return { ...record, values: withoutServerMade(permit, record.values) };
  });
  return { ...sent, added };
}
