import { LockMode, MikroORM } from '@mikro-orm/postgresql';
import type { Rows, Saver, Service } from '../lib/store.js';
import { POOL_SIZE } from '../subjects/raw-postgres.js';
import { Item, saverOf, serviceOf } from './mikro-orm-saver.js';

const created = new Set<string>();

/** MikroORM on PostgreSQL, in the schema that the URL names. */
export async function openSaver(clientUrl: string): Promise<Saver> {
  const orm = await MikroORM.init({ entities: [Item], clientUrl });
  if (!created.has(clientUrl)) await orm.schema.createSchema();
  created.add(clientUrl);
  return saverOf(orm);
}

/** The same as a service, on a pool as large as the floor's. */
export async function openService(clientUrl: string, rows: Rows): Promise<Service> {
  const pool = { min: POOL_SIZE, max: POOL_SIZE };
  const orm = await MikroORM.init({ entities: [Item], clientUrl, pool });
  return serviceOf(orm, rows === 'hot' ? LockMode.PESSIMISTIC_WRITE : undefined);
}
