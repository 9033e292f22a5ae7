import { ValidationError } from '../../schema/errors.js';
import { checkLength } from '../../schema/fields/bounds.js';
import { shown } from '../../schema/fields/identity.js';
import type { Json } from '../../schema/json.js';
import type { Field } from '../../schema/model-info.js';
import type { Cell, FieldMirror } from '../../state/cell.js';
import type { Detail } from '../../state/edit.js';
import { afterChange } from '../../state/mutations.js';
import { resolve, targetOf } from '../../state/targets.js';
import { change } from '../edits/assign.js';
import { Mirroring } from './mirroring.js';
import type { Nested } from './nested.js';
import { put } from './quick-refill.js';
import { hasUnseenEdit, isNative } from './unseen-edits.js';

const OVERTAKEN =
  'had an edit in place that was refused, and has been replaced since. Assign it or discard it';

/** Joins one field of one instance to the nested values of its nested values. Made on first read. */
export class NestedField implements FieldMirror {
  top: Nested | undefined;
  /** The nested value that is being assigned somewhere in this field, during that write. */
  assigned: Nested | undefined;
  /** Whether the next look for unseen edits takes in its dates, maps and sets. */
  watchesNative = false;
  /** The same for its bytes and custom values. */
  watchesOpaque = false;
  /** The values that show an edit which cannot be stored, and why. */
  #refused: Map<Nested, unknown> | undefined;
  /** Why an edit that the field no longer shows was not stored. Only an edit or a discard clears this. */
  #lost: unknown;
  readonly #mirroring = new Mirroring(this);

  constructor(
    readonly cell: Cell,
    readonly field: Field,
  ) {}

  get #stored(): Json {
    return this.cell.row[this.field.slot] ?? null;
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
    this.#handOut();
    return this.top.value;
  }

  /** Follows a change to the stored value. An assignment detaches what showed the old one. */
  update(detail: Detail | undefined): void {
    this.#follow(detail);
    if (detail) this.#lost = undefined;
    for (const nested of this.#refused?.keys() ?? []) {
      if (nested.isLive && hasUnseenEdit(nested)) continue;
      this.#refused?.delete(nested);
      const issue = { path: this.field.name, message: OVERTAKEN };
      if (!detail) this.#lost = new ValidationError(this.cell.key, [issue]);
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
    const top = this.top as Nested;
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
    this.#handOut();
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
      : (shown.get(given[0] as object) as Nested | undefined);
    try {
      change(this.cell, this.field, stored, detail, given);
    } finally {
      this.assigned = undefined;
      this.#handOut();
    }
  }

  /** Whether a push can be validated without building the whole new list. */
  canGrow(nested: Nested): boolean {
    const { codec, modifiers } = this.field.type;
    return (
      nested === this.top &&
      codec.merge !== undefined &&
      !modifiers.checks &&
      (this.field.many || !this.cell.model.keys.some(({ fields }) => fields.includes(this.field)))
    );
  }

  append(nested: Nested, list: NonNullable<Detail['list']>, given: readonly unknown[]): void {
    const rules = this.field.type.codec.describe();
    nested.validating(undefined, () => checkLength(list.index + list.added.length, rules, 'item'));
    change(this.cell, this.field, undefined, { path: [], inPlace: true, list }, given);
    this.#handOut();
  }

  /** Writes the edits that nothing reported, or notes why not. It gives the values compared. */
  collect(): number {
    let compared = 0;
    let refused: Map<Nested, unknown> | undefined;
    const visit = (nested: Nested): void => {
      for (const child of [...nested.children.values()]) visit(child);
      compared += nested.type.codec.member ? (nested.stored as Json[]).length + 1 : 1;
      const isWatched = nested.shape === 'opaque' ? this.watchesOpaque : isNative(nested);
      if (!isWatched || !nested.isLive || !hasUnseenEdit(nested)) return;
      try {
        nested.change(nested.validating(undefined, () => nested.type.store(nested.value)));
      } catch (error) {
        refused = (refused ?? new Map()).set(nested, error);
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
    this.cell.table?.store.handedOut.add(this.cell);
  }

  /** Drops the unseen and refused edits in one nested value, or in the whole field. */
  restore(only?: Nested): void {
    const { cell, field } = this;
    const journal = cell.table?.store.journal;
    const [refused, lost] = [this.#refused, this.#lost];
    const visit = (nested: Nested): void => {
      for (const child of [...nested.children.values()]) visit(child);
      if (!hasUnseenEdit(nested)) return;
      const { value } = nested;
      if (nested.shape === 'opaque') {
        show(nested, nested.type.decode(nested.stored as Json) as object);
        journal?.onRollback(() => show(nested, value));
      } else this.#mirroring.refill(nested, nested.stored as Json, undefined);
      if (journal) afterChange(cell, cell.table, field.slot, journal.dispatcher);
    };
    this.#refused = this.#lost = undefined;
    journal?.onRollback(() => {
      [this.#refused, this.#lost] = [refused, lost];
    });
    if (!this.#mirroring.hasOpaque && !this.#mirroring.hasNative) return;
    // A value that was replaced may be about to come back with its edits.
    if (this.#stored !== null && field.type.codec.shape?.(this.#stored)) this.read();
    const nested = only ?? this.top;
    if (nested) visit(nested);
  }

  #handOut(): void {
    this.watchesOpaque = this.#mirroring.hasOpaque;
    this.watchesNative = this.#mirroring.hasNative;
    if (this.watchesOpaque || this.watchesNative) this.cell.table?.store.handedOut.add(this.cell);
  }
}

/** Puts another object in the place of bytes or a custom value. */
function show(nested: Nested, value: object): void {
  nested.mirror = nested.value = value;
  if (nested.parent && nested.isLive) put(nested.parent, nested.key, value);
}

export function nestedValueOf(cell: Cell, field: Field): unknown {
  const extras = cell.withExtras();
  extras.nestedFields ??= [];
  const root =
    (extras.nestedFields[field.slot] as NestedField | undefined) ?? new NestedField(cell, field);
  extras.nestedFields[field.slot] = root;
  return root.read();
}

/** The fields of an instance whose nested values have been read. */
export function nestedFieldsOf(cell: Cell | undefined): NestedField[] {
  return (cell?.extras?.nestedFields?.filter(Boolean) ?? []) as NestedField[];
}
