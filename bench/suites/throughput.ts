import assert from 'node:assert/strict';
import { type Callers, callersApart, callersHere, ROWS } from '../lib/callers.js';
import { files } from '../lib/database.js';
import { droppingSchemas, schemas } from '../lib/postgres.js';
import type { Row, Subject } from '../lib/row.js';
import { PHASE_MS, sample, time } from '../lib/sampling.js';
import type { Storage } from '../lib/saving.js';
import { libraryAt, type Rows } from '../lib/store.js';
import { idAt, scattered, startingStock, totalStock, workload } from '../lib/workload.js';

const AT_ONCE = 64;
/** One transaction in memory is too quick for the clock, so a sample is several. */
const DRAFTS = 50;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, number) => number);

/** Fills a table through the library at `path`. Every transaction that ended has to be in it after. */
function rate(
  storage: Storage,
  path: string,
  open: (place: string) => Promise<Callers>[],
): Subject {
  return droppingSchemas(async () => {
    const place = await storage.place('items');
    const saver = await (await libraryAt(path)).openSaver(place);
    await saver.create(workload(ROWS));
    await saver.close();
    const groups = await Promise.all(open(place));
    const callAll = async (): Promise<number[]> =>
      (await Promise.all(groups.map((callers) => callers(PHASE_MS)))).flat();
    const warmUp = await callAll();
    const start = performance.now();
    const latencies = await callAll();
    const seconds = (performance.now() - start) / 1000;
    await storage.expectStored(place, ROWS, startingStock(ROWS) + warmUp.length + latencies.length);
    const slow = latencies.sort((a, b) => a - b)[Math.ceil(0.99 * latencies.length) - 1] ?? NaN;
    return { figure: latencies.length / seconds, beside: { 'ms at p99': slow } };
  });
}

function atOnce(storage: Storage, rows: Rows): Pick<Row, 'floor' | 'stagekit' | 'peers'> {
  const subject = (name: string): Subject => {
    const path = storage === schemas ? `${name}-postgres` : name;
    return rate(storage, path, (place) => [
      callersHere({ path, place, rows, numbers: upTo(AT_ONCE), total: AT_ONCE }),
    ]);
  };
  return {
    floor: ['raw', subject('subjects/raw')],
    stagekit: subject('subjects/stagekit'),
    peers: { Drizzle: subject('peers/drizzle'), MikroORM: subject('peers/mikro-orm') },
  };
}

function processes(path: string, total: number): Subject {
  return rate(schemas, path, (place) =>
    upTo(total).map((number) =>
      callersApart({ path, place, rows: 'own', numbers: [number], total }),
    ),
  );
}

/** The server is in the subject's process, and its clients share another. */
function served(filler: string, server: string, path: string, total: number): Subject {
  const open = async (file: string): Promise<Callers> => {
    const place = await (await libraryAt(server)).openServer(file);
    return callersApart({ path, place, rows: 'own', numbers: upTo(total), total, opensEach: true });
  };
  return rate(files, filler, (file) => [open(file)]);
}

const STAGEKIT = ['subjects/stagekit', 'subjects/stagekit-http'] as const;

/** A one-field transaction on the default back repo, where the draft is most of the cost. */
function draftAmong(models: number): Subject {
  return async () => {
    const { model, Stage, t } = await import('stagekit');
    const { Item, itemOf, saverOf } = await import('../subjects/stagekit.js');
    const others = upTo(models - 1).map((number) => model(`Other${number}`, { name: t.string() }));
    const stage = await Stage.open({
      ...Object.fromEntries(others.map((Other, number) => [`Other${number}`, Other])),
      Item,
    });
    for (const Other of others) stage.add(new Other({ name: 'One of its kind' }));
    await saverOf(stage).create(workload(ROWS));
    let made = 0;
    const transact = async (): Promise<void> => {
      for (let draft = 0; draft < DRAFTS; draft++) {
        const id = idAt(scattered(made++, ROWS));
        await stage.transaction((own) => void itemOf(own, id).stock++);
      }
    };
    const ms = await sample({ warmUp: 200, samples: 201 }, () => time(transact));
    assert.equal(totalStock(stage.all(Item)), startingStock(ROWS) + made);
    return (1000 * ms) / DRAFTS;
  };
}

const unit = 'a second';

/** Transactions that each read and change a row among 10,000, which is their own unless it is hot. */
export const rows: Row[] = [
  {
    name: 'tx-sqlite',
    title: 'Transactions on SQLite, 64 at once',
    unit,
    target: 1.5,
    ...atOnce(files, 'own'),
  },
  {
    name: 'tx-postgres',
    title: 'Transactions on PostgreSQL, 64 at once',
    unit,
    target: 1.5,
    ...atOnce(schemas, 'own'),
  },
  {
    name: 'tx-processes',
    title: 'Transactions on PostgreSQL from 8 processes, one at a time in each',
    unit,
    target: 1,
    floor: ['1 process', processes('subjects/stagekit-postgres', 1)],
    stagekit: processes('subjects/stagekit-postgres', 8),
    peers: {
      'raw, 1': processes('subjects/raw-postgres', 1),
      'raw, 8': processes('subjects/raw-postgres', 8),
    },
  },
  {
    name: 'tx-clients',
    title: 'Transactions from 16 live http clients, one at a time in each',
    unit,
    target: 1,
    floor: ['1 client', served(...STAGEKIT, 'subjects/stagekit-http', 1)],
    stagekit: served(...STAGEKIT, 'subjects/stagekit-http', 16),
  },
  {
    name: 'rest-writes',
    title: 'REST writes to SQLite, 64 at once',
    unit,
    floor: ['raw', served('subjects/raw', 'subjects/raw-http', 'subjects/rest-client', AT_ONCE)],
    stagekit: served(...STAGEKIT, 'subjects/rest-client', AT_ONCE),
  },
  {
    name: 'hot-sqlite',
    title: 'Transactions on one row of SQLite, 64 at once',
    unit,
    ...atOnce(files, 'hot'),
  },
  {
    name: 'hot-postgres',
    title: 'Transactions on one row of PostgreSQL, 64 at once',
    unit,
    ...atOnce(schemas, 'hot'),
  },
  {
    name: 'draft-models',
    title: 'A one-field transaction in memory, with 100 models',
    unit: 'µs',
    target: 1.2,
    floor: ['1 model', draftAmong(1)],
    stagekit: draftAmong(100),
  },
];
