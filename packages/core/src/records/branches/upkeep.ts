import { SchemaError } from '../../schema/errors.js';
import { type InstanceRecord, updateBetween } from '../change-set.js';
import type { Lineage } from '../migrations/lineage.js';
import { keyOf } from '../migrations/stored-constraints.js';
import type { Earlier } from '../reverse-delta.js';
import { recordsBefore } from '../spans.js';
import { byKey, keysOf } from './finding.js';
import type { BranchHead, BranchRow, StoredBranch } from './storage.js';
import type { BranchTables } from './tables.js';
import { type Work, wait } from './work.js';

// What the main line does for its branches, inside its own transactions.

/** Deletes a branch whose merge is being stored, and says so, unless it has moved on or gone. */
export function* closeMerged(tables: BranchTables, { name, id, mark }: BranchHead): Work<boolean> {
  const branch = yield* wait(tables.named(name));
  if (branch?.id !== id || branch.mark !== mark) return false;
  yield* wait(tables.drop(branch));
  return true;
}

/**
 * Frees every branch of the log up to a revision. Each keeps one row for each instance that has
 * changed between its anchor and there, however often that was.
 */
export function* anchorAt(tables: BranchTables, anchor: number): Work<void> {
  const behind = (yield* wait(tables.all())).filter((branch) => branch.anchor < anchor);
  if (behind.length === 0) return;
  const oldest = behind.reduce((least, branch) => Math.min(least, branch.anchor), anchor);
  const log = yield* wait(tables.main.deltasAfter(oldest));
  const latest = yield* wait(tables.main.records(keysOf(log.slice(0, anchor - oldest).flat())));
  for (const branch of behind) {
    const since = log.slice(branch.anchor - oldest);
    const touched = keysOf(since.slice(0, anchor - branch.anchor).flat());
    const own = byKey(yield* wait(tables.rows(branch, touched)));
    const keys = touched.filter((key) => !own.has(keyOf(key)));
    const [then, now] = [since, log.slice(anchor - oldest)].map((deltas) =>
      byKey(recordsBefore(deltas.flat(), keys, latest)),
    );
    const rows = keys.flatMap((key): BranchRow | [] => {
      const [base, later] = [then?.get(keyOf(key)), now?.get(keyOf(key))];
      const isSame = base && later ? !updateBetween(key, base, later) : base === later;
      return isSame ? [] : { ...key, base: base ?? null };
    });
    yield* wait(tables.putRows(branch, rows));
    yield* wait(tables.put({ ...branch, anchor }));
  }
}

/** Why the data cannot be rewritten by a migration just now, if that is so. */
export function branchProblems(branches: readonly StoredBranch[]): string[] {
  if (branches.length === 0) return [];
  const names = branches.map(({ name }) => JSON.stringify(name)).join(', ');
  return [
    `A migration that is written out, or that goes back, cannot carry branches along, and there ` +
      `are some: ${names}. Merge or delete them with the models that are stored, and then migrate.`,
  ];
}

/** Refuses such a migration while there are branches. */
export function refuseBranches(branches: readonly StoredBranch[]): void {
  for (const problem of branchProblems(branches))
    throw new SchemaError(`${problem} Nothing was changed.`);
}

/** Puts the rows of every branch under later models, which the stored ones lead to by themselves. */
export function* migrateRows(tables: BranchTables, lineage: Lineage): Work<void> {
  for (const branch of yield* wait(tables.all())) {
    const rows = yield* wait(tables.rows(branch));
    const migrated = rows.map((row) => migratedRow(row, lineage));
    yield* wait(tables.dropRows(branch));
    yield* wait(tables.putRows(branch, migrated));
  }
}

function migratedRow({ model, id, base, head }: BranchRow, lineage: Lineage): BranchRow {
  const name = lineage.nameOf(model) as string;
  const upgrade = (part: 'updated' | 'removed', record: InstanceRecord): InstanceRecord => {
    const delta = { model, added: [], updated: [], removed: [] };
    const [[, values]] = lineage.upgrade({ ...delta, [part]: [[id, record.values, null, 0]] })[
      part
    ] as [Earlier];
    return { model: name, id, order: record.order, values };
  };
  const row = { model: name, id, base: base && upgrade('removed', base) };
  if (head === undefined) return row;
  if (!head || !base || !row.base) return { ...row, head: head && upgrade('removed', head) };
  // A default that a function makes has to be the same on both sides, or it would pass for an edit.
  const edits = Object.entries(updateBetween(head, base, head)?.fields ?? {});
  const values = Object.fromEntries(edits.map(([field, { newValue }]) => [field, newValue]));
  const edited = upgrade('updated', { ...head, values });
  return { ...row, head: { ...edited, values: { ...row.base.values, ...edited.values } } };
}
