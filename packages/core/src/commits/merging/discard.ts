import { restoreNested } from '../../objects/nested/handed-out.js';
import { idsIn } from '../../records/row.js';
import { equalJson, type Json } from '../../schema/json.js';
import type { Field } from '../../schema/model-info.js';
import { type Delta, type Place, placeKey } from '../../state/delta.js';
import { ANY_FIELD } from '../../state/signals.js';
import type { Store } from '../../state/store.js';
import type { Table } from '../../state/table.js';
import { write, writeRow } from '../../state/writes.js';
import { toChangeSet } from './deltas.js';
import { type Dangling, repair } from './repair.js';
import { type Part, withItemsBack, withWhatReturns } from './returning.js';
import { allDeltas, deltaOf } from './status.js';

export function forgetConflicts(store: Store, keys: Iterable<string>): void {
  for (const key of [...keys]) {
    const conflict = store.conflicts.get(key);
    if (!conflict) continue;
    store.conflicts.delete(key);
    store.journal.onRollback(() => store.conflicts.set(key, conflict));
    store.signals.fire(ANY_FIELD, store.dispatcher);
  }
}

/** Puts everything back as it is committed. It must be inside an operation. */
export function discardAll(store: Store): void {
  store.journal.onRework?.(undefined);
  const deltas = allDeltas(store);
  retract(store, deltas);
  for (const { table, id, before } of deltas) {
    writeRow(table, id, before);
    restoreNested(table, id);
  }
  forgetConflicts(store, store.conflicts.keys());
  for (const delta of store.unanswered.deltas()) store.unanswered.discard(delta);
}

/** Puts these parts back as they are committed, with whatever else keeps refs whole. */
export function discardParts(store: Store, given: readonly Part[]): void {
  const parts = withWhatReturns(store, given);
  store.journal.onRework?.(parts);
  const named = new Set(given.map(({ table, id }) => placeKey(table, id)));
  const sent = store.unanswered
    .deltas()
    .filter(({ table, id }) => deltaOf(table, id) || named.has(placeKey(table, id)));
  for (const { table, id, field, items } of parts) {
    const committed = table.committedRow(id);
    const cell = table.get(id);
    retract(store, [deltaOf(table, id) ?? []].flat(), field);
    if (field && items && cell && committed) {
      const [ours, theirs] = [idsIn(cell.row[field.slot]), idsIn(committed[field.slot])];
      write(store.journal, cell, field.slot, withItemsBack(field, ours, theirs, items));
      continue;
    }
    if (field && cell && committed)
      write(store.journal, cell, field.slot, committed[field.slot] as Json);
    else writeRow(table, id, committed);
    restoreNested(table, id, field);
    const fields = field ? [field] : [undefined, ...table.model.fields];
    forgetConflicts(
      store,
      fields.map((each) => placeKey(table, id, each)),
    );
  }
  repair(parts, restoreCommitted, () => {});
  for (const delta of sent) if (!deltaOf(delta.table, delta.id)) store.unanswered.discard(delta);
}

function retract({ journal }: Store, deltas: readonly Delta[], only?: Field): void {
  if (journal.retractions.size === 0) return;
  const updates = toChangeSet(deltas.filter(({ before, row }) => before && row)).updated.map(
    (update) => {
      const fields = Object.entries(update.fields).filter(
        ([name]) => name === (only?.name ?? name),
      );
      return { ...update, fields: Object.fromEntries(fields) };
    },
  );
  for (const hear of journal.retractions) hear(updates);
}

/** Mends a ref by bringing back its target, or else the value that the field is committed with. */
export function restoreCommitted({ cell, field, target }: Dangling): Place | undefined {
  const committed = target.table.committedRow(target.id);
  if (committed) {
    writeRow(target.table, target.id, committed);
    return target;
  }
  const table = cell.table as Table;
  const before = cell.base?.[field.slot];
  if (field.many || before === undefined || equalJson(before, cell.row[field.slot]))
    return undefined;
  write(table.store.journal, cell, field.slot, before);
  return { table, id: cell.id };
}
