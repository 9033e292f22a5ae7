import { named, SchemaError, ValidationError } from '../../schema/errors.js';
import type { ModelDescription, TypeDescription } from '../../schema/fields/description.js';
import { equalJson, type Json, own } from '../../schema/json.js';
import type { FieldKey } from '../../schema/keys.js';
import { infoOf } from '../../schema/model-info.js';
import type { ModelClass } from '../../schema/model-types.js';
import type { OpenContext } from '../back-repo.js';
import { meter } from '../progress.js';
import { idsIn, type Row } from '../row.js';
import { type Typed, withDefaults } from './reshaping.js';
import { findDuplicate } from './stored-constraints.js';
import { type Item, typedFields, type Workspace } from './workspace.js';

/** The rows of a migrated workspace. Those of the `suspect` models must pass all of their rules. */
export function validatedRows(
  data: Workspace,
  { schema, models }: OpenContext,
  suspect: (model: string) => boolean,
): Map<string, Row[]> {
  return new Map(
    schema.map((model, at) => {
      const modelClass = models[at] as ModelClass;
      const types = typedFields(model, modelClass);
      const fields = [...types];
      const isSuspect = suspect(model.name);
      const advance = meter(`instances of ${model.name} checked`, data.table(model.name).size);
      const rows = Array.from(data.table(model.name), ([id, item]): Row => {
        advance();
        if (isSuspect) checkNames(model.name, item, types);
        const values = fields.map(([name, typed]) =>
          isSuspect ? validValue(model.name, item, name, typed) : item.instance[name],
        );
        return [id, item.order, ...values];
      });
      if (isSuspect) {
        fields.forEach(([name, { type }], column) => {
          if (type.target) checkRefs(data, model.name, name, type.target, rows.map(cellAt(column)));
        });
        for (const rule of infoOf(modelClass).uniques) checkUnique(model.name, rule, rows);
        if (model.checked) for (const row of rows) checkInstance(model, modelClass, row);
      }
      return [model.name, rows];
    }),
  );
}

function cellAt(column: number): (row: Row) => [string, Json] {
  return (row) => [row[0], row[column + 2] as Json];
}

/** What `run` gave to a misspelt name would be lost, often along with the field that it came from. */
function checkNames(model: string, { instance }: Item, fields: ReadonlyMap<string, Typed>): void {
  const stray = Object.keys(instance).find((name) => name !== 'id' && !fields.has(name));
  if (stray === undefined) return;
  const reason = `${named(model, instance.id)} was given ${stray}, which is not a stored field`;
  throw unfit(`${reason}. Correct the name, or drop it`, `drop: ['${model}.${stray}']`);
}

function hasCustom({
  kind,
  item,
  items = [],
  fields = [],
  variants = {},
}: TypeDescription): boolean {
  const parts = [item ?? [], items, fields, ...Object.values(variants)].flat();
  return kind === 'custom' || parts.some(hasCustom);
}

function validValue(model: string, { instance, stored }: Item, name: string, typed: Typed): Json {
  const { id, [name]: found } = instance;
  const value = withDefaults(typed, found);
  try {
    return typed.field.accept(value);
  } catch {
    // `run` may have assigned a value, such as a Date, rather than its stored form.
  }
  try {
    // A custom type would take its own stored form for a value, and encode it a second time.
    const isStored = hasCustom(typed.type) && equalJson(found, own(stored ?? {}, name) as Json);
    return isStored ? typed.field.accept(value) : typed.field.encode(value);
  } catch (cause) {
    if (!(cause instanceof ValidationError)) throw cause;
    const { path, message } = storedIssue(typed, value) ?? cause.issues[0] ?? {};
    const part =
      value === null || value === undefined
        ? `fill: { '${model}.${name}': (instance) => … }`
        : `convert: { '${model}.${name}': (value) => … }`;
    throw unfit(`${named(model, id)} ${name}${path ? `.${path}` : ''}: ${message}`, part, cause);
  }
}

function storedIssue({ field }: Typed, value: unknown): ValidationError['issues'][0] | undefined {
  try {
    field.accept(value);
  } catch (error) {
    if (error instanceof ValidationError) return error.issues[0];
  }
  return undefined;
}

function checkRefs(
  data: Workspace,
  model: string,
  name: string,
  target: string,
  cells: readonly (readonly [string, Json])[],
): void {
  const targets = data.table(target);
  for (const [id, value] of cells) {
    const missing = idsIn(value).find((other) => !targets.has(other));
    if (missing === undefined) continue;
    const lacking = named(target, missing);
    throw unfit(`${named(model, id)} ${name} refers to ${lacking}, which does not exist`, RUN);
  }
}

function checkUnique(model: string, rule: FieldKey, rows: readonly Row[]): void {
  const pair = findDuplicate(rule, rows);
  if (!pair) return;
  const both = pair.map(([id]) => named(model, id)).join(' and ');
  const names = rule.fields.map(({ name }) => name).join(' and ');
  const reason = `${both} have the same ${names}, which must be unique`;
  throw unfit(`${reason}: ${rule.valuesIn(pair[1])}`, RUN);
}

function checkInstance(model: ModelDescription, modelClass: ModelClass, row: Row): void {
  const values = Object.fromEntries(
    model.fields.map(({ name }, at) => [name, row[at + 2] as Json]),
  );
  try {
    infoOf(modelClass).instances.fromStored(modelClass, row[0], values);
  } catch (cause) {
    throw cause instanceof ValidationError ? unfit(cause.message, RUN, cause) : cause;
  }
}

const RUN = 'run(data) { … }';

function unfit(reason: string, part: string, cause?: unknown): SchemaError {
  return new SchemaError(
    `The stored data does not fit the models, so nothing was changed. ${reason}. ` +
      `Mend it in a migration: { name: '…', ${part} }.`,
    { cause },
  );
}
