import { bisect } from '../../state/sorted-list.js';

/** The positions of a longest strictly increasing run among the defined numbers. */
function longestIncreasing(numbers: readonly (number | undefined)[]): Set<number> {
  const ends: number[] = [];
  const previous: (number | undefined)[] = new Array(numbers.length);
  numbers.forEach((number, at) => {
    if (number === undefined) return;
    const length = bisect(ends.length, (i) => (numbers[ends[i] as number] as number) < number);
    previous[at] = ends[length - 1];
    ends[length] = at;
  });
  const run = new Set<number>();
  for (let at = ends.at(-1); at !== undefined; at = previous[at]) run.add(at);
  return run;
}

/**
 * Increasing orders for a list, keeping as many of the present ones as it can, so that putting a
 * row back in its place changes no other. Those left undefined go after all that exist.
 */
export function fitOrders(present: readonly (number | undefined)[]): (number | undefined)[] {
  const kept = longestIncreasing(present);
  const orders: (number | undefined)[] = new Array(present.length).fill(undefined);
  let start = 0;
  for (let at = 0; at < present.length; at++) {
    if (!kept.has(at)) continue;
    const high = present[at] as number;
    const gaps = at - start + 1;
    const low = orders[start - 1] ?? high - gaps;
    const step = (high - low) / gaps;
    // Halving a gap again and again uses up a double's precision; then all are renumbered.
    if (gaps > 1 && step < Math.max(Math.abs(high), 1) * 2 ** -48) return orders.fill(undefined);
    for (let i = start; i < at; i++) orders[i] = low + step * (i - start + 1);
    orders[at] = high;
    start = at + 1;
  }
  return orders;
}
