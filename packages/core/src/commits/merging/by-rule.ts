import { type Overlap, RuleMerge } from '../../records/merging/rules.js';
import type { Side, Versions } from '../../records/merging/stretches.js';
import { ValidationError } from '../../schema/errors.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import { equalJson, type Json } from '../../schema/json.js';
import type { Field } from '../../schema/model-info.js';
import type { Cell } from '../../state/cell.js';
import { type Delta, placeKey, type StoredConflict } from '../../state/delta.js';
import { checkAcrossFields } from '../../state/instantiate.js';
import { write } from '../../state/writes.js';
import { decideWhole, note, type OnConflict } from './conflicts.js';
import { forgetConflicts } from './discard.js';

// Fields that have a `.merge` rule. A conflict on one is remembered for the whole field, with our
// value left as it is. Its overlaps are worked out when they are asked for, so they follow later edits.

/** The merged value with `side` taken wherever edits overlap, and those overlaps. */
export function mergeValue(
  type: AnyField,
  versions: Versions<Json | undefined> & Pick<StoredConflict, 'source'>,
  side: Side = 'ours',
): { value: Json; overlaps: Overlap[] } {
  const overlaps: Overlap[] = [];
  const merge = new RuleMerge(versions.source ?? 'edits', (overlap) => {
    overlaps.push(overlap);
    return side;
  });
  return { value: merge.at({ ...versions, type, path: [] }) as Json, overlaps };
}

/** What a field that both writers changed becomes, unless their edits overlap. */
export function join(conflict: StoredConflict): Json | undefined {
  const { value, overlaps } = mergeValue((conflict.field as Field).type, conflict);
  return overlaps.length > 0 ? undefined : value;
}

/**
 * What our field becomes on top of their commit. It is added to `joins`, or else stays ours with a
 * conflict. An open conflict is tried again from its own base, since their edit may have ended it.
 */
export function rebase(edits: StoredConflict, joins: StoredConflict[]): Json {
  const { store } = edits.table;
  const key = placeKey(edits.table, edits.id, edits.field);
  const earlier = store.conflicts.get(key);
  const both = { ...edits, base: (earlier ?? edits).base };
  const value = earlier?.isWhole ? undefined : join(both);
  if (value === undefined) {
    note(both);
    return both.ours as Json;
  }
  forgetConflicts(store, [key]);
  joins.push(both);
  return value;
}

function narrowed(
  conflict: StoredConflict,
  { path, type, base, ours, theirs }: Overlap,
): StoredConflict {
  const name = [conflict.field?.name, ...path].join('.');
  return { ...conflict, base, ours, theirs, part: { name, type } };
}

/** A conflict for each place at which the edits overlap. */
export function overlapsIn(conflict: StoredConflict): StoredConflict[] {
  const { overlaps } = mergeValue((conflict.field as Field).type, conflict);
  return overlaps.map((overlap) => narrowed(conflict, overlap));
}

/** Decides each overlap, and keeps the other edits of both writers. */
export function decideParts(
  conflict: StoredConflict,
  onConflict: OnConflict,
): 'theirs' | { stored: Json } {
  const merge = new RuleMerge(conflict.source ?? 'edits', (overlap) =>
    decideWhole(narrowed(conflict, overlap), onConflict),
  );
  const stored = merge.at({ ...conflict, type: (conflict.field as Field).type, path: [] }) as Json;
  return equalJson(stored, conflict.theirs) ? 'theirs' : { stored };
}

/** Of the fields that were joined, those of instances that their model's check now refuses. */
export function refusedJoins(joins: readonly StoredConflict[]): StoredConflict[] {
  const isRefused = (cell: Cell | undefined): boolean => {
    try {
      if (cell) checkAcrossFields(cell);
      return false;
    } catch (error) {
      if (error instanceof ValidationError) return true;
      throw error;
    }
  };
  return joins
    .filter(({ table, id }) => isRefused(table.get(id)))
    .map((one) => ({ ...one, isWhole: true }));
}

/** Puts ours back, with a conflict, in each joined field of an instance that fails its check. */
export function withdrawRefused(joins: readonly StoredConflict[]): void {
  for (const refused of refusedJoins(joins)) {
    const { table, id, field, ours } = refused;
    write(table.store.journal, table.get(id) as Cell, (field as Field).slot, ours as Json);
    note(refused);
  }
}

/**
 * Notes a conflict on each field that these changes set, when nobody can tell whether they were
 * stored. Their value may hold our edit already, and to merge would then count it twice.
 */
export function doubt(sent: readonly Delta[]): void {
  for (const { table, id, before, row } of sent) {
    const [committed, staged] = [table.committedRow(id), table.currentRow(id)];
    if (!before || !row || !committed || !staged) continue;
    for (const field of table.model.fields) {
      const { slot, type } = field;
      const [base, ours] = [committed[slot], staged[slot]];
      if (!type.mergeRule || type.mergeRule === 'last') continue;
      if (equalJson(before[slot], row[slot]) || equalJson(base, ours)) continue;
      note({ table, id, field, base, ours, theirs: base, isWhole: true });
    }
  }
}
