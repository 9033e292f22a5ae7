import { createStore } from 'tinybase/store';
import type { Library, Store } from '../lib/store.js';
import { compileLoops } from '../schemas/loops.js';
import type { Holder, Schema } from '../schemas/schema.js';

/** TinyBase with no schema. It has no instances, so a loop holds the ids of rows. */
export function openStore(): Store {
  const store = createStore();
  return {
    add: ({ id, name, email, stock, price, active }) =>
      store.setRow('items', id, { name, email, stock, price, active }),
    read: (id) => store.getCell('items', id, 'stock') as number,
    write: (id, stock) => store.setCell('items', id, 'stock', stock),
    hold: (ids) => ({
      read(passes) {
        let sum = 0;
        for (let pass = 0; pass < passes; pass++) {
          for (const id of ids) sum = (sum + (store.getCell('items', id, 'stock') as number)) | 0;
        }
        return sum;
      },
      write(passes, first) {
        let next = first;
        for (let pass = 0; pass < passes; pass++) {
          for (const id of ids) store.setCell('items', id, 'stock', next++);
        }
        return next;
      },
    }),
    listen: (listener) =>
      store.addCellListener('items', null, 'stock', (_store, _table, _row, _cell, stock) =>
        listener(stock as number),
      ),
    size: () => store.getRowCount('items'),
  };
}

/** The same for several models, with a table for each. */
export function holderOf({ tables }: Schema): Pick<Holder, 'openGraph'> {
  const loopsOn = compileLoops(tables, {
    add: ({ name, fields }) =>
      `context.setRow('${name}', row.id, { ${fields.map((field) => `${field.name}: row.${field.name}`)} });`,
    find: (_, id) => id,
    get: ({ name, counter }) => `context.getCell('${name}', item, '${counter}')`,
    set: ({ name, counter }) => `context.setCell('${name}', item, '${counter}', value)`,
  });
  return {
    openGraph() {
      const store = createStore();
      return {
        ...loopsOn(store),
        listen(listener) {
          for (const { name, counter } of tables) {
            if (!counter) continue;
            store.addCellListener(name, null, counter, (_store, _table, _row, _cell, value) =>
              listener(value as number),
            );
          }
        },
        size: () => tables.reduce((sum, { name }) => sum + store.getRowCount(name), 0),
      };
    },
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
