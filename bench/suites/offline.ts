import assert from 'node:assert/strict';
import type { Row, Subject } from '../lib/row.js';
import { sample } from '../lib/sampling.js';
import type { Tab } from '../lib/tab.js';
import { idAt, scattered, workload } from '../lib/workload.js';
import type { ItemStage } from '../subjects/stagekit.js';

const SIZE = 20_000;
const COMMITS = 10;
/** Room for the requests and ten changed values. The data is about a thousand times as large. */
const BUDGET = 2000;

type Measure = (tab: Tab) => Promise<number>;

/** Measures in a tab whose subject has stored the workload. */
async function filled(module: string, api: string | undefined, measure: Measure): Promise<number> {
  const { inTab } = await import('../lib/tab.js');
  return inTab(module, api, async (tab) => {
    await tab.page.evaluate((size) => subject.fill(size), SIZE);
    return measure(tab);
  });
}

function served(measure: (tab: Tab, stage: ItemStage) => Promise<number>): Subject {
  return async () => {
    const { serve } = await import('stagekit/server');
    const { openStage, saverOf } = await import('../subjects/stagekit.js');
    const stage = await openStage('items.db');
    await saverOf(stage).create(workload(SIZE));
    const server = await serve(stage, { port: 0 });
    try {
      return await filled('subjects/stagekit-local.ts', server.url, (tab) => measure(tab, stage));
    } finally {
      await server.close();
      await stage.close();
    }
  };
}

/** Opens in a page that has just loaded, as a user does, so no code is warm. */
async function reopen({ page }: Tab): Promise<number> {
  await page.reload();
  const { count, ms } = await page.evaluate(async () => {
    const start = performance.now();
    const count = await subject.open();
    return { count, ms: performance.now() - start };
  });
  assert.equal(count, SIZE);
  return ms;
}

/** Checks the value that a turn has set. */
async function expectEdit({ page }: Tab, turn: number): Promise<void> {
  assert.equal(await page.evaluate((id) => subject.read(id), idAt(scattered(turn, SIZE))), -turn);
}

const open: Measure = (tab) => sample({ warmUp: 3, samples: 15 }, () => reopen(tab));

const keep: Measure = async (tab) => {
  await reopen(tab);
  let last = 0;
  const figure = await sample({ warmUp: 50, samples: 200 }, (turn) => {
    last = turn;
    return tab.page.evaluate(
      async ({ id, stock }) => {
        const start = performance.now();
        await subject.keep(id, stock);
        return performance.now() - start;
      },
      { id: idAt(scattered(turn, SIZE)), stock: -turn },
    );
  });
  await reopen(tab);
  await expectEdit(tab, last);
  return figure;
};

async function comeBack(tab: Tab, stage: ItemStage): Promise<number> {
  const { itemOf } = await import('../subjects/stagekit.js');
  await tab.page.reload();
  for (let turn = 1; turn <= COMMITS; turn++) {
    itemOf(stage, idAt(scattered(turn, SIZE))).stock = -turn;
    await stage.commit();
  }
  tab.bytes = 0;
  await reopen(tab);
  await tab.page.evaluate(() => subject.pull().then(() => {}));
  for (let turn = 1; turn <= COMMITS; turn++) await expectEdit(tab, turn);
  return tab.bytes;
}

function timed(name: string, title: string, measure: Measure): Row {
  return {
    name,
    title: `${title}, in Chromium with ${SIZE.toLocaleString('en')} instances`,
    unit: 'ms',
    target: 1.5,
    beatsPeers: true,
    floor: ['raw', () => filled('subjects/raw-indexeddb.ts', undefined, measure)],
    stagekit: served(measure),
    peers: { TinyBase: () => filled('peers/tinybase-indexeddb.ts', undefined, measure) },
  };
}

/** A working copy in IndexedDB. */
export const rows: Row[] = [
  timed('local-open', 'Open from the working copy', open),
  timed('local-keep', 'Keep one edit', keep),
  {
    name: 'local-return',
    title: `What a page exchanges on coming back after ${COMMITS} commits by others, without headers`,
    unit: 'bytes',
    target: 1,
    floor: ['budget', async () => BUDGET],
    stagekit: served(comeBack),
  },
];
