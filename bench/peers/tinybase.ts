import { createStore } from 'tinybase/store';
import type { Store } from '../lib/store.js';

/** TinyBase with no schema. */
export function openStore(): Store {
  const store = createStore();
  return {
    add: ({ id, name, email, stock, price, active }) =>
      store.setRow('items', id, { name, email, stock, price, active }),
    read: (id) => store.getCell('items', id, 'stock') as number,
    write: (id, stock) => store.setCell('items', id, 'stock', stock),
    listen: (listener) =>
      store.addCellListener('items', null, 'stock', (_store, _table, _row, _cell, stock) =>
        listener(stock as number),
      ),
    size: () => store.getRowCount('items'),
  };
}
