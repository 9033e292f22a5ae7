import assert from 'node:assert/strict';
import { collect, type Plan, sample, time } from './sampling.js';
import type { Library } from './store.js';
import { idAt, SIZE, scattered, startingStock, totalStock, workload } from './workload.js';

/** Takes one figure from a library. */
export type Measure = (library: Library) => Promise<number>;

/** Where subjects save. */
export interface Storage {
  /** What to give `openSaver` for a place of this name. */
  place(name: string): string | Promise<string>;
  /** Checks what a subject stored, through a connection of its own. */
  expectStored(place: string, size: number, stock: number): unknown;
}

/** The plan for timing a commit or load of everything. */
export const WHOLE = { warmUp: 2, samples: 7 };

/** The plan for timing one small commit. */
export const SINGLE = { warmUp: 300, samples: 501 };

/** The plan for timing a commit of 1,000 changes. */
export const THOUSAND = { warmUp: 10, samples: 31 };

/** Times creating and committing the whole workload. */
export function commitAll(storage: Storage, size = SIZE): Measure {
  return ({ openSaver }) => {
    const input = workload(size);
    return sample(WHOLE, async (turn) => {
      const place = await storage.place(`items_${turn}`);
      const saver = await openSaver(place);
      collect();
      const ms = await time(() => saver.create(input));
      await storage.expectStored(place, size, startingStock(size));
      await saver.close();
      return ms;
    });
  };
}

/** Times making `changes` edits and committing them. Each edit adds one to a `stock`. */
export function commitSome(storage: Storage, changes: number, plan: Plan, size = SIZE): Measure {
  return async ({ openSaver }) => {
    const place = await storage.place('items');
    const saver = await openSaver(place);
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
    await storage.expectStored(place, size, startingStock(size) + made);
    return ms;
  };
}

/** Times opening and loading the whole workload. */
export function load(storage: Storage, size = SIZE): Measure {
  return async ({ openSaver }) => {
    const place = await storage.place('items');
    const writer = await openSaver(place);
    await writer.create(workload(size));
    await writer.close();
    return sample(WHOLE, async () => {
      collect();
      const start = performance.now();
      const saver = await openSaver(place);
      const items = await saver.all();
      const ms = performance.now() - start;
      assert.deepEqual([items.length, totalStock(items)], [size, startingStock(size)]);
      await saver.close();
      return ms;
    });
  };
}
