import pg from 'pg';
import type { Saver } from '../lib/store.js';

const COLUMNS = ['id', 'name', 'email', 'stock', 'price', 'active'] as const;
const BATCH = 10_000;
const INSERT = `insert into "Item" select unnest($1::text[]), unnest($2::text[]), unnest($3::text[]),
  unnest($4::integer[]), unnest($5::float8[]), unnest($6::boolean[])`;
const UPDATE = 'update "Item" set stock = $1 where id = $2';

/** The floor on PostgreSQL: one connection, prepared statements, and inserts batched as arrays. */
export async function openSaver(url: string): Promise<Saver> {
  const schema = new URL(url).searchParams.get('schema');
  const client = new pg.Client(url);
  await client.connect();
  await client.query(`create schema if not exists ${schema}; set search_path = ${schema};
    create table if not exists "Item" (
      id text primary key, name text not null, email text not null,
      stock integer not null, price float8 not null, active boolean not null
    )`);
  return {
    async create(items) {
      await client.query('begin');
      for (let start = 0; start < items.length; start += BATCH) {
        const batch = items.slice(start, start + BATCH);
        const values = COLUMNS.map((column) => batch.map((item) => item[column]));
        await client.query({ name: 'insert', text: INSERT, values });
      }
      await client.query('commit');
    },
    async update(edits) {
      await client.query('begin');
      for (const [id, stock] of edits) {
        await client.query({ name: 'update', text: UPDATE, values: [stock, id] });
      }
      await client.query('commit');
    },
    all: async () => (await client.query('select * from "Item"')).rows,
    close: () => client.end(),
  };
}
