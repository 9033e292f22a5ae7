import { idsIn, type Row } from '../records/row.js';
import { named, SchemaError } from '../schema/errors.js';
import { runCheck } from '../schema/fields/check.js';
import { invalid } from '../schema/fields/refusal.js';
import { type Field, ID, infoOf, type ModelInfo } from '../schema/model-info.js';
import type { ModelClass } from '../schema/model-types.js';
import type { Cell } from './cell.js';
import { Holder } from './holder.js';
import { targetOf } from './targets.js';

/** Runs the model's rule across fields, unless a ref that it might read is not resolved yet. */
export function checkAcrossFields(cell: Cell): void {
  const { check, refs } = cell.model;
  if (!check || cell.table?.store.extent?.defersCheck(cell)) return;
  const resolved = (field: Field): boolean =>
    idsIn(cell.row[field.slot]).every((id) => targetOf(cell, field, id));
  if (!cell.table && !refs.every(resolved)) return;
  try {
    runCheck(check, cell.instance as never);
  } catch (error) {
    throw invalid(cell.key, '', error);
  }
}

const adopted: { model: ModelInfo | undefined; row: Row | undefined } = {
  model: undefined,
  row: undefined,
};

/** Makes an instance over a row that is known to be valid. The user's class fields still run. */
export function instantiate(modelClass: ModelClass, row: Row): Cell {
  const outer = adopted.row;
  adopted.model = infoOf(modelClass);
  adopted.row = row;
  let cell: Cell;
  try {
    cell = Holder.cell(new modelClass(undefined as never) as unknown as Holder);
  } catch (cause) {
    throw new SchemaError(
      `${named(modelClass.modelName, row[ID])} could not be loaded, because its constructor threw: ${cause}. ` +
        'Loading calls it with no argument.',
      { cause },
    );
  } finally {
    adopted.model = undefined;
    adopted.row = outer;
  }
  checkInverses(cell);
  return cell;
}

/** The row that `instantiate` is passing to this model's constructor, if it is. */
export function takeAdoptedRow(model: ModelInfo): Row | undefined {
  if (adopted.model !== model) return undefined;
  adopted.model = undefined;
  return adopted.row;
}

/** Whether the cell's constructor is running for a load. What it assigns must not replace stored data. */
export function isBeingLoaded(cell: Cell): boolean {
  return cell.row === adopted.row;
}

/** Refuses an instance whose class field hides an inverse. That shows only once it is constructed. */
export function checkInverses({ model, instance }: Cell): void {
  for (const { name } of model.inverses) {
    if (!Object.hasOwn(instance, name)) continue;
    throw new SchemaError(
      `The class ${instance.constructor.name} has a field "${name}", which hides the inverse ` +
        `${model.name}.${name}. Take it out, or in TypeScript mark it with declare.`,
    );
  }
}
