import { EntitySchema, type LockMode, type MikroORM } from '@mikro-orm/core';
import type { Saver, Service } from '../lib/store.js';
import { idAt, type Values } from '../lib/workload.js';

/** The workload's entity. */
export const Item = new EntitySchema<Values>({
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
export function saverOf(orm: MikroORM): Saver {
  const em = orm.em.fork();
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

/** MikroORM with a unit of work for each request, as its guide asks. */
export function serviceOf(orm: MikroORM, lockMode?: LockMode): Service {
  return {
    increment: (index) =>
      orm.em.fork().transactional(async (em) => {
        (await em.findOneOrFail(Item, idAt(index), { lockMode })).stock++;
      }),
  };
}
