import { equalJson, type Json } from '../json.js';
import { idsIn } from '../model/links.js';
import type { Field } from '../model/model-info.js';
import { ANY_FIELD } from '../reactive/signals.js';
import type { Store } from '../store/store.js';
import type { Table } from '../store/table.js';
import { write, writeRow } from '../store/writes.js';
import { clashKey } from './clash.js';
import { type Dangling, type Place, repair } from './repair.js';
import { allDeltas } from './status.js';

/** An instance, or just one field of it. */
export interface Part extends Place {
  readonly field?: Field | undefined;
}

export function forgetClashes(store: Store, keys: Iterable<string>): void {
  for (const key of [...keys]) {
    const clash = store.clashes.get(key);
    if (!clash) continue;
    store.clashes.delete(key);
    store.journal.onRollback(() => store.clashes.set(key, clash));
    store.signals.fire(ANY_FIELD, store.dispatcher);
  }
}

/** Puts everything back as it is committed. It must be inside an operation. */
export function discardAll(store: Store): void {
  for (const { table, id, before } of allDeltas(store)) writeRow(table, id, before);
  forgetClashes(store, store.clashes.keys());
}

/** Puts these parts back as they are committed, with whatever else keeps refs whole. */
export function discardParts(store: Store, given: readonly Part[]): void {
  const parts = withTheirRefs(store, given);
  for (const { table, id, field } of parts) {
    const committed = table.committedRow(id);
    const cell = table.get(id);
    if (field && cell && committed)
      write(store.journal, cell, field.slot, committed[field.slot] as Json);
    else writeRow(table, id, committed);
    const fields = field ? [field] : [undefined, ...table.model.fields];
    forgetClashes(
      store,
      fields.map((each) => clashKey(table, id, each)),
    );
  }
  repair(parts, restoreCommitted, () => {});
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

/** Giving up a disputed removal also gives back the committed refs to it that the removal took along. */
function withTheirRefs(store: Store, given: readonly Part[]): Part[] {
  const parts = given.slice();
  const returning: Place[] = given.filter(({ table, id, field }) => {
    const clash = field ? undefined : store.clashes.get(clashKey(table, id));
    return clash && (clash.tookRefs || !table.get(id));
  });
  if (returning.length === 0) return parts;
  const dropped = new Map<string, Part[]>();
  for (const { table, id, before, row } of allDeltas(store)) {
    for (const field of table.model.refs) {
      if (row && !field.many && row[field.slot] !== null) continue;
      for (const target of idsIn(before?.[field.slot])) {
        const key = clashKey(table.targetTable(field), target);
        const part = { table, id, field: row && field };
        if (!dropped.get(key)?.push(part)) dropped.set(key, [part]);
      }
    }
  }
  for (const { table, id } of returning) {
    for (const part of dropped.get(clashKey(table, id)) ?? []) {
      parts.push(part);
      if (!part.field) returning.push(part);
    }
    dropped.delete(clashKey(table, id));
  }
  return parts;
}
