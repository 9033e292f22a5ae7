import type { Row } from '../records/row.js';
import { brand, refuseLookalike } from '../schema/brand.js';
import { misuse } from '../schema/errors.js';
import { show } from '../schema/fields/refusal.js';
import { infoOf, type ModelInfo } from '../schema/model-info.js';
import type { Instance, ModelClass } from '../schema/model-types.js';
import { Cell, Home } from './cell.js';
import { trackCell, tracking } from './signals.js';

/** A proxy that gives an instance under this key is taken for it wherever one is expected. */
export const STANDS_FOR: unique symbol = Symbol('stagekit.standsFor');

/** The root class of instances. The private field keeps the cell out of every public view. */
export class Holder {
  static {
    brand(Holder);
  }

  readonly #cell: Cell;
  /** The cell's own row, so that a read does not go by way of the cell. */
  readonly #row: Row;

  constructor(home: Home, row: Row) {
    this.#row = row;
    this.#cell = new Cell(home, row, this as unknown as Instance);
  }

  static cell(holder: Holder): Cell {
    try {
      return holder.#cell;
    } catch (error) {
      refuseLookalike(holder);
      throw error;
    }
  }

  /** A getter of one slot of the row. */
  static reader(slot: number): (this: Holder) => unknown {
    return function (this: Holder): unknown {
      if (tracking.reader !== undefined) trackCell(Holder.cell(this), slot);
      // Asking first would be a second look-up, which is slow where many models share this code.
      try {
        return this.#row[slot];
      } catch (error) {
        refuseLookalike(this);
        throw error;
      }
    };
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
    super(new Home(model, undefined, undefined), [id, 0]);
  }
}

export function referenceTo(model: ModelClass, id: string): Instance {
  return new Reference(infoOf(model), id);
}

export function isReference(cell: Cell): boolean {
  return cell.instance instanceof Reference;
}

/** Whether it counts only for its id as the value of a ref. */
export function standsForId(cell: Cell): boolean {
  return isReference(cell) || cell.extras?.goneFrom !== undefined;
}

/** Refuses an instance that has gone from a stage, where an edit to it would be lost. */
export function refuseGone(cell: Cell): void {
  cell.extras?.goneFrom?.store.extent?.refuseGone(cell);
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
