import { committedRows } from '../changes/deltas.js';
import { frozen } from '../json.js';
import { Stage } from '../stage/stage.js';
import type { Row, StoredState } from './back-repo.js';

/** A copy of what a stage holds as committed, in the form that `load` gives. */
export function committedState(stage: Stage): StoredState {
  const { revision, tables } = Stage.storeOf(stage);
  const rows = new Map<string, Row[]>();
  for (const table of tables.values()) {
    const copies = committedRows(table);
    for (const row of copies) row.forEach(frozen);
    rows.set(table.model.name, copies);
  }
  return { revision, rows };
}
