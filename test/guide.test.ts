import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { codeBlocks } from '../scripts/lib/code-blocks.js';
import { writeFiles } from '../scripts/lib/consumer.js';
import { run } from '../scripts/lib/run.js';
import { root } from '../scripts/lib/workspace.js';
import { launchBrowser, openPage } from './support/browser.js';
import { runProgram, userProject } from './support/user-project.js';

const soon = (read) => expect.poll(read, { timeout: 30_000 });
const rowsOf = (page) => page.getByRole('listitem').allInnerTexts();
const stateOf = (page) => page.locator('output').innerText();

async function startServer(cwd, port) {
  const env = { ...process.env, PORT: port };
  const child = spawn(process.execPath, ['--import', 'tsx', 'server.ts'], {
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill());
  const [line] = await Promise.race([once(child.stdout, 'data'), once(child, 'close')]);
  const stop = () => child.kill() && once(child, 'close');
  return { port: /:(\d+)/.exec(line)[1], stop };
}

test("the guide's tracker keeps teams apart, works offline and merges a branch", async () => {
  const folder = userProject();
  const blocks = codeBlocks(readFileSync(join(root, 'docs/guide.md'), 'utf8'));
  writeFiles(folder, Object.fromEntries(blocks.map(({ file, code }) => [file, code])));
  const links = runProgram(folder, 'seed.ts').trim().split('\n');
  const { port, stop } = await startServer(folder, 0);
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const opened = await Promise.all(
    links.map((link) => openPage(browser, link.replace('3000', port))),
  );
  const pages = opened.map(({ page }) => page);
  const [ann, bob] = pages;
  await soon(() => rowsOf(ann)).toEqual([' Mend the menu ▲ 0', ' Plan the pay rise ▲ 0']);
  await soon(() => rowsOf(bob)).toEqual([' Mend the menu ▲ 0']);
  for (const page of pages) await page.waitForFunction('navigator.serviceWorker.controller');
  expect(opened.flatMap(({ errors }) => errors)).toEqual([]);

  await stop();
  await bob.getByLabel('Title').fill('Add a footer');
  await bob.getByRole('button', { name: 'Add' }).click();
  await bob.getByLabel('Add a footer').check();
  for (const page of pages) {
    await page.getByRole('button', { name: '▲' }).first().click();
    await soon(() => stateOf(page)).toBe('Kept on this device');
    await page.reload();
    await soon(() => rowsOf(page)).toContain(' Mend the menu ▲ 1');
  }
  await startServer(folder, port);
  await soon(() => rowsOf(bob)).toEqual([' Mend the menu ▲ 2', ' Add a footer ▲ 0']);
  for (const page of pages) await soon(() => stateOf(page)).toBe('Saved');

  runProgram(folder, 'tidy.ts');
  const bin = join(root, JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).bin.stagekit);
  const merged = run(process.execPath, [bin, 'branch', 'merge', 'tidy'], {
    cwd: folder,
    stdio: 'pipe',
  });
  expect(merged).toContain('Merged tidy: 1 removed');
  await soon(() => rowsOf(bob)).toEqual([' Mend the menu ▲ 2']);
});
