// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import { rowFromStored } from '../../records/build-row.js';
import type { InstanceRecord } from '../../records/change-set.js';
import { valuesOf } from '../../records/row.js';
import { takesAtMost } from '../../schema/arguments.js';
import type { JsonObject } from '../../schema/json.js';
import { infoOf } from '../../schema/model-info.js';
import type { Instance, ModelClass } from '../../schema/model-types.js';
import { requireCell } from '../../state/holder.js';
import { checkAcrossFields, instantiate } from '../../state/instantiate.js';
import { ANY_FIELD, trackCell } from '../../state/signals.js';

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
