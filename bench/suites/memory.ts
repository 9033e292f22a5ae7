import assert from 'node:assert/strict';
import type { Row } from '../lib/row.js';
import { collect, sample, time } from '../lib/sampling.js';
import { type Library, type Store, withLibrary } from '../lib/store.js';
import { SIZE, startingStock, type Values, workload } from '../lib/workload.js';

const PASSES = { warmUp: 5, samples: 21 };
const NANOSECONDS_EACH = 1e6 / SIZE;

function fill(store: Store, input: readonly Values[]): void {
  for (const values of input) store.add(values);
}

function readAll(store: Store, ids: readonly string[]): number {
  let sum = 0;
  for (const id of ids) sum += store.read(id);
  return sum;
}

function writeAll(store: Store, ids: readonly string[], first: number): void {
  let stock = first;
  for (const id of ids) store.write(id, stock++);
}

async function filled({ openStore }: Library): Promise<{ store: Store; ids: string[] }> {
  const input = workload();
  const store = await openStore();
  fill(store, input);
  await store.commit?.();
  return { store, ids: input.map(({ id }) => id) };
}

/** A clean instance has no uncommitted change, so a write to it also starts to track one. */
async function write(library: Library, to: 'dirty' | 'clean'): Promise<number> {
  const { store, ids } = await filled(library);
  const heard = { calls: 0, last: 0 };
  store.listen((stock) => {
    heard.calls++;
    heard.last = stock;
  });
  collect();
  return sample(PASSES, async (turn) => {
    if (to === 'clean') await store.commit?.();
    const ms = await time(() => writeAll(store, ids, turn));
    assert.deepEqual(heard, { calls: turn * SIZE, last: turn + SIZE - 1 });
    assert.equal(readAll(store, ids), startingStock() + turn * SIZE);
    return ms * NANOSECONDS_EACH;
  });
}

async function read(library: Library): Promise<number> {
  const { store, ids } = await filled(library);
  collect();
  return sample(PASSES, async () => {
    const ms = await time(() => assert.equal(readAll(store, ids), startingStock()));
    return ms * NANOSECONDS_EACH;
  });
}

function create({ openStore }: Library): Promise<number> {
  const input = workload();
  const ids = input.map(({ id }) => id);
  return sample(PASSES, async () => {
    const store = await openStore();
    collect();
    const ms = await time(() => fill(store, input));
    assert.equal(store.size(), SIZE);
    assert.equal(readAll(store, ids), startingStock());
    await store.close?.();
    return ms * NANOSECONDS_EACH;
  });
}

/** The input is made and dropped inside the measurement, so the strings count for everyone. */
async function heap({ openStore }: Library): Promise<number> {
  const store = await openStore();
  const before = collect();
  const load = async (): Promise<unknown> => {
    fill(store, workload());
    return store.commit?.();
  };
  await load();
  await new Promise(setImmediate);
  const bytes = collect() - before;
  assert.equal(store.size(), SIZE);
  return bytes / SIZE;
}

function subjects(
  measure: (library: Library) => Promise<number>,
): Pick<Row, 'floor' | 'stagekit' | 'peers'> {
  return {
    floor: ['plain', withLibrary('subjects/plain', measure)],
    stagekit: withLibrary('subjects/stagekit', measure),
    peers: {
      MobX: withLibrary('peers/mobx', measure),
      Valtio: withLibrary('peers/valtio', measure),
      TinyBase: withLibrary('peers/tinybase', measure),
    },
  };
}

/** Work in memory, per instance. Reads and writes find their instance by id in every subject. */
export const rows: Row[] = [
  {
    name: 'write',
    title: 'Write a field, one listener',
    unit: 'ns',
    target: 1.2,
    ...subjects((library) => write(library, 'dirty')),
  },
  {
    name: 'write-clean',
    title: 'Write a field, the first time since a commit',
    unit: 'ns',
    ...subjects((library) => write(library, 'clean')),
    peers: {},
  },
  { name: 'read', title: 'Read a field', unit: 'ns', target: 1.5, ...subjects(read) },
  { name: 'create', title: 'Create and stage', unit: 'ns', target: 2, ...subjects(create) },
  {
    name: 'heap',
    title: 'Heap per instance, committed',
    unit: 'bytes',
    target: 1.6,
    ...subjects(heap),
  },
];
