import { ValidationError } from '../../schema/errors.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import type { Json } from '../../schema/json.js';
import { type Field, ID } from '../../schema/model-info.js';
import type { Instance, ModelClass } from '../../schema/model-types.js';
import type { Cell } from '../../state/cell.js';
import { Holder, refuseGone } from '../../state/holder.js';
import { trackCell } from '../../state/signals.js';
import { resolve } from '../../state/targets.js';
import { assign } from '../edits/assign.js';
import { nestedValueOf } from '../nested/nested-field.js';

const held = Holder.cell;

function readOnly(path: string, message: string): (this: Holder) => never {
  return function (this: Holder): never {
    throw new ValidationError(held(this).key, [{ path, message }]);
  };
}

export const idAccessor: PropertyDescriptor = {
  enumerable: true,
  get(this: Holder): string {
    return held(this).row[ID];
  },
  set: readOnly('id', 'is read-only'),
};

function present(cell: Cell, field: Field, stored: Json): unknown {
  if (stored === null || stored === undefined) return stored;
  if (field.target && !field.many) return resolve(cell, field, stored as string);
  return field.type.codec.shape?.(stored) ? nestedValueOf(cell, field) : field.type.decode(stored);
}

/** The one descriptor that all instances of a model share for a field. */
export function fieldAccessor(field: Field): PropertyDescriptor {
  const { slot } = field;
  const getPrimitive = Holder.reader(slot);
  function getOther(this: Holder): unknown {
    return present(held(this), field, getPrimitive.call(this) as Json);
  }
  return {
    enumerable: true,
    get: field.isPlain ? getPrimitive : getOther,
    set(this: Holder, value: unknown): void {
      assign(held(this), field, value);
    },
  };
}

export function inverseAccessor(name: string, type: AnyField): PropertyDescriptor {
  const advice = 'is an inverse, so it is read-only; change the ref on the other side';
  // A frozen list refuses these anyway, with a TypeError that names nothing.
  const refusal = {
    value(): never {
      throw new TypeError(`"${name}" ${advice}.`);
    },
  };
  const guard = (list: readonly Instance[]): readonly Instance[] =>
    Object.freeze(Object.defineProperties([...list], { push: refusal, splice: refusal }));
  const nobody = guard([]);
  const guarded = new WeakMap<object, readonly Instance[]>();
  return {
    get(this: Holder): readonly Instance[] {
      const cell = held(this);
      trackCell(cell, ID);
      refuseGone(cell);
      if (!cell.table) return nobody;
      const table = cell.table.store.tableOf(type.codec.relation?.target() as ModelClass);
      const field = table.model.byName.get(type.codec.describe().of as string) as Field;
      const list = table.referrers(field, cell.id);
      if (list.length === 0) return nobody;
      if (!guarded.has(list)) guarded.set(list, guard(list));
      return guarded.get(list) as readonly Instance[];
    },
    set: readOnly(name, advice),
  };
}
