import type { Held } from '../lib/held.js';

type Stocked = { stock: number };

/** The loops for objects with a `stock` property. A process has one subject, so they see one kind. */
export function heldObjects(items: readonly Stocked[]): Held {
  return {
    read(passes) {
      let sum = 0;
      for (let pass = 0; pass < passes; pass++) {
        for (let at = 0; at < items.length; at++) sum = (sum + (items[at] as Stocked).stock) | 0;
      }
      return sum;
    },
    write(passes, first) {
      let next = first;
      for (let pass = 0; pass < passes; pass++) {
        for (let at = 0; at < items.length; at++) (items[at] as Stocked).stock = next++;
      }
      return next;
    },
  };
}
