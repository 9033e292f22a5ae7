import assert from 'node:assert/strict';
import { type ChildProcess, fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import pg from 'pg';
import { type PostgresServer, startPostgres } from '../../test/support/postgres-server.js';
import type { Row, Subject } from '../lib/row.js';
import { collect, time } from '../lib/sampling.js';
import { commitAll, commitSome, load, type Measure, SINGLE, type Storage } from '../lib/saving.js';
import { withLibrary } from '../lib/store.js';
import { startingStock, workload } from '../lib/workload.js';

const RAW = 'subjects/raw-postgres';
const STAGEKIT = 'subjects/stagekit-postgres';
const MILLION = 1_000_000;
const WRITERS = { size: 1000, warmUpMs: 2000, ms: 4000 };

let server: PostgresServer | undefined;
const made: string[] = [];

async function query(url: string, text: (schema: string | null) => string): Promise<unknown[]> {
  const client = new pg.Client(url);
  await client.connect();
  const { rows } = await client.query(text(new URL(url).searchParams.get('schema')));
  await client.end();
  return rows;
}

const schemas: Storage = {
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
function subject(path: string, measure: Measure): Subject {
  return async () => {
    try {
      return await withLibrary(path, measure)();
    } finally {
      for (const url of made) await query(url, (schema) => `drop schema ${schema} cascade`);
    }
  };
}

const heap: Measure = async ({ openSaver }) => {
  const url = await schemas.place('items');
  const fill = async (): Promise<void> => {
    const writer = await (await import('../subjects/stagekit-postgres.js')).openSaver(url);
    await writer.create(workload(MILLION));
    await writer.close();
  };
  await fill();
  await new Promise(setImmediate);
  const before = collect();
  const saver = await openSaver(url);
  const items = await saver.all();
  const bytes = collect() - before;
  assert.equal(items.length, MILLION);
  await saver.close();
  return bytes / MILLION;
};

function answer(writer: ChildProcess): Promise<number> {
  return new Promise((resolve, reject) => {
    writer.once('message', resolve).once('exit', () => reject(new Error('A writer failed.')));
  });
}

/** Commits a second, in all, of processes that each change one field of their own in a loop. */
function writers(path: string, count: number): Subject {
  return subject(path, async ({ openSaver }) => {
    const url = await schemas.place('items');
    await (await openSaver(url)).create(workload(WRITERS.size));
    const program = new URL('../lib/postgres-writer.ts', import.meta.url);
    const all = Array.from({ length: count }, (_, n) => fork(program, [path, url, String(n)]));
    let total = 0;
    const runFor = async (ms: number): Promise<void> => {
      for (const writer of all) writer.send(ms);
      total = (await Promise.all(all.map(answer))).reduce((sum, commits) => sum + commits);
    };
    await Promise.all(all.map(answer));
    await runFor(WRITERS.warmUpMs);
    const before = total;
    const ms = await time(() => runFor(WRITERS.ms));
    for (const writer of all) writer.disconnect();
    await schemas.expectStored(url, WRITERS.size, startingStock(WRITERS.size) + total);
    return (1000 * (total - before)) / ms;
  });
}

function beside(name: string, work: string, target: number, measure: Measure): Row {
  return {
    name: `pg-${name}`,
    title: `${work}, on PostgreSQL`,
    unit: 'ms',
    target,
    floor: ['raw', subject(RAW, measure)],
    stagekit: subject(STAGEKIT, measure),
    peers: { MikroORM: subject('peers/mikro-orm-postgres', measure) },
  };
}

/** Work on a PostgreSQL server on this machine. The last four rows are those of docs/scaling.md. */
export const rows: Row[] = [
  beside('commit-all', 'Create and commit all', 2, commitAll(schemas)),
  beside('commit-1', 'Commit 1 change', 3, commitSome(schemas, 1, SINGLE)),
  beside('load', 'Open and load all', 2.5, load(schemas)),
  {
    name: 'pg-heap',
    title: 'Heap per instance, with 1,000,000 loaded from PostgreSQL',
    unit: 'bytes',
    floor: ['raw', subject(RAW, heap)],
    stagekit: subject(STAGEKIT, heap),
  },
  ...[1, 4, 8].map(
    (count): Row => ({
      name: `pg-writers-${count}`,
      title: `Commits of ${count} ${count === 1 ? 'writer' : 'writers'} on PostgreSQL (more is better)`,
      unit: 'a second',
      floor: ['raw', writers(RAW, count)],
      stagekit: writers(STAGEKIT, count),
    }),
  ),
];
