import type { Row } from '../back-repo/back-repo.js';
import { holdsKeys, isForm } from '../built-ins.js';
import { type Issue, named, SchemaError, ValidationError } from '../errors.js';
import { runCheck } from '../fields/check.js';
import { invalid, issuesUnder, show } from '../fields/refusal.js';
import { frozen, type Json, type JsonObject, own } from '../json.js';
import { type Cell, Holder, ID, infoOf } from './cell.js';
import { checkInverses } from './classes.js';
import { newId, validId } from './ids.js';
import { idsIn, targetOf } from './links.js';
import type { Field, ModelInfo } from './model-info.js';
import type { ModelClass } from './model-types.js';

type Given = Readonly<Record<string, unknown>>;

/** Reads a field from `given`, skipping what every object inherits, such as `valueOf`. */
export function givenValue(given: Given, name: string): unknown {
  const value = given[name];
  return typeof value === 'function' && !Object.hasOwn(given, name) ? undefined : value;
}

/** A validated row, with each value made by `store`. It reports all issues at once. */
export function buildRow(
  model: ModelInfo,
  id: unknown,
  given: Given,
  store: (field: Field, value: unknown) => Json,
): Row {
  const isLiteral = given && Object.getPrototypeOf(given) === Object.prototype;
  if (!isLiteral && (!holdsKeys(given) || isForm(given))) {
    const advice = isForm(given) ? `; use ${model.name}.from()` : '';
    const message = `expected an object of fields, got ${show(given)}${advice}`;
    throw new ValidationError(model.name, [{ path: '', message }]);
  }
  const { fields } = model;
  const row = new Array(fields.length + 2) as Row;
  let issues: Issue[] | undefined;
  try {
    row[ID] = id === undefined ? newId() : validId(id);
  } catch (error) {
    issues = issuesUnder('id', error);
  }
  row[1] = 0;
  let used = Object.hasOwn(given, 'id') ? 1 : 0;
  for (const field of fields) {
    const value = givenValue(given, field.name);
    if (value !== undefined) used++;
    try {
      row[field.slot] = store(field, value);
    } catch (error) {
      issues = (issues ?? []).concat(issuesUnder(field.name, error));
    }
  }
  const keys = Object.keys(given);
  // When every key was read as a field there is nothing unknown, and no need to look each one up.
  if (keys.length !== used || !isLiteral) {
    for (const path of keys) {
      if (path === 'id' || model.byName.has(path)) continue;
      const message = own(model.types, path) ? 'is read-only' : `is not a field of ${model.name}`;
      issues = (issues ?? []).concat({ path, message });
    }
  }
  if (!issues) return row;
  throw new ValidationError(typeof id === 'string' ? named(model.name, id) : model.name, issues);
}

/** A validated row from stored forms. Absent fields take their defaults. */
export function rowFromStored(model: ModelInfo, id: unknown, values: JsonObject): Row {
  return buildRow(model, id, values, ({ type }, stored) =>
    stored === undefined ? type.storeInitial(undefined) : type.restore(stored),
  );
}

/** The values of a row by name. It must not be a cell's own row, whose lists may still grow. */
export function valuesOf(model: ModelInfo, row: Row): JsonObject {
  const values: Record<string, Json> = {};
  for (const field of model.fields) values[field.name] = frozen(row[field.slot] as Json);
  return values;
}

/** Runs the model's rule across fields, unless a ref that it might read is not resolved yet. */
export function checkAcrossFields(cell: Cell): void {
  const { check, refs } = cell.model;
  if (!check) return;
  const resolved = (field: Field): boolean =>
    idsIn(cell.row[field.slot]).every((id) => targetOf(cell, field, id));
  if (!cell.table && !refs.every(resolved)) return;
  try {
    runCheck(check, cell.instance as never);
  } catch (error) {
    throw invalid(cell.title, '', error);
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
