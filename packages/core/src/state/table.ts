import { compareRows, type Row } from '../records/row.js';
import type { Key } from '../schema/fields/codec.js';
import type { Json } from '../schema/json.js';
import { type FieldKey, joinKeys } from '../schema/keys.js';
import {
  type Field,
  ID,
  infoOf,
  type ModelInfo,
  ORDER,
  type RefField,
} from '../schema/model-info.js';
import type { Instance, ModelClass } from '../schema/model-types.js';
import { type Cell, compareCells, Home } from './cell.js';
import type { CellIndex, Comparison } from './cell-index.js';
import { CompoundIndex } from './compound-index.js';
import type { Audience } from './edit.js';
import { FieldIndex } from './field-index.js';
import { instantiate } from './instantiate.js';
import type { LazyRows } from './lazy-rows.js';
import { Signals } from './signals.js';
import type { Store } from './store.js';

/** An instance that is committed but no longer staged. */
export interface Gone {
  readonly row: Row;
  readonly cell: Cell | undefined;
}

/** Hears of each cell that changes, the slot that did, and what a slot that was assigned had. */
export type Follower = (cell: Cell, slot: number, before: Json | undefined) => void;

/** The staged instances of one model. Only `writes.ts` and `committed.ts` change it. */
export class Table {
  readonly model: ModelInfo;
  readonly home: Home;
  readonly indexes: CellIndex[] = [];
  readonly indexBySlot: (FieldIndex | undefined)[] = [];
  /** The indexes of several fields. */
  readonly compounds: readonly CompoundIndex[];
  /** Those and the case-blind ones, by each of their slots. Most models have none. */
  readonly compoundsBySlot: (CompoundIndex[] | undefined)[] | undefined;
  readonly gone = new Map<string, Gone>();
  /** What the current operation removed, kept until its events have been delivered. */
  readonly removed = new Map<string, Cell>();
  listeners: Audience | undefined;
  /** Keyed by an instance's id, by a slot for a whole column, or by `ID` for membership. */
  readonly signals = new Signals();
  /** Live queries. */
  readonly followers = new Set<Follower>();
  /** Set on a draft, which loads from its parent on demand. */
  lazy: LazyRows | undefined;
  size = 0;
  committedSize = 0;
  #cells = new Map<string, Cell>();
  #inOrder = true;
  #highest = -Infinity;
  readonly #targets: Table[] = [];
  readonly #indexByKey = new Map<string, CellIndex>();
  #inbound: Table['inbound'] | undefined;

  constructor(
    readonly store: Store,
    readonly modelClass: ModelClass,
  ) {
    this.model = infoOf(modelClass);
    this.home = new Home(this.model, this, undefined);
    const { fields, keys } = this.model;
    for (const field of fields) {
      if (!field.target && !keys.some((key) => key.fields[0] === field)) continue;
      const index = new FieldIndex(field, store.dispatcher);
      this.indexBySlot[field.slot] = index;
      this.#addIndex(field.name, index);
    }
    const compounds = keys
      .filter(({ name }) => !this.#indexByKey.has(name))
      .map((key) => new CompoundIndex(key, store.dispatcher));
    for (const index of compounds) {
      this.#addIndex(index.key.name, index);
      this.compoundsBySlot ??= [];
      for (const { slot } of index.fields)
        this.compoundsBySlot[slot] = [...(this.compoundsBySlot[slot] ?? []), index];
    }
    this.compounds = compounds.filter((index) => index.fields.length > 1);
  }

  #addIndex(name: string, index: CellIndex): void {
    this.indexes.push(index);
    this.#indexByKey.set(name, index);
  }

  /** The relations, on any model, that point at this one. */
  get inbound(): readonly { readonly table: Table; readonly field: RefField }[] {
    this.#inbound ??= this.store.models
      .inbound(this.model)
      .map(({ model, field }) => ({ table: this.store.tableFor(model), field }));
    return this.#inbound;
  }

  targetTable(field: Field): Table {
    this.#targets[field.slot] ??= this.store.tableOf((field as RefField).target());
    return this.#targets[field.slot] as Table;
  }

  /** Notes an instance that is committed and no longer staged. */
  markGone(id: string, gone: Gone): void {
    this.gone.set(id, gone);
    this.store.shrunk.add(this);
  }

  get(id: string): Cell | undefined {
    return this.#cells.get(id) ?? this.lazy?.load(id);
  }

  /** Whether a ref to this id would dangle. With a part of the data, only a removal shows that. */
  lacks(id: string): boolean {
    return !this.get(id) && (!this.store.extent || this.gone.has(id) || this.removed.has(id));
  }

  getEvenIfRemoved(id: string): Cell | undefined {
    return this.get(id) ?? this.removed.get(id);
  }

  /** The object that has this id, or had it until a removal that is not yet committed. */
  holderOf(id: string): Cell | undefined {
    return this.#cells.get(id) ?? this.gone.get(id)?.cell;
  }

  /** Every cell, in insertion order. */
  cells(): IterableIterator<Cell> {
    this.lazy?.loadAll();
    if (!this.#inOrder) {
      const sorted = [...this.#cells.values()].sort(compareCells);
      this.#cells = new Map(sorted.map((cell) => [cell.id, cell]));
      this.#inOrder = true;
    }
    return this.#cells.values();
  }

  /** The cells that have this key in an indexed field, in insertion order. Do not hold on to it. */
  lookup(field: Field, key: Key): ReadonlySet<Cell> {
    return this.find(this.indexBySlot[field.slot] as FieldIndex, key);
  }

  /** As `lookup`, with a key for each field of a compound index. A reader follows the answer. */
  lookupAll(index: CompoundIndex, keys: readonly Key[]): ReadonlySet<Cell> {
    const key = joinKeys(keys);
    index.signals.track(key);
    return this.find(index, key);
  }

  /** As `lookup`, for one of the model's keys. */
  sharing({ name }: FieldKey, key: Key): ReadonlySet<Cell> {
    return this.find(this.#indexByKey.get(name) as CellIndex, key);
  }

  /** As `lookup`, in any of this table's indexes. */
  find(index: CellIndex, key: Key): ReadonlySet<Cell> {
    this.lazy?.loadKey(index, key);
    return index.get(key);
  }

  between(field: Field, low: Key | undefined, high: Key | undefined, compare: Comparison): Cell[] {
    this.lazy?.loadBetween(field, low, high, compare);
    return (this.indexBySlot[field.slot] as FieldIndex).between(low, high, compare);
  }

  /** The instances whose `field` refers to `id`, in insertion order. */
  referrers(field: Field, id: string): readonly Instance[] {
    const index = this.indexBySlot[field.slot] as FieldIndex;
    index.signals.track(id);
    this.signals.track(ORDER);
    this.store.extent?.assertReferrers(this, field, id);
    const known = index.lists.get(id);
    if (known) return known;
    const cells = [...this.lookup(field, id)];
    const list = Object.freeze(cells.map((cell) => cell.instance));
    if (list.length > 0) index.lists.set(id, list);
    return list;
  }

  /** A copy of the row as it is staged. */
  currentRow(id: string): Row | undefined {
    return this.get(id)?.copyRow();
  }

  /** The row as it is committed. It is shared, so it must not be changed. */
  committedRow(id: string): Row | undefined {
    const cell = this.get(id);
    if (!cell) return this.gone.get(id)?.row;
    return cell.base === undefined ? cell.copyRow() : (cell.base ?? undefined);
  }

  /** Takes in committed rows in bulk. */
  loadAll(rows: Row[]): void {
    for (const row of rows.sort(compareRows)) this.load(row);
    this.size += rows.length;
    this.committedSize += rows.length;
  }

  load(row: Row): Cell {
    const cell = instantiate(this.modelClass, row);
    this.enter(cell);
    for (const index of this.indexes) index.load(cell);
    return cell;
  }

  enter(cell: Cell): void {
    const order = cell.row[ORDER];
    if (order > this.#highest) this.#highest = order;
    else this.#inOrder = false;
    cell.moveTo(this);
    this.#cells.set(cell.row[ID], cell);
  }

  leave(cell: Cell): void {
    cell.moveTo(undefined);
    this.#cells.delete(cell.id);
  }

  reordered(cell: Cell): void {
    this.#inOrder = false;
    this.#highest = Math.max(this.#highest, cell.row[ORDER]);
    for (const index of this.indexes) index.reordered();
  }
}
