import { refusalOf } from '../../objects/nested/handed-out.js';
import { Plan } from '../../objects/query/plan.js';
import type { BackRepo, News, Rights } from '../../records/back-repo.js';
import type { PackedChanges } from '../../records/packing.js';
import { idsIn, type Row } from '../../records/row.js';
import { NotLoadedError, StageError } from '../../schema/errors.js';
import { type Json, own } from '../../schema/json.js';
import type { Field, ModelInfo } from '../../schema/model-info.js';
import type { Instance } from '../../schema/model-types.js';
import type { Selection } from '../../schema/queries/selection.js';
import type { Cell } from '../../state/cell.js';
import { depart } from '../../state/coming-and-going.js';
import type { Delta, Place } from '../../state/delta.js';
import type { Extent } from '../../state/extent.js';
import { isReference, referenceTo, refuseGone } from '../../state/holder.js';
import { ANY_FIELD, Reader } from '../../state/signals.js';
import type { Store } from '../../state/store.js';
import type { Table } from '../../state/table.js';
import { guarded } from '../guarded.js';
import { deltaOf } from '../merging/status.js';
import type { Edited } from './edits.js';
import { type Holding, Ids } from './holding.js';
import { Intake } from './intake.js';
import { type Ground, Picture } from './picture.js';
import type { SavedLoad } from './saved-loads.js';

// A store that holds a part of the data stands on one commit like any other, and every committed row
// that it has is as of that commit. Before it moves, what the next commit needs is worked out in a
// `Picture`, and fetched. An `Intake` then moves it in one operation, so no reader sees a gap.

/** The part of the data that a reader has the right to, all of which the store holds. */
export class Part implements Extent, Ground {
  readonly lost = new Ids<ModelInfo>();
  /** The rows that may have nothing left to keep them. */
  readonly loose = new Ids<ModelInfo>();
  inherited: Edited = new Map();

  #tending: Promise<void> | undefined;

  constructor(
    readonly store: Store,
    protected readonly backRepo: BackRepo,
    public rights?: Rights,
  ) {
    store.extent = this;
  }

  get holdings(): Iterable<Holding> {
    return [];
  }

  /** Whether a removal has yet to reach rows that are not loaded. */
  get isRemoving(): boolean {
    return false;
  }

  get seesAll(): boolean {
    return this.rights?.isAll !== false;
  }

  /** Looks the store over shortly after each change. A draft is not looked after. */
  startTending(): void {
    const reader = new Reader(() => {
      if (this.#tending || !this.needsTending) return;
      this.#tending = new Promise((resolve) => setTimeout(resolve)).then(() => {
        this.#tending = undefined;
        return this.store.journal.sealed ? undefined : this.tend();
      });
    });
    reader.dependOn(this.store.signals, ANY_FIELD);
  }

  /** What some news comes to, or nothing if the store has to load again. `sent` are its own changes in it. */
  async intake(news: News, sent: readonly Place[]): Promise<Intake | undefined> {
    const picture = this.pictureOf(news);
    return picture && new Intake(this, picture, sent, news.steps);
  }

  /** What the latest commit comes to, whatever the store holds now. */
  async reload(): Promise<Intake> {
    const { revision, mark, lastOrder, rights, rows } = await guarded('load', () =>
      this.backRepo.load(),
    );
    this.rights = rights;
    const picture = new Picture(this, { revision, mark }, true);
    picture.lastOrder = lastOrder ?? 0;
    this.show(picture, rows);
    return new Intake(this, picture, this.store.unanswered.deltas(), undefined);
  }

  /** Whether the store is to have a row that a picture gives. */
  wants(_model: ModelInfo, _id: string): boolean {
    return true;
  }

  /** Is told, inside the operation, of the steps that the store has taken. Without any, it has leapt. */
  moved(_steps: readonly PackedChanges[] | undefined): void {}

  /** Lets go of the loose rows that nothing keeps. It cannot be rolled back. */
  sweep(): void {
    const { store, loose, lost } = this;
    if (loose.size === 0 || store.parent) return;
    const pinned = new Ids<ModelInfo>();
    for (const list of store.journal.keepers)
      for (const { table, id } of list()) pinned.add(table.model, id);
    const isSent = new Set(
      store.unanswered.split(store.unanswered.deltas()).kept.map(({ cell }) => cell),
    );
    store.journal.run(() => {
      for (const [model, ids] of loose) {
        const table = store.tableFor(model);
        for (const id of ids) {
          const cell = table.get(id);
          const isLost = lost.holds(model, id);
          const isWanted = !isLost && this.wants(model, id);
          if (!isWanted && (cell ? this.#isBusy(cell) || isSent.has(cell) : table.gone.has(id)))
            continue;
          if (!isWanted && !isLost && cell && pinned.holds(model, id)) continue;
          if (!isWanted && cell) depart(table, cell);
          ids.delete(id);
          lost.get(model)?.delete(id);
        }
        if (ids.size === 0) loose.delete(model);
      }
    }, 'load');
  }

  /** The same part for a draft over the store `from`. */
  forDraft(store: Store, _from: Store, _side: 'staged' | 'committed'): Part {
    return new Part(store, this.backRepo, this.rights);
  }

  /** Runs `work`, which rebases a fork, once its parent can tell what has become of its rows. */
  alongside<T>(work: () => T): T | Promise<T> {
    return work();
  }

  /** Has a draft merge the rows that its parent has changed. */
  follow(changed: readonly Delta[], mergeRows: (rows: readonly Delta[]) => void): void {
    mergeRows(changed);
  }

  plan(table: Table, selection: Selection): Plan {
    return new Plan(table, selection);
  }

  /** Refuses a call that needs all the data. */
  assertWhole(call: string): void {
    if (this.seesAll) return;
    const reason = `${call} needs all the data, and this stage has only what its user may read.`;
    throw new StageError('ACCESS', reason);
  }

  /** Refuses to list a table that is not all there. */
  assertAll(_table: Table): void {}

  /** Refuses what only stands for an instance, where the instance itself is needed. */
  refuseStandIn(cell: Cell): void {
    refuseGone(cell);
    if (isReference(cell)) this.assertKnown(this.store.tableFor(cell.model), cell.id);
  }

  /** Refuses a removal whose effect on the rows at hand cannot be told. */
  assertRemovable(_cell: Cell): void {}

  /** Refuses a fork while a removal has yet to reach rows that are not loaded. */
  assertForkable(): void {}

  /** Carries removals on to the rows that are not loaded. It gives a promise if it has to wait. */
  finishRemovals(): Promise<void> | undefined {
    return undefined;
  }

  verify(_deltas: readonly Delta[]): void {}

  release(_held: object): void {}

  /** Runs `work` while the store has these instances, as far as they can be had. */
  async holding<T>(_places: readonly Place[], work: () => T | Promise<T>): Promise<T> {
    return work();
  }

  /** Has a draft load what an error says that it lacks. It says whether there was anything. */
  async mend(_error: unknown): Promise<boolean> {
    return false;
  }

  /** The loads of a partial stage, for a working copy to keep. */
  savedLoads(): SavedLoad[] | undefined {
    return undefined;
  }

  /** Has a partial stage answer from kept loads, and keep those that end while it is not online. */
  resume(_loads: readonly SavedLoad[], _connection: () => string): void {}

  standIn(table: Table, id: string): Instance {
    return referenceTo(table.modelClass, id);
  }

  assertKnown(_table: Table, _id: string): void {}

  assertReferrers(_table: Table, _field: Field, _id: string): void {}

  refuseGone({ title }: Cell): never {
    throw new NotLoadedError(
      `${title} has gone from the stage, as its user may no longer read it.`,
    );
  }

  defersCheck(cell: Cell): boolean {
    if (this.seesAll) return false;
    const { model, row } = cell;
    const table = this.store.tableFor(model);
    const isMissing = (field: Field): boolean =>
      idsIn(row[field.slot]).some((id) => !table.targetTable(field).get(id));
    return this.hiddenIn(model).length + model.inverses.length > 0 || model.refs.some(isMissing);
  }

  hiddenIn(model: ModelInfo): readonly Field[] {
    const names = this.rights && own(this.rights.hidden, model.name);
    return names ? model.fields.filter(({ name }) => names.includes(name)) : [];
  }

  hide(model: ModelInfo, row: Row): Row {
    for (const { slot } of this.hiddenIn(model)) row[slot] = undefined as unknown as Json;
    return row;
  }

  /** Settles once the store has been looked over, if that is due. */
  protected get tending(): Promise<void> | undefined {
    return this.#tending;
  }

  protected get needsTending(): boolean {
    return this.loose.size > 0;
  }

  protected async tend(): Promise<void> {
    this.sweep();
  }

  protected pictureOf({ revision, mark, steps }: News): Picture | undefined {
    const picture = new Picture(this, { revision, mark });
    try {
      for (const step of steps) picture.hear(step);
    } catch (error) {
      if (error instanceof StageError && error.code === 'HISTORY') return undefined;
      throw error;
    }
    return picture;
  }

  /** Puts rows from the back repo in a picture. */
  protected show(picture: Picture, rows: ReadonlyMap<string, Row[]>): void {
    for (const [name, own] of rows) {
      const { model } = this.store.tableNamed(name);
      const isMasked = this.hiddenIn(model).length > 0;
      for (const row of own) picture.take(model, isMasked ? this.hide(model, row) : row);
    }
  }

  #isBusy(cell: Cell): boolean {
    const { table, id } = cell;
    if (cell.touchedAt >= 0 || refusalOf(cell)) {
      if (deltaOf(table as Table, id)) return true;
    }
    const { conflicts } = this.store;
    return (
      conflicts.size > 0 &&
      [...conflicts.values()].some((one) => one.table === table && one.id === id)
    );
  }
}
