import { MikroORM } from '@mikro-orm/postgresql';
import type { Saver } from '../lib/store.js';
import { Item, saverOf } from './mikro-orm-saver.js';

const created = new Set<string>();

/** MikroORM on PostgreSQL, in the schema that the URL names. */
export async function openSaver(clientUrl: string): Promise<Saver> {
  const orm = await MikroORM.init({ entities: [Item], clientUrl });
  if (!created.has(clientUrl)) await orm.schema.createSchema();
  created.add(clientUrl);
  return saverOf(orm);
}
