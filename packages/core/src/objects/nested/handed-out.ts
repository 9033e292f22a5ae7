import type { Field } from '../../schema/model-info.js';
import type { Cell } from '../../state/cell.js';
import { ANY_FIELD, withReader } from '../../state/signals.js';
import type { Store } from '../../state/store.js';
import type { Table } from '../../state/table.js';
import { nestedFieldsOf } from './nested-field.js';

/** How many dates, and entries of maps and sets, go on being compared after the first look. */
const MOST_WATCHED = 256;

/**
 * Looks over the values that were handed out and cannot report edits in place. It never throws: an
 * edit that is refused makes its instance dirty, and `verifyDeltas` reports it.
 */
export function collectUnseenEdits(store: Store, cells: Iterable<Cell> = store.handedOut): void {
  store.signals.track(ANY_FIELD);
  if (store.handedOut.size === 0 || store.journal.sealed) return;
  withReader(undefined, () => {
    let room = MOST_WATCHED;
    for (const cell of [...cells].reverse()) {
      let isWatched = false;
      for (const nested of nestedFieldsOf(cell)) {
        const compared = nested.collect();
        if (nested.watchesNative && compared <= room) room -= compared;
        else if (!nested.refusal) nested.watchesNative = false;
        isWatched ||= nested.watchesNative || nested.watchesOpaque || nested.refusal !== undefined;
      }
      if (!isWatched) store.handedOut.delete(cell);
    }
  });
}

/** After a commit, bytes and custom values are not compared until they are read again. */
export function stopComparingOpaque(store: Store): void {
  for (const cell of store.handedOut)
    for (const nested of nestedFieldsOf(cell)) nested.watchesOpaque = false;
}

/** The error of an edit in place to this instance that was refused, if there is one. */
export function refusalOf(cell: Cell | undefined): unknown {
  return cell?.extras && nestedFieldsOf(cell).find((nested) => nested.refusal)?.refusal;
}

/** Edits in place that were refused are in no row, so writing the committed row leaves them. */
export function restoreNested(table: Table, id: string, field?: Field): void {
  for (const nested of nestedFieldsOf(table.get(id)))
    if (!field || nested.field === field) nested.restore();
}
