import {
  describe,
  type FieldDescription,
  type ModelClass,
  type ModelDescription,
} from '@stagekit/core';
import type { Faults } from '../import-error.js';
import { keyAt, keyColumns } from '../infer/identity.js';
import { endsInId, fold, refWords, stemOf } from '../names.js';
import { type ImportOptions, misuse } from '../options.js';
import { type Column, isAbsent, type Notes, quoted, type Table } from '../source/table.js';

import { type Key, keysOf } from './keys.js';

/** A model class with its description. */
export interface Target extends ModelDescription {
  readonly class: ModelClass;
}

/** A model, and what the stage holds of it. */
interface Known {
  readonly model: Target;
  hasIdsOtherThan(field: string): boolean;
}

/** A table, and where in a model each of its columns goes. */
export interface Match {
  readonly table: Table;
  readonly model: Target;
  readonly id: Column | undefined;
  readonly columns: ReadonlyMap<FieldDescription, Column>;
  /** What rows find their instances by, where it is not their id. */
  readonly key: Key | undefined;
  /** The id is joined from the source's key, and names only rows that `key` does not find. */
  readonly isIdJoined: boolean;
  /** The key was asked for, so it outranks the id. */
  readonly isKeyGiven: boolean;
}

/** A table of pairs, which fills a `t.refs`. */
export interface Junction {
  readonly table: Table;
  readonly model: Target;
  readonly field: FieldDescription;
  readonly from: Column;
  readonly to: Column;
}

/** A stage's models, by stored name. */
export function targetsOf(models: Readonly<Record<string, ModelClass>>): Map<string, Target> {
  const classes = Object.values(models);
  return new Map(
    describe(models).map((model, at) => [
      model.name,
      { ...model, class: classes[at] as ModelClass },
    ]),
  );
}

/** The model that a name stands for, in any case, and singular or plural. */
export function modelNamed(models: readonly Target[], name: string): Target | undefined {
  const namesOf = (model: Target): string[] => [
    model.name,
    model.class.name,
    model.meta?.label ?? model.name,
    ...(model.renamedFrom ?? []),
  ];
  return (
    models.find((model) => model.name === name && model.meta?.label === undefined) ??
    models.find((model) => model.meta?.label === name) ??
    models.find((model) => model.name === name) ??
    models.find((model) => namesOf(model).map(stemOf).includes(stemOf(name)))
  );
}

/** The ways in which a name may stand for a field, the surest first. */
const NAME_TESTS: readonly ((field: FieldDescription, name: string) => unknown)[] = [
  (field, name) => (field.meta?.label ?? field.name) === name,
  (field, name) => field.name === name,
  (field, name) => fold(field.name) === fold(name),
  (field, name) =>
    [field.meta?.label ?? [], field.renamedFrom ?? []]
      .flat()
      .some((other) => fold(other) === fold(name)),
  (field, name) => field.target && endsInId(name) && fold(field.name) === refWords(name).join(''),
];

/** The field that a column's name stands for. */
export function fieldNamed(
  fields: readonly FieldDescription[],
  name: string,
): FieldDescription | undefined {
  for (const test of NAME_TESTS) {
    const field = fields.find((each) => test(each, name));
    if (field) return field;
  }
  return undefined;
}

/** Gives columns a field each. Sure matches come first, and of two alike, the earlier column. */
function pair(
  columns: readonly Column[],
  fields: readonly FieldDescription[],
): Map<Column, FieldDescription> {
  const pairs = new Map<Column, FieldDescription>();
  const free = [...fields];
  for (const test of NAME_TESTS) {
    for (const column of columns) {
      const at = pairs.has(column) ? -1 : free.findIndex((field) => test(field, column.name));
      if (at >= 0) pairs.set(column, free.splice(at, 1)[0] as FieldDescription);
    }
  }
  return pairs;
}

function keyOf(
  model: Target,
  columns: Match['columns'],
  given: ImportOptions['key'],
): Key | undefined {
  const usable = keysOf(model).filter(
    (key) => key.every((field) => columns.has(field)) && (key.length > 1 || !key[0]?.target),
  );
  if (given === undefined) return usable[0];
  const spellings =
    typeof given === 'string' ? [given.split(',').map((name) => name.trim()), [given]] : [given];
  for (const names of spellings) {
    const candidates = usable.filter((key) => key.length === names.length);
    const fields = names.map((name) => fieldNamed(candidates.flat(), name));
    const found = candidates.find((key) => key.every((field) => fields.includes(field)));
    if (found) return found;
  }
  const choices = ['id', ...usable.map((key) => key.map(({ name }) => name).join())].join(', ');
  throw misuse(
    `${quoted(String(given))} cannot be the key of ${model.name}. It must be in the file, and be the id ` +
      `or a field that is .unique() in the model, or fields that are unique together: ${choices}.`,
  );
}

/**
 * The column that holds the ids, and the field of each column. A key that had gaps or repeats when
 * the model was made became a field, and the ids are row numbers, which it must not be matched with.
 */
function layoutOf(
  table: Table,
  known: Known,
  key: ImportOptions['key'],
): { id: Column | undefined; fields: Map<Column, FieldDescription> } {
  const { model } = known;
  const isModelled = modelNamed([model], table.name) !== undefined;
  const owners = isModelled ? [model.name, table.name] : [model.name];
  const isDeclared = table.primaryKey?.length === 1;
  const [id] = keyColumns(isDeclared ? table : { ...table, primaryKey: [] }, ...owners);
  const fields = pair(table.columns, model.fields);
  const field = id && fields.get(id);
  if (!id || !field) return { id, fields };
  const others = pair(
    table.columns.filter((column) => column !== id),
    model.fields,
  );
  const isNamedId = fold(id.name) === 'id';
  if (others.size === fields.size || (key === 'id' && isNamedId)) return { id, fields: others };
  if (!isDeclared) {
    const isOwnId = field.target !== undefined && !table.primaryKey?.includes(id);
    return isOwnId ? { id, fields: others } : { id: undefined, fields };
  }
  const isNumbered =
    !field.target && key !== 'id' && (isNamedId || known.hasIdsOtherThan(field.name));
  return { id: isNumbered ? undefined : id, fields };
}

/** A key of several columns as one, joined as when models are made from it. */
function joinedKey({ primaryKey = [], rows }: Table): Column | undefined {
  if (primaryKey.length < 2) return undefined;
  const name = primaryKey.map((column) => column.name).join('+');
  return { name, values: rows.map((_, row) => keyAt(primaryKey, row)) };
}

/** Pairs each column with a field. One that has none is a fault, so that no data is dropped. */
export function matchColumns(
  table: Table,
  known: Known,
  { key }: ImportOptions,
  faults: Faults,
  notes: Notes,
): Match {
  const columns = new Map<FieldDescription, Column>();
  const { model } = known;
  const { id, fields } = layoutOf(table, known, key);

  for (const column of table.columns) {
    const { name } = column;
    const field = fields.get(column);
    const leaveOut = `leave it out with { ignore: ['${name}'] }`;
    if (field) columns.set(field, column);
    else if (column === id || column.values.every(isAbsent)) continue;
    else if (fieldNamed(model.inverses, name)) {
      notes.add(`${table.name}.${name}: it was left out, since it is an inverse.`);
    } else if (fieldNamed(model.fields, name) || fold(name) === 'id') {
      faults.add(table, null, name, `is for the same field as an earlier column. Rename it`);
    } else if (table.headerDoubt) throw table.headerDoubt;
    else if (column.isUnnamed) {
      const row = column.values.findIndex((value) => !isAbsent(value));
      const advice = `Quote a cell that holds the delimiter, name the column, or ${leaveOut}`;
      faults.add(table, row, name, `has a value but no header. ${advice}`);
    } else {
      const names = model.fields.map((each) => each.name).join(', ');
      faults.add(
        table,
        null,
        name,
        `is no field of ${model.name} (${names}). Rename it, or ${leaveOut}`,
      );
    }
  }
  const isById =
    key !== undefined && id !== undefined && ['id', fold(id.name)].includes(fold(String(key)));
  const found = isById ? undefined : keyOf(model, columns, key);
  const joined = id || found?.length === 1 ? undefined : joinedKey(table);
  const isKeyGiven = key !== undefined && !isById;
  return {
    table,
    model,
    id: id ?? joined,
    columns,
    key: found,
    isKeyGiven,
    isIdJoined: joined !== undefined,
  };
}

/** The `t.refs` that a table of two columns, such as `PlaylistId` and `TrackId`, stands for. */
export function matchJunction(table: Table, models: readonly Target[]): Junction | undefined {
  const [first, second, third] = table.columns;
  if (!first || !second || third) return undefined;
  const stem = ({ name }: Column): string => stemOf(refWords(name).join(' '));
  const found = models.flatMap((model) =>
    model.fields
      .filter(({ kind }) => kind === 'refs')
      .flatMap((field) => {
        const names = [field.name, field.meta?.label ?? '', `${model.name} ${field.name}`];
        const isNamed = names.map(stemOf).includes(stemOf(table.name));
        const isTo = (to: Column): boolean =>
          [field.name, field.target ?? ''].map(stemOf).includes(stem(to));
        const isFrom = (from: Column): boolean => stem(from) === stemOf(model.name);
        // Between a model and itself, the model's name says nothing of which end a column is.
        const isSwapped =
          field.target === model.name
            ? stem(first) === stemOf(field.name)
            : !isFrom(first) && (isFrom(second) || (isTo(first) && !isTo(second)));
        const [from, to] = isSwapped ? [second, first] : [first, second];
        const fits = isNamed || (isFrom(from) && isTo(to));
        return fits ? [{ table, model, field, from, to, isNamed }] : [];
      }),
  );
  return found.find(({ isNamed }) => isNamed) ?? (found.length === 1 ? found[0] : undefined);
}
