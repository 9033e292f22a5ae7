import {
  type ChangeSet,
  type InstanceRecord,
  type InstanceUpdate,
  squashChanges,
} from '../../records/change-set.js';
import { equalJson, type Json, mapValues, own } from '../../schema/json.js';
import { type Delta, placeKey } from '../../state/delta.js';
import type { Store } from '../../state/store.js';
import { byRule } from '../merging/loaded-rules.js';
import { keyOf, type Operation } from './operations.js';

// An operation has the values that it found. These move it onto others that are its user's own.

/**
 * Changes as if they had been made after operations that another tab kept first. Those may be stored
 * in an earlier commit, and the later edit of a field is then still the user's, and no conflict.
 */
export function following(
  store: Store,
  changes: ChangeSet,
  unseen: readonly Operation[],
): ChangeSet {
  if (unseen.length === 0) return changes;
  const reached = new Map<string, Json>();
  for (const update of unseen.flatMap((one) => one.changes.updated))
    for (const [name, { newValue }] of Object.entries(update.fields))
      reached.set(`${keyOf(update)}\0${name}`, newValue);
  const updated = changes.updated.map((update) => {
    const fields = mapValues(update.fields, (change, name) => {
      const type = store.models.byName.get(update.model)?.byName.get(name)?.type;
      const oldValue = reached.get(`${keyOf(update)}\0${name}`);
      // A rule joins both edits, and so do two appends to a list.
      const isJoined =
        type?.mergeRule || type?.codec.merge?.(change.oldValue, change.newValue, oldValue ?? null);
      return oldValue === undefined || isJoined ? change : { ...change, oldValue };
    });
    return { ...update, fields };
  });
  return { ...changes, updated };
}

/** What some operations come to, without the edits that a merge rule let in between them. */
export function netChanges(store: Store, operations: readonly Operation[]): ChangeSet {
  const reached = new Map<string, Json>();
  const continued = (update: InstanceUpdate): InstanceUpdate => {
    const { model, id } = update;
    const fields = { ...update.fields };
    for (const [name, { oldValue: base, newValue: ours }] of Object.entries(fields)) {
      const field = store.models.byName.get(model)?.byName.get(name);
      if (!field?.type.mergeRule) continue;
      const key = `${keyOf(update)}\0${name}`;
      const theirs = reached.get(key);
      const table = store.tableNamed(model);
      const joined =
        theirs === undefined || equalJson(base, theirs)
          ? undefined
          : byRule.join({ table, id, field, base, ours, theirs, source: 'change set' });
      const newValue = joined === undefined ? ours : joined;
      reached.set(key, newValue);
      fields[name] = { oldValue: base, newValue };
    }
    return { ...update, fields };
  };
  return squashChanges(
    operations.map(({ changes }) => ({ ...changes, updated: changes.updated.map(continued) })),
  );
}

/**
 * Gives the function that has an operation expect what was stored of the rows that were
 * sent. What a back repo made of our commit is no conflict with an edit that we have made since.
 */
export function expectingStored(
  sent: readonly Delta[],
  stored: readonly Delta[],
): (operation: Operation) => Operation {
  const sentRows = new Map(sent.map(({ table, id, row }) => [placeKey(table, id), row]));
  const byKey = new Map(
    stored.map((one) => [keyOf({ model: one.table.model.name, id: one.id }), one]),
  );
  const expecting = (record: InstanceRecord): InstanceRecord => {
    const { table, row } = byKey.get(keyOf(record)) ?? {};
    const ours = table && sentRows.get(placeKey(table, record.id));
    if (!ours || !row) return record;
    const changed = table.model.declared
      .filter(({ slot }) => row[slot] !== undefined && !equalJson(ours[slot], row[slot]))
      .filter(({ name, slot }) => equalJson(own(record.values, name), ours[slot]))
      .map(({ name, slot }) => [name, row[slot]]);
    if (changed.length === 0) return record;
    return { ...record, values: { ...record.values, ...Object.fromEntries(changed) } };
  };
  const goingOn = (update: InstanceUpdate): InstanceUpdate => {
    const { fields } = update;
    const found = mapValues(fields, ({ oldValue }) => oldValue);
    const { values } = expecting({ ...update, order: 0, values: found });
    if (values === found) return update;
    // A rule joins our edit with the amendment, and needs the value that the edit was made on.
    const { byName } = (byKey.get(keyOf(update)) as Delta).table.model;
    const moved = mapValues(fields, (change, name) =>
      byName.get(name)?.type.mergeRule ? change : { ...change, oldValue: values[name] as Json },
    );
    return { ...update, fields: moved };
  };
  return (operation) => {
    const { changes, edition } = operation;
    const [removed, updated] = [changes.removed.map(expecting), changes.updated.map(goingOn)];
    const isSame = (now: readonly object[], before: readonly object[]): boolean =>
      now.every((one, at) => one === before[at]);
    if (isSame(removed, changes.removed) && isSame(updated, changes.updated)) return operation;
    return { ...operation, changes: { ...changes, removed, updated }, edition: edition + 1 };
  };
}
