import { snapshotOfRow } from '../../objects/model/snapshot.js';
import type { Decision } from '../../records/merging/rules.js';
import type { Row } from '../../records/row.js';
import { type Conflict, misuse, named } from '../../schema/errors.js';
import { invalid, show } from '../../schema/fields/refusal.js';
import type { Json } from '../../schema/json.js';
import { placeKey, type StoredConflict } from '../../state/delta.js';
import { ANY_FIELD } from '../../state/signals.js';
import { byRule } from './loaded-rules.js';

/**
 * How to settle conflicts: keep `'ours'`, take `'theirs'`, or ask a function. It returns one of
 * those two words, or the value that a field should have.
 */
export type OnConflict = 'ours' | 'theirs' | ((conflict: Conflict) => unknown);

function goesByRule({ field, theirs, isWhole }: StoredConflict): boolean {
  return !!field?.type.mergeRule && theirs !== undefined && !isWhole;
}

/** Conflicts, with each on a field that has a merge rule narrowed to where the edits overlap. */
export function narrow(conflicts: readonly StoredConflict[]): StoredConflict[] {
  return conflicts.flatMap((one) => (goesByRule(one) ? byRule.overlapsIn(one) : one));
}

export function toConflict({ table, id, base, ours, theirs, ...at }: StoredConflict): Conflict {
  const field = at.part ?? at.field;
  const decode = (stored: Json | undefined): unknown => {
    if (stored === undefined) return undefined;
    return field ? field.type.decode(stored) : snapshotOfRow(table.model, stored as Row);
  };
  const path = field?.name ?? '';
  return {
    model: table.model.name,
    id,
    path,
    base: decode(base),
    ours: decode(ours),
    theirs: decode(theirs),
  };
}

/** Which side to take, or the valid stored value that the field is to have instead. */
export function decide(stored: StoredConflict, onConflict: OnConflict): Decision {
  return (goesByRule(stored) ? byRule.decideParts : decideWhole)(stored, onConflict);
}

/** Which side `onConflict` takes, or the valid stored value that it gives instead. */
export function decideWhole(stored: StoredConflict, onConflict: OnConflict): Decision {
  const conflict = toConflict(stored);
  const answer = typeof onConflict === 'function' ? onConflict(conflict) : onConflict;
  if (typeof onConflict === 'function' && answer === conflict.ours) return 'ours';
  if (typeof onConflict === 'function' && answer === conflict.theirs) return 'theirs';
  if (answer === 'ours' || answer === 'theirs') return answer;
  const field = stored.part ?? stored.field;
  if (!field || answer === undefined || typeof onConflict !== 'function') {
    const choices = field ? "'ours', 'theirs' or a value" : "'ours' or 'theirs'";
    throw misuse(`onConflict must give ${choices} for ${named(conflict.model, conflict.id)}.`);
  }
  try {
    return {
      stored: field.type.store(field.type.codec.relation ? field.type.coerce(answer) : answer),
    };
  } catch (error) {
    throw invalid(conflict, field.name, error);
  }
}

/** Refuses a misspelt policy now, rather than at the first conflict. */
export function checkPolicy(onConflict: OnConflict | undefined): OnConflict | undefined {
  const isSide = onConflict === undefined || onConflict === 'ours' || onConflict === 'theirs';
  if (isSide || typeof onConflict === 'function') return onConflict;
  throw misuse(`onConflict is 'ours', 'theirs' or a function, not ${show(onConflict)}.`);
}

/** Remembers a conflict until it is decided. One on the same place keeps its base. */
export function note(conflict: StoredConflict): void {
  const { store } = conflict.table;
  const key = placeKey(conflict.table, conflict.id, conflict.field);
  const earlier = store.conflicts.get(key);
  store.conflicts.set(key, earlier ? { ...earlier, ...conflict, base: earlier.base } : conflict);
  store.journal.onRollback(() =>
    earlier ? store.conflicts.set(key, earlier) : store.conflicts.delete(key),
  );
  store.signals.fire(ANY_FIELD, store.dispatcher);
}
