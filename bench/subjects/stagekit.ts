import { Stage } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import type { Library, Saver, Service, Store } from '../lib/store.js';
import { idAt } from '../lib/workload.js';
import { Item } from './item.js';
import { heldObjects } from './objects.js';

export { Item };

/** A stage of items. */
export type ItemStage = Stage<{ Item: typeof Item }>;

/** Opens a stage on a SQLite file, with every option at its default. */
export function openStage(file: string): Promise<ItemStage> {
  return Stage.open({ Item }, { backRepo: sqlite(file) });
}

/** The item with an id that is known to be staged. */
export function itemOf(stage: ItemStage, id: string): Item {
  return stage.get(Item, id) as Item;
}

/** Stagekit on its default back repo. */
export async function openStore(): Promise<Store> {
  return storeOf(await Stage.open({ Item }));
}

/** Works in memory on a stage that is already open. */
export function storeOf(stage: ItemStage): Store {
  return {
    add: (values) => stage.add(new Item(values)),
    read: (id) => itemOf(stage, id).stock,
    write(id, stock) {
      itemOf(stage, id).stock = stock;
    },
    hold: (ids) => heldObjects(ids.map((id) => itemOf(stage, id))),
    listen: (listener) => stage.on('change', 'Item.stock', (e) => listener(e.newValue as number)),
    size: () => stage.count(Item),
    commit: () => stage.commit(),
    close: () => stage.close(),
  };
}

/** Stagekit on disk. */
export async function openSaver(file: string): Promise<Saver> {
  return saverOf(await openStage(file));
}

/** Saves through a stage that is already open. */
export function saverOf(stage: ItemStage): Saver {
  return {
    create(values) {
      for (const item of values) stage.add(new Item(item));
      return stage.commit();
    },
    update(edits) {
      for (const [id, stock] of edits) itemOf(stage, id).stock = stock;
      return stage.commit();
    },
    all: () => stage.all(Item),
    close: () => stage.close(),
  };
}

/** Stagekit as a service on a SQLite file. */
export async function openService(file: string): Promise<Service> {
  return serviceOf(await openStage(file));
}

/** Makes transactions on a stage that is already open. */
export function serviceOf(stage: ItemStage): Service {
  return {
    increment: (index) => stage.transaction((draft) => void itemOf(draft, idAt(index)).stock++),
  };
}

/** A query with a subscriber. The sorted field has no index. */
export const openSorted: Library['openSorted'] = async (input, limit, onFirst) => {
  const stage = await openStage('items.db');
  await saverOf(stage).create(input);
  const query = stage.query(Item, { orderBy: 'stock', limit });
  query.subscribe((rows) => onFirst(rows[0]?.id));
  return {
    write(id, stock) {
      itemOf(stage, id).stock = stock;
    },
    ids: () => query.rows.map(({ id }) => id),
  };
};
