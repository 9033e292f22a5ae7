import assert from 'node:assert/strict';
import { Stage } from 'stagekit';
import { droppingSchemas } from '../lib/postgres.js';
import type { Row, Subject } from '../lib/row.js';
import { collect, sample, time } from '../lib/sampling.js';
import {
  connect,
  type Engine,
  fillTracker,
  Issue,
  models,
  PAGE,
  type PageReader,
  TEAMS,
} from '../lib/tracker.js';

/** `STAGEKIT_BENCH_PARTIAL_SIZE` sets the larger size, from 10,000, for a trial run. */
const LARGE = Number(process.env.STAGEKIT_BENCH_PARTIAL_SIZE ?? 5_000_000);
const SMALL = Math.min(50_000, LARGE);
const LOADS = Math.min(100_000, LARGE);
const HEAP_MB = 128;
const OURS = 'subjects/stagekit-pages';

type Measure = (engine: Engine, place: string) => Promise<number>;

const count = (size: number): string => size.toLocaleString('en');

function at(engine: Engine, size: number, measure: Measure): Subject {
  return droppingSchemas(async () => measure(engine, await fillTracker(engine, size)));
}

async function readerOf(path: string, engine: Engine, place: string): Promise<PageReader> {
  return (await import(new URL(`../${path}.js`, import.meta.url).href)).openPages(engine, place);
}

async function readPage(reader: PageReader, turn: number): Promise<void> {
  const names = await reader.page(`t${turn % TEAMS}`);
  assert.equal(names.filter((name) => name.startsWith('User')).length, PAGE);
}

const open: Measure = (engine, place) =>
  sample({ warmUp: 20, samples: 100 }, async () => {
    const start = performance.now();
    const stage = await Stage.open(models, { backRepo: connect(engine, place), partial: true });
    const spent = performance.now() - start;
    await stage.close();
    return spent;
  });

function load(path: string): Measure {
  return async (engine, place) => {
    const reader = await readerOf(path, engine, place);
    const plan = { warmUp: 2000, samples: 2000 };
    const figure = await sample(plan, (turn) => time(() => readPage(reader, turn)));
    await reader.close();
    return figure;
  };
}

const commit: Measure = async (engine, place) => {
  const stage = await Stage.open(models, { backRepo: connect(engine, place), partial: true });
  const { rows } = await stage.load(Issue, { limit: PAGE });
  const figure = await sample({ warmUp: 200, samples: 1000 }, (turn) => {
    (rows[turn % PAGE] as Issue).votes++;
    return time(() => stage.commit());
  });
  assert.ok(stage.revision > 2);
  await stage.close();
  return figure;
};

function heapAfter(loads: number): Measure {
  return async (engine, place) => {
    const reader = await readerOf(OURS, engine, place);
    for (let turn = 0; turn < loads; turn++) await readPage(reader, turn);
    const bytes = collect();
    await reader.close();
    return bytes;
  };
}

function rowsOn(engine: Engine, database: string): Row[] {
  const named = (name: string, title: string): Pick<Row, 'name' | 'title' | 'heapMb'> => ({
    name: `partial-${engine}-${name}`,
    title: `${title}, on ${database}`,
    heapMb: HEAP_MB,
  });
  const flat = (name: string, work: string, measure: Measure): Row => ({
    ...named(`${name}-flat`, `${work} at ${count(LARGE)} rows`),
    unit: 'ms',
    target: 1.5,
    floor: [`at ${count(SMALL)}`, at(engine, SMALL, measure)],
    stagekit: at(engine, LARGE, measure),
  });
  return [
    flat('open', 'Open a partial stage', open),
    flat('load', `Load a page of ${PAGE} with two includes`, load(OURS)),
    flat('commit', 'Commit 1 change from a partial stage', commit),
    {
      ...named('load', `Load a page of ${PAGE} with two includes, at ${count(SMALL)} rows`),
      unit: 'ms',
      target: 2,
      beatsPeers: true,
      floor: ['raw', at(engine, SMALL, load('subjects/raw-pages'))],
      stagekit: at(engine, SMALL, load(OURS)),
      peers: { MikroORM: at(engine, SMALL, load('peers/mikro-orm-pages')) },
    },
    {
      ...named('heap', `Heap after ${count(LOADS)} loads and releases`),
      unit: 'bytes',
      target: 1.1,
      floor: ['after 1,000', at(engine, SMALL, heapAfter(1000))],
      stagekit: at(engine, SMALL, heapAfter(LOADS)),
    },
  ];
}

/** What a partial stage does costs the same however much is stored. */
export const rows: Row[] = [...rowsOn('sqlite', 'SQLite'), ...rowsOn('postgres', 'PostgreSQL')];
