import { collectUnseenEdits } from '../objects/nested/handed-out.js';
import type { BackRepo, Base, Commit, CommitResult, StoredState } from '../records/back-repo.js';
import { BackRepoError, StageError } from '../schema/errors.js';
import type { Json } from '../schema/json.js';
import { ORDER } from '../schema/model-info.js';
import { settle } from '../state/committed.js';
import { type Delta, placeKey } from '../state/delta.js';
import type { Store } from '../state/store.js';
import { write } from '../state/writes.js';
import { guarded } from './guarded.js';
import { committedAfter, committedDifference } from './merging/deltas.js';
import { discardAll } from './merging/discard.js';
import { merge, type Policy } from './merging/merge.js';
import { idAt, marks, newsIn } from './news.js';
import type { CommitDetails } from './options.js';
import { Request } from './request.js';
import { sendOwn } from './send-own.js';

const MOST_RACES = 100;

/** The committed rows that differ at a later commit. */
interface Arrival extends Base {
  readonly rows: Delta[];
  /** Why they had to be found by loading everything, from a back repo that has a history. */
  readonly reloaded?: 'lost' | 'pruned';
}

/** Moves changes between a store and its back repo. The caller takes turns. */
export class Remote {
  /** The stage's own commits that turned up in a pull, until their hooks have been run. */
  readonly recovered: Commit[] = [];
  /** How often the store has had to leave a commit that storage no longer has. */
  reloads = 0;

  constructor(
    readonly store: Store,
    readonly backRepo: BackRepo,
  ) {}

  /** Whether a commit may have been stored unanswered, and a pull could tell. */
  get isInDoubt(): boolean {
    return this.store.unanswered.byId.size > 0 && this.backRepo.history !== undefined;
  }

  async loadFirst(): Promise<void> {
    const { store } = this;
    const { revision, mark, lastOrder = 0, rows } = await this.#load();
    store.lastOrder = lastOrder;
    for (const table of store.tables.values()) {
      const loaded = rows.get(table.model.name) ?? [];
      table.loadAll(loaded);
      store.lastOrder = Math.max(store.lastOrder, loaded.at(-1)?.[ORDER] ?? 0);
    }
    store.lastCommittedOrder = store.lastOrder;
    store.moveTo({ revision, mark });
  }

  async checkOut(): Promise<void> {
    const from = this.store.revision;
    const news = await this.#changesSince();
    const all = await this.#reload(news === 'lost' ? news : undefined);
    const known = typeof news === 'object' && news.mark === all.mark ? news.rows : [];
    const rows = known.filter(({ replaced }) => replaced).concat(all.rows);
    collectUnseenEdits(this.store);
    this.store.journal.run(() => {
      discardAll(this.store);
      merge(this.store, rows, 'defer');
      this.#reach(all);
    }, 'checkout');
    this.#noteReload(all, from);
  }

  /** Merges what others have committed. It gives the stage's own commit if one turns up there. */
  async pull(policy: Policy): Promise<Commit | undefined> {
    const { store } = this;
    const from = store.base;
    const news = await this.#changesSince();
    const arrival = typeof news === 'object' ? news : await this.#reload(news);
    const { revision, mark, rows } = arrival;
    const hasMoved = revision !== from.revision || mark !== from.mark;
    if (!hasMoved && rows.length === 0 && store.conflicts.size === 0) return undefined;
    const own = this.isInDoubt && news !== 'lost' ? await this.#findOwn(revision) : undefined;
    const { unanswered } = store;
    const sent = unanswered.split((own && unanswered.byId.get(own.id)) || []).kept;
    collectUnseenEdits(store);
    store.journal.run(() => {
      this.#acknowledge(sent);
      merge(store, includingUnchanged(rows, sent), policy);
      this.#reach(arrival);
    }, 'remote');
    this.#noteReload(arrival, from.revision);
    if (own) this.recovered.push(own);
    return own;
  }

  /**
   * Stores changes made against the current revision: the store's own, or a draft's, which the
   * store then takes in as it would anyone's.
   */
  async send(deltas: readonly Delta[], details: CommitDetails): Promise<Commit | 'stale'> {
    const { store } = this;
    const isOwn = deltas[0]?.table.store === store;
    const hasMarks = this.backRepo.history?.since !== undefined;
    const base = store.base;
    const request = new Request(deltas, details, hasMarks ? base : { revision: base.revision });
    const send = (): Promise<CommitResult | 'stale'> =>
      guarded('commit', () => this.backRepo.commit(request));
    const result = await (isOwn ? sendOwn(store.unanswered, request.id, deltas, send) : send());
    if (result === 'stale') return result;

    const { commit, changes, steps = changes && [changes] } = result;
    const stored = hasMarks ? result.mark : this.backRepo.history && commit.id;
    marks.set(commit, commit.revision === base.revision ? base.mark : stored);
    const amended = steps && committedAfter(store, steps);
    const { kept, discarded } = store.unanswered.split(isOwn ? deltas : []);
    let incoming: readonly Delta[] = discarded;
    this.#acknowledge(kept);
    if (amended) keepRemovals(amended, kept);
    if (amended) for (const hear of store.journal.amendments) hear(kept, amended);
    if (amended) incoming = includingUnchanged(amended, kept);
    else if (!isOwn)
      incoming = deltas.map(({ table, id, row }) => ({
        table: store.tableFor(table.model),
        id,
        row,
      }));
    store.journal.run(
      () => {
        this.#showStamps(kept);
        if (incoming.length > 0) merge(store, incoming, 'defer');
        this.#reach({ revision: commit.revision, mark: marks.get(commit) });
      },
      incoming.length > 0 ? 'remote' : 'local',
      false,
    );
    return commit;
  }

  /** Repeats `attempt`, with other writers held off if that can be done, until it is not stale. */
  async winRace<T>(attempt: () => Promise<T | 'stale'>): Promise<T> {
    for (let race = 0; race < MOST_RACES; race++) {
      const outcome = await this.exclusively(attempt);
      if (outcome !== 'stale') return outcome;
      await backOff(race);
    }
    throw new BackRepoError(
      `Other writers got in first ${MOST_RACES} times in a row. Nothing was stored; try again.`,
    );
  }

  /** What `work` throws is carried past the back repo, which would take it for its own failure. */
  async exclusively<T>(work: () => Promise<T>): Promise<T> {
    const { backRepo } = this;
    if (!backRepo.lock) return work();
    const [outcome] = await guarded(
      'lock',
      () =>
        backRepo.lock?.(() => Promise.allSettled([work()])) as Promise<[PromiseSettledResult<T>]>,
    );
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }

  async #changesSince(): Promise<Arrival | 'lost' | 'pruned' | undefined> {
    const { history } = this.backRepo;
    const news = history && (await newsIn(history, this.store.base));
    if (typeof news !== 'object') return news;
    try {
      return { ...news, rows: committedAfter(this.store, news.steps) };
    } catch (error) {
      if (error instanceof StageError && error.code === 'HISTORY') return 'pruned';
      throw error;
    }
  }

  #load(): Promise<StoredState> {
    const { backRepo } = this;
    const { history } = backRepo;
    return guarded('load', async () => {
      const state = await backRepo.load();
      if (history?.since) return state;
      return { ...state, mark: history && (await idAt(history, state.revision)) };
    });
  }

  /** With no history to say so, a new place in the order is the one sign of a new instance. */
  async #reload(reloaded: Arrival['reloaded']): Promise<Arrival> {
    const { revision, mark, rows: loaded } = await this.#load();
    const rows = committedDifference(this.store, loaded).map((state): Delta => {
      const isMoved = state.row?.[ORDER] !== state.table.committedRow(state.id)?.[ORDER];
      return reloaded && isMoved ? { ...state, replaced: 'perhaps' } : state;
    });
    return { revision, mark, rows, reloaded };
  }

  /** An unanswered commit was made against this revision, so it can only be the very next one. */
  async #findOwn(latest: number): Promise<Commit | undefined> {
    const { history } = this.backRepo;
    const { revision } = this.store;
    if (!history || latest <= revision) return undefined;
    const [next] = await guarded('read its history', () =>
      history.log({ before: revision + 2, limit: 1 }),
    );
    return next && this.store.unanswered.byId.has(next.id) ? next : undefined;
  }

  #acknowledge(deltas: readonly Delta[]): void {
    for (const { table, id, row, cell } of deltas) settle(table, id, row, cell);
    if (this.store.journal.inOperation) this.#showStamps(deltas);
  }

  #showStamps(deltas: readonly Delta[]): void {
    for (const { table, before, row, cell } of deltas) {
      const slot = table.model.updatedAt?.slot;
      if (!slot || !row || cell?.table !== table || cell.row[slot] !== before?.[slot]) continue;
      write(this.store.journal, cell, slot, row[slot] as Json);
    }
  }

  #reach({ revision, mark }: Base): void {
    const { store } = this;
    const before = store.mark;
    const hasMoved = revision !== store.revision || (before !== undefined && mark !== before);
    if (hasMoved) store.unanswered.byId.clear();
    store.moveTo({ revision, mark });
  }

  #noteReload({ reloaded: reason, revision }: Arrival, from: number): void {
    if (!reason) return;
    this.reloads++;
    this.store.dispatcher.emitter.emit('reload', { reason, from, revision });
  }
}

/** A net change leaves out rows that we changed and others changed back, so they are added here. */
function includingUnchanged(rows: Delta[], sent: readonly Delta[]): Delta[] {
  if (sent.length === 0) return rows;
  const mentioned = new Set(rows.map(({ table, id }) => placeKey(table, id)));
  const others = sent.filter(({ table, id }) => !mentioned.has(placeKey(table, id)));
  return rows.concat(others.map(({ table, id, before }) => ({ table, id, row: before })));
}

/** What the back repo made of our own commit is no conflict with a removal that we made since. */
function keepRemovals(amended: readonly Delta[], sent: readonly Delta[]): void {
  const removed = sent.filter(({ table, id }) => table.gone.has(id));
  const keys = new Set(removed.map(({ table, id }) => placeKey(table, id)));
  for (const { table, id, row } of amended) {
    if (row && keys.has(placeKey(table, id))) settle(table, id, row);
  }
}

/** A random wait that grows with the attempt, so that writers who collide drift apart. */
export function backOff(attempt: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.random() * Math.min(2 ** attempt, 200)));
}
