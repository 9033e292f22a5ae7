import pg from 'pg';
import type { Rows, Saver, Service } from '../lib/store.js';
import { idAt } from '../lib/workload.js';

/** How many connections the floor and the peers have. */
export const POOL_SIZE = 8;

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

/** A pool on the schema that the URL names. */
export function openPool(connectionString: string): pg.Pool {
  const options = `-c search_path=${new URL(connectionString).searchParams.get('schema')}`;
  return new pg.Pool({ connectionString, options, max: POOL_SIZE });
}

/** The floor for a service: a transaction for each call, which locks its row only if it must. */
export function openService(url: string, rows: Rows): Service {
  const pool = openPool(url);
  const text = `select stock from "Item" where id = $1 ${rows === 'hot' ? 'for update' : ''}`;
  return {
    async increment(index) {
      const id = idAt(index);
      const client = await pool.connect();
      await client.query('begin');
      const [{ stock }] = (await client.query({ name: 'select', text, values: [id] })).rows;
      await client.query({ name: 'update', text: UPDATE, values: [stock + 1, id] });
      await client.query('commit');
      client.release();
    },
  };
}
