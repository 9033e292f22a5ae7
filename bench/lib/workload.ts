/** How many instances a row works on, unless it says otherwise. */
export const SIZE = 100_000;

/** The values of one instance. */
export interface Values {
  id: string;
  name: string;
  email: string;
  stock: number;
  price: number;
  active: boolean;
}

/** The id of the instance at an index. */
export function idAt(index: number): string {
  return `item-${index}`;
}

/** The values of the instance at an index. Its `stock` starts as the index. */
export function valuesAt(index: number): Values {
  return {
    id: idAt(index),
    name: `Item number ${index}`,
    email: `supplier${index}@example.com`,
    stock: index,
    price: index * 0.25 + 0.1,
    active: index % 2 === 0,
  };
}

/** The input of every subject, made outside the timed part. */
export function workload(size = SIZE): Values[] {
  const values = Array.from({ length: size }, (_, index) => valuesAt(index));
  // Parsed strings are flat, as real input is. Joined ones would be flattened on a subject's time.
  return JSON.parse(JSON.stringify(values));
}

/** The sum of `stock` over a new workload. */
export function startingStock(size = SIZE): number {
  return (size * (size - 1)) / 2;
}

/** The sum of `stock`. */
export function totalStock(items: readonly { stock: number }[]): number {
  return items.reduce((sum, item) => sum + item.stock, 0);
}

/** The index for the nth edit. The step is a prime, so edits are spread and seldom repeat. */
export function scattered(edit: number, size = SIZE): number {
  return (edit * 7919) % size;
}
