import { existsSync } from 'node:fs';
import { MikroORM } from '@mikro-orm/better-sqlite';
import type { Saver } from '../lib/store.js';
import { Item, saverOf } from './mikro-orm-saver.js';

/** MikroORM on a SQLite file. */
export async function openSaver(file: string): Promise<Saver> {
  const isNew = !existsSync(file);
  const orm = await MikroORM.init({ entities: [Item], dbName: file });
  await orm.em.execute('pragma journal_mode = WAL');
  await orm.em.execute('pragma synchronous = FULL');
  if (isNew) await orm.schema.createSchema();
  return saverOf(orm);
}
