// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import type { Row } from '../../records/row.js';
import { takesAtMost } from '../../schema/arguments.js';
import { misuse } from '../../schema/errors.js';
import { DATE_SETTERS } from '../../schema/fields/time.js';
import { isPlainObject, type Json } from '../../schema/json.js';
import { ID, type ModelInfo } from '../../schema/model-info.js';
import type { Frozen, Instance, Serializable, StoredKeys } from '../../schema/model-types.js';
import { requireCell } from '../../state/holder.js';
import { ANY_FIELD, trackCell } from '../../state/signals.js';

type Flat<V> = V extends Serializable
  ? string
  : V extends Serializable[]
    ? readonly string[]
    : Frozen<V>;

/** An instance's stored fields as a frozen plain object, with ids for refs. */
export type Snapshot<T> = { readonly [K in StoredKeys<T>]: Flat<T[K]> };

const EDITING_METHODS = [...DATE_SETTERS, 'set', 'add', 'delete', 'clear'];
const REFUSAL = {
  value(): never {
    throw misuse('A snapshot is frozen. Edit the instance instead.');
  },
};

function freeze<T>(value: T): T {
  if (value instanceof Map) value.forEach(freeze);
  if (Array.isArray(value) || isPlainObject(value)) Object.values(value).forEach(freeze);
  else if (value instanceof Map || value instanceof Set || value instanceof Date) {
    const prototype = Object.getPrototypeOf(value);
    for (const name of EDITING_METHODS)
      if (name in prototype) Object.defineProperty(value, name, REFUSAL);
  } else return value;
  return Object.freeze(value);
}

export function snapshotOfRow(model: ModelInfo, row: Row): object {
  const copy: Record<string, unknown> = { id: row[ID] };
  for (const { name, type, slot } of model.fields) copy[name] = type.decode(row[slot] as Json);
  return freeze(copy);
}

/** A frozen plain copy of an instance, with ids for refs. It stays `===` until `x` changes. */
export function snapshot<T extends Instance>(instance: T): Snapshot<T> {
  takesAtMost('snapshot', 1, arguments);
  const cell = requireCell(instance);
  trackCell(cell, ANY_FIELD);
  const extras = cell.withExtras();
  extras.snapshot ??= snapshotOfRow(cell.model, cell.row);
  return extras.snapshot as Snapshot<T>;
}
