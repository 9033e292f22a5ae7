import type { Store } from '../lib/store.js';
import type { Values } from '../lib/workload.js';

/** Holds a library's observable objects in an ordinary `Map`, which is its cheapest collection. */
export function storeOfObjects(
  observable: (values: Values) => Values,
  listenTo: (item: Values, listener: (stock: number) => void) => void,
): Store {
  const items = new Map<string, Values>();
  return {
    add: (values) => items.set(values.id, observable(values)),
    read: (id) => (items.get(id) as Values).stock,
    write(id, stock) {
      (items.get(id) as Values).stock = stock;
    },
    listen(listener) {
      for (const item of items.values()) listenTo(item, listener);
    },
    size: () => items.size,
  };
}
