import { idsAlong } from '../../records/evaluating.js';
import { idsIn, type Row } from '../../records/row.js';
import { ID } from '../../schema/model-info.js';
import type { Hop } from '../../schema/queries/path.js';
import type { Cell } from '../../state/cell.js';
import type { Store } from '../../state/store.js';
import type { Table } from '../../state/table.js';

export function cellsById(table: Table, ids: readonly string[]): Cell[] {
  return ids.flatMap((id) => table.get(id) ?? []);
}

/** Where a hop leads from a row. */
export function cellsAfter(store: Store, hop: Hop, row: Row): Iterable<Cell> {
  const table = store.tableFor(hop.to);
  return hop.isBackward ? table.lookup(hop.field, row[ID]) : cellsById(table, idsAlong(hop, row));
}

/** The cells from which a hop may lead to a row. */
function cellsBefore(store: Store, hop: Hop, row: Row): Iterable<Cell> {
  const table = store.tableFor(hop.from);
  return hop.isBackward
    ? cellsById(table, idsIn(row[hop.field.slot]))
    : table.lookup(hop.field, row[ID]);
}

/** The cells from which some hops may lead to any of these, or nothing if there are over `most`. */
export function cellsLeadingTo(
  store: Store,
  hops: readonly Hop[],
  ends: Iterable<Cell>,
  most = Infinity,
): Iterable<Cell> | undefined {
  let cells = ends;
  for (const hop of hops.toReversed()) {
    const before = new Set<Cell>();
    for (const { row } of cells)
      for (const cell of cellsBefore(store, hop, row))
        if (before.add(cell).size > most) return undefined;
    cells = before;
  }
  return cells;
}
