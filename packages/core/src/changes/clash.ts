import type { Row } from '../back-repo/back-repo.js';
import { type Conflict, misuse, named } from '../errors.js';
import { invalid, Refusal, show } from '../fields/refusal.js';
import { equalJson, type Json } from '../json.js';
import type { Field } from '../model/model-info.js';
import { snapshotOfRow } from '../model/snapshot.js';
import type { Table } from '../store/table.js';

/**
 * How to settle conflicts: keep `'ours'`, take `'theirs'`, or ask a function. It returns one of
 * those two words, or the value that a field should have.
 */
export type OnConflict = 'ours' | 'theirs' | ((conflict: Conflict) => unknown);

/** A conflict in stored form. Without a field it is over the whole instance, and holds rows. */
export interface Clash {
  readonly table: Table;
  readonly id: string;
  readonly field?: Field | undefined;
  readonly base: Json | undefined;
  readonly ours: Json | undefined;
  readonly theirs: Json | undefined;
  /** Set when our removal has taken refs of theirs along, and names one that forbids that. */
  readonly tookRefs?: true;
  readonly restrictedBy?: string;
}

export function clashKey(table: Table, id: string, field?: Field): string {
  return `${table.model.name}\0${id}\0${field?.name ?? ''}`;
}

export function toConflict({ table, id, field, base, ours, theirs }: Clash): Conflict {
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

/**
 * What a field becomes when we changed it from `base` and they may have too. It is undefined for
 * a conflict, which equal values are as well: two increments from 5 must not end at 6.
 */
export function mergeField(
  table: Table,
  field: Field,
  base: Json,
  ours: Json,
  theirs: Json,
): Json | undefined {
  if (equalJson(base, theirs)) return ours;
  if (field === table.model.updatedAt) return (ours as string) > (theirs as string) ? ours : theirs;
  const merged = field.type.codec.merge?.(base, ours, theirs);
  try {
    if (merged !== undefined) field.type.verify(merged);
    return merged;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** Which side `onConflict` takes, or the valid stored value that it gives instead. */
export function decide(clash: Clash, onConflict: OnConflict): 'ours' | 'theirs' | { stored: Json } {
  const conflict = toConflict(clash);
  const answer = typeof onConflict === 'function' ? onConflict(conflict) : onConflict;
  if (typeof onConflict === 'function' && answer === conflict.ours) return 'ours';
  if (typeof onConflict === 'function' && answer === conflict.theirs) return 'theirs';
  if (answer === 'ours' || answer === 'theirs') return answer;
  const { field } = clash;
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
