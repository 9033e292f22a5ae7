import { type Row, sameRow } from '../records/row.js';
import { ORDER } from '../schema/model-info.js';
import type { Cell } from './cell.js';
import { ANY_FIELD } from './signals.js';
import type { Table } from './table.js';

/** Records what is committed for one instance, and leaves what is staged as it is. */
export function settle(table: Table, id: string, row: Row | undefined, hint?: Cell): void {
  const { store } = table;
  const cell = hint?.table === table ? hint : table.get(id);
  const before = cell?.base === undefined ? table.committedRow(id) : (cell.base ?? undefined);
  const log = store.snapshots.committed;
  if (log.readers > 0 && (!cell || log.isFirst(cell))) log.note(table, id, before);
  table.committedSize += Number(row !== undefined) - Number(before !== undefined);
  if (row && row[ORDER] > store.lastCommittedOrder) {
    store.lastCommittedOrder = row[ORDER];
    store.lastOrder = Math.max(store.lastOrder, row[ORDER]);
  }

  const former = cell ? undefined : (table.gone.get(id)?.cell ?? table.removed.get(id) ?? hint);
  if (cell && sameRow(cell.row, row)) store.untouch(cell);
  else if (cell) store.touch(cell, row ?? null);
  else if (row) table.markGone(id, { row, cell: former });
  else table.gone.delete(id);

  if (store.journal.inOperation) store.journal.onRollback(() => settle(table, id, before, former));
  store.signals.fire(ANY_FIELD, store.dispatcher);
}
