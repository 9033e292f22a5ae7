import { type Json, mapValues } from '../schema/json.js';
import {
  type ChangeSet,
  type InstanceKey,
  type InstanceRecord,
  type ModelChanges,
  updateBetween,
} from './change-set.js';
import type { PackedChanges } from './packing.js';
import { type ReverseDelta, rewound, touchedIds } from './reverse-delta.js';

type Records = Map<string, Map<string, InstanceRecord>>;

/**
 * The net change made by the commits of `span`. `later` are all commits since, both oldest first,
 * and `latest` has today's record of each instance that `span` touches and that still exists.
 */
export function changesOfSpan(
  span: readonly ReverseDelta[],
  later: readonly ReverseDelta[],
  latest: Iterable<InstanceRecord>,
): ChangeSet {
  return netChange(span, later, latest, undefined);
}

/**
 * As `changesOfSpan`, but an instance that took a removed one's id is removed and added, and every
 * instance that the span touches is listed, even if it ends as it began. It says which were erased.
 */
export function newsOfSpan(
  span: readonly ReverseDelta[],
  later: readonly ReverseDelta[],
  latest: Iterable<InstanceRecord>,
): ChangeSet & Pick<PackedChanges, 'erased'> {
  const removals = span.map((delta) => ({ ...delta, added: [], updated: [] }));
  const changes = netChange(span, later, latest, touchedIds(removals));
  const erased = span.flatMap(({ model, erased = [] }) => erased.map((id) => ({ model, id })));
  return erased.length > 0 ? { ...changes, erased } : changes;
}

function netChange(
  span: readonly ReverseDelta[],
  later: readonly ReverseDelta[],
  latest: Iterable<InstanceRecord>,
  removals: ReadonlyMap<string, ReadonlySet<string>> | undefined,
): ChangeSet {
  const touched = touchedIds(span);
  const after: Records = new Map([...touched.keys()].map((model) => [model, new Map()]));
  for (const record of latest) after.get(record.model)?.set(record.id, record);
  rewind(after, later);
  const before: Records = new Map([...after].map(([model, records]) => [model, new Map(records)]));
  rewind(before, span);

  const erased = touchedIds(
    span.flatMap((delta) =>
      delta.erased ? { ...delta, added: [], updated: [], removed: [] } : [],
    ),
  );
  const changes: ModelChanges = { added: [], updated: [], removed: [] };
  for (const [model, ids] of touched) {
    for (const id of ids) {
      const from = before.get(model)?.get(id);
      const to = after.get(model)?.get(id);
      if (from && to && !removals?.get(model)?.has(id)) {
        const update = updateBetween(to, from, to);
        if (update || removals) changes.updated.push(update ?? { model, id, fields: {} });
        continue;
      }
      if (to) changes.added.push(to);
      if (from) changes.removed.push(from);
      else if (removals && (!to || erased.get(model)?.has(id)))
        changes.removed.push({ model, id, order: 0, values: {} });
    }
  }
  changes.added.sort((a, b) => a.order - b.order);
  return changes;
}

/** These instances as they were before some commits, which are all since then. `latest` are today's. */
export function recordsBefore(
  deltas: readonly ReverseDelta[],
  keys: readonly InstanceKey[],
  latest: Iterable<InstanceRecord>,
): InstanceRecord[] {
  const state: Records = new Map(keys.map(({ model }) => [model, new Map()]));
  for (const record of latest) state.get(record.model)?.set(record.id, record);
  rewind(state, deltas);
  return keys.flatMap(({ model, id }) => state.get(model)?.get(id) ?? []);
}

function rewind(state: Records, deltas: readonly ReverseDelta[]): void {
  for (const { model, added, updated, removed, rewinds = [] } of deltas.toReversed()) {
    const records = state.get(model);
    if (!records) continue;
    for (const id of added) records.delete(id);
    for (const [id, values, order] of updated) {
      const now = records.get(id);
      if (!now) continue;
      records.set(id, { ...now, order: order ?? now.order, values: { ...now.values, ...values } });
    }
    for (const [id, fields] of rewinds) {
      const now = records.get(id);
      if (!now) continue;
      const values = mapValues(fields, (back, name) => rewound(now.values[name] as Json, back));
      records.set(id, { ...now, values: { ...now.values, ...values } });
    }
    for (const [id, values, order] of removed) {
      records.set(id, { model, id, order: order as number, values });
    }
  }
}
