import assert from 'node:assert/strict';
import { someOf, timeReads, timeWrites } from './held.js';
import { collect, keepWarm, sample, time } from './sampling.js';
import type { Measure } from './saving.js';
import type { Library, Store } from './store.js';
import { SIZE, startingStock, type Values, valuesAt, workload } from './workload.js';

/** The plan for timing a pass over every instance. */
export const PASSES = { warmUp: 5, samples: 21 };

function fill(store: Store, input: readonly Values[]): void {
  for (const values of input) store.add(values);
}

function make(store: Store, size: number): void {
  for (let index = 0; index < size; index++) store.add(valuesAt(index));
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

async function filled(
  { openStore }: Library,
  size: number,
): Promise<{ store: Store; ids: string[] }> {
  const input = workload(size);
  const store = await openStore();
  fill(store, input);
  await store.commit?.();
  return { store, ids: input.map(({ id }) => id) };
}

/** Times a write to an instance that the loop holds. */
export const writeHeld: Measure = async (library) => {
  const { store, ids } = await filled(library, SIZE);
  return timeWrites(store.hold(someOf(ids)), store.listen);
};

/** Times a read of an instance that the loop holds. */
export const readHeld: Measure = async (library) => {
  const { store, ids } = await filled(library, SIZE);
  const stocks = someOf([...ids.keys()]);
  const sum = stocks.reduce((total, stock) => total + stock);
  return timeReads(store.hold(someOf(ids)), sum);
};

/** Times finding an instance and writing a field. A write to a clean one starts to track a change. */
export function writeById(to: 'dirty' | 'clean', size = SIZE): Measure {
  return async (library) => {
    const { store, ids } = await filled(library, size);
    const heard = { calls: 0, last: 0 };
    store.listen((stock) => {
      heard.calls++;
      heard.last = stock;
    });
    collect();
    return sample(PASSES, async (turn) => {
      if (to === 'clean') await store.commit?.();
      const ms = await time(() => writeAll(store, ids, turn));
      assert.deepEqual(heard, { calls: turn * size, last: turn + size - 1 });
      assert.equal(readAll(store, ids), startingStock(size) + turn * size);
      return (1e6 * ms) / size;
    });
  };
}

/** Times finding an instance and reading a field. */
export function readById(size = SIZE): Measure {
  return async (library) => {
    const { store, ids } = await filled(library, size);
    collect();
    return sample(PASSES, async () => {
      const ms = await time(() => assert.equal(readAll(store, ids), startingStock(size)));
      return (1e6 * ms) / size;
    });
  };
}

/** Times making an instance and adding it to the store, from input that is ready or is made too. */
export function create(from: 'ready' | 'made', size = SIZE): Measure {
  return async ({ openStore }) => {
    const input = workload(size);
    const ids = input.map(({ id }) => id);
    const resident = await openStore();
    fill(resident, workload(100));
    keepWarm(resident);
    return sample(PASSES, async () => {
      const store = await openStore();
      collect();
      const ms = await time(() => (from === 'made' ? make(store, size) : fill(store, input)));
      assert.equal(store.size(), size);
      assert.equal(readAll(store, ids), startingStock(size));
      await store.close?.();
      return (1e6 * ms) / size;
    });
  };
}

/** Bytes per instance. The input is made and dropped inside, so the strings count for everyone. */
export function heap(size = SIZE): Measure {
  return async ({ openStore }) => {
    const store = await openStore();
    const before = collect();
    const load = async (): Promise<unknown> => {
      fill(store, workload(size));
      return store.commit?.();
    };
    await load();
    await new Promise(setImmediate);
    const bytes = collect() - before;
    assert.equal(store.size(), size);
    return bytes / size;
  };
}
