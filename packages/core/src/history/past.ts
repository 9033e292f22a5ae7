import type { Commit, History } from '../back-repo/back-repo.js';
import { type ChangeSet, type InstanceKey, invertChanges } from '../changes/change-set.js';
import { committedAfter } from '../changes/deltas.js';
import { merge } from '../changes/merge.js';
import { misuse, StageError } from '../errors.js';
import { show } from '../fields/refusal.js';
import { cellOf } from '../model/cell.js';
import type { Instance } from '../model/model-types.js';
import { DraftLink } from '../sync/draft-link.js';
import { guarded } from '../sync/guarded.js';
import type { Link } from '../sync/link.js';

const PAGE = 1000;

/** The argument of `log`. */
export interface LogOptions {
  /** Only the commits that changed this instance, which may be named by `{ model, id }`. */
  readonly instance?: Instance | InstanceKey | undefined;
  readonly limit?: number | undefined;
  /** Only the commits before this revision. */
  readonly before?: number | undefined;
}

function consult<T>({ history }: Link, call: (history: History) => Promise<T>): Promise<T> {
  if (!history) throw new StageError('HISTORY', 'This back repo keeps no history.');
  return guarded('read its history', () => call(history));
}

function wholeNumber(value: number, what: string): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw misuse(`${what} is a whole number from 0 up, not ${show(value)}.`);
}

export async function log(link: Link, { instance, limit, before }: LogOptions): Promise<Commit[]> {
  const cell = cellOf(instance);
  const key = cell
    ? { model: cell.model.name, id: cell.id }
    : (instance as InstanceKey | undefined);
  if (key) link.root.tableNamed(key.model);
  const query = {
    ...(key && { instance: { model: key.model, id: key.id } }),
    ...(limit !== undefined && limit !== Infinity && { limit: wholeNumber(limit, 'A limit') }),
    ...(before !== undefined && { before: wholeNumber(before, 'A revision') }),
  };
  return consult(link, (history) => history.log(query));
}

export async function diff(link: Link, from: number, to: number): Promise<ChangeSet> {
  if (wholeNumber(from, 'A revision') > wholeNumber(to, 'A revision')) {
    return invertChanges(await diff(link, to, from));
  }
  const found = await consult(link, (history) => history.diff(from, to));
  if (found !== 'pruned') return found.changes;
  throw new StageError('HISTORY', `Revision ${from} has been pruned from the history.`);
}

/** A read-only draft at a revision. It holds only what differs from the present. */
export async function draftAt(link: Link, revision: number): Promise<DraftLink> {
  const refusal = `This stage shows revision ${revision}, and is read-only.`;
  const draft = new DraftLink(link.root, link, 'committed', refusal);
  const { store } = draft;
  try {
    const changes = await diff(link, store.revision, revision);
    store.journal.run(() => merge(store, committedAfter(store, changes), 'defer'), 'checkout');
  } catch (error) {
    await draft.close();
    throw error;
  }
  store.revision = revision;
  store.journal.sealed = refusal;
  return draft;
}

export async function prune(link: Link, before: number | Date): Promise<void> {
  const revision = before instanceof Date ? await firstSince(link, before) : before;
  wholeNumber(revision, 'A revision');
  await consult(link, (history) => history.prune(revision));
}

/** The revision after the last commit that was made before `time`. */
async function firstSince(link: Link, time: Date): Promise<number> {
  for (let before: number | undefined; ; ) {
    const commits = await log(link, { before, limit: PAGE });
    const older = commits.find((commit) => commit.time < time);
    if (older || commits.length < PAGE) return (older?.revision ?? -1) + 1;
    before = commits.at(-1)?.revision;
  }
}
