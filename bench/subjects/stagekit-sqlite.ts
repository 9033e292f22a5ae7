import { randomUUID } from 'node:crypto';
import type { Store } from '../lib/store.js';
import { openStage, storeOf } from './stagekit.js';

/** Stagekit in memory, with its committed rows in a SQLite file. */
export async function openStore(): Promise<Store> {
  return storeOf(await openStage(`${randomUUID()}.db`));
}
