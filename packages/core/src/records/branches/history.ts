import type { Base, Commit, LogQuery, News } from '../back-repo.js';
import type { ChangeSet } from '../change-set.js';
import { type HistoryBounds, isSpanKept, whyNoNews } from '../history-bounds.js';
import { touchedIds } from '../reverse-delta.js';
import { changesOfSpan, newsOfSpan } from '../spans.js';
import { find, keysOf, rowsFor } from './finding.js';
import { type BranchKey, headOf, type StoredBranch } from './storage.js';
import type { BranchEntry, BranchTables } from './tables.js';
import { type Work, wait } from './work.js';

// A branch's own commits are logged as the main line's are, and read back from its head.

function boundsOf({ revision, horizon }: StoredBranch): HistoryBounds {
  return { revision, horizon, barrier: 0 };
}

function* netOf(
  tables: BranchTables,
  branch: StoredBranch,
  entries: readonly BranchEntry[],
  to: number,
  net: typeof changesOfSpan,
): Work<ChangeSet> {
  const span = entries.flatMap(({ commit, deltas }) => (commit.revision <= to ? deltas : []));
  const later = entries.flatMap(({ commit, deltas }) => (commit.revision > to ? deltas : []));
  const rows = yield* rowsFor(tables, branch, keysOf(span));
  return net(
    span,
    later,
    [...rows.values()].flatMap((row) => headOf(row) ?? []),
  );
}

export function* log(tables: BranchTables, key: BranchKey, query: LogQuery): Work<Commit[]> {
  const { instance, before = Infinity, limit = Infinity } = query;
  const branch = yield* find(tables, key);
  const after = instance ? 0 : Math.min(before - 1, branch.revision) - limit;
  const entries = yield* wait(tables.entries(branch, Math.max(after, branch.horizon)));
  return entries
    .filter(({ commit }) => commit.revision < before)
    .filter(({ deltas }) => !instance || touchedIds(deltas).get(instance.model)?.has(instance.id))
    .map(({ commit }) => commit)
    .reverse()
    .slice(0, limit);
}

export function* diff(
  tables: BranchTables,
  key: BranchKey,
  from: number,
  to?: number,
): Work<{ revision: number; changes: ChangeSet } | 'pruned'> {
  const branch = yield* find(tables, key);
  const revision = to ?? branch.revision;
  if (!isSpanKept(from, revision, boundsOf(branch))) return 'pruned';
  const entries = yield* wait(tables.entries(branch, from));
  return { revision, changes: yield* netOf(tables, branch, entries, revision, changesOfSpan) };
}

export function* since(
  tables: BranchTables,
  key: BranchKey,
  base: Base,
  to?: number,
): Work<News | 'lost' | 'pruned'> {
  const branch = yield* find(tables, key);
  const [from, revision] = [base.revision, to ?? branch.revision];
  const entries = from < branch.revision ? yield* wait(tables.entries(branch, from - 1)) : [];
  const markAt = (at: number): string | undefined => {
    if (at === branch.revision) return branch.mark;
    if (at === branch.horizon) return branch.horizonMark;
    return entries.find(({ commit }) => commit.revision === at)?.mark;
  };
  const reason = whyNoNews(base, markAt(from), boundsOf(branch));
  if (reason || !isSpanKept(from, revision, boundsOf(branch))) return reason ?? 'pruned';
  if (from === revision) return { revision, mark: markAt(revision), steps: [] };
  const after = entries.filter(({ commit }) => commit.revision > from);
  const step = yield* netOf(tables, branch, after, revision, newsOfSpan);
  return { revision, mark: markAt(revision), steps: [step] };
}

export function* prune(tables: BranchTables, key: BranchKey, before: number): Work<void> {
  const branch = yield* find(tables, key);
  const horizon = Math.min(before - 1, branch.revision);
  if (horizon <= branch.horizon) return;
  const [last] = yield* wait(tables.entries(branch, horizon - 1));
  yield* wait(tables.dropEntries(branch, horizon));
  yield* wait(tables.put({ ...branch, horizon, horizonMark: (last as BranchEntry).mark }));
}
