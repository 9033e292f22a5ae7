import type { Row } from '../records/row.js';
import type { Key } from '../schema/fields/codec.js';
import type { Json } from '../schema/json.js';
import type { FieldKey } from '../schema/keys.js';
import type { Field } from '../schema/model-info.js';
import type { Cell } from './cell.js';
import { CellIndex } from './cell-index.js';
import type { Dispatcher } from './dispatcher.js';

/** The cells of a table by a key that is worked out from a row: of several fields, or blind to case. */
export class CompoundIndex extends CellIndex {
  readonly fields: readonly Field[];

  constructor(
    readonly key: FieldKey<Field>,
    dispatcher: Dispatcher,
  ) {
    super(dispatcher);
    this.fields = key.fields;
  }

  has(row: Row, key: Key): boolean {
    return this.key.of(row) === key;
  }

  load(cell: Cell): void {
    const key = this.key.of(cell.row);
    if (key !== null) this.file(cell, key);
  }

  add(cell: Cell): void {
    this.#move(cell, null, this.key.of(cell.row));
  }

  remove(cell: Cell): void {
    this.#move(cell, this.key.of(cell.row), null);
  }

  /** Follows a cell that held `before` in one of the key's slots. */
  changed(cell: Cell, slot: number, before: Json): void {
    this.#move(cell, this.key.of(cell.row.with(slot, before)), this.key.of(cell.row));
  }

  #move(cell: Cell, from: Key | null, to: Key | null): void {
    if (from === to) return;
    if (from !== null) this.leave(cell, from);
    if (to !== null) this.enter(cell, to);
  }
}
