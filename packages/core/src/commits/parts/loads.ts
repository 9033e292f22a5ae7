import { Query } from '../../objects/query/query.js';
import type { PackedChanges } from '../../records/packing.js';
import type { Selected } from '../../records/selecting/ask.js';
import { BackRepoError, misuse, type StageError } from '../../schema/errors.js';
import { show } from '../../schema/fields/refusal.js';
import type { ModelInfo } from '../../schema/model-info.js';
import type { Instance } from '../../schema/model-types.js';
import type { Place } from '../../state/delta.js';
import { cellOf } from '../../state/holder.js';
import { COVERAGE } from './coverage-key.js';
import { editsOf, listOf } from './edits.js';
import { Adrift, complete, type Findings } from './fetching.js';
import { Holding } from './holding.js';
import { Intake } from './intake.js';
import { Load } from './load.js';
import { PartialPlan } from './partial-plan.js';
import { PartialReader } from './partial-reader.js';
import { Picture } from './picture.js';
import { followRemovals, surveyRemovals } from './removals.js';
import { Survey, type Surveyor } from './survey.js';

/** The surveyor that belongs to no load. */
const REMOVALS = 'removals';
type Key = Load | typeof REMOVALS;

/** The loads of a partial store: it answers them, and keeps them answered under its own edits. */
export abstract class Loads extends PartialReader {
  /** The loads that are answered and not released. */
  protected readonly loads = new Set<Load>();
  /** On a draft, what its parent held when it began. */
  protected bequest: readonly Holding[] = [];
  /** Whether the back repo is known to be out of reach. */
  protected isAway = (): boolean => false;
  /** Whether the last attempt to reach the back repo failed, on a stage with a working copy. */
  protected isOffline = (): boolean => false;
  readonly #waiting = new Map<Load, StageError | undefined>();
  readonly #byQuery = new WeakMap<object, Load>();
  readonly #byInstance = new Map<string, Load[]>();
  #removals: Holding | undefined;
  /** Set while the referrers of what is removed are too many to fetch, which leaves them to a server. */
  #leavesRemovals = false;
  #holdings: readonly Holding[] | undefined;

  /** Runs `work` while the store stays on its commit. */
  protected abstract inTurn<T>(work: () => Promise<T>): Promise<T>;

  /** Moves the store to a commit that can be answered for, or throws. It has the turn. */
  protected abstract recover(): Promise<void>;

  override get holdings(): readonly Holding[] {
    this.#holdings ??= [
      ...this.bequest,
      this.#removals,
      ...[...this.loads].map((one) => one.holding),
    ].filter((holding) => holding !== undefined);
    return this.#holdings;
  }

  override wants(model: ModelInfo, id: string): boolean {
    return this.holdings.some(({ rows }) => rows.holds(model, id));
  }

  /** Holds a load until `drop`. Loads that wait together share their requests. */
  async add(load: Load): Promise<void> {
    if (this.answerAtOnce(load)) return;
    if (this.isOffline())
      throw new BackRepoError(
        `The back repo cannot be reached, and the working copy lacks this load of ${load.selection.model.name}.`,
      );
    this.#waiting.set(load, undefined);
    try {
      await this.inTurn(async () => {
        if (!load.holding && !this.#waiting.get(load)) await this.settle();
      });
      const refusal = this.#waiting.get(load);
      if (refusal) throw refusal;
    } finally {
      this.#waiting.delete(load);
    }
  }

  drop(load: Load): void {
    if (!this.loads.delete(load)) return;
    const { journal } = this.store;
    const isAlone = !journal.inOperation;
    journal.run(() => {
      this.#hold(load, undefined);
      this.coverageChanged();
      if (isAlone) this.sweep();
    }, 'load');
  }

  async rows(load: Load): Promise<Query<Instance>> {
    await this.add(load);
    const { selection } = load;
    const query = new Query(
      new PartialPlan(this.store.tableFor(selection.model), selection, this, load),
    );
    this.#byQuery.set(query, load);
    return query;
  }

  async instance(load: Load, id: string): Promise<Instance | undefined> {
    await this.add(load);
    const { model } = load.selection;
    const found = this.store.tableFor(model).get(id)?.instance;
    const key = `${model.name}\0${id}`;
    if (found) this.#byInstance.set(key, [...(this.#byInstance.get(key) ?? []), load]);
    // There is nothing to release it by, and a draft lets go of everything when it ends.
    else if (!this.store.parent) this.drop(load);
    return found;
  }

  override release(held: object): void {
    const cell = cellOf(held);
    const key = `${cell?.model.name}\0${cell?.id}`;
    const load = cell ? this.#byInstance.get(key)?.pop() : this.#byQuery.get(held);
    if (this.#byInstance.get(key)?.length === 0) this.#byInstance.delete(key);
    if (load) this.end(load);
    else
      throw misuse(
        `release() takes what load() gave, and no load holds ${cell?.title ?? show(held)} by itself.`,
      );
  }

  override finishRemovals(): Promise<void> | undefined {
    if (!this.store.hasRemovals) return undefined;
    followRemovals(this.store);
    return this.#isFetchingRemovals ? this.inTurn(() => this.settle()) : undefined;
  }

  /** Runs `work` while the store holds some instances. */
  override async holding<T>(
    places: readonly Place[],
    work: () => T | Promise<T>,
    also: readonly Load[] = [],
  ): Promise<T> {
    const ids = new Map<ModelInfo, string[]>();
    for (const { table, id } of places)
      if (!ids.get(table.model)?.push(id)) ids.set(table.model, [id]);
    const loads = [...ids].map(([model, own]) => Load.byIds(model, own)).concat(also);
    try {
      for (const outcome of await Promise.allSettled(loads.map((load) => this.add(load))))
        if (outcome.status === 'rejected') throw outcome.reason;
      return await work();
    } finally {
      for (const load of loads) this.drop(load);
    }
  }

  /** Lets go of a load that the program has released. */
  protected end(load: Load): void {
    this.drop(load);
  }

  /** Holds a load if others have all that it needs. That takes no turn, so it works while offline. */
  protected answerAtOnce(load: Load, picture = new Picture(this, this.store.base)): boolean {
    if (!load.holding && this.holdings.length === 0) return false;
    picture.look();
    const found = new Survey(load, picture, this.isAway()).step();
    if (!(found instanceof Holding)) return false;
    this.store.journal.run(() => {
      this.#hold(load, found);
      this.coverageChanged();
    }, 'load');
    return true;
  }

  /** The loads that the uncommitted edits bear on, or did. */
  protected unsettled(): Load[] {
    const edits = listOf(editsOf(this));
    return [...this.loads].filter((load) => load.holding?.isEdited || load.isTouchedBy(edits));
  }

  protected get hasRemovalsToSettle(): boolean {
    return this.store.hasRemovals || this.#removals !== undefined;
  }

  /** The picture in which new loads are answered. */
  protected present(): Picture {
    return new Picture(this, this.store.base);
  }

  /** Answers the waiting loads, and brings the others and the removals in line with the edits. */
  protected async settle(): Promise<void> {
    const { store } = this;
    for (;;) {
      const waiting = [...this.#waiting].flatMap(([load, refusal]) =>
        load.holding || refusal ? [] : load,
      );
      const picture = this.present();
      const intake = await this.survey(
        picture,
        [...waiting, ...this.unsettled()],
        [],
        picture.isAfresh ? undefined : [],
      );
      if (!intake) {
        await this.recover();
        continue;
      }
      store.journal.run(() => {
        intake.land(intake.rows, 'defer');
        if (picture.isAfresh) store.moveTo(intake);
        this.sweep();
      }, 'load');
      if (store.hasRemovals && !store.journal.sealed) followRemovals(store);
      // What a removal has cascaded to may have referrers of its own, and may have left a page short.
      if (!this.#isFetchingRemovals && !this.#isShaken(picture)) return;
    }
  }

  /** Works out what some loads and the removals hold in a picture, unless the store must load again. */
  protected async survey(
    picture: Picture,
    loads: readonly Load[],
    sent: readonly Place[],
    steps: readonly PackedChanges[] | undefined,
  ): Promise<Intake | undefined> {
    const surveyors = new Map<Key, Surveyor>(
      loads.map((load) => [load, new Survey(load, picture)]),
    );
    this.#leavesRemovals &&= this.store.hasRemovals;
    if (this.hasRemovalsToSettle && !this.#leavesRemovals)
      surveyors.set(REMOVALS, surveyRemovals(picture));
    let findings: Findings<Key>;
    try {
      findings = await complete(this.backRepo, picture, surveyors, (answer) =>
        this.#show(picture, answer),
      );
    } catch (thrown) {
      if (thrown instanceof Adrift) return undefined;
      throw thrown;
    }
    const rows = [...findings.values()].flatMap((found) =>
      found instanceof Holding ? found.rows : [],
    );
    return new Intake(this, picture, sent, steps, { rows, adopt: () => this.#adopt(findings) });
  }

  protected coverageChanged(): void {
    this.#holdings = undefined;
    this.store.signals.fire(COVERAGE, this.store.dispatcher);
  }

  get #isFetchingRemovals(): boolean {
    return !this.#leavesRemovals && this.store.hasRemovals && this.isRemoving;
  }

  /** Whether there are edits that a picture did not have. */
  #isShaken({ edits }: Picture): boolean {
    return (
      this.store.hasRemovals &&
      listOf(editsOf(this)).some(
        ({ model, id }) => !edits.get(model)?.has(id) && !this.lost.holds(model, id),
      )
    );
  }

  #show(picture: Picture, { revision, mark, lastOrder, rights, rows }: Selected): void {
    if (!picture.base) {
      picture.base = { revision, mark };
      picture.lastOrder = lastOrder ?? 0;
      this.rights = rights;
    }
    this.show(picture, rows);
  }

  #adopt(findings: Findings<Key>): void {
    if (findings.size === 0) return;
    const { journal, dispatcher } = this.store;
    for (const [key, found] of findings) {
      const holding = found instanceof Holding ? found : undefined;
      if (key === REMOVALS) {
        this.#leavesRemovals = !holding;
        this.#hold(key, holding?.rows.size || holding?.absent.size ? holding : undefined);
      } else if (this.loads.has(key) || this.#waiting.has(key)) {
        this.#hold(key, holding);
        if (holding) continue;
        // A load that has come to be refused must not keep the stage from moving on.
        if (this.#waiting.has(key)) this.#waiting.set(key, found as StageError);
        else dispatcher.schedule(() => dispatcher.emitter.emit('error', found));
      }
    }
    this.coverageChanged();
    journal.onRollback(() => this.coverageChanged());
  }

  #hold(key: Key, holding: Holding | undefined): void {
    const set = (next: Holding | undefined): void => {
      this.#holdings = undefined;
      if (key === REMOVALS) this.#removals = next;
      else {
        key.holding = next;
        if (next) this.loads.add(key);
        else this.loads.delete(key);
      }
    };
    const before = key === REMOVALS ? this.#removals : key.holding;
    for (const [model, ids] of this.store.parent ? [] : (before?.rows ?? []))
      for (const id of ids) if (!holding?.rows.holds(model, id)) this.loose.add(model, id);
    set(holding);
    if (holding) this.store.journal.onRollback(() => set(before));
  }
}
