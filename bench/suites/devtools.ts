import assert from 'node:assert/strict';
import type { Page } from 'playwright-core';
import { launchBrowser } from '../../test/support/browser.js';
import type { Row } from '../lib/row.js';
import { collect, sample } from '../lib/sampling.js';
import { SIZE, workload } from '../lib/workload.js';
import { openSaver, openStage } from '../subjects/stagekit.js';

const FILE = 'items.db';
const PLAN = { warmUp: 1, samples: 7 };
const VIEWPORT = { width: 1280, height: 800 };
const MOST_ROWS_IN_DOM = 40;

// The scripts for the page are text, since the compiler would put its own functions into closures.
const NOTE_FIRST_ROWS = `window.firstRows = new Promise((resolve) => {
  new MutationObserver((_, observer) => {
    if (!document.querySelector('tbody tr')) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
  }).observe(document, { childList: true, subtree: true });
})`;

/** Scrolls by a step in each of 300 frames, from the middle, and gives the length of each. */
const scrollBy = (pixels: number): string => `(async () => {
  const grid = document.querySelector('.grid');
  const frame = () => new Promise(requestAnimationFrame);
  grid.scrollTop = grid.scrollHeight / 2;
  for (let settling = 0; settling < 10; settling++) await frame();
  const lengths = [];
  for (let last = await frame(); lengths.length < 300; ) {
    grid.scrollTop += ${pixels};
    const now = await frame();
    lengths.push(now - last);
    last = now;
  }
  return lengths;
})()`;

async function fill(size: number): Promise<void> {
  const saver = await openSaver(FILE);
  await saver.create(workload(size));
  await saver.close();
}

/** Measures visits to the table. Each is by a page with nothing cached. */
async function visiting(size: number, measure: (page: Page) => Promise<number>): Promise<number> {
  await fill(size);
  const { devtools } = await import('stagekit/devtools');
  const stage = await openStage(FILE);
  const tools = await devtools(stage, { port: 0 });
  const browser = await launchBrowser();
  try {
    return await sample(PLAN, async () => {
      const page = await browser.newPage({ viewport: VIEWPORT });
      await page.addInitScript(NOTE_FIRST_ROWS);
      // This also drops the server's encoding of the state, which it holds weakly.
      collect();
      await page.goto(`${tools.url}/data/Item`, { waitUntil: 'commit' });
      await page.evaluate('window.firstRows');
      const figure = await measure(page);
      const shown = await page.locator('tbody tr').allTextContents();
      assert(
        shown.length > 0 && shown.length <= MOST_ROWS_IN_DOM,
        `${shown.length} rows in the DOM`,
      );
      for (const text of shown) assert.match(text, /^item-(\d+)Item number \1supplier/);
      await page.close();
      return figure;
    });
  } finally {
    await browser.close();
    await tools.close();
    await stage.close();
  }
}

function slowFrame(pixels: number): Promise<number> {
  return visiting(SIZE, async (page) => {
    const lengths = await page.evaluate<number[]>(scrollBy(pixels));
    return lengths.sort((a, b) => a - b)[Math.floor(lengths.length * 0.95)] as number;
  });
}

function firstRows(size: number): Promise<number> {
  return visiting(size, (page) => page.evaluate<number>('window.firstRows'));
}

export const rows: Row[] = [
  {
    name: 'first-rows',
    title: 'From asking for the devtools to the first rows on screen, at 1,000,000 instances',
    unit: 'ms',
    target: 1.5,
    floor: ['at 10,000', () => firstRows(10_000)],
    stagekit: () => firstRows(1_000_000),
  },
  {
    name: 'scroll',
    title: 'A frame while the table scrolls by 100 px in each, 95th percentile',
    unit: 'ms',
    target: 2,
    floor: ['at rest', () => slowFrame(0)],
    stagekit: () => slowFrame(100),
  },
];
