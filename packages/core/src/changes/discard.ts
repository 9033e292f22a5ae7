import { equalJson, type Json } from '../json.js';
import { idsIn } from '../model/links.js';
import type { Field } from '../model/model-info.js';
import { ANY_FIELD } from '../reactive/signals.js';
import type { Store } from '../store/store.js';
import type { Table } from '../store/table.js';
import { write, writeRow } from '../store/writes.js';
import { clashKey } from './clash.js';
import { type Dangling, type Place, repair } from './repair.js';
import { type Part, withItemsBack, withWhatReturns } from './returning.js';
import { allDeltas, deltaOf } from './status.js';

export function forgetClashes(store: Store, keys: Iterable<string>): void {
  for (const key of [...keys]) {
    const clash = store.clashes.get(key);
    if (!clash) continue;
    store.clashes.delete(key);
    store.journal.onRollback(() => store.clashes.set(key, clash));
    store.signals.fire(ANY_FIELD, store.dispatcher);
  }
}

/** Edits in place that were refused are in no row, so writing the committed row leaves them. */
function restoreViews(table: Table, id: string, field?: Field): void {
  for (const view of table.get(id)?.extras?.views ?? [])
    if (!field || view?.field === field) view?.restore();
}

/** Puts everything back as it is committed. It must be inside an operation. */
export function discardAll(store: Store): void {
  for (const { table, id, before } of allDeltas(store)) {
    writeRow(table, id, before);
    restoreViews(table, id);
  }
  forgetClashes(store, store.clashes.keys());
  for (const delta of store.unanswered.deltas()) store.unanswered.disown(delta);
}

/** Puts these parts back as they are committed, with whatever else keeps refs whole. */
export function discardParts(store: Store, given: readonly Part[]): void {
  const parts = withWhatReturns(store, given);
  const named = new Set(given.map(({ table, id }) => clashKey(table, id)));
  const sent = store.unanswered
    .deltas()
    .filter(({ table, id }) => deltaOf(table, id) || named.has(clashKey(table, id)));
  for (const { table, id, field, items } of parts) {
    const committed = table.committedRow(id);
    const cell = table.get(id);
    if (field && items && cell && committed) {
      const [ours, theirs] = [idsIn(cell.row[field.slot]), idsIn(committed[field.slot])];
      write(store.journal, cell, field.slot, withItemsBack(field, ours, theirs, items));
      continue;
    }
    if (field && cell && committed)
      write(store.journal, cell, field.slot, committed[field.slot] as Json);
    else writeRow(table, id, committed);
    restoreViews(table, id, field);
    const fields = field ? [field] : [undefined, ...table.model.fields];
    forgetClashes(
      store,
      fields.map((each) => clashKey(table, id, each)),
    );
  }
  repair(parts, restoreCommitted, () => {});
  for (const delta of sent) if (!deltaOf(delta.table, delta.id)) store.unanswered.disown(delta);
}

function restoreCommitted({ cell, field, target }: Dangling): Place | undefined {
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
