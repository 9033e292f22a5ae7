import { assertTargetsStaged, restricted } from '../../objects/edits/add.js';
import { ConflictError } from '../../schema/errors.js';
import { type Place, placeKey, type StoredConflict } from '../../state/delta.js';
import type { Store } from '../../state/store.js';
import { write } from '../../state/writes.js';
import { decide, narrow, type OnConflict, toConflict } from './conflicts.js';
import { discardParts, forgetConflicts } from './discard.js';
import { selectDeltas } from './prepare.js';

/** How to decide conflicts. Without `onConflict`, any is an error. */
export interface Settlement {
  readonly onConflict: OnConflict | undefined;
  /** Conflicts on the fields of other instances stay open. */
  readonly only?: readonly Place[] | undefined;
  /** Whether it is a conflict that both removed an instance, as when both took the same job. */
  readonly removalsConflict?: boolean;
}

/** The conflicts that there are to decide. */
export function openConflicts(store: Store): StoredConflict[] {
  return narrow(remembered(store));
}

/** The remembered conflicts, with our side as it is now. */
function remembered(store: Store): StoredConflict[] {
  return [...store.conflicts.values()].flatMap((conflict) => {
    const row = conflict.table.currentRow(conflict.id);
    if (!conflict.field) return [{ ...conflict, ours: row }];
    return row ? [{ ...conflict, ours: row[conflict.field.slot] }] : [];
  });
}

/** Decides the remembered conflicts. It must be inside an operation. */
export function resolveConflicts(store: Store, { onConflict, only }: Settlement): void {
  if (store.conflicts.size === 0) return;
  const keyOf = ({ table, id }: Place): string => placeKey(table, id);
  const scope = only && new Set([...only, ...selectDeltas(store, only)].map(keyOf));
  const applies = (conflict: StoredConflict): boolean =>
    !scope || !conflict.field || scope.has(keyOf(conflict));
  const conflicts = remembered(store).filter(applies);
  const undecided = onConflict === undefined ? narrow(conflicts) : [];
  if (undecided.length > 0) throw new ConflictError(undecided.map(toConflict));
  const decisions = conflicts.map((conflict) => ({
    conflict,
    side: decide(conflict, onConflict ?? 'ours'),
  }));
  store.journal.onRework?.(conflicts);
  // A removal that we have since taken back has no side left to keep.
  const yielded = decisions.filter(
    ({ conflict, side }) => side === 'theirs' || (conflict.tookRefs && conflict.ours),
  );
  discardParts(
    store,
    yielded.map(({ conflict }) => conflict),
  );
  for (const { conflict, side } of decisions) {
    const { table, id, field, restrictedBy } = conflict;
    const cell = table.get(id);
    if (!cell && restrictedBy) throw restricted(table, id, restrictedBy);
    if (typeof side === 'string' || !cell || !field) continue;
    write(store.journal, cell, field.slot, side.stored);
    assertTargetsStaged(cell);
  }
  const decided = [...store.conflicts].filter(([, conflict]) => applies(conflict));
  forgetConflicts(
    store,
    decided.map(([key]) => key),
  );
}
