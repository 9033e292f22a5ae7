import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import type { Row, Subject } from '../lib/row.js';
import { collect, sample, time } from '../lib/sampling.js';
import { SIZE, startingStock, totalStock, workload } from '../lib/workload.js';
import type { ItemStage } from '../subjects/stagekit.js';

/** One backup or restore, ready to run, and the check of its result. */
interface Trial {
  run(): unknown;
  check(): void;
}

type Work = (size: number) => Promise<() => Promise<Trial>>;

const PATHS = { code: 'items.ts', json: 'items.json', xlsx: 'items.xlsx', csv: 'items' };
const PLAN = { warmUp: 2, samples: 7 };
const LARGE = 10 * SIZE;

async function library() {
  const [{ Stage }, { backup, restore }, { Item }] = await Promise.all([
    import('stagekit'),
    import('stagekit/backup'),
    import('../subjects/stagekit.js'),
  ]);
  const open = (): Promise<ItemStage> => Stage.open({ Item });
  const filled = async (size: number): Promise<ItemStage> => {
    const stage = await open();
    for (const values of workload(size)) stage.add(new Item(values));
    return stage;
  };
  const checker = (stage: ItemStage, size: number) => (): void =>
    assert.equal(totalStock(stage.all(Item)), startingStock(size));
  return { backup, restore, Item, open, filled, checker };
}

const backingUp =
  (path: string): Work =>
  async (size) => {
    const { backup, filled } = await library();
    const stage = await filled(size);
    const file = path === PATHS.csv ? `${path}/Item.csv` : path;
    const check = (): void => assert.ok(statSync(file).size > 10 * size);
    return async () => ({ run: () => backup(stage, path), check });
  };

const restoring =
  (path: string): Work =>
  async (size) => {
    const { backup, restore, open, filled, checker } = await library();
    await backup(await filled(size), path);
    return async () => {
      const stage = await open();
      return { run: () => restore(stage, path), check: checker(stage, size) };
    };
  };

const stringifying: Work = async (size) => {
  const values = workload(size);
  let text = '';
  const run = (): void => {
    text = JSON.stringify(values);
  };
  return async () => ({ run, check: () => assert.equal(JSON.parse(text).length, size) });
};

const parsing: Work = async (size) => {
  const { Item, open, checker } = await library();
  const text = JSON.stringify(workload(size));
  return async () => {
    const stage = await open();
    const run = (): void => {
      for (const values of JSON.parse(text)) stage.add(new Item(values));
    };
    return { run, check: checker(stage, size) };
  };
};

function timed(work: Work, size: number): Subject {
  return async () => {
    const prepare = await work(size);
    return sample(PLAN, async () => {
      const { run, check } = await prepare();
      collect();
      const ms = await time(run);
      check();
      return ms;
    });
  };
}

/** The most heap and buffers in use after any collection during the work, or at its end. */
function peak(work: Work, size: number): Subject {
  return async () => {
    const { run, check } = await (await work(size))();
    collect();
    const profiler = new GCProfiler();
    profiler.start();
    await run();
    const moments = profiler.stop().statistics.map(({ afterGC }) => afterGC.heapStatistics);
    const { used_heap_size, external_memory } = getHeapStatistics();
    check();
    return moments.reduce(
      (most, { usedHeapSize, externalMemory }) => Math.max(most, usedHeapSize + externalMemory),
      used_heap_size + external_memory,
    );
  };
}

function growth(name: string, title: string, work: Work): Row[] {
  return (['time', 'memory'] as const).map((figure) => {
    const measure = figure === 'time' ? timed : peak;
    return {
      name: `${name}-${figure}`,
      title: `${title}, ${figure} at 1,000,000 instances`,
      unit: figure === 'time' ? 'ms' : 'bytes',
      target: 12,
      floor: ['at 100,000', measure(work, SIZE)],
      stagekit: measure(work, LARGE),
    };
  });
}

function besideFloor(
  verb: string,
  work: Work,
  [label, floor]: [string, Work],
  target: number,
): Row {
  return {
    name: `${verb}-json`,
    title: `A JSON ${verb}, on disk`,
    unit: 'ms',
    target,
    floor: [label, timed(floor, SIZE)],
    stagekit: timed(work, SIZE),
  };
}

/** JSON beside its floors, and how each format grows with the stage. */
export const rows: Row[] = [
  besideFloor('backup', backingUp(PATHS.json), ['JSON.stringify', stringifying], 4),
  besideFloor('restore', restoring(PATHS.json), ['parse and stage', parsing], 3),
  ...Object.entries(PATHS).flatMap(([format, path]) => [
    ...growth(`backup-${format}`, `Back up to ${format}`, backingUp(path)),
    ...growth(`restore-${format}`, `Restore from ${format}`, restoring(path)),
  ]),
];
