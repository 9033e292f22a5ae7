import type { Row } from '../records/row.js';
import { ID } from '../schema/model-info.js';
import type { Cell } from './cell.js';
import { instantiate } from './instantiate.js';
import { afterChange, leaveTable, retarget } from './mutations.js';
import type { Table } from './table.js';

// Committed rows come into a store that holds a part of the data, and go from it. Neither is a
// change to the data, so neither is dirty. Both must be inside an operation.

const NO_MORE = { slot: ID, targets: undefined, displaced: undefined, origin: 'load' } as const;

/** Takes in committed rows that the table does not have, and keeps the arrays. */
export function arrive(table: Table, rows: readonly Row[]): void {
  const { journal, dispatcher, snapshots } = table.store;
  for (const row of rows) {
    const id = row[ID];
    if (snapshots.staged.readers > 0) snapshots.staged.note(table, id, undefined);
    if (snapshots.committed.readers > 0) snapshots.committed.note(table, id, undefined);
    const cell = instantiate(table.modelClass, row);
    table.enter(cell);
    table.size++;
    table.committedSize++;
    for (const index of table.indexes) index.add(cell);
    table.signals.fire(id, dispatcher);
    afterChange(cell, table, ID, dispatcher);
    retarget(table, id);
    const heard = table.listeners?.wants(ID) ? cell.copyRow() : undefined;
    journal.record({ kind: 'add', cell, table, row: heard, ...NO_MORE });
  }
  journal.onRollback(() => {
    for (const row of rows) forget(table, row[ID]);
  });
}

/** Lets go of a clean instance. It cannot be rolled back, so it comes last in its operation. */
export function depart(table: Table, cell: Cell): void {
  const { journal, snapshots } = table.store;
  const { id } = cell;
  if (snapshots.committed.readers > 0) snapshots.committed.note(table, id, cell.copyRow());
  leaveTable(cell, table);
  cell.withExtras().goneFrom = table;
  forget(table, id);
  journal.record({ kind: 'remove', cell, table, row: undefined, ...NO_MORE });
}

/** Leaving a table counts as a removal, which this takes back. */
function forget(table: Table, id: string): void {
  if (table.gone.delete(id)) table.committedSize--;
  retarget(table, id);
}
