import type { News } from '../../records/back-repo.js';
import type { BranchState, BranchStorage } from '../../records/branches/storage.js';
import { idsIn, sameRow } from '../../records/row.js';
import { ORDER } from '../../schema/model-info.js';
import { placeKey } from '../../state/delta.js';
import { guarded } from '../guarded.js';
import { newsIn } from '../history/any-news.js';
import type { Rows, View } from './view.js';

// One side may remove an instance and give its id to another. What the other side did to the first must
// not land on the second. Only an instance with a new place in the order can be another one. The log
// says whether it is, and where that has been pruned it counts as one. Places are given by `placeKey`.

/** Where the main line has replaced an instance of a branch's base. */
export async function replacedOnMain(
  view: View,
  anchor: number,
  atAnchor: Rows,
  base: Rows,
): Promise<string[]> {
  const moved = [...base].filter(([, { table, id, row: was }]) => {
    const row = table.committedRow(id);
    return was && row && was[ORDER] !== row[ORDER];
  });
  if (moved.length === 0) return [];
  const { main, store } = view;
  const news = main.history && (await newsIn(main.history, { revision: anchor }, store.revision));
  const wasRemoved = removedIn(view, news);
  return moved
    .filter(([key, { row }]) => wasRemoved(key) || atAnchor.get(key)?.row?.[ORDER] !== row?.[ORDER])
    .map(([key]) => key);
}

/** Where a branch has replaced an instance that the main line has since changed or referred to. */
export async function replacedOnBranch(
  storage: BranchStorage,
  view: View,
  { branch, rows }: BranchState,
  base: Rows,
): Promise<string[]> {
  const moved = rows.filter((row) => row.base && row.head && row.base.order !== row.head.order);
  if (moved.length === 0) return [];
  const used = usedOnMain(base);
  const keys = moved
    .map(({ model, id }) => placeKey(view.store.tableNamed(model), id))
    .filter((key) => used.has(key));
  if (keys.length === 0) return [];
  const { name, id, origin, revision } = branch;
  const news = await guarded('read its history', () =>
    storage.since({ name, id }, { revision: origin }, revision),
  );
  return keys.filter(removedIn(view, news));
}

/** The instances that the main line has changed since a base, or has made a ref to. */
function usedOnMain(base: Rows): Set<string> {
  const used = new Set<string>();
  for (const [key, { table, id, row: was }] of base) {
    const row = table.committedRow(id);
    if (!row || sameRow(was, row)) continue;
    used.add(key);
    for (const field of table.model.refs) {
      const known = new Set(idsIn(was?.[field.slot]));
      for (const other of idsIn(row[field.slot]))
        if (!known.has(other)) used.add(placeKey(table.targetTable(field), other));
    }
  }
  return used;
}

function removedIn({ store }: View, news: News | string | undefined): (key: string) => boolean {
  if (typeof news !== 'object') return () => true;
  const removed = news.steps.flatMap((step) => step.removed);
  const keys = new Set(removed.map(({ model, id }) => placeKey(store.tableNamed(model), id)));
  return (key) => keys.has(key);
}
