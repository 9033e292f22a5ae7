import { Stage } from 'stagekit';
import { postgres } from 'stagekit/postgres';
import type { Saver, Service } from '../lib/store.js';
import { Item, saverOf, serviceOf } from './stagekit.js';

/** Stagekit on PostgreSQL, with every option at its default. */
export async function openSaver(url: string): Promise<Saver> {
  return saverOf(await Stage.open({ Item }, { backRepo: postgres(url) }));
}

/** The same as a service. */
export async function openService(url: string): Promise<Service> {
  return serviceOf(await Stage.open({ Item }, { backRepo: postgres(url) }));
}
