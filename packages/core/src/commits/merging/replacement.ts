import { referrersOf } from '../../objects/edits/remove.js';
import { idsIn, type Row } from '../../records/row.js';
import { ID, ORDER } from '../../schema/model-info.js';
import type { Cell } from '../../state/cell.js';
import { instantiate } from '../../state/instantiate.js';
import { retarget } from '../../state/mutations.js';
import type { Table } from '../../state/table.js';
import { detach, insert } from '../../state/writes.js';

// Another writer removed an instance, and gave its id to a new one.

/** Whether an uncommitted edit has made a ref to this instance. */
export function isHeldByUs(table: Table, id: string): boolean {
  return referrersOf(table, id).some(
    ([{ base }, { slot }]) => base !== undefined && !idsIn(base?.[slot]).includes(id),
  );
}

/** Unstages the old object and stages another, so that whoever holds the old cannot edit the new. */
export function swapInstance(table: Table, row: Row): void {
  const log = table.store.snapshots.committed;
  if (log.readers > 0) log.note(table, row[ID], table.committedRow(row[ID]));
  detach(table, table.get(row[ID]) as Cell);
  insert(table, instantiate(table.modelClass, row.slice() as Row), row[ORDER]);
  retarget(table, row[ID]);
  table.store.journal.onRollback(() => retarget(table, row[ID]));
}
