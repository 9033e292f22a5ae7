import assert from 'node:assert/strict';
import { droppingSchemas, schemas } from '../lib/postgres.js';
import type { Row, Subject } from '../lib/row.js';
import { collect } from '../lib/sampling.js';
import { commitAll, commitSome, load, type Measure, SINGLE } from '../lib/saving.js';
import { withLibrary } from '../lib/store.js';
import { workload } from '../lib/workload.js';

const RAW = 'subjects/raw-postgres';
const STAGEKIT = 'subjects/stagekit-postgres';
const MILLION = 1_000_000;

function subject(path: string, measure: Measure): Subject {
  return droppingSchemas(withLibrary(path, measure));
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

/** Work on a PostgreSQL server on this machine. */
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
];
