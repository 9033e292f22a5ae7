import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { readManifest, root } from '../../../../scripts/lib/workspace.js';
import { launchBrowser, openPage } from '../../../../test/support/browser.js';
import { userProject } from '../../../../test/support/user-project.js';
import { cli, inFolder, json } from '../run-cli.js';
import { eventually } from './visit.js';

const browser = await launchBrowser();
afterAll(() => browser.close());

const bookWith = (fields) => `import { model, t } from 'stagekit';
export class Book extends model('Book', { ${fields} }) {}`;

/** Starts the built command in a process of its own. */
function start(cwd, ...args) {
  const bin = join(root, readManifest(root).bin.stagekit);
  const child = spawn(process.execPath, [bin, ...args], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  let text = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (text += data));
  /** Waits for what it prints next to match. */
  const says = async (pattern) => {
    await eventually(() => text).toMatch(pattern);
    const [found] = pattern.exec(text);
    text = '';
    return found;
  };
  return { child, says };
}

function project(files) {
  const folder = userProject();
  inFolder();
  process.chdir(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(name, text);
  return folder;
}

test('dev follows the models, drops no edit, and leaves rewriting to `stagekit migrate`', async () => {
  const folder = project({
    // Node itself would load this plain ES module only once.
    'models.ts': "export * from './book.js';",
    'book.js': bookWith('title: t.string()'),
    'books.csv': 'id,title\nb1,Dune\n',
  });
  await cli('import books.csv');
  const { child, says } = start(folder, 'dev', '--port', '0');
  const url = await says(/http:\S+/);
  const { page } = await openPage(browser, `${url}/data/Book?open=Book.b1`);
  onTestFinished(() => page.close());
  const box = (name) => page.getByRole('textbox', { name, exact: true });
  const button = (name) => page.getByRole('button', { name, exact: true });
  const save = (fields) => writeFileSync('book.js', bookWith(fields));
  await box('title').waitFor();

  // An addition leaves the page able to commit, and it follows by itself after that.
  await box('title').fill('Dune II');
  save('title: t.string(), autho: t.string().optional()');
  await page.getByText('The models have changed').waitFor();
  await box('title').blur();
  await page.keyboard.press('Control+s');
  await box('autho').waitFor();
  save('title: t.string(), author: t.strin');
  await says(/earlier models are still in use. Cannot load/);
  await page.getByRole('alert').getByText('Cannot load').waitFor();

  await box('title').fill('Emma');
  save('title: t.string(), author: t.string().optional()');
  await says(/Reloaded models.ts.\n {2}Drop Book.autho\n {2}Add Book.author/);
  await page.getByText('The models have changed').waitFor();
  expect(await box('title').inputValue()).toBe('Emma');
  await box('title').blur();
  await page.locator('.sidebar').getByText('Changes', { exact: true }).click();
  await box('Commit message').fill('Retitle');
  await button('Commit').click();
  await page.getByText('Press Reload').waitFor();
  await Promise.all([page.waitForEvent('load'), button('Reload').click()]);
  expect(await box('Commit message').inputValue()).toBe('Retitle');
  await button('Commit').click();
  await page.getByText('Committed revision').waitFor();
  expect((await cli('diff')).out).toContain('title: "Dune II" → "Emma"');

  // An edit to a field that has gone is handed over as a file.
  await page.goto(`${url}/data/Book?open=Book.b1`);
  await box('author').fill('Austen');
  await box('author').blur();
  save('title: t.string(), writer: t.string().optional()');
  await says(/Reloaded/);
  await Promise.all([page.waitForEvent('load'), button('Reload').click()]);
  const [file] = await Promise.all([page.waitForEvent('download'), button('Download').click()]);
  expect(readFileSync(await file.path(), 'utf8')).toContain('Austen');
  await button('Discard…').click();
  await button('Discard').click();

  const migrations = "export const migrations = [{ name: 'gone', drop: ['Book.title'] }];";
  writeFileSync('book.js', `${bookWith('writer: t.string().optional()')}\n${migrations}`);
  await says(/waits until you run `stagekit migrate`:\n {2}Drop Book.title/);
  expect(await json('migrate')).toMatchObject({ migrated: true });
  await says(/Reloaded/);
  await eventually(() => page.locator('#setup').textContent()).not.toContain('"name":"title"');
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('dev edits a code file, and keeps the models that fit it', async () => {
  const folder = project({ 'models.ts': bookWith('title: t.string()'), 'b.csv': 'id,title\nb1,A' });
  await cli('import b.csv --db data.ts');
  const { says } = start(folder, 'dev', '--port', '0', '--db', 'data.ts');
  const url = await says(/http:\S+/);
  writeFileSync('models.ts', bookWith('name: t.string()'));
  await says(/earlier models are still in use.*data.ts:/);
  const { page } = await openPage(browser, `${url}/data/Book?open=Book.b1`);
  onTestFinished(() => page.close());
  await page.getByRole('textbox', { name: 'title', exact: true }).fill('Emma');
  await page.locator('.sidebar').getByText('Changes', { exact: true }).click();
  await page.getByRole('button', { name: 'Commit', exact: true }).click();
  await eventually(() => readFileSync('data.ts', 'utf8')).toContain("title: 'Emma'");
});

test('Ctrl+C while an import writes leaves no database and no models', async () => {
  const rows = Array.from({ length: 20_000 }, (_, at) => `b${at},Title ${at}\n`).join('');
  inFolder({ 'books.csv': `id,title\n${rows}` });
  const { child } = start('.', 'import', 'books.csv', '--out', 'shop');
  const watcher = watch('.', () => {
    watcher.close();
    child.kill('SIGINT');
  });
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(readdirSync('.')).toEqual(['books.csv']);
});
