import { snapshotOfRow } from '../../objects/model/snapshot.js';
import type { Row } from '../../records/row.js';
import { type Conflict, misuse, named } from '../../schema/errors.js';
import { invalid, show } from '../../schema/fields/refusal.js';
import type { Json } from '../../schema/json.js';
import type { StoredConflict } from '../../state/delta.js';

/**
 * How to settle conflicts: keep `'ours'`, take `'theirs'`, or ask a function. It returns one of
 * those two words, or the value that a field should have.
 */
export type OnConflict = 'ours' | 'theirs' | ((conflict: Conflict) => unknown);

export function toConflict({ table, id, field, base, ours, theirs }: StoredConflict): Conflict {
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

/** Which side `onConflict` takes, or the valid stored value that it gives instead. */
export function decide(
  stored: StoredConflict,
  onConflict: OnConflict,
): 'ours' | 'theirs' | { stored: Json } {
  const conflict = toConflict(stored);
  const answer = typeof onConflict === 'function' ? onConflict(conflict) : onConflict;
  if (typeof onConflict === 'function' && answer === conflict.ours) return 'ours';
  if (typeof onConflict === 'function' && answer === conflict.theirs) return 'theirs';
  if (answer === 'ours' || answer === 'theirs') return answer;
  const { field } = stored;
  if (!field || answer === undefined || typeof onConflict !== 'function') {
    const choices = field ? "'ours', 'theirs' or a value" : "'ours' or 'theirs'";
    throw misuse(`onConflict must give ${choices} for ${named(conflict.model, conflict.id)}.`);
  }
  try {
    return { stored: field.type.store(field.target ? field.type.coerce(answer) : answer) };
  } catch (error) {
    throw invalid(named(conflict.model, conflict.id), field.name, error);
  }
}

/** Refuses a misspelt policy now, rather than at the first conflict. */
export function checkPolicy(onConflict: OnConflict | undefined): OnConflict | undefined {
  const isSide = onConflict === undefined || onConflict === 'ours' || onConflict === 'theirs';
  if (isSide || typeof onConflict === 'function') return onConflict;
  throw misuse(`onConflict is 'ours', 'theirs' or a function, not ${show(onConflict)}.`);
}
