import { canonicalJson } from '../../schema/fields/json-value.js';
import { equalJson, type Json } from '../../schema/json.js';
import type { Run } from '../differing-runs.js';
import { Differ, fused } from './differ.js';
import { type Contested, type Splice, stretches, type Versions } from './stretches.js';

type Keys = readonly string[];

/**
 * A list in pieces: what is merged, and the stretches that both writers edited. Insertions at one
 * place both hold, theirs first. With `pairsInsertions`, two that are alike are contested instead.
 */
export function mergeList(
  lists: Versions<readonly Json[]>,
  pairsInsertions: boolean,
): (Json[] | Contested<Json>)[] {
  const differ = new Differ();
  const keysOf = (list: readonly Json[]): Keys => list.map((item) => canonicalJson(item));
  const [base, ours, theirs] = [keysOf(lists.base), keysOf(lists.ours), keysOf(lists.theirs)];
  const [mine, other] = [itemRuns(base, ours, differ), itemRuns(base, theirs, differ)];
  const runs = {
    ours: withMovesWhole(base, ours, mine, other),
    theirs: withMovesWhole(base, theirs, other, mine),
  };
  const collide = (first: Splice<Json>, second: Splice<Json>): boolean =>
    pairsInsertions && first.start === second.end && equalJson(first.items, second.items);
  return stretches(lists, runs, collide);
}

const placesIn = (start: number, end: number): number[] =>
  Array.from({ length: end - start }, (_, at) => start + at);

/** The edits to a list, with each item that was removed or replaced as an edit of its own. */
function itemRuns(base: Keys, keys: Keys, differ: Differ): Run[] {
  const runs = differ.runs(base, keys);
  if (base.length === keys.length) {
    // Among repeated items, setting a few can also be read as shifting the rest.
    const set = placesIn(0, base.length).filter((at) => base[at] !== keys[at]);
    const removed = runs.reduce((sum, [start, end]) => sum + end - start, 0);
    if (set.length <= removed) return set.map((at) => [at, at + 1, at, at + 1]);
  }
  return runs.flatMap((run): Run[] => {
    const [start, end, from, to] = run;
    if (from === to) return placesIn(start, end).map((at) => [at, at + 1, from, from]);
    if (end - start !== to - from) return [run];
    return placesIn(0, end - start).map((at) => [
      start + at,
      start + at + 1,
      from + at,
      from + at + 1,
    ]);
  });
}

/**
 * A move is a removal and an insertion. If the other writer edited, moved or removed that item too,
 * the two are made one edit, or else the item could be doubled or come back.
 */
function withMovesWhole(
  base: Keys,
  keys: Keys,
  runs: readonly Run[],
  others: readonly Run[],
): Run[] {
  const theirPlaces = new Set(others.flatMap(([start, end]) => placesIn(start, end)));
  const insertedBy = new Map<string | undefined, number>();
  runs.forEach(([, , from, to], at) => {
    for (const key of keys.slice(from, to)) insertedBy.set(key, at);
  });
  const reach = runs.map((_, at) => at);
  runs.forEach(([start, end], at) => {
    for (const place of placesIn(start, end).filter((one) => theirPlaces.has(one))) {
      const landing = insertedBy.get(base[place]) ?? at;
      const first = Math.min(at, landing);
      reach[first] = Math.max(reach[first] as number, at, landing);
    }
  });
  let furthest = 0;
  return fused(runs, (_before, _run, at) => {
    furthest = Math.max(furthest, reach[at - 1] as number);
    return at <= furthest;
  });
}
