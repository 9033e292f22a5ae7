// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import { takesAtMost } from '../arguments.js';
import type { InstanceRecord } from '../changes/change-set.js';
import type { JsonObject } from '../json.js';
import { ANY_FIELD, trackCell } from '../reactive/signals.js';
import { infoOf, requireCell } from './cell.js';
import type { Instance, ModelClass } from './model-types.js';
import { checkAcrossFields, instantiate, rowFromStored, valuesOf } from './rows.js';

/** The class of an instance. */
export function modelOf<T extends Instance>(instance: T): ModelClass<T> {
  return requireCell(instance).instance.constructor as ModelClass<T>;
}

/** The text that names an instance: its model's `label` field, or else its id. */
export function labelOf(instance: Instance): string {
  takesAtMost('labelOf', 1, arguments);
  const { model, row, id } = requireCell(instance);
  const field = model.byName.get(model.options.label ?? '');
  if (field) trackCell(requireCell(instance), field.slot);
  const stored = (field && row[field.slot]) ?? '';
  return (typeof stored === 'object' ? JSON.stringify(stored) : String(stored)) || id;
}

/** An instance as a pointer-free record of stored forms. Its nested values are frozen. */
export function toRecord(instance: Instance): Omit<InstanceRecord, 'order'> {
  takesAtMost('toRecord', 1, arguments);
  const cell = requireCell(instance);
  trackCell(cell, ANY_FIELD);
  return { model: cell.model.name, id: cell.id, values: valuesOf(cell.model, cell.copyRow()) };
}

/** A validated, unstaged instance from stored forms. Absent fields take their defaults. */
export function fromStored<T extends Instance>(
  model: ModelClass<T>,
  id: string | undefined,
  values: JsonObject,
): T {
  takesAtMost('fromStored', 3, arguments);
  const cell = instantiate(model, rowFromStored(infoOf(model), id, values));
  checkAcrossFields(cell);
  return cell.instance as T;
}
