import type { Commit, History } from '../../records/back-repo.js';
import { type ChangeSet, type InstanceKey, invertChanges } from '../../records/change-set.js';
import { knownOptions, wholeNumber } from '../../schema/arguments.js';
import { isDate } from '../../schema/built-ins.js';
import { misuse, StageError } from '../../schema/errors.js';
import { ORDER } from '../../schema/model-info.js';
import type { Instance } from '../../schema/model-types.js';
import { placeKey } from '../../state/delta.js';
import { cellOf } from '../../state/holder.js';
import { Store } from '../../state/store.js';
import type { Table } from '../../state/table.js';
import { Draft } from '../draft.js';
import { guarded } from '../guarded.js';
import { Application } from '../merging/apply.js';
import type { OnConflict } from '../merging/conflicts.js';
import { committedAfter } from '../merging/deltas.js';
import { merge } from '../merging/merge.js';
import { PastLoads } from '../parts/draft-loads.js';
import { Loads } from '../parts/loads.js';
import type { Upstream } from '../upstream.js';
import { newsIn } from './any-news.js';

const PAGE = 1000;

/** The argument of `log`. */
export interface LogOptions {
  /** Only the commits that changed this instance, which may be named by `{ model, id }`. */
  readonly instance?: Instance | InstanceKey | undefined;
  readonly limit?: number | undefined;
  /** Only the commits before this revision. */
  readonly before?: number | undefined;
}

function consult<T>({ history }: Upstream, call: (history: History) => Promise<T>): Promise<T> {
  if (!history) throw new StageError('HISTORY', 'This back repo keeps no history.');
  return guarded('read its history', () => call(history));
}

export async function log(upstream: Upstream, options: LogOptions): Promise<Commit[]> {
  const { instance, limit, before } = knownOptions('log', options, ['instance', 'limit', 'before']);
  const cell = cellOf(instance);
  const key = cell
    ? { model: cell.model.name, id: cell.id }
    : (instance as InstanceKey | undefined);
  if (key) upstream.root.tableNamed(key.model);
  const query = {
    ...(key && { instance: { model: key.model, id: key.id } }),
    ...(limit !== undefined && limit !== Infinity && { limit: wholeNumber('A limit', limit) }),
    ...(before !== undefined && { before: wholeNumber('A revision', before) }),
  };
  return consult(upstream, (history) => history.log(query));
}

export async function diff(upstream: Upstream, from: number, to: number): Promise<ChangeSet> {
  if (wholeNumber('A revision', from) > wholeNumber('A revision', to)) {
    return invertChanges(await diff(upstream, to, from));
  }
  const base = upstream.root.base;
  const found = await consult(upstream, (history) =>
    history.diff(from, to).finally(async () => {
      if ((await newsIn(history, base, base.revision)) !== 'lost') return;
      throw new StageError(
        'HISTORY',
        `The back repo no longer has this stage's revision ${base.revision}, so its history is another. Pull first.`,
      );
    }),
  );
  if (found !== 'pruned') return found.changes;
  throw new StageError('HISTORY', `Revision ${from} has been pruned from the history.`);
}

/** A read-only draft at a revision. It holds only what differs from the present. */
export async function draftAt(upstream: Upstream, revision: number): Promise<Draft> {
  const refusal = `This stage shows revision ${revision}, and is read-only.`;
  const isPartial = upstream.part instanceof Loads;
  const from = isPartial ? new Store(upstream.root.models) : upstream.root;
  const draft = new Draft(from, upstream, 'committed', refusal);
  const { store } = draft;
  draft.parent.releaseWhenDropped(upstream.root);
  try {
    if (draft.part instanceof PastLoads)
      await draft.part.standOn(wholeNumber('A revision', revision));
    else {
      const changes = await diff(upstream, store.revision, revision);
      store.journal.run(() => merge(store, committedAfter(store, [changes]), 'defer'), 'checkout');
    }
  } catch (error) {
    await draft.close();
    throw error;
  }
  store.revision = revision;
  store.journal.sealed = refusal;
  return draft;
}

/** Stages the inverse of one commit on `store`. */
export async function revert(
  upstream: Upstream,
  store: Store,
  revision: number,
  onConflict: OnConflict | undefined,
): Promise<void> {
  if (revision === 0) throw misuse('Revision 0 is the empty start, not a commit.');
  const inverse = await diff(upstream, revision, revision - 1);
  if (revision > store.revision) {
    throw new StageError(
      'HISTORY',
      `This stage has not taken in revision ${revision}. Pull first.`,
    );
  }
  const since = await consult(upstream, (history) => newsIn(history, { revision }, store.revision));
  const removed = typeof since === 'object' ? since.steps.flatMap((step) => step.removed) : [];

  // One that was removed and then put back in its old place, as by a revert, is the same instance.
  const orders = new Map(
    removed.map(({ model, id, order }) => [placeKey(store.tableNamed(model), id), order]),
  );
  const isReplaced = (table: Table, id: string): boolean => {
    const order = orders.get(placeKey(table, id));
    return order !== undefined && order !== table.get(id)?.row[ORDER];
  };
  const apply = (): void => {
    store.journal.assertWritable();
    store.journal.run(() => new Application(store, onConflict, { isReplaced }).run(inverse));
  };
  if (!(upstream.part instanceof Loads)) return apply();
  const keys = [...inverse.added, ...inverse.updated, ...inverse.removed];
  await upstream.part.holding(
    keys.map(({ model, id }) => ({ table: store.tableNamed(model), id })),
    apply,
  );
}

export async function prune(
  upstream: Upstream,
  options: { readonly before: number | Date },
): Promise<void> {
  const { before } = knownOptions('prune', options, ['before']);
  const isTime = isDate(before) && !Number.isNaN(before.getTime());
  const revision = isTime
    ? await firstSince(upstream, before)
    : wholeNumber('A revision', before as number);
  const latest = (await log(upstream, { limit: 1 }))[0]?.revision ?? 0;
  // A timestamp in milliseconds would otherwise pass for a revision, and erase all history.
  if (
    revision > Math.max(latest, upstream.root.revision) + 1 &&
    !(await exists(upstream, revision - 1))
  ) {
    throw new StageError(
      'HISTORY',
      `There is no revision ${revision} to prune before. For a time, pass a Date.`,
    );
  }
  await consult(upstream, (history) => history.prune(revision));
}

/** A log that has been pruned to its end does not show the latest revision. */
function exists(upstream: Upstream, revision: number): Promise<boolean> {
  return consult(upstream, (history) => history.diff(revision, revision)).then(
    () => true,
    (error: StageError) => error.code !== 'HISTORY' && Promise.reject(error),
  );
}

/** The first revision made at `time` or later. Clocks differ, so old times may follow it. */
async function firstSince(upstream: Upstream, time: Date): Promise<number> {
  let first: number | undefined;
  for (let before: number | undefined; ; ) {
    const commits = await log(upstream, { before, limit: PAGE });
    first ??= (commits[0]?.revision ?? -1) + 1;
    first = commits.findLast((commit) => commit.time >= time)?.revision ?? first;
    if (commits.length < PAGE) return first;
    before = commits.at(-1)?.revision;
  }
}
