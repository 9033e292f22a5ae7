import { holdsKeys, isForm } from '../schema/built-ins.js';
import { type Issue, ValidationError } from '../schema/errors.js';
import { issuesUnder, show } from '../schema/fields/refusal.js';
import { newId, validId } from '../schema/ids.js';
import { type Json, type JsonObject, own } from '../schema/json.js';
import { type Field, ID, type ModelInfo } from '../schema/model-info.js';
import type { Row } from './row.js';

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
  throw new ValidationError(
    typeof id === 'string' ? { model: model.name, id } : model.name,
    issues,
  );
}

/** A validated row from stored forms. Absent fields take their defaults, unless they are `hidden`. */
export function rowFromStored(
  model: ModelInfo,
  id: unknown,
  values: JsonObject,
  hidden?: readonly Field[],
): Row {
  return buildRow(model, id, values, (field, stored) => {
    if (stored !== undefined) return field.type.restore(stored);
    return hidden?.includes(field)
      ? (stored as unknown as Json)
      : field.type.storeInitial(undefined);
  });
}
