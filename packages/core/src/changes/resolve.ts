import { assertTargetsStaged, restricted } from '../edits/add.js';
import { ConflictError } from '../errors.js';
import type { Store } from '../store/store.js';
import { write } from '../store/writes.js';
import { type Clash, clashKey, decide, type OnConflict, toConflict } from './clash.js';
import { discardParts, forgetClashes } from './discard.js';
import { selectDeltas } from './prepare.js';
import type { Place } from './repair.js';

/** How to decide conflicts. Without `onConflict`, any is an error. */
export interface Settlement {
  readonly onConflict: OnConflict | undefined;
  /** Conflicts on the fields of other instances stay open. */
  readonly only?: readonly Place[] | undefined;
  /** Whether it is a conflict that both removed an instance, as when both took the same job. */
  readonly removalsConflict?: boolean;
}

/** The remembered conflicts, with our side as it is now. */
export function openClashes(store: Store): Clash[] {
  return [...store.clashes.values()].flatMap((clash) => {
    const row = clash.table.currentRow(clash.id);
    if (!clash.field) return [{ ...clash, ours: row }];
    return row ? [{ ...clash, ours: row[clash.field.slot] }] : [];
  });
}

/** Decides the remembered conflicts. It must be inside an operation. */
export function resolveClashes(store: Store, { onConflict, only }: Settlement): void {
  if (store.clashes.size === 0) return;
  const keyOf = ({ table, id }: Place): string => clashKey(table, id);
  const scope = only && new Set([...only, ...selectDeltas(store, only)].map(keyOf));
  const applies = (clash: Clash): boolean => !scope || !clash.field || scope.has(keyOf(clash));
  const clashes = openClashes(store).filter(applies);
  if (onConflict === undefined && clashes.length > 0) {
    throw new ConflictError(clashes.map(toConflict));
  }
  const decisions = clashes.map((clash) => ({ clash, side: decide(clash, onConflict ?? 'ours') }));
  // A removal that we have since taken back has no side left to keep.
  const yielded = decisions.filter(
    ({ clash, side }) => side === 'theirs' || (clash.tookRefs && clash.ours),
  );
  discardParts(
    store,
    yielded.map(({ clash }) => clash),
  );
  for (const { clash, side } of decisions) {
    const { table, id, field, restrictedBy } = clash;
    const cell = table.get(id);
    if (!cell && restrictedBy) throw restricted(table, id, restrictedBy);
    if (typeof side === 'string' || !cell || !field) continue;
    write(store.journal, cell, field.slot, side.stored);
    assertTargetsStaged(cell);
  }
  const decided = [...store.clashes].filter(([, clash]) => applies(clash));
  forgetClashes(
    store,
    decided.map(([key]) => key),
  );
}
