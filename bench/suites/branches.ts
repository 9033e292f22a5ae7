import assert from 'node:assert/strict';
import { branches } from 'stagekit';
import type { Row, Subject } from '../lib/row.js';
import { collect, sample, time } from '../lib/sampling.js';
import { idAt, scattered, workload } from '../lib/workload.js';
import { type ItemStage, itemOf, openStage, saverOf } from '../subjects/stagekit.js';

type Measure = (stage: ItemStage, size: number) => Promise<number>;

const PLAN = { warmUp: 100, samples: 201 };
const CHANGES = 10;

/** Commits changes to a branch, and gives the ids of their instances. */
async function propose(
  stage: ItemStage,
  name: string,
  turn: number,
  size: number,
): Promise<string[]> {
  const branch = await branches(stage).open(name);
  const ids = Array.from({ length: CHANGES }, (_, at) =>
    idAt(scattered(turn * CHANGES + at, size)),
  );
  for (const id of ids) itemOf(branch, id).stock = -turn;
  await branch.commit();
  await branch.close();
  return ids;
}

const make: Measure = (stage) =>
  sample(PLAN, async () => {
    const all = branches(stage);
    const ms = await time(async () => (await all.open('new')).close());
    await all.delete('new');
    return ms;
  });

const open: Measure = async (stage, size) => {
  const [id = ''] = await propose(stage, 'plan', 1, size);
  return sample(PLAN, () =>
    time(async () => {
      const branch = await branches(stage).open('plan');
      assert.equal(itemOf(branch, id).stock, -1);
      await branch.close();
    }),
  );
};

const merge: Measure = (stage, size) =>
  sample(PLAN, async (turn) => {
    const ids = await propose(stage, 'plan', turn, size);
    const ms = await time(() => branches(stage).merge('plan'));
    for (const id of ids) assert.equal(itemOf(stage, id).stock, -turn);
    return ms;
  });

function commitBeside(count: number): Measure {
  return async (stage, size) => {
    for (let at = 1; at <= count; at++) await propose(stage, `plan ${at}`, at, size);
    assert.equal((await branches(stage).list()).length, count);
    return sample({ warmUp: 1000, samples: 2001 }, (turn) => {
      itemOf(stage, idAt(scattered(turn, size))).stock = -turn;
      return time(() => stage.commit());
    });
  };
}

function at(size: number, measure: Measure): Subject {
  return async () => {
    const stage = await openStage('items.db');
    await saverOf(stage).create(workload(size));
    collect();
    return measure(stage, size);
  };
}

function flat(name: string, work: string, measure: Measure): Row {
  return {
    name,
    title: `${work}, at 1,000,000 instances`,
    unit: 'ms',
    target: 1.5,
    floor: ['at 10,000', at(10_000, measure)],
    stagekit: at(1_000_000, measure),
  };
}

/** On SQLite, a branch costs what it changes, and costs the main line nothing. */
export const rows: Row[] = [
  flat('branch-make', 'Make a branch', make),
  flat('branch-open', `Open a branch of ${CHANGES} changes from an open stage`, open),
  flat('branch-merge', `Merge a branch of ${CHANGES} changes`, merge),
  {
    name: 'branch-commit',
    title: 'Commit 1 change to the main line, beside 100 branches',
    unit: 'ms',
    target: 1.1,
    floor: ['with none', at(10_000, commitBeside(0))],
    stagekit: at(10_000, commitBeside(100)),
  },
];
