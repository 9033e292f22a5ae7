import type { Json } from '../schema/json.js';
import { ID, ORDER } from '../schema/model-info.js';
import type { Condition, Test } from '../schema/queries/condition.js';
import type { Hop, Path } from '../schema/queries/path.js';
import type { SortKey } from '../schema/queries/selection.js';
import { compareRows, idsIn, type Row } from './row.js';

// What conditions and orders mean, for rows that are kept anywhere.

/** Where a hop leads from a row. It leaves out what is absent. */
export type Follow = (hop: Hop, from: Row) => Iterable<Row>;

/** The ids that a hop along a ref finds in a row. */
export function idsAlong({ field, at }: Hop, row: Row): readonly string[] {
  const ids = idsIn(row[field.slot]);
  return at === undefined ? ids : ids.slice(at, at + 1);
}

/** A test of rows. It remembers what it finds along paths, so it holds only until a row changes. */
export function matcher(condition: Condition, follow: Follow): (row: Row) => boolean {
  if (condition.kind === 'test') return testFrom(0, condition, follow);
  const parts = condition.parts.map((part) => matcher(part, follow));
  if (condition.kind === 'and') return (row) => parts.every((part) => part(row));
  const wanted = condition.kind === 'or';
  return (row) => parts.some((part) => part(row)) === wanted;
}

function testFrom(depth: number, test: Test, follow: Follow): (row: Row) => boolean {
  const { path, passes } = test;
  const hop = path.hops[depth];
  const { slot } = path.field;
  if (!hop) return (row) => passes(row[slot] ?? null);
  const onward = testFrom(depth + 1, test, follow);
  const whenAbsent = test.passesAbsent && !path.endsEmpty(depth);
  // Without this, a path that goes round and round would take exponential time.
  const known = depth + 1 < path.hops.length ? new Map<string, boolean>() : undefined;
  return (row) => {
    let isAbsent = true;
    for (const next of follow(hop, row)) {
      const holds = known?.get(next[ID]) ?? onward(next);
      known?.set(next[ID], holds);
      if (holds) return true;
      isAbsent = false;
    }
    return isAbsent && whenAbsent;
  };
}

/** The rows at the end of a path's hops. A ref that is absent gives `undefined`, as one value would be. */
function rowsAlong(path: Path, row: Row, follow: Follow): (Row | undefined)[] {
  let rows: (Row | undefined)[] = [row];
  path.hops.forEach((hop, depth) => {
    rows = rows.flatMap((from) => {
      const next = from ? [...follow(hop, from)] : [];
      return next.length > 0 || path.endsEmpty(depth) ? next : [undefined];
    });
  });
  return rows;
}

/** The stored values on a path from a row. */
export function valuesAlong(path: Path, row: Row, follow: Follow): Json[] {
  return rowsAlong(path, row, follow).flatMap((end) =>
    end ? path.valuesIn(end[path.field.slot] ?? null) : [null],
  );
}

/** A row's place in an order: its id and insertion order, and then the value of each key. */
export function sortRow(sorts: readonly SortKey[], row: Row, follow: Follow): Row {
  const place: Row = [row[ID], row[ORDER]];
  for (const { path } of sorts) {
    const isOwn = path.hops.length + path.inner.length === 0;
    const value = (isOwn ? row[path.field.slot] : valuesAlong(path, row, follow)[0]) ?? null;
    // A list may grow in place.
    place.push(Array.isArray(value) ? value.slice() : value);
  }
  return place;
}

/** Orders two results of `sortRow`. */
export function compareSortRows(sorts: readonly SortKey[], a: Row, b: Row): number {
  for (let at = 0; at < sorts.length; at++) {
    const { compare, sign } = sorts[at] as SortKey;
    const order = compare(a[at + 2] as Json, b[at + 2] as Json);
    if (order) return order * sign;
  }
  return compareRows(a, b);
}
