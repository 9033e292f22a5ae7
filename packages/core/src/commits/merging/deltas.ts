import type { StoredState } from '../../records/back-repo.js';
import type {
  ChangeSet,
  InstanceKey,
  InstanceRecord,
  InstanceUpdate,
  ValueChange,
} from '../../records/change-set.js';
import { type PackedChanges, unpackValue } from '../../records/packing.js';
import { compareRows, type Row, sameRow, valuesOf } from '../../records/row.js';
import { FormatError, named } from '../../schema/errors.js';
import { equalJson, frozen, type Json, own } from '../../schema/json.js';
import { ID, ORDER } from '../../schema/model-info.js';
import type { Delta } from '../../state/delta.js';
import type { Store } from '../../state/store.js';
import type { Table } from '../../state/table.js';

export function recordOf(table: Table, row: Row): InstanceRecord {
  const { model } = table;
  return { model: model.name, id: row[ID], order: row[ORDER], values: valuesOf(model, row) };
}

export function toChangeSet(deltas: readonly Delta[]): ChangeSet {
  const added: InstanceRecord[] = [];
  const updated: InstanceUpdate[] = [];
  const removed: InstanceRecord[] = [];
  for (const { table, before, row } of deltas) {
    if (before && row) updated.push(updateOf(table, before, row));
    else if (row) added.push(recordOf(table, row));
    else if (before) removed.push(recordOf(table, before));
  }
  return { added, updated, removed };
}

function updateOf({ model }: Table, before: Row, row: Row): InstanceUpdate {
  const fields: Record<string, ValueChange> = {};
  for (const { name, slot } of model.fields) {
    const oldValue = before[slot] as Json;
    const newValue = row[slot] as Json;
    if (!equalJson(oldValue, newValue))
      fields[name] = { oldValue: frozen(oldValue), newValue: frozen(newValue) };
  }
  const update = { model: model.name, id: row[ID], fields };
  if (before[ORDER] === row[ORDER]) return update;
  return { ...update, order: { oldValue: before[ORDER], newValue: row[ORDER] } };
}

/** What the committed rows become under these steps from the back repo. */
export function committedAfter(store: Store, steps: readonly PackedChanges[]): Delta[] {
  const states = new Map<string, Delta>();
  const keyOf = ({ model, id }: InstanceKey): string => `${model}\0${id}`;
  for (const { added, updated, removed } of steps) {
    for (const key of removed) {
      states.set(keyOf(key), { table: store.tableNamed(key.model), id: key.id, row: undefined });
    }
    for (const record of added) {
      const { model, id, order, values } = record;
      const table = store.tableNamed(model);
      const row = [id, order, ...table.model.fields.map(({ name }) => values[name] ?? null)] as Row;
      store.extent?.hide(table.model, row);
      const replaced = states.has(keyOf(record)) ? 'surely' : undefined;
      states.set(keyOf(record), { table, id, row, replaced });
    }
    for (const update of updated) {
      const { model, id, order, fields } = update;
      const table = store.tableNamed(model);
      const earlier = states.get(keyOf(update)) ?? { table, id, row: table.committedRow(id) };
      const row = earlier.row?.slice() as Row | undefined;
      if (!row && store.extent) continue;
      if (!row) {
        throw new FormatError(
          `The back repo updates ${named(model, id)}, which this stage never loaded. Call checkout().`,
        );
      }
      for (const { name, slot } of table.model.fields) {
        const change = own(fields, name);
        if (change) row[slot] = unpackValue(row[slot] as Json, change);
      }
      if (order) row[ORDER] = order.newValue;
      states.set(keyOf(update), { ...earlier, row });
    }
  }
  const all = [...states.values()];
  return all.filter(({ row }) => row).concat(all.filter(({ row }) => !row));
}

/** The rows of a full load that differ from what the stage holds as committed. */
export function committedDifference(store: Store, loaded: ReadonlyMap<string, Row[]>): Delta[] {
  const states: Delta[] = [];
  for (const table of store.tables) {
    const unseen = new Set(committedRows(table).map((row) => row[ID]));
    for (const row of loaded.get(table.model.name) ?? []) {
      const id = row[ID];
      unseen.delete(id);
      if (!sameRow(row, table.committedRow(id))) states.push({ table, id, row });
    }
    for (const id of unseen) states.push({ table, id, row: undefined });
  }
  return states;
}

/** Copies of a table's committed rows. */
export function committedRows(table: Table): Row[] {
  const rows: Row[] = [];
  for (const cell of table.cells()) {
    const { base } = cell;
    if (base !== null) rows.push(base ? (base.slice() as Row) : cell.copyRow());
  }
  for (const { row } of table.gone.values()) rows.push(row.slice() as Row);
  return rows;
}

export function compareDeltas(a: Delta, b: Delta): number {
  return compareRows((a.row ?? a.before) as Row, (b.row ?? b.before) as Row);
}

/** Every instance as a record, in insertion order across all models. */
export function allRecords(store: Store, side: 'staged' | 'committed'): InstanceRecord[] {
  const records: InstanceRecord[] = [];
  for (const table of store.tables) {
    if (side === 'committed')
      for (const row of committedRows(table)) records.push(recordOf(table, row));
    else
      for (const cell of table.cells())
        records.push(recordOf(table, cell.extras ? cell.copyRow() : cell.row));
  }
  return records.sort((a, b) => a.order - b.order || (a.id < b.id ? -1 : Number(a.id > b.id)));
}

/** A copy of what a store holds as committed, in the form that `load` gives. */
export function committedStateOf(store: Store): StoredState {
  const rows = new Map<string, Row[]>();
  for (const table of store.tables) {
    const copies = committedRows(table);
    for (const row of copies) row.forEach(frozen);
    rows.set(table.model.name, copies);
  }
  return { ...store.base, lastOrder: store.lastCommittedOrder, rows };
}
