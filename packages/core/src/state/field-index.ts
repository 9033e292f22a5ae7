import { idsIn, type Row } from '../records/row.js';
import type { Key } from '../schema/fields/codec.js';
import { differingRun, type Json } from '../schema/json.js';
import type { Field } from '../schema/model-info.js';
import type { Cell } from './cell.js';
import { CellIndex, FEW } from './cell-index.js';
import type { Dispatcher } from './dispatcher.js';

/**
 * The cells of a table by the value of one field, leaving out absent values. Refs are stored as
 * ids, so on a relation this is the reverse map.
 */
export class FieldIndex extends CellIndex {
  constructor(
    readonly field: Field,
    dispatcher: Dispatcher,
  ) {
    super(dispatcher);
  }

  has(row: Row, key: Key): boolean {
    const stored = row[this.field.slot] as Json;
    return this.field.many
      ? idsIn(stored).includes(key as string)
      : this.field.type.keyOf(stored) === key;
  }

  /** Moves a cell from one stored value to another, and tells those who read either. */
  move(cell: Cell, before: Json, after: Json): void {
    if (!this.field.many) {
      const from = this.field.type.keyOf(before);
      const to = this.field.type.keyOf(after);
      if (from === to) return;
      if (from !== null) this.leave(cell, from);
      if (to !== null) this.enter(cell, to);
      return;
    }
    const list = (after ?? []) as Key[];
    const { removed, added } = differingRun((before ?? []) as Key[], list);
    const kept = removed.length > FEW ? new Set(list) : undefined;
    for (const key of new Set(removed)) {
      if (!(kept ? kept.has(key) : list.includes(key))) this.leave(cell, key);
    }
    for (const key of added) this.enter(cell, key);
  }

  add(cell: Cell): void {
    this.move(cell, null, cell.row[this.field.slot] as Json);
  }

  remove(cell: Cell): void {
    this.move(cell, cell.row[this.field.slot] as Json, null);
  }

  load(cell: Cell): void {
    const stored = cell.row[this.field.slot] as Json;
    if (this.field.many) for (const key of idsIn(stored)) this.file(cell, key);
    else if ((stored ?? null) !== null) this.file(cell, this.field.type.keyOf(stored) as Key);
  }
}
