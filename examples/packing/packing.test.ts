import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Stage } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { root } from '../../scripts/lib/workspace.js';
import { launchBrowser, openPage } from '../../test/support/browser.js';
import { scratchFolder } from '../../test/support/scratch-folder.js';
import * as models from './models.js';

const browser = await launchBrowser();
afterAll(() => browser.close());

async function startServer(DATABASE: string, PORT = '0') {
  const child = spawn(process.execPath, ['--import', 'tsx', 'examples/packing/server.ts'], {
    cwd: root,
    env: { ...process.env, DATABASE, PORT },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const kill = () => {
    child.kill('SIGKILL');
    return exited;
  };
  onTestFinished(async () => void (await kill()));
  const [output] = await Promise.race([once(child.stdout, 'data'), exited]);
  return { url: new URL(/http:\S+/.exec(String(output))[0]), kill };
}

async function visit(url: URL) {
  const { page, errors } = await openPage(browser, url.href);
  onTestFinished(() => page.close());
  const button = (name) => page.getByRole('button', { name, exact: true });
  const form = page.getByRole('form', { name: 'New item' });
  const add = async (name) => {
    await form.getByLabel('Name').fill(name);
    await button('Add').click();
  };
  const sees = (text) => page.getByText(text, { exact: true }).waitFor();
  return { page, errors, button, form, add, sees };
}

test('an edit in one page shows in the other, and so does its undo', async () => {
  const { url } = await startServer(scratchFolder()('packing.db'));
  const [left, right] = [await visit(url), await visit(url)];

  await left.add('Stove');
  await left.sees('name: is already taken');
  await left.form.getByLabel('Carrier').selectOption({ label: 'Guide' });
  await left.add('Rope');
  await right.page.locator('li', { hasText: 'Rope' }).getByText('Guide').waitFor();

  await right.page.getByRole('checkbox', { name: 'Rope' }).check();
  await left.sees('3 of 6 packed');

  await left.button('Edit Tents').click();
  await left.page.getByRole('form', { name: 'Edit item' }).getByLabel('Quantity').fill('7');
  await left.button('Save').click();
  await right.sees('× 7');
  await left.button('Undo').click();
  await right.sees('× 2');

  await right.button('Remove Mugs').click();
  await left.sees('3 of 5 packed');
  expect([...left.errors, ...right.errors]).toEqual([]);
});

test('edits made while the server is restarted arrive once', async () => {
  const database = scratchFolder()('packing.db');
  const { url, kill } = await startServer(database);
  const pages = [await visit(url), await visit(url)];
  const [left, right] = pages;
  for (const { sees } of pages) await sees('Saved');

  await kill();
  await left.add('Rope');
  await left.page.getByRole('checkbox', { name: 'Tents' }).check();
  await right.add('Lamp');
  await left.sees('Offline, with unsaved changes');
  await startServer(database, url.port);

  for (const { sees } of pages) await sees('3 of 7 packed');
  for (const { sees } of pages) await sees('Saved');
  const [names, others] = await Promise.all(
    pages.map(({ page }) => page.locator('li span').allTextContents()),
  );
  expect(others).toEqual(names);
  expect(names.slice(5).sort()).toEqual(['Lamp', 'Rope']);

  const stored = await Stage.open(models, { backRepo: sqlite(database) });
  onTestFinished(() => stored.close());
  expect(stored.query(models.Item).pluck('name')).toEqual(names);
  const commits = (await stored.log()).filter(({ revision }) => revision > 1);
  const total = (kind) => commits.reduce((sum, { counts }) => sum + counts[kind], 0);
  expect([total('added'), total('updated')]).toEqual([2, 1]);
  // The browser itself logs each request that finds no server.
  expect(pages.flatMap(({ errors }) => errors).filter((e) => !e.includes('net::'))).toEqual([]);
});
