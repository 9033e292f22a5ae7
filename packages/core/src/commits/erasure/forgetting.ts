import type { InstanceKey } from '../../records/change-set.js';
import { idsIn } from '../../records/row.js';
import type { Cell } from '../../state/cell.js';
import { settle } from '../../state/committed.js';
import { type Delta, type Place, placeKey } from '../../state/delta.js';
import type { RecordedStep } from '../../state/journal.js';
import type { Parent } from '../../state/parent.js';
import type { Store } from '../../state/store.js';
import { writeRow } from '../../state/writes.js';
import { guarded } from '../guarded.js';
import { forgetConflicts, restoreCommitted } from '../merging/discard.js';
import { type Dangling, repair } from '../merging/repair.js';
import { swapInstance } from '../merging/replacement.js';
import { resolveConflicts } from '../merging/resolve.js';
import type { Merging, Passing, Remote } from '../remote.js';

// An erasure is merged as a removal that always wins. Our edits of the instance and our new refs to it
// are dropped before any conflict is decided, so nobody is shown its values or can keep them.

/**
 * By the store of a branch, the places that its own news has erased. It may hear before the main stage
 * that it reads from, and what it has under those ids from then on is new.
 */
const erasedOnBranch = new WeakMap<Store, Set<string>>();

/** Makes a merge also take what was erased on its way out of all that the stage holds. */
export async function pastErasures(
  remote: Remote,
  { revision, steps }: Passing,
  merge: Merging,
): Promise<Merging> {
  const from = remote.store.revision;
  const ask = async (): Promise<InstanceKey[] | undefined> =>
    revision > from ? remote.backRepo.history?.erased?.(from, revision) : [];
  // A load does not say what was erased, so then the history is asked.
  const keys =
    steps?.flatMap(({ erased = [] }) => erased) ?? (await guarded('read its history', ask));
  return keys?.length ? forgetting(remote, keys, merge) : merge;
}

function forgetting(remote: Remote, keys: readonly InstanceKey[], merge: Merging): Merging {
  const { store } = remote;
  const places = placesOf(store, keys);
  return (rows, policy) => {
    const held = places.map(({ table, id }) => table.holderOf(id));
    merge(withRemovals(rows, places), 'defer');
    dropEdits(store, places, held);
    if (policy !== 'defer') resolveConflicts(store, policy);
    // Nothing from here on can be rolled back.
    remote.erasures++;
    if (store.parent) {
      const known = erasedOnBranch.get(store) ?? new Set();
      for (const { table, id } of places) known.add(placeKey(table, id));
      erasedOnBranch.set(store, known);
    }
    remote.backlog?.forget(keys);
    store.dispatcher.schedule(() => forgetAround(store, keys));
  };
}

function placesOf(store: Store, keys: readonly InstanceKey[]): Place[] {
  return keys
    .filter(({ model }) => store.models.byName.has(model))
    .map(({ model, id }) => ({ table: store.tableNamed(model), id }));
}

/** A row that comes under an erased id is a new instance. Without one, the old is gone. */
function withRemovals(rows: readonly Delta[], erased: readonly Place[]): Delta[] {
  const untold = new Map(erased.map((one) => [placeKey(one.table, one.id), one]));
  const told = rows.map(
    (one): Delta =>
      untold.delete(placeKey(one.table, one.id)) ? { ...one, replaced: 'surely' } : one,
  );
  const held = [...untold.values()].filter(({ table, id }) => table.committedRow(id));
  return told.concat(held.map((place) => ({ ...place, row: undefined })));
}

/** Stages these instances as they are committed. `held` are the objects that had their ids before. */
function dropEdits(
  store: Store,
  places: readonly Place[],
  held: readonly (Cell | undefined)[] = [],
): void {
  places.forEach(({ table, id }, at) => {
    const [cell, row] = [table.get(id), table.committedRow(id)];
    if (!cell) writeRow(table, id, row);
    if (row && table.get(id) === held[at]) swapInstance(table, row);
    else writeRow(table, id, row);
  });
  repair(places, restoreCommitted, () => {}, isOurs);
  // A conflict over an instance that went along has no side of ours left either.
  const keys = new Set(places.map(({ table, id }) => placeKey(table, id)));
  const moot = [...store.conflicts].filter(
    ([, { table, id }]) =>
      keys.has(placeKey(table, id)) || !(table.get(id) ?? table.committedRow(id)),
  );
  forgetConflicts(
    store,
    moot.map(([key]) => key),
  );
}

/** Whether an uncommitted edit made this ref. A draft's others stay as its snapshot has them. */
function isOurs({ cell: { base }, field, target }: Dangling): boolean {
  return base !== undefined && !idsIn(base?.[field.slot]).includes(target.id);
}

/** Tells what records a store's edits, and the forks and past stages over it. */
function forgetAround(store: Store, keys: readonly InstanceKey[]): void {
  const erased = new Set(placesOf(store, keys).map(({ table, id }) => placeKey(table, id)));
  const stays = ({ table, id }: Place): boolean => !erased.has(placeKey(table, id));
  const scrub = (steps: RecordedStep[]): void => {
    for (const step of steps.splice(0)) {
      step.operations = step.operations.map((deltas) => deltas.filter(stays));
      if (step.operations.some((deltas) => deltas.length > 0)) steps.push(step);
    }
  };
  store.journal.run(() => {
    for (const hear of store.journal.erasures) hear(scrub);
  });
  for (const draft of store.drafts) {
    const parent = draft.deref();
    if (parent) forgetInDraft(parent, keys);
  }
}

function forgetInDraft(parent: Parent, keys: readonly InstanceKey[]): void {
  const { draft } = parent;
  const known = erasedOnBranch.get(draft);
  const all = placesOf(draft, keys);
  const places = all.filter(({ table, id }) => !known?.has(placeKey(table, id)));
  draft.journal.run(() => {
    for (const { table, id } of places) settle(table, id, undefined);
    for (const { table, id } of all) {
      const past = parent.pastOf(parent.store.tableFor(table.model))?.get(id);
      if (past) Object.assign(past, { row: undefined, cell: undefined });
    }
    dropEdits(draft, places);
  }, 'remote');
  forgetAround(
    draft,
    places.map(({ table, id }) => ({ model: table.model.name, id })),
  );
}
