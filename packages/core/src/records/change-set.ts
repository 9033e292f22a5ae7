import { equalJson, type Json, type JsonObject, mapValues, own } from '../schema/json.js';

/** Names an instance without pointing at it. */
export interface InstanceKey {
  readonly model: string;
  readonly id: string;
}

/** A whole instance, pointer-free. `values` has every stored field, in stored form. */
export interface InstanceRecord extends InstanceKey {
  /** Its place in insertion order: any finite number, with ties settled by id. */
  readonly order: number;
  readonly values: JsonObject;
}

/** A value before and after, in stored form. */
export interface ValueChange<T = Json> {
  readonly oldValue: T;
  readonly newValue: T;
}

/** The fields of one instance that changed, and its place in the order if that did. */
export interface InstanceUpdate extends InstanceKey {
  readonly fields: Readonly<Record<string, ValueChange>>;
  readonly order?: ValueChange<number>;
}

/** The net difference between two states, as plain JSON. An instance is in at most one list. */
export interface ChangeSet {
  readonly added: readonly InstanceRecord[];
  readonly updated: readonly InstanceUpdate[];
  readonly removed: readonly InstanceRecord[];
}

/** How many instances a change set adds, updates or removes. */
export function countChanges({ added, updated, removed }: ChangeSet): number {
  return added.length + updated.length + removed.length;
}

/** The change set that undoes this one. */
export function invertChanges({ added, updated, removed }: ChangeSet): ChangeSet {
  return { added: removed, updated: updated.map(invertUpdate), removed: added };
}

/** One change set with the net effect of several consecutive ones, given oldest first. */
export function squashChanges(sets: Iterable<ChangeSet>): ChangeSet {
  const spans = new Map<string, Span>();
  const extend = ({ model, id }: InstanceKey, before?: Part, after?: Part): void => {
    const key = `${model}\0${id}`;
    const span = spans.get(key);
    if (!span) {
      spans.set(key, { model, id, before, after });
      return;
    }
    // A field that this step is first to mention held its old value from the start.
    if (span.before && span.after && before) span.before = overlay(before, span.before);
    span.after = span.after && after ? overlay(span.after, after) : after;
  };
  for (const { added, updated, removed } of sets) {
    for (const record of removed) extend(record, record, undefined);
    for (const record of added) extend(record, undefined, record);
    for (const update of updated)
      extend(update, side(update, 'oldValue'), side(update, 'newValue'));
  }

  const added: InstanceRecord[] = [];
  const updated: InstanceUpdate[] = [];
  const removed: InstanceRecord[] = [];
  for (const { model, id, before, after } of spans.values()) {
    const whole = before ?? after;
    if (before && after) {
      const update = updateBetween({ model, id }, before, after);
      if (update) updated.push(update);
    } else if (whole) {
      const record = { model, id, order: whole.order as number, values: whole.values };
      (after ? added : removed).push(record);
    }
  }
  return { added, updated, removed };
}

/** What is known of an instance at one moment: all of it, or just some fields. */
interface Part {
  readonly order?: number;
  readonly values: JsonObject;
}

interface Span extends InstanceKey {
  before: Part | undefined;
  after: Part | undefined;
}

export function updateBetween(key: InstanceKey, from: Part, to: Part): InstanceUpdate | undefined {
  const fields: Record<string, ValueChange> = {};
  let changed = false;
  for (const name of Object.keys(to.values)) {
    const oldValue = own(from.values, name) as Json;
    const newValue = to.values[name] as Json;
    if (equalJson(oldValue, newValue)) continue;
    fields[name] = { oldValue, newValue };
    changed = true;
  }
  const update = { model: key.model, id: key.id, fields };
  if (from.order === to.order) return changed ? update : undefined;
  return { ...update, order: { oldValue: from.order as number, newValue: to.order as number } };
}

function overlay(under: Part, over: Part): Part {
  return { order: over.order ?? under.order, values: { ...under.values, ...over.values } };
}

function side({ fields, order }: InstanceUpdate, which: keyof ValueChange): Part {
  return { order: order?.[which], values: mapValues(fields, (change) => change[which]) };
}

function invertUpdate({ model, id, fields, order }: InstanceUpdate): InstanceUpdate {
  return { model, id, fields: mapValues(fields, swap), ...(order && { order: swap(order) }) };
}

function swap<T>({ oldValue, newValue }: ValueChange<T>): ValueChange<T> {
  return { oldValue: newValue, newValue: oldValue };
}

/** One model's part of a change set. */
export interface ModelChanges {
  readonly added: InstanceRecord[];
  readonly updated: InstanceUpdate[];
  readonly removed: InstanceRecord[];
}

/** Splits a change set by model name. */
export function changesByModel(changes: ChangeSet): Map<string, ModelChanges> {
  const groups = new Map<string, ModelChanges>();
  const groupOf = (model: string): ModelChanges => {
    let group = groups.get(model);
    if (!group) {
      group = { added: [], updated: [], removed: [] };
      groups.set(model, group);
    }
    return group;
  };
  for (const record of changes.added) groupOf(record.model).added.push(record);
  for (const update of changes.updated) groupOf(update.model).updated.push(update);
  for (const record of changes.removed) groupOf(record.model).removed.push(record);
  return groups;
}

/** The highest order that any instance has had, once these changes are stored. */
export function lastOrderAfter(before: number, { added, updated }: ChangeSet): number {
  let last = before;
  for (const { order } of added) if (order > last) last = order;
  for (const { order } of updated) if (order && order.newValue > last) last = order.newValue;
  return last;
}
