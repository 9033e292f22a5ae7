import {
  type AnyField,
  type FieldDescription,
  type Instance,
  type Json,
  labelOf,
  type Stage,
  toRecord,
} from '@stagekit/core';
import type { Shape } from '../session/models.js';
import { type Filter, passes, searchable } from './filters.js';
import { storedAt } from './subjects.js';

/** What narrows and orders a model's instances. */
export interface Criteria {
  readonly search: string;
  readonly filters: readonly Filter[];
  /** The name of a field, or `id`. */
  readonly sort: string | null;
  readonly descending: boolean;
}

/** The instances in view. */
export interface Rows {
  readonly count: number;
  at(index: number): Instance | undefined;
  all(): readonly Instance[];
}

type Shapes = ReadonlyMap<string, Shape>;

const FIRST_ROWS = 200;
const collator = new Intl.Collator(undefined, { numeric: true });

/** A stage makes instances on demand, so the first screen asks for no more than it shows. */
function everything(stage: Stage, { modelClass }: Shape): Rows {
  const count = stage.count(modelClass);
  let known: readonly Instance[] = [];
  const reach = (end: number): readonly Instance[] => {
    if (known.length < Math.min(end, count))
      known = stage.query(modelClass, { limit: Math.max(FIRST_ROWS, 2 * end) }).rows;
    return known;
  };
  return { count, at: (index) => reach(index + 1)[index], all: () => reach(count) };
}

/** Refs are searched and sorted by the labels that are shown for them. */
function asShown(stage: Stage, shapes: Shapes, { target }: FieldDescription, value: Json): Json {
  const model = target && shapes.get(target)?.modelClass;
  if (!model || value === null) return value;
  const labels = [value].flat().map((id) => stage.get(model, id as string));
  return labels.map((each) => (each ? labelOf(each) : '')).join('\n');
}

function sorted(
  stage: Stage,
  shapes: Shapes,
  shape: Shape,
  rows: Instance[],
  by: Criteria,
): Instance[] {
  const field = shape.fields.find(({ name }) => name === by.sort);
  if (!field && by.sort !== 'id') return rows;
  const type = field && (shape.modelClass.fields[field.name] as AnyField);
  const keys = rows.map((row) => {
    const key = field
      ? asShown(stage, shapes, field, toRecord(row).values[field.name] ?? null)
      : row.id;
    return { row, key };
  });
  const isText = !field || field.kind === 'string' || field.target !== undefined;
  const compare = (a: Json, b: Json): number =>
    isText || !type ? collator.compare(`${a ?? ''}`, `${b ?? ''}`) : type.compare(a, b);
  const sign = by.descending ? -1 : 1;
  return keys.sort((a, b) => sign * compare(a.key, b.key)).map(({ row }) => row);
}

export function selectRows(stage: Stage, shapes: Shapes, shape: Shape, criteria: Criteria): Rows {
  const { search, filters, sort } = criteria;
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length + filters.length === 0 && sort === null) return everything(stage, shape);

  const searched = shape.fields.filter(
    ({ kind, format }) => kind !== 'bytes' && format !== 'password',
  );
  const matches = (instance: Instance): boolean => {
    const { id, values } = toRecord(instance);
    const holds = (filter: Filter): boolean =>
      filter.some((test) => passes(test, storedAt(stage, test.subject, values)));
    if (!filters.every(holds)) return false;
    if (words.length === 0) return true;
    const shown = searched.map((field) =>
      asShown(stage, shapes, field, values[field.name] ?? null),
    );
    const text = searchable([id, ...shown]);
    return words.every((word) => text.includes(word));
  };
  const rows = sorted(stage, shapes, shape, stage.all(shape.modelClass).filter(matches), criteria);
  return { count: rows.length, at: (index) => rows[index], all: () => rows };
}
