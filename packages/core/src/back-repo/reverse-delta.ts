import {
  type ChangeSet,
  type InstanceRecord,
  type InstanceUpdate,
  updateBetween,
  type ValueChange,
} from '../changes/change-set.js';
import { applyPatch, type Patch, patchBetween } from '../changes/value-patch.js';
import { StageError } from '../errors.js';
import type { ModelDescription } from '../fields/description.js';
import { type Json, type JsonObject, mapValues } from '../json.js';
import type { Base, Row } from './back-repo.js';

/**
 * What an instance held before a commit: the values that changed, and its order if that did.
 * `previous` is the revision that last touched it before, for back repos that chain their log.
 */
export type Earlier = [id: string, values: JsonObject, order: number | null, previous: number];

/** By field, the way back from the new value of one instance to the old. */
export type Rewinds = [id: string, fields: Readonly<Record<string, Rewind>>];

/** A patch as it is stored, or a function for one that was written under earlier models. */
export type Rewind = Patch | ((later: Json) => Json);

/** The value that came before `later`. */
export function rewound(later: Json, rewind: Rewind): Json {
  return typeof rewind === 'function' ? rewind(later) : applyPatch(later, rewind);
}

/** What it takes to undo one commit on one model. New values are found in later revisions. */
export interface ReverseDelta {
  readonly model: string;
  readonly added: string[];
  readonly updated: Earlier[];
  readonly removed: Earlier[];
  /** The large values that `updated` leaves out. */
  readonly rewinds?: Rewinds[];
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

/** The log entry for one model's changes. `previous` gives the last revision of each id. */
export function reverseDelta(
  model: string,
  { added, updated, removed }: ModelChanges,
  previous?: ReadonlyMap<string, number>,
): ReverseDelta {
  return {
    model,
    added: added.map(({ id }) => id),
    updated: updated.map(({ id, fields, order }) => {
      const values: Record<string, Json> = {};
      for (const name in fields) values[name] = fields[name]?.oldValue as Json;
      return [id, values, order?.oldValue ?? null, previous?.get(id) ?? 0];
    }),
    removed: removed.map(({ id, values, order }) => [id, values, order, previous?.get(id) ?? 0]),
  };
}

/** As `reverseDelta`, but a small edit of a large value takes little room. */
export function packedDelta(
  model: string,
  changes: ModelChanges,
  previous?: ReadonlyMap<string, number>,
): ReverseDelta {
  const delta = reverseDelta(model, changes, previous);
  let rewinds: Rewinds[] | undefined;
  changes.updated.forEach(({ id, fields }, at) => {
    let patches: Record<string, Patch> | undefined;
    for (const name in fields) {
      const { oldValue, newValue } = fields[name] as ValueChange;
      const patch = patchBetween(newValue, oldValue);
      if (!patch) continue;
      const earlier = delta.updated[at] as Earlier;
      const { [name]: _, ...others } = earlier[1];
      earlier[1] = others;
      patches = { ...patches, [name]: patch };
    }
    if (!patches) return;
    rewinds ??= [];
    rewinds.push([id, patches]);
  });
  return rewinds ? { ...delta, rewinds } : delta;
}

/** The ids that these deltas mention, by model name. */
export function touchedIds(deltas: readonly ReverseDelta[]): Map<string, Set<string>> {
  const touched = new Map<string, Set<string>>();
  for (const { model, added, updated, removed } of deltas) {
    const ids = touched.get(model) ?? new Set();
    touched.set(model, ids);
    for (const id of added) ids.add(id);
    for (const [id] of updated) ids.add(id);
    for (const [id] of removed) ids.add(id);
  }
  return touched;
}

/** A row as a record, with its values under their names. */
export function recordOfRow({ name, fields }: ModelDescription, row: Row): InstanceRecord {
  const values: Record<string, Json> = {};
  let at = 2;
  for (const field of fields) values[field.name] = row[at++] as Json;
  return { model: name, id: row[0], order: row[1], values };
}

/** A record as a row. */
export function rowOfRecord({ fields }: ModelDescription, record: InstanceRecord): Row {
  const row = new Array(fields.length + 2) as Row;
  row[0] = record.id;
  row[1] = record.order;
  let at = 2;
  for (const field of fields) row[at++] = record.values[field.name] as Json;
  return row;
}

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
  return netChange(span, later, latest, new Map());
}

/** As `changesOfSpan`, but an instance that took a removed one's id is removed and added. */
export function newsOfSpan(
  span: readonly ReverseDelta[],
  later: readonly ReverseDelta[],
  latest: Iterable<InstanceRecord>,
): ChangeSet {
  const removals = span.map((delta) => ({ ...delta, added: [], updated: [] }));
  return netChange(span, later, latest, touchedIds(removals));
}

function netChange(
  span: readonly ReverseDelta[],
  later: readonly ReverseDelta[],
  latest: Iterable<InstanceRecord>,
  replaceable: ReadonlyMap<string, ReadonlySet<string>>,
): ChangeSet {
  const touched = touchedIds(span);
  const after: Records = new Map([...touched.keys()].map((model) => [model, new Map()]));
  for (const record of latest) after.get(record.model)?.set(record.id, record);
  rewind(after, later);
  const before: Records = new Map([...after].map(([model, records]) => [model, new Map(records)]));
  rewind(before, span);

  const changes: ModelChanges = { added: [], updated: [], removed: [] };
  for (const [model, ids] of touched) {
    for (const id of ids) {
      const from = before.get(model)?.get(id);
      const to = after.get(model)?.get(id);
      if (from && to && !replaceable.get(model)?.has(id)) {
        const update = updateBetween(to, from, to);
        if (update) changes.updated.push(update);
        continue;
      }
      if (to) changes.added.push(to);
      if (from) changes.removed.push(from);
    }
  }
  changes.added.sort((a, b) => a.order - b.order);
  return changes;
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

/** How far a back repo's history reaches. */
export interface HistoryBounds {
  readonly revision: number;
  /** The oldest revision whose state has not been pruned. */
  readonly horizon: number;
  /** The revision made by the last explicit migration, or 0. */
  readonly barrier: number;
}

/** Whether a span is still kept. It throws for one that does not exist or cannot be crossed. */
export function isSpanKept(from: number, to: number, bounds: HistoryBounds): boolean {
  for (const revision of [from, to]) {
    if (Number.isInteger(revision) && revision >= 0 && revision <= bounds.revision) continue;
    const message = `There is no revision ${revision}. The latest is ${bounds.revision}.`;
    throw new StageError('HISTORY', message);
  }
  if (from > to) {
    throw new StageError('HISTORY', `Revision ${from} is after ${to}. Give the older one first.`);
  }
  if (from < bounds.horizon) return false;
  if (from >= bounds.barrier) return true;
  throw new StageError(
    'HISTORY',
    `Revision ${from} cannot be read with today's models, because a migration rewrote the data ` +
      `at revision ${bounds.barrier}. Use that revision or a later one.`,
  );
}

/** Why `since` has no news for a base, if it has none. `stored` is the mark of its revision. */
export function whyNoNews(
  base: Base,
  stored: string | undefined,
  bounds: HistoryBounds,
): 'lost' | 'pruned' | undefined {
  if (base.revision > bounds.revision) return 'lost';
  if (base.revision < Math.max(bounds.horizon, bounds.barrier)) return 'pruned';
  if (base.mark === undefined || base.mark === stored) return undefined;
  return stored === undefined ? 'pruned' : 'lost';
}

/** Whether a base is the latest commit. One without a mark is known by its revision alone. */
export function isLatest(base: Base, latest: Base): boolean {
  return base.revision === latest.revision && (base.mark ?? latest.mark) === latest.mark;
}

/** The highest order that any instance has had, once these changes are stored. */
export function lastOrderAfter(before: number, { added, updated }: ChangeSet): number {
  let last = before;
  for (const { order } of added) if (order > last) last = order;
  for (const { order } of updated) if (order && order.newValue > last) last = order.newValue;
  return last;
}
