import { SchemaError } from '../schema/errors.js';
import type { CommitRequest } from './back-repo.js';
import type { InstanceKey } from './change-set.js';
import type { ReverseDelta } from './reverse-delta.js';

// An erased instance is in no part of any log entry but `erased`, which holds ids alone. Working back
// from the present so finds it absent at every revision, and every other instance as it was.

/** Ids by model name. */
export type IdsByModel = ReadonlyMap<string, ReadonlySet<string>>;

/** Groups keys by their model. */
export function idsByModel(keys: readonly InstanceKey[]): IdsByModel {
  const ids = new Map<string, Set<string>>();
  for (const { model, id } of keys) ids.set(model, (ids.get(model) ?? new Set<string>()).add(id));
  return ids;
}

/**
 * A log entry's deltas without some instances, or the very same list if it has none of them. `nameOf`
 * gives today's name for a model of that entry's time, unless the model has been dropped.
 */
export function withoutErased(
  deltas: readonly ReverseDelta[],
  erased: IdsByModel,
  nameOf: (model: string) => string | undefined = (model) => model,
): readonly ReverseDelta[] {
  const scrubbed = deltas.map((delta): ReverseDelta => {
    const ids = erased.get(nameOf(delta.model) ?? delta.model);
    if (!ids) return delta;
    const stays = ([id]: readonly [string, ...unknown[]]): boolean => !ids.has(id);
    const rest = {
      ...delta,
      added: delta.added.filter((id) => !ids.has(id)),
      updated: delta.updated.filter(stays),
      removed: delta.removed.filter(stays),
      ...(delta.rewinds && { rewinds: delta.rewinds.filter(stays) }),
    };
    return sizeOf(rest) === sizeOf(delta) ? delta : rest;
  });
  return scrubbed.every((delta, at) => delta === deltas[at]) ? deltas : scrubbed;
}

/** The log entry of the commit that erases some instances, given what it would be for their removal. */
export function erasureDeltas(deltas: readonly ReverseDelta[], erased: IdsByModel): ReverseDelta[] {
  const all = new Map(withoutErased(deltas, erased).map((delta) => [delta.model, delta]));
  for (const [model, ids] of erased) {
    const delta = all.get(model) ?? { model, added: [], updated: [], removed: [] };
    all.set(model, { ...delta, erased: [...ids] });
  }
  return [...all.values()];
}

/** Refuses an erasure by a build with earlier models than the stored ones. */
export function refuseEarlierErasure({ erases }: CommitRequest): void {
  if (!erases) return;
  throw new SchemaError(
    'The storage has later models than this stage, which so cannot tell all that an erasure ' +
      'takes along. Nothing was erased. Erase from a build with the stored models.',
  );
}

function sizeOf({ added, updated, removed, rewinds = [] }: ReverseDelta): number {
  return added.length + updated.length + removed.length + rewinds.length;
}
