import { type Row, sameRow } from '../../records/row.js';
import type { Json } from '../../schema/json.js';
import type { Cell } from '../../state/cell.js';
import type { Delta } from '../../state/delta.js';
import type { Edit, SetEdit } from '../../state/edit.js';
import type { Table } from '../../state/table.js';

/** What is known of an instance at the earliest edit seen so far, going backwards. */
interface Earliest {
  row: Row | undefined;
  cell: Cell;
  readonly sets: Map<number, SetEdit>;
}

/** The net effect of an operation that has just ended, with the objects that it began with. */
export function deltasOfEdits(edits: readonly Edit[]): Delta[] {
  const tables = new Map<Table, Map<string, Earliest>>();
  for (const edit of edits.toReversed()) {
    const { table, cell } = edit;
    if (!table) continue;
    const states = tables.get(table) ?? new Map<string, Earliest>();
    const state = states.get(cell.id) ?? { row: table.currentRow(cell.id), cell, sets: new Map() };
    tables.set(table, states.set(cell.id, state));
    state.cell = cell;
    if (edit.kind === 'set') state.sets.set(edit.slot, edit);
    else {
      state.row = edit.kind === 'remove' ? (edit.row?.slice() as Row) : undefined;
      state.sets.clear();
    }
  }
  const deltas: Delta[] = [];
  for (const [table, states] of tables) {
    for (const [id, { row: before, cell, sets }] of states) {
      if (before) for (const [slot, edit] of sets) before[slot] = edit.before as Json;
      const row = table.currentRow(id);
      if (!sameRow(before, row)) deltas.push({ table, id, before, row, cell });
    }
  }
  return deltas;
}
