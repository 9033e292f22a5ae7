import { IntegrityError } from '../../schema/errors.js';
import type { ModelDescription } from '../../schema/fields/description.js';
import type { Commit } from '../back-repo.js';
import type { ChangeSet, InstanceKey, InstanceRecord } from '../change-set.js';
import { erasureDeltas, idsByModel } from '../erasing.js';
import { newMark } from '../mark.js';
import {
  type Constraint,
  followRemovals,
  keyOf,
  type Transition,
} from '../migrations/stored-constraints.js';
import { entryAfter } from './committing.js';
import { byKey, rowsFor } from './finding.js';
import { type BranchRow, headOf, type StoredBranch } from './storage.js';
import type { BranchTables } from './tables.js';
import { anchorAt } from './upkeep.js';
import { type Work, wait } from './work.js';

// An erasure anchors every branch at its own commit. All that a branch then shows differently from the
// main line is among its rows, so those are all that can still hold the instance or refer to it. The
// `onDelete` rules are followed there, and the branch gets a commit that tells its open stages.

/** An erasure that is about to be stored on the main line. */
export interface MainErasure {
  readonly schema: readonly ModelDescription[];
  readonly commit: Commit;
  readonly changes: ChangeSet;
  readonly keys: readonly InstanceKey[];
}

type Records = Map<string, InstanceRecord>;

/**
 * Works out what an erasure does to the branches, before the main line has changed, or refuses it. It
 * gives the work that stores that, which cannot refuse.
 */
export function* planErasure(tables: BranchTables, erasure: MainErasure): Work<Work<void>> {
  const { commit, changes } = erasure;
  yield* anchorAt(tables, commit.revision - 1);
  const plans: Work<void>[] = [];
  for (const branch of yield* wait(tables.all())) {
    const own = yield* wait(tables.rows(branch));
    const touched = yield* rowsFor(tables, branch, Object.values(changes).flat());
    plans.push(
      planFor(tables, branch, [...byKey([...own, ...touched.values()]).values()], erasure),
    );
  }
  return (function* () {
    for (const plan of plans) yield* plan;
  })();
}

function planFor(
  tables: BranchTables,
  branch: StoredBranch,
  all: readonly BranchRow[],
  { schema, commit, keys }: MainErasure,
): Work<void> {
  const named = byKey(keys);
  const rows = all.filter((row) => !named.has(keyOf(row)));
  const relations = schema.flatMap((model) =>
    model.fields.flatMap((field) => (field.target ? { model, field, isKnown: false } : [])),
  );
  // The base is only compared with, so nothing there can stand in the way.
  const yielding = relations.filter(({ field }) => field.onDelete !== 'restrict');
  const bases = without(
    keys,
    rows.flatMap(({ base }) => base ?? []),
    yielding,
  );
  let heads: Records;
  try {
    heads = without(
      keys,
      rows.flatMap((row) => withRefsBack(row, named, relations) ?? []),
      relations,
    );
  } catch (error) {
    if (!(error instanceof IntegrityError)) throw error;
    const reason = error.message.replace(' under the stored models', '');
    throw new IntegrityError(
      `On the branch ${JSON.stringify(branch.name)}, ${reason} Nothing was erased. ` +
        'Mend that there, or update or delete the branch.',
      { places: error.places },
    );
  }
  const after = rows.map(({ model, id, head }): BranchRow => {
    const key = keyOf({ model, id });
    const row = { model, id, base: bases.get(key) ?? null };
    return head === undefined ? row : { ...row, head: heads.get(key) ?? null };
  });
  const moves = rows.map((row, at) => ({
    before: headOf(row),
    after: headOf(after[at] as BranchRow),
  }));
  // What cascades and has been on the main line stays in that one's history, so it is only removed.
  const born = rows.filter((row) => !row.base && row.head && !heads.has(keyOf(row)));
  const erased = idsByModel([...keys, ...born]);
  const entry = entryAfter(branch, { ...commit, mark: newMark() }, moves);
  const head = { revision: entry.commit.revision, mark: entry.mark };
  return (function* () {
    yield* wait(tables.dropRows(branch));
    yield* wait(tables.putRows(branch, after));
    yield* wait(tables.scrubEntries(branch, erased));
    yield* wait(tables.append(branch, [{ ...entry, deltas: erasureDeltas(entry.deltas, erased) }]));
    yield* wait(tables.put({ ...branch, ...head, anchor: commit.revision }));
  })();
}

/** A row's head, without an edit that pointed one of its refs at an erased instance. */
function withRefsBack(
  row: BranchRow,
  erased: ReadonlyMap<string, InstanceKey>,
  relations: readonly Constraint[],
): InstanceRecord | null {
  const { base, head } = row;
  if (!base || !head) return headOf(row);
  const back = relations
    .filter(({ model, field }) => model.name === row.model && field.kind === 'ref')
    .filter(({ field: { name, target = '' } }) =>
      erased.has(keyOf({ model: target, id: head.values[name] as string })),
    )
    .map(({ field: { name } }) => [name, base.values[name]]);
  return { ...head, values: { ...head.values, ...Object.fromEntries(back) } };
}

/** What is left of some instances once others have been removed. */
function without(
  keys: readonly InstanceKey[],
  records: readonly InstanceRecord[],
  relations: readonly Constraint[],
): Records {
  const transitions = new Map<string, Transition>(
    keys.map((key) => [keyOf(key), { before: { ...key, order: 0, values: {} }, after: undefined }]),
  );
  const work = followRemovals(transitions, (model) =>
    relations.filter(({ field }) => field.target === model),
  );
  for (let step = work.next([]); !step.done; ) step = work.next(records);
  const left = byKey(records);
  for (const [key, { after }] of transitions) {
    if (after) left.set(key, after);
    else left.delete(key);
  }
  return left;
}
