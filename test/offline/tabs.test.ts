import { afterAll, expect, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { startSite } from './site.js';

const browser = await launchBrowser();
afterAll(() => browser.close());

const soon = (read) => expect.poll(read, { timeout: 30_000 });

async function expectAll(tabs, view) {
  for (const tab of tabs) await soon(tab.view).toMatchObject(view);
}

test.each([
  [20, 'with'],
  [8, 'without'],
])('%i tabs %s Web Locks are all live and can all commit over HTTP/1.1', async (count, locks) => {
  const site = await startSite(browser, 'whole');
  if (locks === 'without') await site.context.addInitScript('delete Navigator.prototype.locks');
  const tabs = [];
  while (tabs.length < count) tabs.push(await site.open({ local: false }));
  const ids = tabs.map((_, at) => `tab ${at}`);
  for (const [at, tab] of tabs.entries()) await tab.enter(ids[at]);
  await expectAll(tabs, { ids, count, connection: 'online', errors: [] });
  await soon(() => site.streams.size).toBe(1);

  for (const first of tabs.splice(0, count - 3)) await first.close();
  await tabs[2].enter('later');
  await expectAll(tabs, { count: count + 1, connection: 'online' });

  site.setDown(true);
  await expectAll(tabs, { connection: 'offline' });
  site.setDown(false);
  await expectAll(tabs, { connection: 'online' });
  await tabs[0].enter('back');
  await expectAll(tabs, { count: count + 2 });
  await soon(() => site.streams.size).toBe(1);
});

test('tabs of two users share nothing, and one whose cookie has changed follows it', async () => {
  const site = await startSite(browser, 'readable');
  const first = await site.open({ local: false });
  await first.enter('of ann');
  await soon(() => site.streams.size).toBe(1);
  await site.signIn('bob');
  const second = await site.open({ local: false });
  await soon(() => site.streams.size).toBe(2);
  await second.enter('of bob', { owner: 'bob' });
  await soon(first.view).toMatchObject({ ids: ['of ann'], count: 2 });
  expect((await second.view()).ids).toEqual(['of bob']);

  site.setDown(true);
  site.setDown(false);
  await expectAll([first, second], { ids: ['of bob'], connection: 'online' });
  await soon(() => site.streams.size).toBe(1);
});

test('a tab that cannot fetch the code for sharing has a stream of its own', async () => {
  const site = await startSite(browser, 'whole');
  site.missingFile = 'shared-stream';
  const tabs = [await site.open({ local: false }), await site.open({ local: false })];
  await tabs[0].enter('a');
  await expectAll(tabs, { ids: ['a'] });
  await soon(() => site.streams.size).toBe(2);
});
