import { createIndexedDbPersister } from 'tinybase/persisters/persister-indexed-db';
import { createStore } from 'tinybase/store';
import { workload } from '../lib/workload.js';

// TinyBase with its IndexedDB persister. It runs in a page, as a `PageSubject`.

const store = createStore();
const persister = createIndexedDbPersister(store, 'items');

export async function fill(size: number): Promise<void> {
  store.setTable('items', Object.fromEntries(workload(size).map(({ id, ...row }) => [id, row])));
  await persister.save();
}

export async function open(): Promise<number> {
  await persister.load();
  return store.getRowCount('items');
}

export async function keep(id: string, stock: number): Promise<void> {
  store.setCell('items', id, 'stock', stock);
  await persister.save();
}

export function read(id: string): number | undefined {
  return store.getCell('items', id, 'stock') as number | undefined;
}
