import { existsSync } from 'node:fs';
import { EntitySchema, MikroORM } from '@mikro-orm/better-sqlite';
import type { Saver, Service } from '../lib/store.js';
import type { Holder, Schema, Table } from '../schemas/schema.js';
import { Item, saverOf, serviceOf } from './mikro-orm-saver.js';

const TYPES: Record<string, string> = { int: 'integer', number: 'double', boolean: 'boolean' };

async function open(file: string, entities: EntitySchema[]): Promise<MikroORM> {
  const isNew = !existsSync(file);
  const orm = await MikroORM.init({ entities, dbName: file });
  await orm.em.execute('pragma journal_mode = WAL');
  await orm.em.execute('pragma synchronous = FULL');
  if (isNew) await orm.schema.createSchema();
  return orm;
}

/** MikroORM on a SQLite file. */
export async function openSaver(file: string): Promise<Saver> {
  return saverOf(await open(file, [Item]));
}

/** The same as a service. Its one connection takes transactions in turn, so a row needs no lock. */
export async function openService(file: string): Promise<Service> {
  return serviceOf(await open(file, [Item]));
}

function entityOf({ name, fields }: Table): EntitySchema {
  const columns = fields.map(({ name, kind, optional }) => [
    name,
    { type: TYPES[kind] ?? 'string', nullable: optional },
  ]);
  const properties = { id: { type: 'string', primary: true }, ...Object.fromEntries(columns) };
  return new EntitySchema({ name, tableName: name, properties });
}

/** A saver for several models, which have no refs. */
export function holderOf({ tables }: Schema): Pick<Holder, 'openSaver'> {
  const entities = tables.map(entityOf);
  return {
    async openSaver(file) {
      const orm = await open(file, entities);
      const em = orm.em.fork();
      return {
        create(input) {
          for (const [at, rows] of input.entries()) {
            for (const row of rows) em.create(entities[at], row);
          }
          return em.flush();
        },
        update(edits) {
          for (const [at, id, value] of edits) {
            em.getReference(entities[at], id)[tables[at].counter] = value;
          }
          return em.flush();
        },
        async load() {
          let count = 0;
          for (const entity of entities) count += (await em.findAll(entity)).length;
          return count;
        },
        close: () => orm.close(),
      };
    },
  };
}
