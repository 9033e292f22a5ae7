import mittModule, { type Emitter } from 'mitt';
import type { Library, Store } from '../lib/store.js';
import type { Values } from '../lib/workload.js';
import { heldObjects } from './objects.js';

// mitt's declarations describe its CommonJS build.
const mitt = mittModule as unknown as typeof mittModule.default;

type Events = {
  add: Values;
  change: { instance: Values; key: string; oldValue: number; newValue: number };
};

/** What the floors in memory emit with. */
export function newEmitter(): Emitter<Events> {
  return mitt<Events>();
}

/** The floor in memory: object literals in a `Map`, with a mitt emit per write. */
export function openStore(): Store {
  const items = new Map<string, Values>();
  const emitter = newEmitter();
  const get = (id: string): Values => items.get(id) as Values;
  return {
    add({ id, name, email, stock, price, active }) {
      const item = { id, name, email, stock, price, active };
      items.set(id, item);
      emitter.emit('add', item);
    },
    read: (id) => get(id).stock,
    write(id, newValue) {
      const instance = get(id);
      const oldValue = instance.stock;
      instance.stock = newValue;
      emitter.emit('change', { instance, key: 'stock', oldValue, newValue });
    },
    hold(ids) {
      const held = ids.map(get);
      return {
        read: heldObjects(held).read,
        write(passes, first) {
          let next = first;
          for (let pass = 0; pass < passes; pass++) {
            for (let at = 0; at < held.length; at++) {
              const instance = held[at] as Values;
              const oldValue = instance.stock;
              const newValue = next++;
              instance.stock = newValue;
              emitter.emit('change', { instance, key: 'stock', oldValue, newValue });
            }
          }
          return next;
        },
      };
    },
    listen: (listener) => emitter.on('change', (event) => listener(event.newValue)),
    size: () => items.size,
  };
}

/** One sorted array, in which a binary search finds a row's old and new place. */
export const openSorted: Library['openSorted'] = (input, limit, onFirst) => {
  const rows = input.map((values) => ({ ...values })).sort((a, b) => a.stock - b.stock);
  const items = new Map(rows.map((item) => [item.id, item]));
  const placeOf = (stock: number): number => {
    let [low, high] = [0, rows.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((rows[middle] as Values).stock < stock) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return {
    write(id, stock) {
      const item = items.get(id) as Values;
      rows.splice(placeOf(item.stock), 1);
      item.stock = stock;
      rows.splice(placeOf(stock), 0, item);
      onFirst(rows[0]?.id);
    },
    ids: () => rows.slice(0, limit).map(({ id }) => id),
  };
};
