import type { Json } from '../schema/json.js';
import { ID, ORDER } from '../schema/model-info.js';
import type { Cell } from './cell.js';
import type { Dispatcher } from './dispatcher.js';
import type { Detail, Edit } from './edit.js';
import { ANY_FIELD } from './signals.js';
import type { Table } from './table.js';

// The three changes that a stage's rows can undergo. Each keeps indexes, dirty marks, nested values and
// readers in step, and leaves the journal to `writes.ts`, so that a rollback can use them too.

export function beforeChange(cell: Cell, table: Table): void {
  const { store } = table;
  if (cell.touchedAt < 0) store.touch(cell, cell.copyRow());
  const log = store.snapshots.staged;
  if (log.readers > 0 && log.isFirst(cell)) log.note(table, cell.id, cell.copyRow());
}

export function afterChange(
  cell: Cell,
  table: Table | undefined,
  slot: number,
  to: Dispatcher,
  before?: Json,
): void {
  const { extras } = cell;
  if (extras) {
    if (slot !== ID && slot !== ORDER) extras.snapshot = undefined;
    extras.signals?.fire(slot, to);
    extras.signals?.fire(ANY_FIELD, to);
  }
  if (!table) return;
  table.signals.fire(slot, to);
  table.store.signals.fire(ANY_FIELD, to);
  if (table.followers.size > 0) for (const follow of table.followers) follow(cell, slot, before);
}

export function setSlot(
  cell: Cell,
  slot: number,
  stored: Json,
  detail: Detail | undefined,
  dispatcher: Dispatcher,
): void {
  const { table, row, extras } = cell;
  const before = row[slot] as Json;
  if (table) beforeChange(cell, table);
  row[slot] = stored;
  if (slot === ORDER) table?.reordered(cell);
  else if (table) {
    table.indexBySlot[slot]?.move(cell, before, stored);
    const compounds = table.compoundsBySlot?.[slot];
    if (compounds) for (const index of compounds) index.changed(cell, slot, before);
  }
  if (extras) {
    extras.growing?.delete(before);
    extras.nestedFields?.[slot]?.update(detail);
  }
  afterChange(cell, table, slot, dispatcher, before);
}

export function enterTable(cell: Cell, table: Table): void {
  const { store, gone } = table;
  const { id } = cell;
  if (store.snapshots.staged.readers > 0) store.snapshots.staged.note(table, id, undefined);
  const committed = gone.size > 0 ? gone.get(id) : undefined;
  if (committed) gone.delete(id);
  store.touch(cell, committed ? committed.row : null);
  table.enter(cell);
  table.size++;
  for (const index of table.indexes) index.add(cell);

  if (cell.extras) {
    cell.extras.targets = undefined;
    for (const nested of cell.extras.nestedFields ?? []) nested?.staged();
  }
  table.signals.fire(id, store.dispatcher);
  afterChange(cell, table, ID, store.dispatcher);
}

export function leaveTable(cell: Cell, table: Table): void {
  const { store } = table;
  const { id } = cell;
  beforeChange(cell, table);
  if (cell.base) table.markGone(id, { row: cell.base, cell });
  store.untouch(cell);
  store.handedOut.delete(cell);
  table.leave(cell);
  table.size--;
  for (const index of table.indexes) index.remove(cell);
  table.signals.fire(id, store.dispatcher);
  afterChange(cell, table, ID, store.dispatcher);
}

/** Tells whoever reads a ref to this id that it now leads to another object. */
export function retarget({ inbound, store }: Table, id: string): void {
  for (const { table, field } of inbound) {
    for (const cell of table.lookup(field, id)) {
      cell.extras?.nestedFields?.[field.slot]?.staged();
      afterChange(cell, table, field.slot, store.dispatcher);
    }
  }
}

export function revertEdits(edits: readonly Edit[], dispatcher: Dispatcher): void {
  // Undoing the first of many pushes to one list undoes them all, and copies it only once.
  const firstPushes = new Map<Json, Edit>();
  for (const edit of edits) {
    const list = edit.kind === 'set' && edit.grown;
    if (list && !firstPushes.has(list)) firstPushes.set(list, edit);
  }
  for (let at = edits.length - 1; at >= 0; at--) {
    const edit = edits[at] as Edit;
    const { cell } = edit;
    if (edit.kind === 'set') {
      if (edit.grown && firstPushes.get(edit.grown) !== edit) continue;
      setSlot(cell, edit.slot, edit.before, edit.detail, dispatcher);
    } else if (edit.kind === 'remove') {
      // It may have been edited while it was unstaged, which another journal saw.
      edit.row?.forEach((stored, slot) => {
        if (cell.row[slot] !== stored) setSlot(cell, slot, stored, undefined, dispatcher);
      });
      enterTable(cell, edit.table);
    } else {
      leaveTable(cell, edit.table);
      if (edit.targets) cell.withExtras().targets = edit.targets;
      const gone = edit.table.gone.get(cell.id);
      if (gone) edit.table.markGone(cell.id, { row: gone.row, cell: edit.displaced });
    }
  }
}
