import type { Row } from '../back-repo/back-repo.js';
import { brand, refuseLookalike, refuseOtherCopy } from '../brand.js';
import { misuse, named, SchemaError } from '../errors.js';
import type { Listeners } from '../events/listeners.js';
import { show } from '../fields/refusal.js';
import type { Json } from '../json.js';
import type { Signals } from '../reactive/signals.js';
import type { Table } from '../store/table.js';
import type { RootView } from '../views/root-view.js';
import type { ModelInfo } from './model-info.js';
import type { Instance, ModelClass } from './model-types.js';

/** Where a row keeps its id and order. The values follow. */
export const ID = 0;
export const ORDER = 1;
export const FIRST_VALUE = 2;

/** By slot, a relation's only target, or all that it has had by id. */
export type Links = (Cell | Map<string, Cell> | undefined)[];

/** What few instances need, kept apart so that the rest stay small. */
export class Extras {
  /** What an unstaged instance's ids point at. A staged one asks its stage. */
  links: Links | undefined;
  views: (RootView | undefined)[] | undefined;
  /** Lists that nothing else holds yet, so a `push` may extend them in place. */
  growing: Set<Json> | undefined;
  listeners: Listeners | undefined;
  signals: Signals | undefined;
  snapshot: object | undefined;

  /** Whether nothing but `links` is in use. */
  get isIdle(): boolean {
    return !(this.views || this.listeners || this.signals || this.snapshot);
  }
}

/** The state behind an instance. It has one shape for all models, which keeps core monomorphic. */
export class Cell {
  table: Table | undefined = undefined;
  /** Its place in the stage's list of touched cells, or -1. */
  touchedAt = -1;
  extras: Extras | undefined = undefined;

  constructor(
    readonly model: ModelInfo,
    readonly row: Row,
    readonly instance: Instance,
  ) {}

  get id(): string {
    return this.row[ID];
  }

  /** The committed row once the instance has been touched, or `null` if it was never committed. */
  get base(): Row | null | undefined {
    return this.touchedAt < 0 ? undefined : this.table?.store.bases[this.touchedAt];
  }

  /** How messages name it. */
  get title(): string {
    return named(this.model.name, this.id);
  }

  withExtras(): Extras {
    this.extras ??= new Extras();
    return this.extras;
  }

  /** A copy of the row that later edits leave alone. */
  copyRow(): Row {
    if (this.extras) this.extras.growing = undefined;
    return this.row.slice() as Row;
  }
}

/** Insertion order. Ids settle ties, so that every stage agrees. */
export function compareRows(a: Row, b: Row): number {
  return a[ORDER] - b[ORDER] || (a[ID] < b[ID] ? -1 : Number(a[ID] > b[ID]));
}

export function compareCells(a: Cell, b: Cell): number {
  return compareRows(a.row, b.row);
}

/** A proxy that gives an instance under this key is taken for it wherever one is expected. */
export const STANDS_FOR: unique symbol = Symbol('stagekit.standsFor');

/** The root class of instances. The private field keeps the cell out of every public view. */
export class Holder {
  static {
    brand(Holder);
  }

  readonly #cell: Cell;

  constructor(model: ModelInfo, row: Row) {
    this.#cell = new Cell(model, row, this as unknown as Instance);
  }

  static cell(holder: Holder): Cell {
    try {
      return holder.#cell;
    } catch (error) {
      refuseLookalike(holder);
      throw error;
    }
  }

  static find(value: unknown): Cell | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    return #cell in value ? value.#cell : Holder.find(Reflect.get(value, STANDS_FOR));
  }
}

export const cellOf: (value: unknown) => Cell | undefined = Holder.find;

/** What `M.ref(id)` gives: an id and nothing else. */
export class Reference extends Holder {
  constructor(
    model: ModelInfo,
    readonly id: string,
  ) {
    super(model, [id, 0]);
  }
}

export function referenceTo(model: ModelClass, id: string): Instance {
  return new Reference(infoOf(model), id);
}

export function isReference(cell: Cell): boolean {
  return cell.instance instanceof Reference;
}

/** The cell of something that a caller passed as an instance. */
export function requireCell(value: unknown): Cell {
  const cell = cellOf(value);
  if (!cell) {
    refuseLookalike(value);
    throw misuse(`Expected an instance of a model, got ${show(value)}.`);
  }
  if (isReference(cell)) {
    throw misuse(`${cell.title} was made by ref(), which can only be the value of a relation.`);
  }
  return cell;
}

export const INFO: unique symbol = Symbol('stagekit.model');

export function findInfo(value: unknown): ModelInfo | undefined {
  return typeof value === 'function' ? (value as { [INFO]?: ModelInfo })[INFO] : undefined;
}

export function infoOf(model: unknown): ModelInfo {
  const info = findInfo(model);
  if (info) return info;
  refuseOtherCopy(model);
  throw new SchemaError(`Expected a model class, got ${show(model)}.`);
}
