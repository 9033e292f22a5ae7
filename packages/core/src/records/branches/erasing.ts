import type { ModelDescription } from '../../schema/fields/description.js';
import type { Commit } from '../back-repo.js';
import type { ChangeSet, InstanceKey, InstanceRecord } from '../change-set.js';
import { erasureDeltas, idsByModel } from '../erasing.js';
import { newMark } from '../mark.js';
import { keyOf } from '../migrations/stored-constraints.js';
import { Cascade, type Relation, relationsOf, targetsOf } from './cascading.js';
import { entryAfter } from './committing.js';
import { byKey, rowsFor } from './finding.js';
import { type BranchRow, headOf, type StoredBranch } from './storage.js';
import type { BranchTables } from './tables.js';
import { anchorAt } from './upkeep.js';
import { type Work, wait } from './work.js';

// An erasure anchors every branch at its own commit, so all that a branch shows differently from the
// main line is among its rows. The `onDelete` rules are followed there, and the branch gets a commit
// that tells its open stages. What hangs on the instance there, or did when it was removed, is erased
// from that branch too, unless it lives on in the main line.

/** An erasure that is about to be stored on the main line. */
export interface MainErasure {
  readonly schema: readonly ModelDescription[];
  readonly commit: Commit;
  readonly changes: ChangeSet;
  readonly keys: readonly InstanceKey[];
}

/**
 * Works out what an erasure does to the branches, before the main line has changed, or refuses it. It
 * gives the work that stores that, which cannot refuse.
 */
export function* planErasure(tables: BranchTables, erasure: MainErasure): Work<Work<void>> {
  yield* anchorAt(tables, erasure.commit.revision - 1);
  const plans: Work<void>[] = [];
  for (const branch of yield* wait(tables.all()))
    plans.push(yield* planFor(tables, branch, erasure));
  return (function* () {
    for (const plan of plans) yield* plan;
  })();
}

function* planFor(
  tables: BranchTables,
  branch: StoredBranch,
  { schema, commit, changes, keys }: MainErasure,
): Work<Work<void>> {
  const relations = relationsOf(schema);
  const own = yield* wait(tables.rows(branch));
  const touched = yield* rowsFor(tables, branch, Object.values(changes).flat());
  const cascade = new Cascade(tables, branch, relations);
  yield* cascade.run(keys, [...own, ...touched.values()]);
  const { before, after, followers } = cascade;

  const shared = followers.filter((key) => before.get(keyOf(key))?.base);
  const living = byKey(yield* wait(tables.main.records(shared)));
  const roots = [...keys, ...followers.filter((key) => !living.has(keyOf(key)))];
  const former = dependents(roots, yield* removedOnBothSides(tables, branch, after), relations);
  const erased = idsByModel([...roots, ...former]);

  const moves = Array.from(after, ([key, row]) => ({
    before: headOf(before.get(key) as BranchRow),
    after: headOf(row),
  }));
  for (const key of former) after.delete(keyOf(key));
  const entry = entryAfter(branch, { ...commit, mark: newMark() }, moves);
  const head = { revision: entry.commit.revision, mark: entry.mark };
  return (function* () {
    yield* wait(tables.dropRows(branch));
    yield* wait(tables.putRows(branch, [...after.values()]));
    yield* wait(tables.scrubEntries(branch, erased));
    yield* wait(tables.append(branch, [{ ...entry, deltas: erasureDeltas(entry.deltas, erased) }]));
    yield* wait(tables.put({ ...branch, ...head, anchor: commit.revision }));
  })();
}

/** What a branch's base and log keep of instances that neither it nor the main line has now. */
function* removedOnBothSides(
  tables: BranchTables,
  branch: StoredBranch,
  rows: ReadonlyMap<string, BranchRow>,
): Work<InstanceRecord[]> {
  const entries = yield* wait(tables.entries(branch, branch.horizon));
  const logged = entries
    .flatMap(({ deltas }) => deltas)
    .flatMap(({ model, removed }) =>
      removed.map(([id, values]): InstanceRecord => ({ model, id, order: 0, values })),
    );
  const absent = [...rows.values()]
    .flatMap(({ base }) => base ?? [])
    .concat(logged)
    .filter((record) => {
      const row = rows.get(keyOf(record));
      return !row || !headOf(row);
    });
  const living = byKey(yield* wait(tables.main.records(absent)));
  return absent.filter((record) => !living.has(keyOf(record)));
}

/** Those of some records that the removal of `roots` would cascade to. */
function dependents(
  roots: readonly InstanceKey[],
  records: readonly InstanceRecord[],
  relations: readonly Relation[],
): InstanceKey[] {
  const referrers = new Map<string, InstanceKey[]>();
  for (const relation of relations.filter(({ field }) => field.onDelete === 'cascade'))
    for (const record of records)
      for (const target of targetsOf(record, relation).map(keyOf))
        if (!referrers.get(target)?.push(record)) referrers.set(target, [record]);
  const reached = byKey(roots);
  const { size } = reached;
  for (const key of reached.keys())
    for (const next of referrers.get(key) ?? []) reached.set(keyOf(next), next);
  return [...reached.values()].slice(size);
}
