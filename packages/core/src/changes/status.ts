import type { Row } from '../back-repo/back-repo.js';
import type { Cell } from '../model/cell.js';
import { ANY_FIELD, withReader } from '../reactive/signals.js';
import { sameRow } from '../store/committed.js';
import type { Store } from '../store/store.js';
import type { Table } from '../store/table.js';
import { compareDeltas, type Delta } from './deltas.js';

/** Bytes and custom values cannot tell of edits in place, so those handed out are looked over. */
export function collectLent(store: Store, cells: Iterable<Cell> = store.lent): void {
  store.signals.track(ANY_FIELD);
  if (store.lent.size === 0 || store.journal.sealed) return;
  withReader(undefined, () => {
    for (const cell of [...cells]) for (const view of cell.extras?.views ?? []) view?.collect();
  });
}

function differs(cell: Cell): boolean {
  return cell.base !== undefined && !sameRow(cell.base ?? undefined, cell.row);
}

function deltaOfCell(cell: Cell): Delta {
  const table = cell.table as Table;
  return { table, id: cell.id, before: cell.base ?? undefined, row: cell.copyRow(), cell };
}

/** The net uncommitted change to one instance. */
export function deltaOf(table: Table, id: string): Delta | undefined {
  const cell = table.get(id);
  if (cell) return differs(cell) ? deltaOfCell(cell) : undefined;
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
  for (const table of store.tables.values()) {
    if (table.gone.size > 0)
      for (const id of table.gone.keys()) deltas.push(deltaOf(table, id) as Delta);
  }
  return deltas.length > 1 ? deltas.sort(compareDeltas) : deltas;
}

export function hasDeltas(store: Store): boolean {
  return (
    store.touched.some(differs) || [...store.tables.values()].some(({ gone }) => gone.size > 0)
  );
}
