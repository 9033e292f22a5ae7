import type { InstanceKey, InstanceRecord } from '../change-set.js';
import { type IdsByModel, withoutErased } from '../erasing.js';
import type { MemoryLog } from '../memory-log.js';
import type { Lineage } from '../migrations/lineage.js';
import { keyOf } from '../migrations/stored-constraints.js';
import { type MainErasure, planErasure } from './erasing.js';
import { branchesOn } from './serving.js';
import type { BranchHead, BranchKey, BranchRow, BranchStorage, StoredBranch } from './storage.js';
import type { BranchEntry, BranchTables, MainLine } from './tables.js';
import { anchorAt, closeMerged, migrateRows } from './upkeep.js';
import { runNow } from './work.js';

interface Kept {
  branch: StoredBranch;
  readonly rows: Map<string, BranchRow>;
  entries: readonly BranchEntry[];
}

/** The branches of a back repo in memory. */
export class MemoryBranches implements BranchTables {
  readonly main: MainLine;
  readonly #kept = new Map<string, Kept>();
  readonly #subscribers = new Set<{ readonly notify: () => void }>();

  /** `recordsOf` gives the main line's instances of a model. */
  constructor(log: MemoryLog, recordsOf: (model: string) => InstanceRecord[]) {
    this.main = { ...log.line, referrers: recordsOf };
  }

  /** `guard` is run before each call, and may refuse it. */
  storage(guard = (): void => {}): BranchStorage {
    return branchesOn(
      async (_mode, work) => {
        guard();
        return runNow(work(this));
      },
      (notify) => {
        const subscriber = { notify };
        this.#subscribers.add(subscriber);
        return () => void this.#subscribers.delete(subscriber);
      },
    );
  }

  /** Whether a branch is still at this head. */
  isAt({ name, mark }: BranchHead): boolean {
    return this.named(name)?.mark === mark;
  }

  closeMerged(head: BranchHead): void {
    runNow(closeMerged(this, head));
  }

  anchorAt(revision: number): void {
    runNow(anchorAt(this, revision));
  }

  /** Refuses an erasure, or gives the function to call once the main line has taken it. */
  planErasure(erasure: MainErasure): () => void {
    const work = runNow(planErasure(this, erasure));
    return () => runNow(work);
  }

  migrate(lineage: Lineage): void {
    runNow(migrateRows(this, lineage));
    for (const kept of this.#kept.values())
      kept.entries = kept.entries.map((entry) => ({
        ...entry,
        deltas: entry.deltas.map((delta) => lineage.upgrade(delta)),
      }));
  }

  all(): StoredBranch[] {
    return Array.from(this.#kept.values(), ({ branch }) => branch);
  }

  named(name: string): StoredBranch | undefined {
    return this.#kept.get(name)?.branch;
  }

  put(branch: StoredBranch): void {
    this.#kept.set(branch.name, { rows: new Map(), entries: [], ...this.#of(branch), branch });
    this.#announce();
  }

  drop({ name }: BranchKey): void {
    this.#kept.delete(name);
    this.#announce();
  }

  rows(branch: BranchKey, keys?: readonly InstanceKey[]): BranchRow[] {
    const { rows } = this.#of(branch) as Kept;
    return keys ? keys.flatMap((key) => rows.get(keyOf(key)) ?? []) : [...rows.values()];
  }

  putRows(branch: BranchKey, rows: readonly BranchRow[]): void {
    for (const row of rows) this.#of(branch)?.rows.set(keyOf(row), row);
  }

  dropRows(branch: BranchKey): void {
    this.#of(branch)?.rows.clear();
  }

  entries(branch: BranchKey, after: number): BranchEntry[] {
    const { entries } = this.#of(branch) as Kept;
    return entries.slice(Math.max(0, after + 1 - (entries[0]?.commit.revision ?? 0)));
  }

  append(branch: BranchKey, entries: readonly BranchEntry[]): void {
    const kept = this.#of(branch) as Kept;
    kept.entries = kept.entries.concat(entries);
  }

  dropEntries(branch: BranchKey, upTo: number): void {
    (this.#of(branch) as Kept).entries = this.entries(branch, upTo);
  }

  scrubEntries(branch: BranchKey, erased: IdsByModel): void {
    const kept = this.#of(branch) as Kept;
    kept.entries = kept.entries.map((one) => ({
      ...one,
      deltas: withoutErased(one.deltas, erased),
    }));
  }

  #of({ name }: BranchKey): Kept | undefined {
    return this.#kept.get(name);
  }

  #announce(): void {
    for (const { notify } of this.#subscribers) queueMicrotask(notify);
  }
}
