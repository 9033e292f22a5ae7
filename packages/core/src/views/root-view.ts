import { change } from '../edits/assign.js';
import { ValidationError } from '../errors.js';
import { checkLength } from '../fields/bounds.js';
import { shown } from '../fields/identity.js';
import type { Json } from '../json.js';
import type { Cell } from '../model/cell.js';
import { resolve, targetOf } from '../model/links.js';
import type { Field } from '../model/model-info.js';
import type { Detail } from '../store/edit.js';
import { afterChange } from '../store/mutations.js';
import { Mirroring } from './mirroring.js';
import { put } from './patch.js';
import { hasUnseenEdit, isNative } from './unseen-edits.js';
import type { View } from './view.js';

const OVERTAKEN =
  'had an edit in place that was refused, and has been replaced since. Assign it or discard it';

/** Joins one field of one instance to the views of its nested values. Made on first read. */
export class RootView {
  top: View | undefined;
  /** The view that is being assigned somewhere in this field, during that write. */
  assigned: View | undefined;
  /** Whether the next look for unseen edits takes in its dates, maps and sets. */
  watchesNative = false;
  /** The same for its bytes and custom values. */
  watchesOpaque = false;
  /** The values that show an edit which cannot be stored, and why. */
  #refused: Map<View, unknown> | undefined;
  /** Why an edit that the field no longer shows was not stored. Only an edit or a discard clears this. */
  #lost: unknown;
  readonly #mirroring = new Mirroring(this);

  constructor(
    readonly cell: Cell,
    readonly field: Field,
  ) {}

  get #stored(): Json {
    return this.cell.row[this.field.slot] as Json;
  }

  /** The error for a commit that includes this field, if an edit in place was refused. */
  get refusal(): unknown {
    return this.#refused?.values().next().value ?? this.#lost;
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
    this.#follow(detail);
    if (detail) this.#lost = undefined;
    for (const view of this.#refused?.keys() ?? []) {
      if (view.isLive && hasUnseenEdit(view)) continue;
      this.#refused?.delete(view);
      const issue = { path: this.field.name, message: OVERTAKEN };
      if (!detail) this.#lost = new ValidationError(this.cell.title, [issue]);
    }
  }

  #follow(detail: Detail | undefined): void {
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
    this.#lost = undefined;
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
      this.#lend();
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
    this.#lend();
  }

  /** Writes the edits that nothing reported, or notes why not. It gives the values compared. */
  collect(): number {
    let compared = 0;
    let refused: Map<View, unknown> | undefined;
    const visit = (view: View): void => {
      for (const child of [...view.children.values()]) visit(child);
      compared += view.type.codec.member ? (view.stored as Json[]).length + 1 : 1;
      const isWatched = view.shape === 'opaque' ? this.watchesOpaque : isNative(view);
      if (!isWatched || !view.isLive || !hasUnseenEdit(view)) return;
      try {
        view.change(view.validating(undefined, () => view.type.store(view.value)));
      } catch (error) {
        refused = (refused ?? new Map()).set(view, error);
      }
    };
    // A write that is rolled back while it is tried here overtakes nothing.
    this.#refused = undefined;
    if (this.top && (this.watchesOpaque || this.watchesNative)) visit(this.top);
    this.#refused = refused;
    return compared;
  }

  /** Makes the next commit report an edit that could be neither made nor refused to its caller. */
  noteLostEdit(error: unknown): void {
    this.#lost = error;
    this.cell.table?.store.lent.add(this.cell);
  }

  /** Drops the unseen and refused edits in one view, or in the whole field. */
  restore(only?: View): void {
    const { cell, field } = this;
    const journal = cell.table?.store.journal;
    const [refused, lost] = [this.#refused, this.#lost];
    const visit = (view: View): void => {
      for (const child of [...view.children.values()]) visit(child);
      if (!hasUnseenEdit(view)) return;
      const { value } = view;
      if (view.shape === 'opaque') {
        show(view, view.type.decode(view.stored as Json) as object);
        journal?.onRollback(() => show(view, value));
      } else this.#mirroring.refill(view, view.stored as Json, undefined);
      if (journal) afterChange(cell, cell.table, field.slot, journal.dispatcher);
    };
    this.#refused = this.#lost = undefined;
    journal?.onRollback(() => {
      [this.#refused, this.#lost] = [refused, lost];
    });
    if (!this.#mirroring.hasOpaque && !this.#mirroring.hasNative) return;
    // A value that was replaced may be about to come back with its edits.
    if (this.#stored !== null && field.type.codec.shape?.(this.#stored)) this.read();
    const view = only ?? this.top;
    if (view) visit(view);
  }

  #lend(): void {
    this.watchesOpaque = this.#mirroring.hasOpaque;
    this.watchesNative = this.#mirroring.hasNative;
    if (this.watchesOpaque || this.watchesNative) this.cell.table?.store.lent.add(this.cell);
  }
}

/** Puts another object in the place of bytes or a custom value. */
function show(view: View, value: object): void {
  view.mirror = view.value = value;
  if (view.parent && view.isLive) put(view.parent, view.key, value);
}

export function viewOf(cell: Cell, field: Field): unknown {
  const extras = cell.withExtras();
  extras.views ??= [];
  const root = extras.views[field.slot] ?? new RootView(cell, field);
  extras.views[field.slot] = root;
  return root.read();
}
