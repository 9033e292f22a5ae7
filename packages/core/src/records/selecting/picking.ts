import type { Json, JsonObject } from '../../schema/json.js';
import type { ModelInfo } from '../../schema/model-info.js';
import type { Condition } from '../../schema/queries/condition.js';
import { Selection } from '../../schema/queries/selection.js';
import { compareSortRows, type Follow, sortRow } from '../evaluating.js';
import type { Row } from '../row.js';

/** The first `end` rows for which a condition holds, in order. It is all that a source of rows is asked. */
export type Picking = Pick<Selection, 'model' | 'condition' | 'sorts' | 'locale' | 'end'>;

/** Work that yields pickings which can be run side by side, and is resumed with the rows of each. */
export type Picker<T> = Generator<readonly Picking[], T, readonly (readonly Row[])[]>;

/** All rows for which a `where` in stored forms holds, in insertion order. */
export function pickingOf(model: ModelInfo, where: JsonObject): Picking {
  return new Selection(model, { where }, { spelling: 'json' });
}

/** The rows whose value on a path is one of these. */
export function pickingAmong(model: ModelInfo, path: string, values: Iterable<Json>): Picking {
  return pickingOf(model, { [path]: { in: [...values] } });
}

/** The same picking, among the rows for which these conditions hold too. */
export function narrowed(picking: Picking, parts: readonly Condition[]): Picking {
  const { model, condition, sorts, locale, end } = picking;
  return { model, sorts, locale, end, condition: { kind: 'and', parts: [condition, ...parts] } };
}

/** The first `end` of some rows, in the order of a picking. */
export function firstOf({ sorts, end }: Picking, rows: readonly Row[], follow: Follow): Row[] {
  return rows
    .map((row) => ({ row, place: sortRow(sorts, row, follow) }))
    .sort((a, b) => compareSortRows(sorts, a.place, b.place))
    .slice(0, end)
    .map(({ row }) => row);
}

/** Runs work to its end on a source that answers at once. */
export function pickFrom<T>(source: (picking: Picking) => readonly Row[], work: Picker<T>): T {
  let step = work.next([]);
  while (!step.done) step = work.next(step.value.map(source));
  return step.value;
}
