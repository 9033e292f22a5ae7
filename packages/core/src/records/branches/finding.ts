import type { InstanceKey, InstanceRecord } from '../change-set.js';
import { keyOf } from '../migrations/stored-constraints.js';
import { type ReverseDelta, touchedIds } from '../reverse-delta.js';
import { recordsBefore } from '../spans.js';
import { type BranchKey, type BranchRow, noBranch, type StoredBranch } from './storage.js';
import type { BranchTables, MainLine } from './tables.js';
import { type Work, wait } from './work.js';

/** Instances or rows by `keyOf`. */
export function byKey<T extends InstanceKey>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [keyOf(item), item]));
}

/** The instances that these deltas mention. */
export function keysOf(deltas: readonly ReverseDelta[]): InstanceKey[] {
  return [...touchedIds(deltas)].flatMap(([model, ids]) =>
    Array.from(ids, (id) => ({ model, id })),
  );
}

/** Where this very branch stands. */
export function* find(tables: BranchTables, { name, id }: BranchKey): Work<StoredBranch> {
  const branch = yield* wait(tables.named(name));
  if (branch?.id !== id) throw noBranch(name);
  return branch;
}

/** Those of these instances that the main line had at a revision, as they were then. */
export function* mainRecordsAt(
  main: MainLine,
  revision: number,
  keys: readonly InstanceKey[],
): Work<Map<string, InstanceRecord>> {
  if (keys.length === 0) return new Map();
  const latest = yield* wait(main.records(keys));
  if (yield* wait(main.areAsAt?.(keys, revision))) return byKey(latest);
  const later = yield* wait(main.deltasAfter(revision));
  return byKey(recordsBefore(later.flat(), keys, latest));
}

/** A row for each of these instances: the branch's own, or else one made from the main line. */
export function* rowsFor(
  tables: BranchTables,
  branch: StoredBranch,
  keys: readonly InstanceKey[],
  areNew: ReadonlySet<string> = new Set(),
): Work<Map<string, BranchRow>> {
  const rows = byKey(yield* wait(tables.rows(branch, keys)));
  const lacking = keys.filter((key) => !rows.has(keyOf(key)));
  const sought = lacking.filter((key) => !areNew.has(keyOf(key)));
  const found = yield* mainRecordsAt(tables.main, branch.anchor, sought);
  for (const { model, id } of lacking) {
    const key = keyOf({ model, id });
    rows.set(key, { model, id, base: found.get(key) ?? null });
  }
  return rows;
}
