import { refusalOf } from '../../objects/nested/handed-out.js';
import { type Row, sameRow } from '../../records/row.js';
import type { Cell } from '../../state/cell.js';
import type { Delta } from '../../state/delta.js';
import type { Store } from '../../state/store.js';
import type { Table } from '../../state/table.js';
import { compareDeltas } from './deltas.js';

function differs(cell: Cell): boolean {
  return cell.base !== undefined && !sameRow(cell.base ?? undefined, cell.row);
}

function deltaOfCell(cell: Cell): Delta {
  const table = cell.table as Table;
  const row = cell.copyRow();
  const before = cell.base === undefined ? row : (cell.base ?? undefined);
  return { table, id: cell.id, before, row, cell };
}

/** The net uncommitted change to one instance. */
export function deltaOf(table: Table, id: string): Delta | undefined {
  const cell = table.get(id);
  if (cell) return differs(cell) || refusalOf(cell) ? deltaOfCell(cell) : undefined;
  const gone = table.gone.get(id);
  return gone && { table, id, before: gone.row as Row, row: undefined, cell: gone.cell };
}

/** Every net uncommitted change, in insertion order. */
export function allDeltas(store: Store): Delta[] {
  const deltas: Delta[] = [];
  for (const cell of store.touched.slice()) {
    if (differs(cell)) deltas.push(deltaOfCell(cell));
    else store.untouch(cell);
  }
  for (const cell of store.handedOut)
    if (refusalOf(cell) && !differs(cell)) deltas.push(deltaOfCell(cell));
  for (const { table, id } of store.gonePlaces()) deltas.push(deltaOf(table, id) as Delta);
  return deltas.length > 1 ? deltas.sort(compareDeltas) : deltas;
}

/** Whether there is anything to commit, or to settle before a commit can be made. */
export function hasDeltas(store: Store): boolean {
  return (
    store.touched.some(differs) ||
    [...store.handedOut].some(refusalOf) ||
    [...store.conflicts.values()].some(({ table, id, field }) => !field || table.get(id)) ||
    store.hasRemovals
  );
}
