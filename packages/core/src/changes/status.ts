import type { Row } from '../back-repo/back-repo.js';
import type { Cell } from '../model/cell.js';
import { ANY_FIELD, withReader } from '../reactive/signals.js';
import { sameRow } from '../store/committed.js';
import type { Store } from '../store/store.js';
import type { Table } from '../store/table.js';
import { compareDeltas, type Delta } from './deltas.js';

/** How many dates, and entries of maps and sets, go on being compared after the first look. */
const MOST_WATCHED = 256;

/**
 * Looks over the values that were handed out and cannot report edits in place. It never throws: an
 * edit that is refused makes its instance dirty, and `verifyDeltas` reports it.
 */
export function collectLent(store: Store, cells: Iterable<Cell> = store.lent): void {
  store.signals.track(ANY_FIELD);
  if (store.lent.size === 0 || store.journal.sealed) return;
  withReader(undefined, () => {
    let room = MOST_WATCHED;
    for (const cell of [...cells].reverse()) {
      let isWatched = false;
      for (const view of cell.extras?.views ?? []) {
        if (!view) continue;
        const compared = view.collect();
        if (view.watchesNative && compared <= room) room -= compared;
        else if (!view.refusal) view.watchesNative = false;
        isWatched ||= view.watchesNative || view.watchesOpaque || view.refusal !== undefined;
      }
      if (!isWatched) store.lent.delete(cell);
    }
  });
}

/** After a commit, bytes and custom values are not compared until they are read again. */
export function releaseLent(store: Store): void {
  for (const cell of store.lent)
    for (const view of cell.extras?.views ?? []) if (view) view.watchesOpaque = false;
}

/** The error of an edit in place to this instance that was refused, if there is one. */
export function refusalOf(cell: Cell | undefined): unknown {
  return cell?.extras?.views?.find((view) => view?.refusal)?.refusal;
}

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
  for (const cell of store.lent)
    if (refusalOf(cell) && !differs(cell)) deltas.push(deltaOfCell(cell));
  for (const table of store.tables.values()) {
    if (table.gone.size > 0)
      for (const id of table.gone.keys()) deltas.push(deltaOf(table, id) as Delta);
  }
  return deltas.length > 1 ? deltas.sort(compareDeltas) : deltas;
}

/** Whether there is anything to commit, or to settle before a commit can be made. */
export function hasDeltas(store: Store): boolean {
  return (
    store.touched.some(differs) ||
    [...store.lent].some(refusalOf) ||
    [...store.clashes.values()].some(({ table, id, field }) => !field || table.get(id)) ||
    [...store.tables.values()].some(({ gone }) => gone.size > 0)
  );
}
