import type { Store } from '../lib/store.js';
import type { Values } from '../lib/workload.js';
import { compileLoops } from '../schemas/loops.js';
import { literalOf } from '../schemas/per-table.js';
import type { Graph, Input, Table } from '../schemas/schema.js';
import { heldObjects } from '../subjects/objects.js';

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
    hold: (ids) => heldObjects(ids.map((id) => items.get(id) as Values)),
    listen(listener) {
      for (const item of items.values()) listenTo(item, listener);
    },
    size: () => items.size,
  };
}

/** The same for several models, with a `Map` for each. `observable` may keep what it is given. */
export function graphOfObjects(
  tables: readonly Table[],
  observable: (values: Input) => Input,
  listenTo: (item: Input, field: string, listener: (value: number) => void) => void,
): () => Graph {
  const find = (name: string, id: string): string => `context.maps.${name}.get(${id})`;
  const loopsOn = compileLoops(tables, {
    add: (table) =>
      `context.maps.${table.name}.set(row.id, context.observable(${literalOf(table, find)}));`,
    find,
  });
  return () => {
    const maps = Object.fromEntries(tables.map(({ name }) => [name, new Map<string, Input>()]));
    return {
      ...loopsOn({ maps, observable }),
      listen(listener) {
        for (const { name, counter } of tables) {
          if (counter) for (const item of maps[name].values()) listenTo(item, counter, listener);
        }
      },
      size: () => Object.values(maps).reduce((sum, { size }) => sum + size, 0),
    };
  };
}
