import type { Row } from '../back-repo/back-repo.js';
import { referrersOf } from '../edits/remove.js';
import { type Cell, ID, ORDER } from '../model/cell.js';
import { idsIn } from '../model/links.js';
import { instantiate } from '../model/rows.js';
import { afterChange } from '../store/mutations.js';
import type { Table } from '../store/table.js';
import { detach, insert } from '../store/writes.js';

// Another writer removed an instance, and gave its id to a new one.

/** Whether an uncommitted edit has made a ref to this instance. */
export function isHeldByUs(table: Table, id: string): boolean {
  return referrersOf(table, id).some(
    ([{ base }, { slot }]) => base !== undefined && !idsIn(base?.[slot]).includes(id),
  );
}

/** Unstages the old object and stages another, so that whoever holds the old cannot edit the new. */
export function swapInstance(table: Table, row: Row): void {
  const { journal, dispatcher } = table.store;
  const retarget = (): void => {
    for (const [cell, { slot }] of referrersOf(table, row[ID])) {
      cell.extras?.views?.[slot]?.staged();
      afterChange(cell, cell.table, slot, dispatcher);
    }
  };
  const trail = table.store.trails.committed;
  if (trail.readers > 0) trail.note(table, row[ID], table.committedRow(row[ID]));
  detach(table, table.get(row[ID]) as Cell);
  insert(table, instantiate(table.modelClass, row.slice() as Row), row[ORDER]);
  retarget();
  journal.onRollback(retarget);
}
