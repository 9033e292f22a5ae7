import type { BackRepo, News } from '../../records/back-repo.js';
import type { PackedChanges } from '../../records/packing.js';
import { BackRepoError } from '../../schema/errors.js';
import { ID, type ModelInfo } from '../../schema/model-info.js';
import type { Place } from '../../state/delta.js';
import type { Store } from '../../state/store.js';
import { ForkLoads, type Leg, PastLoads, TransactionLoads } from './draft-loads.js';
import { Ids } from './holding.js';
import type { Intake } from './intake.js';
import { Load } from './load.js';
import { Loads } from './loads.js';
import type { Part } from './part.js';
import { Picture } from './picture.js';
import { restored, type SavedLoad, saved } from './saved-loads.js';

/** How often storage may slip from under a reload before it is given up. */
const MOST_RELOADS = 5;
const MOST_SPARE = 100;
/** A page that has just opened has this long to ask again for the loads that it had. */
const SPARE_MS = 10_000;

/** What the loads of a stage need of its link to the back repo. */
export interface Turns {
  /** Runs `work` between commits and pulls. */
  inTurn<T>(work: () => Promise<T>): Promise<T>;
  /** Pulls by loading again, for a caller that has the turn. */
  reload(): Promise<void>;
}

/** The loads of a partial stage, which follow its back repo and its edits. */
export class StageLoads extends Loads {
  /** The end of the way that the stage has come. Only transactions hold on to earlier legs. */
  #leg: Leg = {};
  #settling: Promise<void> | undefined;
  /** Set while the loads are being worked out for a later commit, which a new one would miss. */
  #isMoving = false;
  /** Loads that no program holds, kept so that they can be had without the network. Oldest first. */
  readonly #spare: Load[] = [];

  constructor(
    store: Store,
    backRepo: BackRepo,
    private readonly turns: Turns,
  ) {
    super(store, backRepo);
  }

  override async intake(news: News, sent: readonly Place[]): Promise<Intake | undefined> {
    const picture = this.pictureOf(news);
    if (!picture || this.#endsAtErased(news)) return undefined;
    this.#isMoving = true;
    const touched = [...this.loads].filter((load) => load.isTouchedBy(picture.differences));
    return this.survey(picture, touched, sent, news.steps).catch(this.#stay);
  }

  override async reload(): Promise<Intake> {
    const sent = this.store.unanswered.deltas();
    this.#isMoving = true;
    for (let attempt = 0; attempt < MOST_RELOADS; attempt++) {
      const loads = [...this.loads, ...this.#loadsOfUnheld(sent)];
      const intake = await this.survey(new Picture(this, undefined), loads, sent, undefined).catch(
        this.#stay,
      );
      if (intake) return intake;
    }
    throw new BackRepoError('The back repo kept changing too much to be read as of one commit.');
  }

  override moved(steps: readonly PackedChanges[] | undefined): void {
    this.#isMoving = false;
    if (steps?.length === 0) return;
    this.#leg.next = { steps };
    this.#leg = this.#leg.next;
  }

  override forDraft(store: Store, from: Store, side: 'staged' | 'committed'): Part {
    if (from !== this.store) return new PastLoads(store, this.backRepo, this);
    return side === 'staged'
      ? new ForkLoads(store, this.backRepo, this)
      : new TransactionLoads(store, this.backRepo, this, this.#leg);
  }

  override savedLoads(): SavedLoad[] {
    return [...this.loads].flatMap(saved);
  }

  override resume(loads: readonly SavedLoad[], connection: () => string): void {
    this.isAway = () => connection() !== 'online';
    this.isOffline = () => connection() === 'offline';
    const picture = new Picture(this, this.store.base);
    for (const one of loads) this.#keepSpare(restored(this.store, picture, one), picture);
    for (const table of this.store.tables)
      for (const { id } of table.cells()) this.loose.add(table.model, id);
  }

  protected override answerAtOnce(load: Load, picture?: Picture): boolean {
    return !this.#isMoving && super.answerAtOnce(load, picture);
  }

  protected override end(load: Load): void {
    if (load.holding && this.isAway()) this.#keepSpare(new Load(load.selection, load.include));
    super.end(load);
  }

  protected inTurn<T>(work: () => Promise<T>): Promise<T> {
    return this.turns.inTurn(work);
  }

  protected recover(): Promise<void> {
    return this.turns.reload();
  }

  /** A stage that holds nothing has shown nothing of its commit, so it can go straight to the latest. */
  protected override present(): Picture {
    const { touched, hasRemovals, unanswered, snapshots } = this.store;
    const held = this.loads.size + this.loose.size + touched.length + unanswered.byId.size;
    const isBare = held + snapshots.staged.readers + snapshots.committed.readers === 0;
    return isBare && !hasRemovals ? new Picture(this, undefined) : super.present();
  }

  protected get loading(): Promise<void> | undefined {
    const next = this.tending ?? this.#settling;
    return next && this.#isUnsettled ? next : undefined;
  }

  protected override get needsTending(): boolean {
    const { touched } = this.store;
    const hasEdits = touched.length > 0 || this.holdings.some(({ isEdited }) => isEdited);
    return super.needsTending || hasEdits || this.hasRemovalsToSettle;
  }

  protected override async tend(): Promise<void> {
    this.sweep();
    if (!this.#isUnsettled) return;
    const { dispatcher } = this.store;
    const settling = this.inTurn(() => this.settle())
      .catch((error: unknown) => {
        if (error instanceof BackRepoError) dispatcher.emitter.emit('error', error);
        else if ((error as { code?: string })?.code !== 'USAGE') dispatcher.report(error);
      })
      .finally(() => {
        if (this.#settling === settling) this.#settling = undefined;
      });
    this.#settling = settling;
    await settling;
  }

  /** The end of a window has the sort values of a row, and only a fresh load finds another. */
  #endsAtErased({ steps }: News): boolean {
    const ids = new Set(steps.flatMap(({ erased = [] }) => erased).map(({ id }) => id));
    return (
      ids.size > 0 && this.holdings.some(({ window }) => ids.has(window?.boundary?.[ID] ?? ''))
    );
  }

  readonly #stay = (error: unknown): never => {
    this.#isMoving = false;
    throw error;
  };

  #keepSpare(load: Load, picture?: Picture): void {
    if (!this.answerAtOnce(load, picture)) return;
    if (this.#spare.push(load) > MOST_SPARE) this.drop(this.#spare.shift() as Load);
    if (this.#spare.length === 1) this.#dropSpareLater();
  }

  #dropSpareLater(): void {
    const timer = setTimeout(() => {
      if (this.store.journal.sealed) return;
      if (this.isAway()) this.#dropSpareLater();
      else for (const load of this.#spare.splice(0)) this.drop(load);
    }, SPARE_MS);
    (timer as { unref?(): void }).unref?.();
  }

  get #isUnsettled(): boolean {
    return this.hasRemovalsToSettle || this.unsettled().length > 0;
  }

  /** Loads that are never added, for the rows that stay without one and have to be brought up to date. */
  #loadsOfUnheld(sent: readonly Place[]): Load[] {
    const { store } = this;
    const ids = new Ids<ModelInfo>();
    const kept = [...store.journal.keepers].flatMap((list) => list());
    const held = kept.filter(({ table, id }) => table.get(id));
    for (const { table, id } of [...sent, ...store.gonePlaces(), ...held]) ids.add(table.model, id);
    for (const { model, id } of store.touched) ids.add(model, id);
    return [...ids].map(([model, own]) => Load.byIds(model, [...own]));
  }
}
