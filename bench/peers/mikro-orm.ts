import { existsSync } from 'node:fs';
import { EntitySchema, MikroORM } from '@mikro-orm/better-sqlite';
import type { Saver } from '../lib/store.js';
import type { Values } from '../lib/workload.js';

const Item = new EntitySchema<Values>({
  name: 'Item',
  tableName: 'Item',
  properties: {
    id: { type: 'string', primary: true },
    name: { type: 'string' },
    email: { type: 'string' },
    stock: { type: 'integer' },
    price: { type: 'double' },
    active: { type: 'boolean' },
  },
});

/** MikroORM with one unit of work that holds every entity, as a stage does. */
export async function openSaver(file: string): Promise<Saver> {
  const isNew = !existsSync(file);
  const orm = await MikroORM.init({ entities: [Item], dbName: file });
  const em = orm.em.fork();
  await em.execute('pragma journal_mode = WAL');
  await em.execute('pragma synchronous = FULL');
  if (isNew) await orm.schema.createSchema();
  return {
    create(values) {
      for (const item of values) em.create(Item, item);
      return em.flush();
    },
    update(edits) {
      for (const [id, stock] of edits) em.getReference(Item, id).stock = stock;
      return em.flush();
    },
    all: () => em.findAll(Item),
    close: () => orm.close(),
  };
}
