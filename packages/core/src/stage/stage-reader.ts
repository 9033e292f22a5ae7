// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import { toConflict } from '../commits/merging/conflicts.js';
import { allRecords, toChangeSet } from '../commits/merging/deltas.js';
import { openConflicts } from '../commits/merging/resolve.js';
import { allDeltas, deltaOf, hasDeltas } from '../commits/merging/status.js';
import type { Part } from '../commits/parts/part.js';
import { isUnstaged } from '../objects/edits/add.js';
import { collectUnseenEdits } from '../objects/nested/handed-out.js';
import { Plan } from '../objects/query/plan.js';
import { Query } from '../objects/query/query.js';
import { referrersAmong } from '../objects/query/referrers.js';
import type { Unsubscribe } from '../objects/reactive/subscribable.js';
import { Watch, type Watched } from '../objects/reactive/watch.js';
import type { ChangeSet, InstanceRecord } from '../records/change-set.js';
import {
  isAsync,
  knownOptions,
  refuseExtra,
  requireFunction,
  takesAtMost,
} from '../schema/arguments.js';
import { brand, refuseLookalike } from '../schema/brand.js';
import { type Conflict, misuse } from '../schema/errors.js';
import { show } from '../schema/fields/refusal.js';
import { findInfo, ID, ORDER } from '../schema/model-info.js';
import type { Instance, ModelClass } from '../schema/model-types.js';
import { FLAG } from '../schema/option-rules.js';
import type { FieldName, QueryOptions, Where } from '../schema/queries/query-types.js';
import { Selection } from '../schema/queries/selection.js';
import type { Delta, Place } from '../state/delta.js';
import { cellOf, refuseGone, requireCell, standsForId } from '../state/holder.js';
import { ANY_FIELD, trackCell } from '../state/signals.js';
import { REVISION, type Store } from '../state/store.js';

/** The calls of a stage that only read. All are synchronous, and `watch` can follow each. */
export class StageReader {
  static {
    brand(StageReader);
  }

  readonly #store: Store;
  readonly #part: Part | undefined;

  /** @internal */
  constructor(store: Store, part: Part | undefined) {
    this.#store = store;
    this.#part = part;
  }

  /** The model classes, by the names that they were exported under. */
  get models(): Readonly<Record<string, ModelClass>> {
    return this.#store.models.exported;
  }

  /** The latest revision that this stage has taken in. It is 0 before the first commit. */
  get revision(): number {
    this.#store.signals.track(REVISION);
    return this.#store.revision;
  }

  /** Conflicts that a live pull met. The local edits stand until `onConflict` or a checkout. */
  get conflicts(): Conflict[] {
    this.#store.signals.track(ANY_FIELD);
    return openConflicts(this.#store).map(toConflict);
  }

  /** Whether this very instance is on this stage. */
  has(instance: Instance): boolean {
    const cell = cellOf(instance);
    if (cell) trackCell(cell, ID);
    else if (findInfo(instance))
      throw misuse('has() takes an instance. For an id, use get(M, id).');
    else refuseLookalike(instance);
    return cell?.table?.store === this.#store;
  }

  /** Whether an instance has its fields, or only its id, as a ref to one that is not loaded gives. */
  isLoaded(instance: Instance): boolean {
    takesAtMost('isLoaded', 1, arguments);
    const cell = cellOf(instance) ?? requireCell(instance);
    trackCell(cell, ID);
    return !standsForId(cell);
  }

  /** The instance with this id, if there is one. */
  get<T extends Instance>(model: ModelClass<T>, id: string): T | undefined {
    if (arguments.length > 2) takesAtMost('get', 2, arguments);
    const table = this.#store.tableOf(model);
    if (typeof (id ?? '') !== 'string') throw misuse(`An id is a string, not ${show(id)}.`);
    table.signals.track(id);
    const cell = table.get(id);
    if (!cell && typeof id === 'string') this.#part?.assertKnown(table, id);
    return cell?.instance as T | undefined;
  }

  /** Every instance of a model, in insertion order. */
  all<T extends Instance>(model: ModelClass<T>): T[];
  all<T extends Instance>(model: ModelClass<T>, extra?: unknown): T[] {
    refuseExtra(extra, 'all() takes no conditions. Use query(M, { where }).rows.');
    const table = this.#store.tableOf(model);
    table.signals.track(ID);
    table.signals.track(ORDER);
    this.#part?.assertAll(table);
    const instances: T[] = [];
    for (const cell of table.cells()) instances.push(cell.instance as T);
    return instances;
  }

  /** How many instances of a model there are. */
  count(model: ModelClass): number;
  count(model: ModelClass, extra?: unknown): number {
    refuseExtra(extra, 'count() takes no conditions. Use query(M, { where }).count.');
    const table = this.#store.tableOf(model);
    table.signals.track(ID);
    this.#part?.assertAll(table);
    return this.#part && table.lazy ? [...table.cells()].length : table.size;
  }

  /** The first instance that matches, in insertion order. `query` gives them all. */
  find<T extends Instance, P extends string = never>(
    model: ModelClass<T>,
    where: Where<NoInfer<T>, P>,
  ): T | undefined {
    takesAtMost('find', 2, arguments);
    if (where === undefined) throw misuse('find() needs conditions or a predicate.');
    return this.query<T, P>(model, { where, limit: 1 }).rows[0];
  }

  /** Filters, sorts and pages the instances of a model, through an index where there is one. */
  query<T extends Instance, P extends string = never, const O = never>(
    model: ModelClass<T>,
    options: QueryOptions<NoInfer<T>, P, O> = {},
  ): Query<T> {
    takesAtMost('query', 2, arguments);
    const table = this.#store.tableOf(model);
    const selection = new Selection(table.model, options);
    return new Query(this.#part?.plan(table, selection) ?? new Plan(table, selection));
  }

  /** The instances that refer to this one, in their insertion order. */
  referrers<T extends Instance = Instance>(
    instance: Instance,
    model?: ModelClass<T>,
    field?: FieldName<NoInfer<T>>,
  ): T[] {
    takesAtMost('referrers', 3, arguments);
    const cell = requireCell(instance);
    trackCell(cell, ID);
    refuseGone(cell);
    if (isUnstaged(this.#store, cell)) return [];
    return referrersAmong(cell, model && this.#store.tableOf(model), field) as T[];
  }

  /**
   * Tracks what `read` touches, across refs and queries, and calls `onChange` when its result
   * changes. Without `onChange`, it gives a store to subscribe to.
   */
  watch<T>(read: () => T, onChange: (value: T, oldValue: T) => void): Unsubscribe;
  watch<T>(read: () => T): Watched<T>;
  watch<T>(read: () => T, onChange?: (value: T, oldValue: T) => void): Unsubscribe | Watched<T> {
    takesAtMost('watch', 2, arguments);
    if (isAsync(requireFunction('watch', read))) {
      throw misuse(
        'watch() needs a synchronous function, as it cannot follow reads after an await.',
      );
    }
    const watch = new Watch(read);
    return onChange === undefined ? watch : watch.onChange(requireFunction('watch', onChange));
  }

  /** The net uncommitted changes. */
  status(): ChangeSet {
    takesAtMost('status', 0, arguments);
    collectUnseenEdits(this.#store);
    return toChangeSet(allDeltas(this.#store));
  }

  /** Whether the stage, or one instance, has uncommitted changes. */
  isDirty(instance?: Instance): boolean {
    takesAtMost('isDirty', 1, arguments);
    if (instance !== undefined) return this.#deltasOf(instance).length > 0;
    collectUnseenEdits(this.#store);
    return hasDeltas(this.#store);
  }

  /** The net uncommitted changes of one instance. */
  changesOf(instance: Instance): ChangeSet {
    takesAtMost('changesOf', 1, arguments);
    return toChangeSet(this.#deltasOf(instance));
  }

  /** Every instance as a pointer-free record, in insertion order: as staged, or as committed. */
  records(options: { readonly committed?: boolean } = {}): InstanceRecord[] {
    const { committed } = knownOptions('records', options, { committed: FLAG });
    for (const table of this.#store.tables) this.#part?.assertAll(table);
    collectUnseenEdits(this.#store);
    return allRecords(this.#store, committed ? 'committed' : 'staged');
  }

  #deltasOf(instance: Instance): Delta[] {
    const { table, id } = placeOf(this.#store, instance);
    collectUnseenEdits(this.#store, [table.get(id) ?? []].flat());
    const delta = deltaOf(table, id);
    return delta ? [delta] : [];
  }
}

/** Where an instance is on a stage, or would be if it had not been removed. */
export function placeOf(store: Store, instance: Instance): Place {
  const cell = cellOf(instance) ?? requireCell(instance);
  isUnstaged(store, cell);
  return { table: store.tableFor(cell.model), id: cell.id };
}
