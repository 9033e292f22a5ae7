import type { BackRepo } from '../../records/back-repo.js';
import { Footprint } from '../../records/footprint.js';
import type { PackedChanges } from '../../records/packing.js';
import { Queue } from '../../records/queue.js';
import { ConflictError, StageError } from '../../schema/errors.js';
import type { ModelInfo } from '../../schema/model-info.js';
import { depart } from '../../state/coming-and-going.js';
import type { Delta, Place } from '../../state/delta.js';
import type { Parent } from '../../state/parent.js';
import type { Store } from '../../state/store.js';
import { guarded } from '../guarded.js';
import { toChangeSet } from '../merging/deltas.js';
import { merge, type Policy } from '../merging/merge.js';
import { mayReadOthers } from '../merging/prepare.js';
import { allDeltas, deltaOf } from '../merging/status.js';
import { editsOf } from './edits.js';
import { Ids } from './holding.js';
import { Intake } from './intake.js';
import { Load } from './load.js';
import { Loads } from './loads.js';
import { loadFor } from './not-loaded.js';
import type { Part } from './part.js';

// A draft starts with what its parent held, and loads more into its own store, as of its own commit.

/** One move of a partial stage: by these steps, or without any, by loading again. */
export interface Leg {
  readonly steps?: readonly PackedChanges[] | undefined;
  next?: Leg;
}

abstract class DraftLoads extends Loads {
  readonly #queue = new Queue();
  protected readonly loading = undefined;

  constructor(
    store: Store,
    backRepo: BackRepo,
    protected readonly from: Loads,
  ) {
    super(store, backRepo, from.rights);
  }

  override forDraft(store: Store, from: Store): Part {
    return new (from === this.store ? ForkLoads : PastLoads)(store, this.backRepo, this);
  }

  override async mend(error: unknown): Promise<boolean> {
    const load = loadFor(error);
    if (load) await this.add(load);
    return load !== undefined;
  }

  protected inTurn<T>(work: () => Promise<T>): Promise<T> {
    return this.#queue.run(work);
  }

  protected recover(): Promise<never> {
    throw new StageError(
      'HISTORY',
      `The back repo can no longer answer as of revision ${this.store.revision}, which this draft reads.`,
    );
  }
}

/** The loads of a past stage, which starts with nothing. */
export class PastLoads extends DraftLoads {
  /** It refuses a revision that cannot be read. */
  async standOn(revision: number): Promise<void> {
    this.store.moveTo({ revision });
    const request = { base: { revision }, asks: [] };
    const answer = await guarded('select', async () => this.backRepo.select?.(request));
    if (typeof answer !== 'object') await this.recover();
  }
}

/** The loads of a transaction. Its stage may not hold its rows, so it catches up from the news itself. */
export class TransactionLoads extends DraftLoads {
  /** Set once its commit can no longer be read, so that only another run can succeed. */
  isAdrift = false;

  constructor(
    store: Store,
    backRepo: BackRepo,
    from: Loads,
    private leg: Leg,
  ) {
    super(store, backRepo, from);
    this.bequest = from.holdings;
  }

  /**
   * Brings the edits onto the stage's commit. It says whether they are still valid, which they are not
   * if the news bears on a ref, a unique value or a check, since those may hang on rows not loaded.
   */
  catchUp(policy: Policy, guards: 'instances' | 'all' | undefined): boolean {
    const { store } = this;
    const parent = store.parent as Parent;
    const steps: PackedChanges[] = [];
    for (let { next } = this.leg; next; next = next.next) {
      if (!next.steps) return false;
      for (const step of next.steps) steps.push(step);
      this.leg = next;
    }
    const footprint = new Footprint(store.models);
    for (const step of steps) footprint.add(step);
    const deltas = allDeltas(store);
    const reads = guards || mayReadOthers(deltas) ? parent.seen() : [];
    const keys = reads.map(({ table, id }) => ({ model: table.model.name, id }));
    const picture = this.pictureOf({ ...parent.store.base, steps });
    if (!picture || !footprint.spares(toChangeSet(deltas), keys)) return false;
    const { rows } = new Intake(this, picture, [], steps, { rows: [], adopt() {} });
    store.journal.run(() => {
      merge(store, rows, policy, parent.lastOrder);
      store.moveTo(parent.store.base);
    }, 'remote');
    return true;
  }

  protected override recover(): Promise<never> {
    this.isAdrift = true;
    const message =
      'Too much was committed while this transaction ran. Nothing was stored; try again.';
    throw Object.assign(new ConflictError([]), { message });
  }
}

/** The loads of a fork. To pull or commit, it has its parent load all that it has, for that moment. */
export class ForkLoads extends DraftLoads {
  #lent: { readonly places: readonly Place[]; readonly twins: Map<Load, Load> } | undefined;

  constructor(store: Store, backRepo: BackRepo, from: Loads) {
    super(store, backRepo, from);
    this.#inherit();
  }

  /** Runs `work`, which rebases the fork, while the parent holds its rows. */
  override async alongside<T>(work: () => T): Promise<T> {
    const places = (this.store.parent as Parent).seen();
    const twins = new Map(
      [...this.loads].map((load) => [load, new Load(load.selection, load.include)]),
    );
    const run = (): T => {
      this.#lent = { places, twins };
      try {
        const result = work();
        this.#inherit();
        return result;
      } finally {
        this.#lent = undefined;
      }
    };
    return this.inTurn(() => this.from.holding(places, run, [...twins.values()]));
  }

  /** Merges what the parent has changed, in which a row that has only gone from it is no removal. */
  override follow(changed: readonly Delta[], mergeRows: (rows: readonly Delta[]) => void): void {
    const { places = [], twins = new Map<Load, Load>() } = this.#lent ?? {};
    const listed = new Ids<ModelInfo>();
    const held = new Ids<ModelInfo>();
    for (const { table, id } of changed) listed.add(table.model, id);
    for (const { table, id } of places) held.add(table.model, id);
    const hasGone = ({ table, id, row }: Delta): boolean =>
      !row && !held.holds(table.model, id) && !deltaOf(table, id);
    const others = places
      .filter(({ table, id }) => !listed.holds(table.model, id))
      .map((place) => ({
        ...place,
        row: this.from.store.tableFor(place.table.model).currentRow(place.id),
      }));
    const gone = changed.filter(hasGone);
    mergeRows([...changed.filter((delta) => !hasGone(delta)), ...others]);
    for (const { table, id } of gone) {
      const cell = table.get(id);
      if (cell) depart(table, cell);
    }
    for (const [load, twin] of twins) if (this.loads.has(load)) load.holding = twin.holding;
    // Listeners read before the operation is over.
    this.#inherit();
  }

  #inherit(): void {
    this.rights = this.from.rights;
    this.bequest = this.from.holdings;
    this.inherited = editsOf(this.from);
    this.coverageChanged();
  }
}
