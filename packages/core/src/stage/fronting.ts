import { committedRows } from '../commits/merging/deltas.js';
import { marks, newsIn } from '../commits/news.js';
import type { Base, Commit, News, StoredState } from '../records/back-repo.js';
import type { Row } from '../records/row.js';
import { frozen } from '../schema/json.js';
import { REVISION } from '../state/store.js';
import { Stage } from './stage.js';

// What a back repo needs in order to pass a stage's data on.

/** A copy of what a stage holds as committed, in the form that `load` gives. */
export function committedState(stage: Stage): StoredState {
  const store = Stage.storeOf(stage);
  const rows = new Map<string, Row[]>();
  for (const table of store.tables.values()) {
    const copies = committedRows(table);
    for (const row of copies) row.forEach(frozen);
    rows.set(table.model.name, copies);
  }
  return { ...store.base, lastOrder: store.lastCommittedOrder, rows };
}

/** The commit that a stage stands on. `watch` can follow it. */
export function baseOf(stage: Stage): Base {
  const store = Stage.storeOf(stage);
  store.signals.track(REVISION);
  return store.base;
}

/** A commit that a stage has just made, as a base. */
export function baseAfter(commit: Commit): Base {
  return { revision: commit.revision, mark: marks.get(commit) };
}

/** What `history.since` gives on a stage's back repo, whatever that one is capable of. */
export async function newsSince(
  stage: Stage,
  base: Base,
  to: number,
): Promise<News | 'lost' | 'pruned'> {
  const history = Stage.historyOf(stage);
  if (history) return newsIn(history, base, to);
  return base.revision === to ? { revision: to, steps: [] } : 'pruned';
}
