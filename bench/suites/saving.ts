import assert from 'node:assert/strict';
import { expectStored } from '../lib/database.js';
import type { Row } from '../lib/row.js';
import { collect, type Plan, sample, time } from '../lib/sampling.js';
import { type Library, withLibrary } from '../lib/store.js';
import { idAt, SIZE, scattered, startingStock, totalStock, workload } from '../lib/workload.js';

type Measure = (library: Library) => Promise<number>;

const FILE = 'items.db';
const WHOLE = { warmUp: 2, samples: 7 };
const SINGLE = { warmUp: 300, samples: 501 };

function commitAll({ openSaver }: Library): Promise<number> {
  const input = workload();
  return sample(WHOLE, async (turn) => {
    const file = `items-${turn}.db`;
    const saver = await openSaver(file);
    collect();
    const ms = await time(() => saver.create(input));
    expectStored(file, SIZE, startingStock());
    await saver.close();
    return ms;
  });
}

/** Times making `changes` edits and committing them. Each edit adds one to a `stock`. */
function commitSome(changes: number, plan: Plan, size = SIZE): Measure {
  return async ({ openSaver }) => {
    const saver = await openSaver(FILE);
    await saver.create(workload(size));
    const stocks = Int32Array.from({ length: size }, (_, index) => index);
    let made = 0;
    collect();
    const ms = await sample(plan, () => {
      const edits = Array.from({ length: changes }, () => {
        const index = scattered(made++, size);
        stocks[index] = (stocks[index] ?? 0) + 1;
        return [idAt(index), stocks[index]] as const;
      });
      return time(() => saver.update(edits));
    });
    expectStored(FILE, size, startingStock(size) + made);
    return ms;
  };
}

async function load({ openSaver }: Library): Promise<number> {
  const writer = await openSaver(FILE);
  await writer.create(workload());
  await writer.close();
  return sample(WHOLE, async () => {
    collect();
    const start = performance.now();
    const saver = await openSaver(FILE);
    const items = await saver.all();
    const ms = performance.now() - start;
    assert.deepEqual([items.length, totalStock(items)], [SIZE, startingStock()]);
    await saver.close();
    return ms;
  });
}

function subjects(measure: Measure): Pick<Row, 'floor' | 'stagekit' | 'peers'> {
  return {
    floor: ['raw', withLibrary('subjects/raw', measure)],
    stagekit: withLibrary('subjects/stagekit', measure),
    peers: { MikroORM: withLibrary('peers/mikro-orm', measure) },
  };
}

/** Work on a SQLite file. */
export const rows: Row[] = [
  {
    name: 'commit-all',
    title: 'Create and commit all',
    unit: 'ms',
    target: 1.5,
    ...subjects(commitAll),
  },
  {
    name: 'commit-1',
    title: 'Commit 1 change',
    unit: 'ms',
    target: 2.5,
    ...subjects(commitSome(1, SINGLE)),
  },
  {
    name: 'commit-1-flat',
    title: 'Commit 1 change, at 1,000,000 instances',
    unit: 'ms',
    target: 1.5,
    floor: ['at 10,000', withLibrary('subjects/stagekit', commitSome(1, SINGLE, 10_000))],
    stagekit: withLibrary('subjects/stagekit', commitSome(1, SINGLE, 1_000_000)),
  },
  {
    name: 'commit-1000',
    title: 'Commit 1,000 changes',
    unit: 'ms',
    target: 1.5,
    ...subjects(commitSome(1000, { warmUp: 10, samples: 31 })),
  },
  { name: 'load', title: 'Open and load all', unit: 'ms', target: 2.5, ...subjects(load) },
];
