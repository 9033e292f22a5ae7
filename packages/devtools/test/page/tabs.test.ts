import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchBrowser } from '../../../../test/support/browser.js';
import { build } from '../../../../test/support/user-project.js';
import { attach } from './visit.js';

beforeAll(build, 300_000);
const browser = await launchBrowser();
afterAll(() => browser.close());

test('a seventh tab loads and commits while six listen to events', async () => {
  const { tools, stored } = await attach();
  const context = await browser.newContext();
  const listeners = await Promise.all(
    Array.from({ length: 6 }, async () => {
      const tab = await context.newPage();
      await Promise.all([
        tab.waitForResponse(/_devtools\/events/),
        tab.goto(`${tools.url}/events`),
      ]);
      return tab;
    }),
  );
  const page = await context.newPage();
  await page.goto(`${tools.url}/data/Author?open=Author.bo`);
  await page.getByRole('textbox', { name: 'name', exact: true }).fill('Bob');
  await page.keyboard.press('Control+s');
  await page.getByText('Committed revision 2').waitFor();
  expect((await stored()).bo.name).toBe('Bob');
  for (const tab of listeners) await tab.locator('.events ins', { hasText: 'Bob' }).waitFor();
  await context.close();
});
