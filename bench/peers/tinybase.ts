import { createStore } from 'tinybase/store';
import type { Library, Store } from '../lib/store.js';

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

/** A listener on sorted row ids, which is what TinyBase offers for sorted and paged tables. */
export const openSorted: Library['openSorted'] = (input, limit, onFirst) => {
  const store = createStore();
  store.setTable('items', Object.fromEntries(input.map(({ id, ...cells }) => [id, cells])));
  store.addSortedRowIdsListener(
    'items',
    'stock',
    false,
    0,
    limit,
    (_store, _table, _cell, _descending, _offset, _limit, ids) => onFirst(ids[0]),
  );
  return {
    write: (id, stock) => store.setCell('items', id, 'stock', stock),
    ids: () => store.getSortedRowIds('items', 'stock', false, 0, limit),
  };
};
