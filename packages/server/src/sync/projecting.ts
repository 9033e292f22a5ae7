import {
  type ChangeSet,
  type Instance,
  type InstanceRecord,
  backRepoKit as kit,
  type Stage,
  toRecord,
} from '@stagekit/core';
import { keysIn } from '../keys.js';
import type { Service } from '../service.js';
import type { Client } from './clients.js';
import type { Seen } from './readable/passage.js';

// Between the server's models and those of a client on earlier ones. For any other, nothing changes.

/** `apply` reads no old order, so none is looked up. */
const recordOf = (instance: Instance): InstanceRecord => ({ ...toRecord(instance), order: 0 });

/** Stored changes as a client sees them. */
export function changesFor({ projection }: Client, changes: ChangeSet): ChangeSet {
  return projection ? projection.changesDown(changes) : changes;
}

/** The steps of some news as they are sent to a client, unless it has to load again. */
export function stepsFor({ projection }: Client, news: kit.News): kit.PackedChanges[] | undefined {
  const seen = projection ? projection.newsDown(news) : news;
  return seen === 'pruned' ? undefined : seen.steps.map(kit.packChanges);
}

/** What a reader sees change, as the steps that are sent. There are none if that is nothing. */
export function seenFor(client: Client, seen: Seen): kit.PackedChanges[] {
  const { projection } = client;
  const arrived = projection
    ? seen.arrived.flatMap((record) => projection.recordDown(record) ?? [])
    : seen.arrived;
  const left = seen.left.filter(({ model }) => projection?.knows(model) ?? true);
  const { added, updated, removed } = kit.packChanges(changesFor(client, seen));
  const step = {
    added,
    updated,
    removed,
    ...(arrived[0] && { arrived }),
    ...(left[0] && { left }),
  };
  return keysIn(step).length > 0 ? [step] : [];
}

/** An instance as a client sees it. */
export function recordFor({ projection }: Client, instance: Instance): InstanceRecord | undefined {
  return projection ? projection.recordDown(recordOf(instance)) : recordOf(instance);
}

/** A client's changes with all that it does not know kept as `draft` has it. */
export function changesFrom(
  { projection }: Client,
  service: Service,
  draft: Stage,
  changes: ChangeSet,
): ChangeSet {
  const find = ({ model, field, values }: kit.Lookup): InstanceRecord[] => {
    const { modelClass } = service.model(model);
    const ids = values as string[];
    if (!field) return ids.flatMap((id) => draft.get(modelClass, id) ?? []).map(recordOf);
    // The draft's own commit sees to unique values.
    if (!field.target) return [];
    const target = service.model(field.target).modelClass;
    const referrers = ids
      .flatMap((id) => draft.get(target, id) ?? [])
      .flatMap((one) => draft.query(modelClass, { where: { [field.name]: one } }).rows);
    return [...new Set(referrers)].map(recordOf);
  };
  return projection ? projection.changesUp(changes, find).changes : changes;
}
