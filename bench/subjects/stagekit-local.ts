import { Stage } from 'stagekit';
import { http } from 'stagekit/http';
import { indexedDb } from 'stagekit/indexeddb';
import { Item } from './item.js';

// A stage with a working copy, of what the server has. It runs in a page, as a `PageSubject`.

let stage: Stage<{ Item: typeof Item }>;

export async function fill(): Promise<void> {
  await open();
  await stage.kept();
}

export async function open(): Promise<number> {
  stage = await Stage.open({ Item }, { backRepo: http('/api'), local: indexedDb('items') });
  return stage.count(Item);
}

export function keep(id: string, stock: number): Promise<void> {
  (stage.get(Item, id) as Item).stock = stock;
  return stage.kept();
}

export function read(id: string): number | undefined {
  return stage.get(Item, id)?.stock;
}

export function pull(): Promise<unknown> {
  return stage.pull();
}
