import { compareRows, type Row } from '../records/row.js';
import { named } from '../schema/errors.js';
import type { Json } from '../schema/json.js';
import { ID, type ModelInfo } from '../schema/model-info.js';
import type { Instance } from '../schema/model-types.js';
import type { Audience, Detail } from './edit.js';
import type { Signals } from './signals.js';
import type { Table } from './table.js';

/** By slot, a relation's only target, or all that it has had by id. */
export type Targets = (Cell | Map<string, Cell> | undefined)[];

/** The objects that a program holds for one field, which must follow its stored value. */
export interface FieldMirror {
  /** The stored value has changed. */
  update(detail: Detail | undefined): void;
  /** The stored list has grown in place, from this length. */
  extend(from: number): void;
  /** The instance has been staged, or what its ids point at has changed. */
  staged(): void;
  /** Drops whatever the objects show that is not stored. */
  restore(): void;
}

/** What few instances need, kept apart so that the rest stay small. */
export class Extras {
  /** What an unstaged instance's ids point at. A staged one asks its stage. */
  targets: Targets | undefined;
  nestedFields: (FieldMirror | undefined)[] | undefined;
  /** Lists that nothing else holds yet, so a `push` may extend them in place. */
  growing: Set<Json> | undefined;
  listeners: Audience | undefined;
  signals: Signals | undefined;
  snapshot: object | undefined;
  /** The table that it has gone from without being removed. It then only stands for its id. */
  goneFrom: Table | undefined;

  /** Whether nothing but `targets` is in use. */
  get isIdle(): boolean {
    return !(this.nestedFields || this.listeners || this.signals || this.snapshot);
  }
}

/**
 * Where a cell is, and what else it has. Cells without extras share one for each table, and one for
 * each model while unstaged, which keeps two words out of every instance.
 */
export class Home {
  constructor(
    readonly model: ModelInfo,
    readonly table: Table | undefined,
    readonly extras: Extras | undefined,
  ) {}
}

/** The state behind an instance. It has one shape for all models, which keeps core monomorphic. */
export class Cell {
  /** Its place in the stage's list of touched cells, or -1. */
  touchedAt = -1;
  #home: Home;

  constructor(
    home: Home,
    readonly row: Row,
    readonly instance: Instance,
  ) {
    this.#home = home;
  }

  get model(): ModelInfo {
    return this.#home.model;
  }

  get table(): Table | undefined {
    return this.#home.table;
  }

  get extras(): Extras | undefined {
    return this.#home.extras;
  }

  get id(): string {
    return this.row[ID];
  }

  /** The committed row once the instance has been touched, or `null` if it was never committed. */
  get base(): Row | null | undefined {
    return this.touchedAt < 0 ? undefined : this.table?.store.bases[this.touchedAt];
  }

  /** How messages name it. */
  get key(): { readonly model: string; readonly id: string } {
    return { model: this.model.name, id: this.id };
  }

  get title(): string {
    return named(this.model.name, this.id);
  }

  withExtras(): Extras {
    if (!this.extras) this.#home = new Home(this.model, this.table, new Extras());
    return this.extras as Extras;
  }

  /** Puts it in a table, or in none. Extras that only an unstaged instance needed are dropped. */
  moveTo(table: Table | undefined): void {
    const { model, extras } = this.#home;
    this.#home = table && (!extras || extras.isIdle) ? table.home : new Home(model, table, extras);
  }

  /** A copy of the row that later edits leave alone. */
  copyRow(): Row {
    if (this.extras) this.extras.growing = undefined;
    return this.row.slice() as Row;
  }
}

export function compareCells(a: Cell, b: Cell): number {
  return compareRows(a.row, b.row);
}
