import { Stage } from 'stagekit';
import { postgres } from 'stagekit/postgres';
import type { Saver } from '../lib/store.js';
import { Item, saverOf } from './stagekit.js';

/** Stagekit on PostgreSQL, with every option at its default. */
export async function openSaver(url: string): Promise<Saver> {
  return saverOf(await Stage.open({ Item }, { backRepo: postgres(url) }));
}
