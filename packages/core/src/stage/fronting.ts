import { Draft } from '../commits/draft.js';
import { newsIn } from '../commits/history/any-news.js';
import { committedRows } from '../commits/merging/deltas.js';
import { marks } from '../commits/news.js';
import { collectUnseenEdits } from '../objects/nested/handed-out.js';
import type {
  Base,
  Breaks,
  Commit,
  News,
  SchemaVersions,
  StoredState,
} from '../records/back-repo.js';
import type { BranchHead } from '../records/branches/storage.js';
import type { ChangeSet, InstanceKey } from '../records/change-set.js';
import { Footprint } from '../records/footprint.js';
import { compareRows, type Row } from '../records/row.js';
import { frozen } from '../schema/json.js';
import type { Cell } from '../state/cell.js';
import { REVISION } from '../state/store.js';
import type { Table } from '../state/table.js';
import { Stage } from './stage.js';

// What a back repo needs in order to pass a stage's data on.

/** Refuses a stage that holds or sees only a part of the data, for something that needs it all. */
export function assertWhole(stage: Stage, call: string): void {
  Stage.storeOf(stage);
  Stage.upstreamOf(stage).part?.assertWhole(call);
}

/** A copy of what a stage holds as committed, in the form that `load` gives. */
export function committedState(stage: Stage): StoredState {
  const store = Stage.storeOf(stage);
  const rows = new Map<string, Row[]>();
  for (const table of store.tables) {
    const copies = committedRows(table);
    for (const row of copies) row.forEach(frozen);
    rows.set(table.model.name, copies);
  }
  return { ...store.base, lastOrder: store.lastCommittedOrder, rows };
}

/** A model's stored name, and its fields in the order of a row's values. */
export interface RowLayout {
  readonly name: string;
  readonly fields: readonly { readonly name: string }[];
}

/**
 * Shows `visit` every row, in insertion order across all models. A row may be the stage's own, so
 * it must not be changed or kept. The values in it never change, and may be kept.
 */
export function visitRows(
  stage: Stage,
  side: 'staged' | 'committed',
  visit: (row: Readonly<Row>, layout: RowLayout) => void,
): void {
  assertWhole(stage, 'A backup');
  const store = Stage.storeOf(stage);
  collectUnseenEdits(store);
  // Each table is in order, so they are merged. The cursor with the earliest row is the last.
  const cursors: Cursor[] = [];
  const enqueue = (cursor: Cursor): void => {
    const row = cursor.next();
    if (!row) return;
    cursor.row = row;
    let low = 0;
    let high = cursors.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (isBefore(cursor, cursors[middle] as Cursor)) low = middle + 1;
      else high = middle;
    }
    for (let at = cursors.length; at > low; at--) cursors[at] = cursors[at - 1] as Cursor;
    cursors[low] = cursor;
  };
  store.tables.forEach((table, rank) => {
    enqueue({ layout: table.model, rank, next: rowReader(table, side), row: ['', 0] });
  });
  for (let cursor = cursors.pop(); cursor; cursor = cursors.pop()) {
    visit(cursor.row, cursor.layout);
    enqueue(cursor);
  }
}

interface Cursor {
  readonly layout: RowLayout;
  /** The table's place, which settles a tie in both order and id. */
  readonly rank: number;
  readonly next: () => Row | undefined;
  row: Row;
}

function isBefore(a: Cursor, b: Cursor): boolean {
  return (compareRows(a.row, b.row) || a.rank - b.rank) < 0;
}

function rowReader(table: Table, side: 'staged' | 'committed'): Cursor['next'] {
  if (side === 'committed') {
    const rows = committedRows(table).sort(compareRows).values();
    return () => rows.next().value;
  }
  const cells = table.cells();
  return () => {
    const cell: Cell | undefined = cells.next().value;
    // A copy stops the lists of a row from growing in place.
    return cell?.extras ? cell.copyRow() : cell?.row;
  };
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
  const { history } = Stage.upstreamOf(stage);
  if (history) return newsIn(history, base, to);
  return base.revision === to ? { revision: to, steps: [] } : 'pruned';
}

/** Where a stage's history was pruned or migrated, if its back repo says. */
export async function breaksOf(stage: Stage): Promise<Breaks | null> {
  return (await Stage.upstreamOf(stage).history?.breaks?.()) ?? null;
}

/** The schemas that a stage's storage has had. There are none if its back repo does not say. */
export async function schemasOf(stage: Stage): Promise<SchemaVersions> {
  return (await Stage.upstreamOf(stage).history?.schemas?.()) ?? { versions: [] };
}

/**
 * Has the transaction of this draft run again, and not merge, if an instance that it read changes.
 * With `'all'`, or if the stage has a `beforeCommit` hook, any other commit does that.
 */
export function guardReads(draft: Stage, scope: 'instances' | 'all'): void {
  const upstream = Stage.upstreamOf(draft);
  if (upstream instanceof Draft) upstream.guards = scope;
}

/** Has the transaction of this draft land only together with the deletion of a branch at this head. */
export function mergesBranch(draft: Stage, head: BranchHead): void {
  const upstream = Stage.upstreamOf(draft);
  if (upstream instanceof Draft) upstream.merges = head;
}

/** Whether changes that were made before this news, and what they read, are untouched by it. */
export function outlasts(
  stage: Stage,
  changes: ChangeSet,
  news: News,
  reads: readonly InstanceKey[] = [],
): boolean {
  const footprint = new Footprint(Stage.storeOf(stage).models);
  for (const step of news.steps) footprint.add(step);
  return footprint.admits(changes, reads);
}
