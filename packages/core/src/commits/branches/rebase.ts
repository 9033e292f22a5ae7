import type { BranchState, BranchStorage } from '../../records/branches/storage.js';
import { type Row, sameRow } from '../../records/row.js';
import { type Conflict, IntegrityError, type StageError } from '../../schema/errors.js';
import type { Json } from '../../schema/json.js';
import { type Delta, placeKey } from '../../state/delta.js';
import { writeRow } from '../../state/writes.js';
import { type OnConflict, toConflict } from '../merging/conflicts.js';
import { merge } from '../merging/merge.js';
import { openConflicts, resolveConflicts } from '../merging/resolve.js';
import { allDeltas } from '../merging/status.js';
import { brokenRefs, type Fault, failingChecks, faultsIn } from './faults.js';
import { replacedOnBranch, replacedOnMain } from './replaced.js';
import { inOrder, type Rows, type View } from './view.js';

// To merge a branch is to pull. A view is taken back to the branch's base, is given the branch's rows as
// uncommitted edits, and then takes in the main line by the one merge. What is left uncommitted is what
// the branch makes of the main line's present.

/** A branch's changes on top of the main line. They can be stored if there is no conflict or fault. */
export interface Rebased {
  readonly deltas: readonly Delta[];
  readonly conflicts: readonly Conflict[];
  readonly faults: readonly Fault[];
}

/** What a rebase starts from. */
export interface Sides {
  readonly base: Rows;
  readonly ours: readonly Delta[];
  readonly theirs: readonly Delta[];
}

/** Reads what the main line has changed since a branch's base. */
export async function sidesOf(
  storage: BranchStorage,
  view: View,
  state: BranchState,
): Promise<Sides> {
  const { anchor } = state.branch;
  const atAnchor = await view.rowsAt(anchor);
  const base = view.overlaid(atAnchor, state, 'base');
  const replaced = new Set([
    ...(await replacedOnMain(view, anchor, atAnchor, base)),
    ...(await replacedOnBranch(storage, view, state, base)),
  ]);
  const theirs = Array.from(base, ([key, { table, id }]): Delta => {
    const row = table.committedRow(id);
    return { table, id, row, replaced: replaced.has(key) ? 'perhaps' : undefined };
  });
  const ours = state.rows.flatMap((row) =>
    row.head === undefined ? [] : view.deltaOf(row, row.head),
  );
  return { base, ours: inOrder(ours), theirs: inOrder(theirs) };
}

/** Where a conflict is not decided, the result has the branch's side. */
export function rebase(view: View, sides: Sides, onConflict: OnConflict | undefined): Rebased {
  const { store } = view;
  const { base, ours, theirs } = sides;
  const { lastCommittedOrder } = store;
  const moved = theirs.filter(
    ({ table, id, row }) => !sameRow(row, base.get(placeKey(table, id))?.row),
  );
  const failedBefore = new Set(failingChecks(moved).map(({ error }) => error.message));
  view.show(base);
  store.journal.run(() => {
    for (const { table, id, row } of ours) writeRow(table, id, row);
  });
  // All that the branch has added is to go after the main line's instances.
  store.lastCommittedOrder = -Infinity;
  store.journal.run(() => merge(store, theirs, 'defer', lastCommittedOrder), 'remote');

  let faults: Fault[] = onConflict === undefined ? brokenRefs(sides) : [];
  try {
    if (onConflict !== undefined)
      store.journal.run(() => resolveConflicts(store, { onConflict }), 'remote');
  } catch (error) {
    if (!(error instanceof IntegrityError)) throw error;
    faults = [{ kind: 'ref', error: error as StageError }];
  }
  const deltas = allDeltas(store);
  const changed = new Set(deltas.map(({ table, id }) => placeKey(table, id)));
  // A check that reads across refs may hold on each side alone, and fail with both.
  const others = failingChecks(moved.filter(({ table, id }) => !changed.has(placeKey(table, id))));
  return {
    deltas,
    conflicts: openConflicts(store).map(toConflict),
    faults: faults.concat(
      faultsIn(deltas),
      others.filter(({ error }) => !failedBefore.has(error.message)),
    ),
  };
}

/** The changes without the branch's `updatedAt`, since the main line changes at the time of the merge. */
export function unstamped(deltas: readonly Delta[]): Delta[] {
  return deltas.flatMap((delta) => {
    const { table, before, row } = delta;
    const slot = table.model.updatedAt?.slot;
    if (!slot || !before || !row) return delta;
    const plain = row.with(slot, before[slot] as Json) as Row;
    return sameRow(before, plain) ? [] : { ...delta, row: plain };
  });
}
