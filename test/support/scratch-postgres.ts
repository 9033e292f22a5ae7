import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { postgres } from 'stagekit/postgres';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { type PostgresServer, startPostgres } from './postgres-server.js';

/** Whether tests have a server to themselves, which they may restart and add roles to. */
export const ownsServer = !process.env.STAGEKIT_POSTGRES_URL;

/** Has a server for the tests of a file. It gives a function that makes a place for one stage. */
export function scratchPostgres(settings = []) {
  let server: PostgresServer;
  beforeAll(async () => {
    server = await startPostgres(settings);
  });
  afterAll(() => server?.stop());

  return (prefix = 'test') => {
    const schema = `${prefix}_${randomUUID().slice(0, 8)}`;
    const name = pg.escapeIdentifier(schema);
    /** Works in the schema as another program would, and gives the last statement's rows. */
    const sql = async (text) => {
      const client = new pg.Client(server.url).on('error', () => {});
      await client.connect();
      try {
        const results = await client.query({
          text: `set search_path = ${name}; ${text}`,
          rowMode: 'array',
        });
        return results.at(-1).rows;
      } finally {
        await client.end();
      }
    };
    onTestFinished(() => sql(`drop schema if exists ${name} cascade`));
    const connect = (options, source = server.url) => postgres(source, { schema, ...options });
    return { server, url: server.url, schema, sql, connect };
  };
}
