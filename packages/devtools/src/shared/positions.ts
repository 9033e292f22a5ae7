import type { Positions } from './protocol.js';

const FARTHEST = 100_000;

/** The entries of a layout that are positions. A person may have written anything there. */
export function positionsIn(layout: unknown): Positions {
  const isNear = (value: unknown): boolean =>
    typeof value === 'number' && Math.abs(value) <= FARTHEST;
  const entries = Object.entries(Object(layout)).flatMap(([name, entry]) => {
    const { x, y } = Object(entry);
    return isNear(x) && isNear(y) ? [[name, { x, y }]] : [];
  });
  return Object.fromEntries(entries);
}
