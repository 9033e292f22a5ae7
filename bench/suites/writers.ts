import assert from 'node:assert/strict';
import { expectStored } from '../lib/database.js';
import type { Row, Subject } from '../lib/row.js';
import { collect, sample, time } from '../lib/sampling.js';
import { idAt, scattered, startingStock, workload } from '../lib/workload.js';
import type * as Stagekit from '../subjects/stagekit.js';

type Measure = (
  library: typeof Stagekit,
  stage: Stagekit.ItemStage,
  size: number,
) => Promise<number>;

const FILE = 'items.db';
const PLAN = { warmUp: 300, samples: 501 };
const FORKS = 50;

/** One fork is too quick for the clock, so a sample is several. */
const fork: Measure = ({ itemOf }, stage, size) =>
  sample(PLAN, async (turn) => {
    const drafts: Stagekit.ItemStage[] = [];
    const ms = await time(() => {
      while (drafts.length < FORKS) drafts.push(stage.fork());
    });
    const index = scattered(turn, size);
    for (const draft of drafts) {
      assert.equal(itemOf(draft, idAt(index)).stock, index);
      await draft.close();
    }
    return ms / FORKS;
  });

const transaction: Measure = async ({ itemOf }, stage, size) => {
  let made = 0;
  const ms = await sample(PLAN, (turn) => {
    made++;
    const id = idAt(scattered(turn, size));
    return time(() =>
      stage.transaction(async (draft) => {
        itemOf(draft, id).stock++;
      }),
    );
  });
  expectStored(FILE, size, startingStock(size) + made);
  return ms;
};

const pull: Measure = async ({ itemOf, openStage }, stage, size) => {
  const writer = await openStage(FILE);
  collect();
  return sample(PLAN, async (turn) => {
    const id = idAt(scattered(turn, size));
    itemOf(writer, id).stock = -turn;
    await writer.commit();
    const ms = await time(() => stage.pull());
    assert.equal(itemOf(stage, id).stock, -turn);
    return ms;
  });
};

function at(size: number, measure: Measure): Subject {
  return async () => {
    const library = await import('../subjects/stagekit.js');
    const stage = await library.openStage(FILE);
    await library.saverOf(stage).create(workload(size));
    collect();
    return 1000 * (await measure(library, stage, size));
  };
}

function flat(name: string, work: string, measure: Measure): Row {
  return {
    name,
    title: `${work}, at 1,000,000 instances`,
    unit: 'µs',
    target: 1.5,
    floor: ['at 10,000', at(10_000, measure)],
    stagekit: at(1_000_000, measure),
  };
}

/** The cost of drafts and pulls follows the change, and not the size of the stage. */
export const rows: Row[] = [
  flat('fork', 'Fork', fork),
  flat('transaction', 'A one-field transaction', transaction),
  flat('pull', 'Pull 1 change', pull),
];
