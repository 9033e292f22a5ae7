import { collectUnseenEdits } from '../objects/nested/handed-out.js';
import type { BackRepo, Base, Commit, StoredState } from '../records/back-repo.js';
import type { PackedChanges } from '../records/packing.js';
import { FormatError } from '../schema/errors.js';
import { ORDER } from '../schema/model-info.js';
import type { Delta, Place } from '../state/delta.js';
import type { Store } from '../state/store.js';
import {
  acknowledge,
  asMoved,
  includingUnchanged,
  rowsAfter,
  showStamps,
} from './acknowledging.js';
import type { Backlog } from './backlog.js';
import { guarded } from './guarded.js';
import { deferred } from './load-deferred.js';
import { committedDifference } from './merging/deltas.js';
import { discardAll } from './merging/discard.js';
import { byRule, hasMergeRules } from './merging/loaded-rules.js';
import { merge, type Policy } from './merging/merge.js';
import { newsBy } from './news.js';
import type { Intake } from './parts/intake.js';
import type { Part } from './parts/part.js';

/** The committed rows that differ at a later commit. */
interface Arrival extends Base {
  readonly rows: Delta[];
  /** Why they had to be found by loading everything, from a back repo that has a history. */
  readonly reloaded?: 'lost' | 'pruned';
  /** Set for a store with a part of the data, and takes the place of a plain merge. */
  readonly intake?: Intake;
  /** The news that led there, unless it was found by loading. */
  readonly steps?: readonly Pick<PackedChanges, 'erased'>[] | undefined;
}

/** What says whether anything was erased on the way to a commit. */
export type Passing = Pick<Arrival, 'revision' | 'steps' | 'intake'>;

/** Merges the committed rows of a later commit into a store. */
export type Merging = (rows: readonly Delta[], policy: Policy) => void;

/** Past this many changed instances, a partial stage is quicker to select what it holds afresh. */
const MOST_NEWS = 2000;

/** Brings a store up to date with its back repo. Each call needs the turn of the pipeline's queue. */
export class Remote {
  /** The stage's own commits that turned up in a pull, until their hooks have been run. */
  readonly recovered: Commit[] = [];
  /** The latest of those ever. */
  lastRecovered: Commit | undefined;
  /** How often the store has had to leave a commit that storage no longer has. */
  reloads = 0;
  /** How often the store has taken in an erasure. */
  erasures = 0;
  /** Set when the store holds only a part of the data. */
  part: Part | undefined;
  /** Set when the uncommitted edits are kept as a list of operations. */
  backlog: Backlog | undefined;
  #isPartial = false;

  constructor(
    readonly store: Store,
    readonly backRepo: BackRepo,
  ) {}

  get hasMarks(): boolean {
    return this.backRepo.history?.since !== undefined;
  }

  get takesGroups(): boolean {
    return this.backRepo.takesGroups === true && this.hasMarks;
  }

  /** Whether a commit may have been stored unanswered, and a pull could tell. */
  get isInDoubt(): boolean {
    return this.store.unanswered.byId.size > 0 && this.backRepo.history !== undefined;
  }

  /**
   * Fills the store from `kept`, or else from the back repo. With `loads` it is partial. `makePart` is
   * called if it is not, but the reader has a right to only some of the data.
   */
  async loadFirst(
    loads: Part | undefined,
    kept: StoredState | undefined,
    makePart: () => Promise<Part>,
  ): Promise<void> {
    const { store } = this;
    this.part = loads;
    this.#isPartial = loads !== undefined;
    if (loads && !kept) return this.checkOut();
    const { revision, mark, lastOrder = 0, rights, rows } = kept ?? (await this.#load());
    if (rights) this.part ??= await makePart();
    if (this.part) this.part.rights = rights;
    store.lastOrder = lastOrder;
    for (const table of store.tables) {
      const loaded = rows.get(table.model.name) ?? [];
      if (rights) for (const row of loaded) this.part?.hide(table.model, row);
      table.loadAll(loaded);
      store.lastOrder = Math.max(store.lastOrder, loaded.at(-1)?.[ORDER] ?? 0);
    }
    store.lastCommittedOrder = store.lastOrder;
    store.moveTo({ revision, mark });
  }

  async checkOut(): Promise<void> {
    const from = this.store.revision;
    // This only tells of ids that were used again, so news that does not fit must not stop a checkout.
    const news = this.part
      ? undefined
      : await this.#changesSince().catch((error: unknown) => {
          if (!(error instanceof FormatError)) throw error;
        });
    const all = await this.#reload(news === 'lost' ? news : undefined);
    const merging = await this.merging(all);
    if (this.backlog) await this.backlog.learn(all, [], all.reloaded);
    const known = typeof news === 'object' && news.mark === all.mark ? news.rows : [];
    const rows = known.filter(({ replaced }) => replaced).concat(all.rows);
    collectUnseenEdits(this.store);
    this.store.journal.run(() => {
      discardAll(this.store);
      this.merge(all, merging, rows, 'defer');
      this.reach(all, [rows]);
    }, 'checkout');
    this.#noteReload(all, from);
  }

  /** Merges what others have committed, and finds any unanswered commits of ours among it. */
  async pull(policy: Policy, known?: 'pruned'): Promise<void> {
    const { store } = this;
    const from = store.base;
    const news = known ?? (await this.#changesSince());
    const arrival = typeof news === 'object' ? news : await this.#reload(news);
    const { revision, mark, rows } = arrival;
    const hasMoved = revision !== from.revision || mark !== from.mark;
    const { unanswered } = store;
    const { answered } = unanswered;
    if (
      !hasMoved &&
      rows.length === 0 &&
      !(arrival.intake && arrival.reloaded) &&
      store.conflicts.size === 0 &&
      !answered
    )
      return;
    const merging = await this.merging(arrival);
    if (this.backlog) await this.backlog.learn(arrival, [], arrival.reloaded);
    const found = this.isInDoubt && news !== 'lost' ? await this.#findOwn(revision) : [];
    // A commit that was acknowledged is no longer an edit, even if storage has since lost it.
    const isMissing =
      answered && answered.revision > from.revision && !found.some(({ id }) => id === answered.id);
    const own = isMissing ? [...found, answered] : found;
    const sent = unanswered.split(own.flatMap(({ id }) => unanswered.byId.get(id) ?? [])).kept;
    const recovered = found.filter(({ id }) => id !== answered?.id);
    collectUnseenEdits(store);
    store.journal.run(() => {
      acknowledge(sent.map(asMoved));
      showStamps(store, sent);
      // Only an unbroken history shows that a commit which is not in it was never stored.
      if (hasMoved && typeof news !== 'object' && hasMergeRules(store))
        for (const [id, deltas] of unanswered.byId)
          if (!own.some((commit) => commit.id === id)) byRule.doubt(deltas);
      this.merge(arrival, merging, includingUnchanged(rows, sent), policy);
      unanswered.settle(own);
      this.reach(arrival, [rows]);
    }, 'remote');
    if (isMissing && typeof news === 'object')
      this.#noteReload({ ...arrival, reloaded: 'lost' }, answered.revision);
    else this.#noteReload(arrival, from.revision);
    this.recovered.push(...recovered);
    this.lastRecovered = recovered.at(-1) ?? this.lastRecovered;
  }

  /** How to merge on the way to a commit. It gives a promise if an instance may have been erased. */
  merging(to: Passing, intake = to.intake): Merging | Promise<Merging> {
    const plain: Merging = (rows, policy) =>
      intake ? intake.land(rows, policy) : merge(this.store, rows, policy);
    const mayHaveErased = to.steps?.some(({ erased }) => erased) ?? this.backRepo.history?.erased;
    return mayHaveErased ? deferred().then((code) => code.pastErasures(this, to, plain)) : plain;
  }

  merge(to: Base, merging: Merging, rows: readonly Delta[], policy: Policy): void {
    const mergeRows = (all: readonly Delta[]): void => merging(all, policy);
    if (this.backlog) this.backlog.merge(to, rows, mergeRows);
    else mergeRows(rows);
  }

  /** Moves the store to a later commit, on the way to which these rows were touched. */
  reach(to: Base & Pick<Arrival, 'reloaded'>, touched: readonly (readonly Place[])[]): void {
    const { store } = this;
    const hasMoved = to.revision !== store.revision || (store.mark ?? to.mark) !== to.mark;
    if (hasMoved && store.unanswered.byId.size > 0) {
      // A request that is still on its way can land past other commits, but not past one of its rows.
      if (this.takesGroups && !to.reloaded) store.unanswered.forgetOvertaken(touched.flat());
      else store.unanswered.byId.clear();
    }
    store.moveTo(to);
    this.part?.sweep();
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
    const { store, part } = this;
    const most = this.#isPartial ? MOST_NEWS : undefined;
    const news =
      history &&
      (await newsBy(async () =>
        history.since
          ? history.since(store.base, undefined, most)
          : (await deferred()).newsIn(history, store.base),
      ));
    if (typeof news !== 'object') return news;
    if (part && news.steps.length > 0) {
      const intake = await part.intake(news, this.backlog?.places() ?? store.unanswered.deltas());
      return intake ? { ...news, rows: intake.rows, intake } : 'pruned';
    }
    const rows = rowsAfter(this.store, news);
    return rows ? { ...news, rows } : 'pruned';
  }

  #load(): Promise<StoredState> {
    const { backRepo } = this;
    const { history } = backRepo;
    return guarded('load', async () => {
      const state = await backRepo.load();
      if (history?.since) return state;
      return {
        ...state,
        mark: history && (await (await deferred()).idAt(history, state.revision)),
      };
    });
  }

  /** With no history to say so, a new place in the order is the one sign of a new instance. */
  async #reload(reloaded: Arrival['reloaded']): Promise<Arrival> {
    const intake = await this.part?.reload();
    if (intake)
      return { revision: intake.revision, mark: intake.mark, rows: intake.rows, reloaded, intake };
    const { revision, mark, rows: loaded } = await this.#load();
    const rows = committedDifference(this.store, loaded).map((state): Delta => {
      const isMoved = state.row?.[ORDER] !== state.table.committedRow(state.id)?.[ORDER];
      return reloaded && isMoved ? { ...state, replaced: 'perhaps' } : state;
    });
    return { revision, mark, rows, reloaded };
  }

  /** Without groups, a commit that was made against this revision can only be the very next one. */
  async #findOwn(latest: number): Promise<Commit[]> {
    const { history } = this.backRepo;
    const { revision, unanswered } = this.store;
    if (!history || latest <= revision) return [];
    const limit = this.takesGroups ? latest - revision : 1;
    const commits = await guarded('read its history', () =>
      history.log({ before: revision + limit + 1, limit, ...(this.part && { after: revision }) }),
    );
    return commits.filter(({ id }) => unanswered.byId.has(id)).reverse();
  }

  #noteReload({ reloaded: reason, revision }: Arrival, from: number): void {
    if (!reason) return;
    this.reloads++;
    this.store.dispatcher.emitter.emit('reload', { reason, from, revision });
  }
}
