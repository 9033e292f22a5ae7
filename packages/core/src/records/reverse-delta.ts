import type { Json, JsonObject } from '../schema/json.js';
import type { ModelChanges, ValueChange } from './change-set.js';
import { applyPatch, type Patch, patchBetween } from './value-patch.js';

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
  /** The ids that the commit erased. Nothing undoes that, and no earlier entry has them. */
  readonly erased?: readonly string[];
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
  for (const { model, added, updated, removed, erased } of deltas) {
    const ids = touched.get(model) ?? new Set();
    touched.set(model, ids);
    for (const id of added) ids.add(id);
    for (const [id] of updated) ids.add(id);
    for (const [id] of removed) ids.add(id);
    if (erased) for (const id of erased) ids.add(id);
  }
  return touched;
}
