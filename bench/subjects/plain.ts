import mittModule from 'mitt';
import type { Store } from '../lib/store.js';
import type { Values } from '../lib/workload.js';

// mitt's declarations describe its CommonJS build.
const mitt = mittModule as unknown as typeof mittModule.default;

type Events = {
  add: Values;
  change: { instance: Values; key: string; oldValue: number; newValue: number };
};

/** The floor in memory: object literals in a `Map`, with a mitt emit per write. */
export function openStore(): Store {
  const items = new Map<string, Values>();
  const emitter = mitt<Events>();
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
    listen: (listener) => emitter.on('change', (event) => listener(event.newValue)),
    size: () => items.size,
  };
}
