import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import pg from 'pg';
import { type PostgresServer, startPostgres } from '../../test/support/postgres-server.js';
import type { Subject } from './row.js';
import type { Storage } from './saving.js';

let server: PostgresServer | undefined;
const made: string[] = [];

async function query(url: string, text: (schema: string | null) => string): Promise<unknown[]> {
  const client = new pg.Client(url);
  await client.connect();
  const { rows } = await client.query(text(new URL(url).searchParams.get('schema')));
  await client.end();
  return rows;
}

/** Schemas on a PostgreSQL server, which is started on first use. */
export const schemas: Storage = {
  async place(name) {
    // Unlike /tmp this is never in memory, and unlike the subject's folder anyone may enter it.
    server ??= await startPostgres([], existsSync('/var/tmp') ? '/var/tmp' : undefined);
    const url = new URL(server.url);
    url.searchParams.set('schema', `${name}_${randomUUID().slice(0, 8)}`);
    made.push(url.href);
    return url.href;
  },
  async expectStored(url, size, stock) {
    const totals = 'count(*)::float8 as size, sum(stock)::float8 as stock';
    const stored = await query(url, (schema) => `select ${totals} from ${schema}."Item"`);
    assert.deepEqual(stored, [{ size, stock }]);
  },
};

/** Leaves nothing behind on a server that `STAGEKIT_POSTGRES_URL` names. */
export function droppingSchemas(subject: Subject): Subject {
  return async () => {
    try {
      return await subject();
    } finally {
      for (const url of made) await query(url, (schema) => `drop schema ${schema} cascade`);
    }
  };
}
