import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, expect, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { startSite } from './site.js';

const STEPS = 48;
const SEED = Number(process.env.SEED ?? 1);

const browser = await launchBrowser();
afterAll(() => browser.close());

const soon = (read) => expect.poll(read, { timeout: 30_000 });

/** Whole numbers below a bound, the same for each seed. */
function randomFrom(seed: number) {
  let state = seed;
  return (bound: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** Resolves when the server has answered a commit, whose reply then never arrives. */
const replyHeld = (site) =>
  new Promise<void>((resolve) => {
    site.onReply = () => {
      site.onReply = undefined;
      resolve();
      return true;
    };
  });

async function settled(tabs) {
  const states = async () => {
    await Promise.all(tabs.map((tab) => tab.flush()));
    return Promise.all(tabs.map(async (tab) => (await tab.view()).state));
  };
  await soon(states).toEqual(tabs.map(() => 'saved'));
}

test.each(['whole', 'readable', 'partial'] as const)(
  'three %s tabs store each operation once and in order, or keep it as refused',
  async (kind) => {
    const random = randomFrom(SEED * 7919 + kind.length);
    const site = await startSite(browser, kind);
    const tabs = [await site.open(), await site.open(), await site.open()];
    const [allowed, banned] = [[], []];
    let isDown = false;
    const setDown = (value) => {
      isDown = value;
      site.setDown(value);
    };
    const enter = async (tab, id) => {
      const isBanned = random(8) === 0;
      (isBanned ? banned : allowed).push(id);
      await tab.enter(id, { isBanned });
    };
    // The first opening of a build needs the network.
    const replace = async (at, needsNetwork) => {
      await tabs[at].close();
      if (needsNetwork) setDown(false);
      tabs[at] = await site.open();
    };

    for (let step = 0; step < STEPS; step++) {
      const at = random(3);
      const fault = random(12);
      await enter(tabs[at], `step ${step}`);
      if (step === STEPS / 2) {
        setDown(true);
        await enter(tabs[at], 'before the deploy');
        await site.upgrade();
        await replace(at, true);
      } else if (fault < 2) setDown(!isDown);
      else if (fault < 4) {
        let losses = 1 + random(4);
        site.onReply = (response) => losses-- > 0 && Boolean(response.destroy());
      } else if (fault === 4) {
        setDown(false);
        const held = replyHeld(site);
        await enter(tabs[at], `held ${step}`);
        void tabs[at].flush().catch(() => {});
        await Promise.race([held, sleep(500)]);
        await replace(at, true);
        // Another tab may have been the one that was sending.
        site.onReply = undefined;
        setDown(true);
        setDown(false);
      } else if (fault === 5) await replace(at, step > STEPS / 2);
      else await sleep(random(30));
    }
    site.onReply = undefined;
    setDown(false);
    await settled(tabs);

    const expected = { ids: allowed, count: allowed.length };
    expect(site.stored()).toMatchObject(expected);
    const refused = banned.map((id) => ({ ids: [id], places: [{ model: 'Entry', id, path: '' }] }));
    for (const tab of tabs) await soon(tab.view).toMatchObject({ ...expected, refused });
  },
);

test('another tab takes over from one that is closed in mid-request', async () => {
  const site = await startSite(browser, 'whole');
  const first = await site.open();
  const held = replyHeld(site);
  await first.enter('a');
  await held;
  const second = await site.open();
  await second.enter('b');
  await first.close();
  await soon(second.view).toMatchObject({ state: 'saved', count: 2, refused: [] });
  expect(site.stored()).toMatchObject({ ids: ['a', 'b'], count: 2 });
});

test('edits of one field in two offline tabs land in the order in which they were made', async () => {
  const site = await startSite(browser, 'whole');
  const tabs = [await site.open(), await site.open()];
  site.setDown(true);
  for (const [at, text] of ['one', 'two', 'three', 'four'].entries())
    await tabs[at % 2].label(text);
  site.setDown(false);
  await settled(tabs);
  expect(site.stored().label).toBe('four');
  for (const tab of tabs) await soon(tab.view).toMatchObject({ label: 'four', refused: [] });
});

test('unsent edits are neither shown to nor sent as the next user', async () => {
  const site = await startSite(browser, 'whole');
  const ann = await site.open();
  site.setDown(true);
  await ann.label('by ann');
  await site.signIn('bob');
  site.setDown(false);
  const bob = await site.open();
  await bob.enter('of bob', { owner: 'bob' });
  await settled([bob]);
  await ann.flush();
  expect(await ann.view()).toMatchObject({ state: 'waiting', refused: [] });
  expect([(await bob.view()).label, site.stored().label]).toEqual(['', '']);

  await site.signIn('ann');
  await settled([ann]);
  expect(site.stored()).toEqual({ ids: ['of bob'], count: 1, label: 'by ann' });
});

test('a new build sends the edits that the old one left', async () => {
  const site = await startSite(browser, 'whole');
  const old = await site.open();
  site.setDown(true);
  await old.enter('a');
  await old.close();
  await site.upgrade();
  site.setDown(false);
  await settled([await site.open()]);
  expect(site.stored()).toMatchObject({ ids: ['a'], count: 1 });
});

test.each(['full', 'cleared'])('with storage %s, the stage says so and goes on', async (fault) => {
  const site = await startSite(browser, 'whole');
  const tab = await site.open();
  await tab.enter('a');
  await settled([tab]);
  const session = await site.context.newCDPSession(tab.page);
  const { origin } = new URL(tab.page.url());
  if (fault === 'cleared')
    await session.send('Storage.clearDataForOrigin', { origin, storageTypes: 'indexeddb' });
  else {
    // Chromium goes on for a while by the space that it last measured, whatever its quota is set to.
    await tab.page.evaluate(() => {
      IDBObjectStore.prototype.put = () => {
        throw new DOMException('The quota has been exceeded.', 'QuotaExceededError');
      };
    });
  }
  await expect(tab.enter('b')).rejects.toThrow();
  await soon(site.stored).toMatchObject({ ids: ['a', 'b'], count: 2 });
  expect((await tab.view()).errors[0]).toMatch(/^BackRepoError/);
});
