import assert from 'node:assert/strict';
import { PASSES } from '../lib/in-memory.js';
import { company } from '../lib/joined.js';
import type { Row, Subject } from '../lib/row.js';
import { collect, sample, time } from '../lib/sampling.js';
import { withLibrary } from '../lib/store.js';
import { idAt, SIZE, scattered, workload } from '../lib/workload.js';

const PAGE = 50;

/** Writes to one instance that has a listener, while `others` have one each for the same field. */
function writeAmong(others: number): Subject {
  return async () => {
    const { observe } = await import('stagekit');
    const { Item, openStage, saverOf } = await import('../subjects/stagekit.js');
    const stage = await openStage('items.db');
    await saverOf(stage).create(workload(SIZE + 1));
    const [written, ...rest] = stage.all(Item);
    assert(written);
    const heard = { own: 0, others: 0 };
    observe(written).on('change', 'stock', () => heard.own++);
    for (const item of rest.slice(0, others))
      observe(item).on('change', 'stock', () => heard.others++);
    const writeMany = (): void => {
      for (let at = 0; at < SIZE; at++) written.stock++;
    };
    collect();
    const ms = await sample(PASSES, () => time(writeMany));
    for (const item of rest) item.stock++;
    assert.deepEqual(heard, { own: written.stock, others });
    return (1e6 * ms) / SIZE;
  };
}

/** Each edit takes a row from anywhere to the front, and is timed until the subscriber has seen that. */
function editSorted(path: string, limit?: number): Subject {
  return withLibrary(path, async ({ openSorted }) => {
    const input = workload();
    let first: string | undefined;
    const sorted = await openSorted(input, limit, (id) => {
      first = id;
    });
    collect();
    const ms = await sample({ warmUp: 200, samples: 501 }, async (turn) => {
      const index = scattered(turn);
      const id = idAt(index);
      const taken = await time(() => sorted.write(id, -turn));
      assert.equal(first, id);
      Object.assign(input[index] ?? {}, { stock: -turn });
      return taken;
    });
    const expected = input.toSorted((a, b) => a.stock - b.stock).slice(0, limit);
    assert.equal(sorted.ids().join(), expected.map(({ id }) => id).join());
    return 1000 * ms;
  });
}

function sortedRow(name: string, title: string, limit?: number): Row {
  return {
    name,
    title,
    unit: 'µs',
    beatsPeers: true,
    floor: ['plain', editSorted('subjects/plain', limit)],
    stagekit: editSorted('subjects/stagekit', limit),
    peers: {
      TinyBase: editSorted('peers/tinybase', limit),
      'TanStack DB': editSorted('peers/tanstack-db', limit),
      'TanStack, array': editSorted('peers/tanstack-db-array', limit),
    },
  };
}

/** Each edit moves a project with its ten tasks into the team of the query, or back out of it. */
function editJoined(path: string, tasks: number): Subject {
  return withLibrary(path, async ({ openJoined }) => {
    let count = 0;
    const move = await openJoined(company(tasks), (now) => {
      count = now;
    });
    collect();
    const ms = await sample({ warmUp: 2000, samples: 2001 }, async (turn) => {
      const project = 10 + (scattered(Math.floor(turn / 2)) % (tasks / 10 - 10));
      const isIn = turn % 2 === 0;
      const taken = await time(() =>
        move(`p${project}`, `t${isIn ? 0 : Math.floor(project / 10)}`),
      );
      assert.equal(count, isIn ? 110 : 100);
      return taken;
    });
    return 1000 * ms;
  });
}

/** What an edit costs while much is listening. */
export const rows: Row[] = [
  {
    name: 'listeners',
    title: 'Write a field, with 100,000 listeners on other instances',
    unit: 'ns',
    target: 1.5,
    floor: ['only one', writeAmong(0)],
    stagekit: writeAmong(SIZE),
  },
  sortedRow('sorted', 'One edit under a sorted live query of 100,000 rows'),
  sortedRow('sorted-page', `One edit under the first ${PAGE} of 100,000 sorted rows`, PAGE),
  {
    name: 'joined',
    title: 'One edit under a live query through two refs, at 1,000,000',
    unit: 'µs',
    target: 1.5,
    beatsPeers: true,
    floor: ['at 10,000', editJoined('subjects/stagekit-joined', 10_000)],
    stagekit: editJoined('subjects/stagekit-joined', 1_000_000),
    peers: { 'TanStack DB at 10,000': editJoined('peers/tanstack-db-joined', 10_000) },
  },
];
