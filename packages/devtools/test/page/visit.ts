import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Browser } from 'playwright-core';
import { Stage } from 'stagekit';
import { devtools } from 'stagekit/devtools';
import { sqlite } from 'stagekit/sqlite';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchBrowser, openPage } from '../../../../test/support/browser.js';
import { scratchFolder } from '../../../../test/support/scratch-folder.js';
import { build } from '../../../../test/support/user-project.js';
import * as library from './library.js';

const fromTests = createRequire(new URL('../../../../test/', import.meta.url));

/** Devtools on a stage in a SQLite file, for as long as the test lasts. */
export async function attach({ models = library, seed = library.seed, ...options } = {}) {
  const file = scratchFolder()('stage.db');
  const stage = await Stage.open(models, { backRepo: sqlite(file) });
  seed(stage);
  await stage.commit({ message: 'Start' });
  const tools = await devtools(stage, { port: 0, ...options });
  onTestFinished(async () => {
    await tools.close();
    await stage.close();
  });
  /** What the file holds, read afresh: each instance's values by its id. */
  const stored = async () => {
    const other = await Stage.open(models, { backRepo: sqlite(file) });
    const records = other.records();
    await other.close();
    return Object.fromEntries(records.map(({ id, values }) => [id, values]));
  };
  return { stage, tools, stored };
}

/** Gives a test file one browser, and the function that opens a page of new devtools in it. */
export function visitor() {
  let browser: Browser;
  beforeAll(async () => {
    build();
    browser = await launchBrowser();
  }, 300_000);
  afterAll(() => browser?.close());

  return async (path, { colorScheme = 'light', ...options } = {}) => {
    const attached = await attach(options);
    const { page, errors } = await openPage(browser, attached.tools.url + path, { colorScheme });
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    const role = (kind) => (name) => page.getByRole(kind, { name, exact: true });
    const [button, link, box, choice] = ['button', 'link', 'textbox', 'combobox'].map(role);
    const go = (name) =>
      page.locator('.sidebar a', { has: page.getByText(name, { exact: true }) }).click();
    const sees = (text) => page.getByText(text).first().waitFor();
    const commit = async (message) => {
      await go('Changes');
      if (message) await box('Commit message').fill(message);
      await button('Commit').click();
      await page.getByRole('heading', { name: 'Nothing to commit' }).waitFor();
    };
    const pick = async (name, text) => {
      await choice(name).fill(text);
      await page.keyboard.press('Enter');
    };
    return { ...attached, page, errors, button, link, box, choice, go, sees, commit, pick };
  };
}

export const eventually = (read) => expect.poll(read, { timeout: 30_000 });

/** The serious and critical faults that axe finds on the page as it is. */
export async function violations(page) {
  await page.evaluate(readFileSync(fromTests.resolve('axe-core/axe.min.js'), 'utf8'));
  const { violations: found } = await page.evaluate('axe.run()');
  return found
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.any[0]?.message}`));
}
