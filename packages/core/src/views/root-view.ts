import { change } from '../edits/assign.js';
import { checkLength } from '../fields/bounds.js';
import { shown } from '../fields/identity.js';
import type { Json } from '../json.js';
import type { Cell } from '../model/cell.js';
import { resolve, targetOf } from '../model/links.js';
import type { Field } from '../model/model-info.js';
import type { Detail } from '../store/edit.js';
import { Mirroring } from './mirroring.js';
import type { View } from './view.js';

/** Joins one field of one instance to the views of its nested values. Made on first read. */
export class RootView {
  top: View | undefined;
  /** The view that is being assigned somewhere in this field, during that write. */
  assigned: View | undefined;
  readonly #mirroring = new Mirroring(this);

  constructor(
    readonly cell: Cell,
    readonly field: Field,
  ) {}

  get #stored(): Json {
    return this.cell.row[this.field.slot] as Json;
  }

  read(): unknown {
    if (!this.top) {
      this.top = this.#mirroring.obtain(this.field.type, this.#stored);
      this.top.parent = undefined;
    }
    this.#lend();
    return this.top.value;
  }

  /** Follows a change to the stored value. An assigned value detaches the view of the old one. */
  update(detail: Detail | undefined): void {
    const { top } = this;
    const stored = this.#stored;
    if (!top) return;
    const isContainer = stored !== null && top.shape !== 'date' && top.shape !== 'opaque';
    if (this.#mirroring.canShow(top, this.field.type, stored, detail)) {
      this.#mirroring.refill(top, stored, detail);
      return;
    }
    this.#mirroring.retire(top, detail);
    this.top = undefined;
    // Items that the program holds may be in the new value, and must be live before it is read.
    if (isContainer && this.field.type.codec.shape?.(stored)) this.read();
  }

  /** Follows a list that grew in place. */
  extend(from: number): void {
    const top = this.top as View;
    const list = this.#stored as Json[];
    top.stored = list;
    for (let index = from; index < list.length; index++) {
      (top.mirror as unknown[]).push(this.#mirroring.place(top, index, list[index] as Json));
    }
  }

  /** On staging, ids that stood for instances become those instances. */
  staged(): void {
    if (this.field.target) this.#resolveAgain();
    this.#lend();
  }

  /** The instance for an id in a list. In the middle of an operation it may not be staged yet. */
  instanceFor(id: string): unknown {
    const { cell, field } = this;
    if (cell.table && !targetOf(cell, field, id)?.table)
      cell.table.store.journal.atEnd(this.#resolveAgain);
    return resolve(cell, field, id);
  }

  readonly #resolveAgain = (): void => {
    if (this.top) this.#mirroring.refill(this.top, this.#stored, undefined);
  };

  write(stored: Json, detail: Detail, given: readonly unknown[]): void {
    this.assigned = detail.inPlace
      ? undefined
      : (shown.get(given[0] as object) as View | undefined);
    try {
      change(this.cell, this.field, stored, detail, given);
    } finally {
      this.assigned = undefined;
    }
  }

  /** Whether a push can be validated without building the whole new list. */
  canGrow(view: View): boolean {
    const { codec, modifiers } = this.field.type;
    return (
      view === this.top &&
      codec.merge !== undefined &&
      !modifiers.checks &&
      !modifiers.unique &&
      !modifiers.index
    );
  }

  append(view: View, list: NonNullable<Detail['list']>, given: readonly unknown[]): void {
    const rules = this.field.type.codec.describe();
    view.validating(undefined, () => checkLength(list.index + list.added.length, rules, 'item'));
    change(this.cell, this.field, undefined, { path: [], inPlace: true, list }, given);
  }

  /** Finds bytes and custom values that were changed in place, and writes them. */
  collect(view: View | undefined = this.top): void {
    if (!view || !this.#mirroring.hasOpaque) return;
    for (const child of [...view.children.values()]) this.collect(child);
    if (view.shape !== 'opaque' || !view.isLive) return;
    const stored = view.validating(undefined, () => view.type.store(view.value));
    if (view.type.keyOf(stored) !== view.type.keyOf(view.stored as Json)) view.change(stored);
  }

  #lend(): void {
    if (this.#mirroring.hasOpaque) this.cell.table?.store.lent.add(this.cell);
  }
}

export function viewOf(cell: Cell, field: Field): unknown {
  const extras = cell.withExtras();
  extras.views ??= [];
  const root = extras.views[field.slot] ?? new RootView(cell, field);
  extras.views[field.slot] = root;
  return root.read();
}
