import { FormatError, named } from '../../schema/errors.js';
import { type Json, mapValues, own } from '../../schema/json.js';
import type { Base, Commit } from '../back-repo.js';
import {
  changesByModel,
  type InstanceKey,
  type InstanceRecord,
  type ModelChanges,
  updateBetween,
} from '../change-set.js';
import { keyOf } from '../migrations/stored-constraints.js';
import { type PackedChanges, unpackValue } from '../packing.js';
import { packedDelta, type ReverseDelta } from '../reverse-delta.js';
import { byKey, find, keysOf, mainRecordsAt, rowsFor } from './finding.js';
import {
  type BranchHead,
  type BranchRow,
  type BranchWrite,
  headOf,
  type StoredBranch,
} from './storage.js';
import type { BranchEntry, BranchTables } from './tables.js';
import { type Work, wait } from './work.js';

/** One instance as a branch shows it before and after a commit. */
export interface Move {
  readonly before: InstanceRecord | null;
  readonly after: InstanceRecord | null;
  /** Whether another instance has taken its id. */
  readonly isReplaced?: boolean;
}

/** What a commit is to store. */
interface Outcome {
  /** The rows that its changes are in. */
  readonly rows: readonly BranchRow[];
  readonly moves: readonly Move[];
}

export function* commit(
  tables: BranchTables,
  parent: BranchHead,
  write: BranchWrite,
  verify?: (record: InstanceRecord) => void,
): Work<Commit | 'stale'> {
  const branch = yield* find(tables, parent);
  const { onto, changes } = write;
  if (branch.mark !== parent.mark) return yield* storedAs(tables, branch, write.mark);
  if (onto && !(yield* canMoveOnto(tables, branch, onto))) return 'stale';
  const { rows, moves } = yield* onto
    ? rebased(tables, branch, onto.revision, changes)
    : edited(tables, branch, changes);
  for (const { head } of rows) if (head) verify?.(head);
  const entry = entryAfter(branch, write, moves);
  const base = onto && { base: onto.revision, anchor: onto.revision };
  if (onto) yield* wait(tables.dropRows(branch));
  yield* wait(tables.putRows(branch, rows));
  yield* wait(tables.append(branch, [entry]));
  yield* wait(
    tables.put({ ...branch, ...base, revision: entry.commit.revision, mark: entry.mark }),
  );
  return entry.commit;
}

/** The log entry of the next commit of a branch. */
export function entryAfter(
  { revision }: StoredBranch,
  { id, time, message, author, mark }: Omit<BranchWrite, 'changes'>,
  moves: readonly Move[],
): BranchEntry {
  const changes: ModelChanges = { added: [], updated: [], removed: [] };
  for (const { before, after, isReplaced } of moves) {
    if (before && after && !isReplaced) {
      const update = updateBetween(after, before, after);
      if (update) changes.updated.push(update);
      continue;
    }
    if (before) changes.removed.push(before);
    if (after) changes.added.push(after);
  }
  const { added, updated, removed } = changes;
  const counts = { added: added.length, updated: updated.length, removed: removed.length };
  const deltas = Array.from(changesByModel(changes), ([model, part]) => packedDelta(model, part));
  return { commit: { revision: revision + 1, id, time, message, author, counts }, mark, deltas };
}

/** How many of a branch's latest commits are searched for one that is sent again. */
const MOST_RECALLED = 1000;

function* storedAs(
  tables: BranchTables,
  branch: StoredBranch,
  mark: string,
): Work<Commit | 'stale'> {
  const entries = yield* wait(tables.entries(branch, branch.revision - MOST_RECALLED));
  return entries.find((entry) => entry.mark === mark)?.commit ?? 'stale';
}

function* canMoveOnto({ main }: BranchTables, branch: StoredBranch, onto: Base): Work<boolean> {
  const head = yield* wait(main.head());
  if (onto.revision < branch.anchor || onto.revision > head.revision) return false;
  return (yield* wait(main.markAt(onto.revision))) === onto.mark;
}

function keysIn({ added, updated, removed }: PackedChanges): InstanceKey[] {
  return [...added, ...updated, ...removed];
}

/** Those of the rows that these changes touch, with the changes made to them. */
function changed(rows: ReadonlyMap<string, BranchRow>, changes: PackedChanges): BranchRow[] {
  const rowOf = (key: InstanceKey): BranchRow => rows.get(keyOf(key)) as BranchRow;
  const updated = changes.updated.map(({ fields, order, ...key }): BranchRow => {
    const now = headOf(rowOf(key));
    if (!now) throw new FormatError(`The branch has no ${named(key.model, key.id)} to update.`);
    const values = mapValues(fields, (change, name) =>
      unpackValue(own(now.values, name) as Json, change),
    );
    const head = { ...now, order: order?.newValue ?? now.order };
    return { ...rowOf(key), head: { ...head, values: { ...now.values, ...values } } };
  });
  const removed = changes.removed.map((key) => ({ ...rowOf(key), head: null }));
  const added = changes.added.map((head) => ({ ...rowOf(head), head }));
  return [...byKey([...removed, ...added, ...updated]).values()];
}

function* edited(
  tables: BranchTables,
  branch: StoredBranch,
  changes: PackedChanges,
): Work<Outcome> {
  const areNew = new Set(changes.added.map(keyOf));
  const before = yield* rowsFor(tables, branch, keysIn(changes), areNew);
  const rows = changed(before, changes);
  const moves = rows.map((row) => ({
    before: headOf(before.get(keyOf(row)) as BranchRow),
    after: headOf(row),
  }));
  return { rows, moves };
}

function* rebased(
  tables: BranchTables,
  branch: StoredBranch,
  revision: number,
  changes: PackedChanges,
): Work<Outcome> {
  const { main } = tables;
  const since = yield* wait(main.deltasAfter(branch.anchor));
  const taken = since.slice(0, revision - branch.anchor).flat();
  const own = yield* wait(tables.rows(branch));
  const keys = [...byKey([...own, ...keysOf(taken), ...keysIn(changes)]).values()];
  const before = yield* rowsFor(tables, branch, keys);
  const records = yield* mainRecordsAt(main, revision, keys);
  const after = byKey(
    keys.map(({ model, id }): BranchRow => {
      return { model, id, base: records.get(keyOf({ model, id })) ?? null };
    }),
  );
  const rows = changed(after, changes);
  for (const row of rows) after.set(keyOf(row), row);
  const removals = taken.map((delta): ReverseDelta => ({ ...delta, added: [], updated: [] }));
  const removed = byKey(keysOf(removals));
  const moves = Array.from(after, ([key, row]): Move => {
    const [from, to] = [headOf(before.get(key) as BranchRow), headOf(row)];
    return { before: from, after: to, isReplaced: removed.has(key) && from?.order !== to?.order };
  });
  return { rows, moves };
}
