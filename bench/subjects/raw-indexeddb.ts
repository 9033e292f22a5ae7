import { type Values, workload } from '../lib/workload.js';

// IndexedDB by hand, with one record for each instance. It runs in a page, as a `PageSubject`.

let database: IDBDatabase;
const items = new Map<string, Values>();

function result<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function connect(): Promise<void> {
  const request = indexedDB.open('items');
  request.onupgradeneeded = () => request.result.createObjectStore('items', { keyPath: 'id' });
  database = await result(request);
}

function put(all: readonly Values[]): Promise<unknown> {
  const transaction = database.transaction('items', 'readwrite', { durability: 'strict' });
  const store = transaction.objectStore('items');
  for (const values of all) store.put(values);
  transaction.commit();
  return new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
}

export async function fill(size: number): Promise<void> {
  await connect();
  await put(workload(size));
}

export async function open(): Promise<number> {
  await connect();
  const all = await result<Values[]>(database.transaction('items').objectStore('items').getAll());
  for (const values of all) items.set(values.id, values);
  return items.size;
}

export async function keep(id: string, stock: number): Promise<void> {
  const item = items.get(id) as Values;
  item.stock = stock;
  await put([item]);
}

export function read(id: string): number | undefined {
  return items.get(id)?.stock;
}
