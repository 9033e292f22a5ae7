import { canonicalJson } from '../../schema/fields/json-value.js';
import { equalJson, isPlainObject, type Json } from '../../schema/json.js';

/**
 * For each item of an edited list, the place that it had before, unless it is new. Stored items have
 * no identity, so an item is known by being equal, else by a value that no other item has, else by
 * standing where one has gone.
 */
export function pairItems(before: readonly Json[], after: readonly Json[]): (number | undefined)[] {
  const sources = new Array<number | undefined>(after.length).fill(undefined);
  const free = new Set(before.keys());
  const pair = (to: number, from: number | undefined): boolean => {
    if (from === undefined || sources[to] !== undefined || !free.delete(from)) return false;
    sources[to] = from;
    return true;
  };
  const pairIfEqual = (to: number, from: number): boolean =>
    to >= 0 && to < after.length && equalJson(before[from], after[to]) && pair(to, from);
  const unpaired = (): number[] => [...after.keys()].filter((to) => sources[to] === undefined);

  // Equal items in their old places come first, so that twins are not taken for each other.
  for (let at = 0; pairIfEqual(at, at); at++);
  for (let back = 1; pairIfEqual(after.length - back, before.length - back); back++);
  if (before.length === after.length) for (const at of unpaired()) pairIfEqual(at, at);
  if (free.size === 0) return sources;

  const equals = placesBy([...free].reverse(), (from) => [canonicalJson(before[from] as Json)]);
  for (const to of unpaired()) pair(to, equals.get(canonicalJson(after[to] as Json))?.pop());

  const had = placesBy(before.keys(), (from) => traitsOf(before[from]));
  const have = placesBy(after.keys(), (to) => traitsOf(after[to]));
  const likely = unpaired().flatMap((to) => {
    const own = traitsOf(after[to]).filter(
      (trait) => had.get(trait)?.length === 1 && have.get(trait)?.length === 1,
    );
    const shared = placesBy(own, (trait) => had.get(trait) as number[]);
    return [...shared].map(([from, traits]) => ({ to, from, weight: traits.join().length }));
  });
  for (const { to, from } of likely.sort((a, b) => b.weight - a.weight)) pair(to, from);

  for (const to of unpaired()) {
    const previous = to === 0 ? -1 : sources[to - 1];
    if (previous !== undefined) pair(to, previous + 1);
  }
  return sources;
}

function traitsOf(item: Json | undefined): string[] {
  if (!isPlainObject(item) && !Array.isArray(item)) return [];
  return Object.entries(item)
    .filter(([, value]) => value !== null && typeof value !== 'boolean')
    .map((entry) => canonicalJson(entry as Json));
}

function placesBy<T, K>(places: Iterable<T>, keysOf: (place: T) => K[]): Map<K, T[]> {
  const found = new Map<K, T[]>();
  for (const place of places)
    for (const key of keysOf(place)) if (!found.get(key)?.push(place)) found.set(key, [place]);
  return found;
}
