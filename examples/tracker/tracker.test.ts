import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { connect, createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import type { BrowserContext } from 'playwright-core';
import { Stage } from 'stagekit';
import { http } from 'stagekit/http';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { root } from '../../scripts/lib/workspace.js';
import { launchBrowser } from '../../test/support/browser.js';
import { scratchFolder } from '../../test/support/scratch-folder.js';
import * as models from './models.js';
import { Comment, Issue, Label, Team, User } from './models.js';

const browser = await launchBrowser();
afterAll(() => browser.close());

// Tests that leave each other's data alone share a server.
const sharedFolder = mkdtempSync(join(tmpdir(), 'tracker-'));
afterAll(() => rmSync(sharedFolder, { recursive: true }));
const shared = await startServer(afterAll, sharedFolder);

const CHECKOUT = 'Checkout forgets the basket after signing in';
const PRICING = 'Redraw the pricing page';
const SEARCH = 'Search finds nothing for words with accents';
const INVOICES = 'Let customers download their invoices';
const RETURNS = 'Write the page about returns';

const AXE = readFileSync(
  createRequire(join(root, 'test/package.json')).resolve('axe-core/axe.min.js'),
  'utf8',
);

/** The browser itself logs each request that fails, and React each error that a boundary takes. */
const unexpected = (...tabs) =>
  tabs
    .flatMap(({ errors }) => errors)
    .filter((error) => !/net::|status of|^BackRepoError/.test(error));
const eventually = (read) => expect.poll(read, { timeout: 20_000 });

async function startServer(atEnd = onTestFinished, folder = scratchFolder()('data')) {
  const child = spawn(process.execPath, ['--import', 'tsx', 'examples/tracker/server/main.ts'], {
    cwd: root,
    env: { ...process.env, DATA: folder, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  atEnd(async () => {
    child.kill('SIGKILL');
    await exited;
  });
  const [output] = await Promise.race([once(child.stdout, 'data'), exited]);
  return /http:\S+/.exec(String(output))[0];
}

/** One user's way to the server. Cutting it ends open streams too, as a real outage does. */
async function lineTo(url: string) {
  const sockets = new Set<Socket>();
  let isCut = false;
  const proxy = createServer((client) => {
    if (isCut) return void client.destroy();
    const upstream = connect(Number(new URL(url).port), new URL(url).hostname);
    sockets.add(client);
    pipeline(client, upstream, client, () => sockets.delete(client));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    isCut = true;
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    cut();
    proxy.close();
  });
  return { url: `http://127.0.0.1:${proxy.address().port}`, cut, mend: () => (isCut = false) };
}

async function visit(url: string, name: string, path = '/teams/website', options = {}) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(20_000);
  onTestFinished(() => context.close());
  const tab = await openTab(context, url + path);
  await tab.page.getByRole('button', { name }).click();
  await tab.sees('Saved');
  return tab;
}

async function openTab(context: BrowserContext, url: string) {
  const page = await context.newPage();
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(String(error)));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto(url);
  const button = (name) => page.getByRole('button', { name, exact: true });
  const column = (name) => page.locator(`section[aria-label="${name}"]`);
  const sees = (text) => page.getByText(text, { exact: true }).first().waitFor();
  return {
    ...{ page, errors, button, column, sees },
    field: (name) => page.getByRole('dialog').getByLabel(name),
    card: (title) => page.locator('.card', { hasText: title }),
    titles: (name) => eventually(() => column(name).locator('h3').allTextContents()),
    /** Without the browser's own cache, so that only the service worker can supply files. */
    async reload() {
      await page.evaluate('navigator.serviceWorker.ready');
      await (await context.newCDPSession(page)).send('Network.clearBrowserCache');
      await page.reload();
    },
    async faults() {
      await page.evaluate(AXE);
      return (await page.evaluate('axe.run()')).violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    },
    async enter(input, text) {
      await input.fill(text);
      await input.press('Enter');
    },
  };
}

/** A stage of one user, as their page has, to ask for what the page has no button for. */
async function stageOf(url: string, id: string) {
  const body = new URLSearchParams({ email: `${id}@example.com`, password: 'sample' });
  const { token } = await (await fetch(`${url}/sign-in`, { method: 'POST', body })).json();
  const backRepo = http(url, { headers: { Authorization: `Bearer ${token}` } });
  const stage = await Stage.open(models, { backRepo, partial: true });
  onTestFinished(() => stage.close());
  return stage;
}

test('two people add, move, filter and undo on one board', async () => {
  const url = await startServer();
  const both = await Promise.all([visit(url, 'Ada'), visit(url, 'Ben')]);
  const [ada, ben] = both;

  await Promise.all([
    ada.enter(ada.column('Backlog').getByLabel('New issue'), 'New from Ada'),
    ben.enter(ben.column('Backlog').getByLabel('New issue'), 'New from Ben'),
  ]);
  for (const { card } of both) {
    const numbers = () => card('New from').locator('footer').allTextContents();
    await eventually(async () => (await numbers()).sort()).toEqual(['#15', '#16']);
  }

  await ada.card(RETURNS).dragTo(ada.card(SEARCH), { targetPosition: { x: 40, y: 5 } });
  await ben.titles('To do').toEqual([PRICING, RETURNS, SEARCH, INVOICES]);
  await ada.card(CHECKOUT).dragTo(ada.card(PRICING), { targetPosition: { x: 40, y: 5 } });
  await ben.titles('To do').toEqual([CHECKOUT, PRICING, RETURNS, SEARCH, INVOICES]);

  await ben.card(PRICING).focus();
  for (const key of ['Down', 'Down', 'Right', 'Left', 'Down', 'Up'])
    await ben.page.keyboard.press(`Shift+Arrow${key}`);
  await ada.titles('To do').toEqual([CHECKOUT, RETURNS, SEARCH, PRICING, INVOICES]);

  await ada.page.keyboard.press('Control+z');
  await ben.titles('To do').toEqual([RETURNS, SEARCH, PRICING, INVOICES]);
  await ben.titles('In progress').toContain(CHECKOUT);

  await ben.page.getByLabel('Filter by assignee').selectOption('Ada Sample');
  await ben.titles('To do').toEqual([RETURNS, SEARCH]);
  await ben.page.getByLabel('Filter by label').selectOption('Bug');
  await ben.page.getByLabel('Filter by due day').selectOption('Due within a week');
  await ben.titles('To do').toEqual([SEARCH]);
  await ada.card(INVOICES).click();
  await ada.field('Assignee').selectOption('Ada Sample');
  await ada.field('Bug').check();
  await ada.field('Due').fill('2001-02-03');
  await ben.titles('To do').toEqual([SEARCH, INVOICES]);
  await ben.card(INVOICES).getByText('Feb 3, overdue').waitFor();
  await ben.button('Clear').click();
  await ben.titles('To do').toEqual([RETURNS, SEARCH, PRICING, INVOICES]);
  expect([...ada.errors, ...ben.errors]).toEqual([]);
});

test('two people write in one issue, and undoing its removal brings back every comment', async () => {
  const url = await startServer();
  const path = '/teams/website/issues/website-1';
  const [ada, ben] = await Promise.all([visit(url, 'Ada', path), visit(url, 'Ben', path)]);
  const text = await ada.field('Description').inputValue();

  await ada.field('Description').fill(text.replace('something', 'a mug'));
  await ben.field('Description').fill(`${text}\n\nAnd test it.`);
  await ada.field('Title').fill(CHECKOUT.replace('basket', 'cart'));
  await ben.field('Title').fill(CHECKOUT.replace('basket', 'bag'));
  await ada.button('Save').click();
  await ben.button('Take theirs').click();
  await ben.button('Save').click();
  await eventually(() => ada.field('Description').inputValue()).toBe(
    `${text.replace('something', 'a mug')}\n\nAnd test it.`,
  );

  await ada.field('New comment').fill('<b>Thanks</b>');
  await ada.button('Comment').click();
  await ben.sees('<b>Thanks</b>');
  const authors = () => eventually(() => ben.page.locator('article b').allTextContents());
  await authors().toEqual(['Cleo Sample', 'Ben Sample', 'Ada Sample']);

  await ada.button('Delete issue').click();
  await ben.sees('This issue is gone.');
  await ada.button('Undo').click();
  await ben.sees('Website #1');
  await authors().toEqual(['Cleo Sample', 'Ben Sample', 'Ada Sample']);
  expect(await ben.field('Title').inputValue()).toContain('the cart');
  await ada.sees('Saved');
  expect([...ada.errors, ...ben.errors]).toEqual([]);
});

test('someone who is taken off a team loses it while looking, and gets it back by undo', async () => {
  const url = await startServer();
  const [ada, ben] = await Promise.all([visit(url, 'Ada'), visit(url, 'Ben')]);
  const teams = ({ page }) => eventually(() => page.locator('nav a').allTextContents());
  await teams(ada).toEqual(['Website']);
  await teams(ben).toEqual(['Mobile app', 'Website']);
  await ben.card(CHECKOUT).click();
  await ben.field('Design').check();
  await ben.field('Description').fill('Half a thought');
  await ada.card(CHECKOUT).getByText('Design').waitFor();

  await ada.page.getByTitle('Members and labels').click();
  await ada.button('Remove Ben Sample').click();
  await ben.sees('You are not on this team');
  await teams(ben).toEqual(['Mobile app']);
  expect(await ben.page.content()).not.toMatch(/Checkout|Website|Half a thought/);
  await ben.page.keyboard.press('Control+z');
  await ben.sees('Saved');

  await ada.button('Close').click();
  await ada.button('Undo').click();
  await ben.sees('Website #1');
  expect(await ben.field('Design').isChecked()).toBe(true);
  expect([...ada.errors, ...ben.errors]).toEqual([]);
});

test('two tabs edit and reload offline, and all of it is stored when the network is back', async () => {
  const url = await startServer();
  const line = await lineTo(url);
  const ben = await visit(line.url, 'Ben');
  await ben.titles('Done').toHaveLength(3);
  await ben.page.evaluate('navigator.serviceWorker.ready');
  line.cut();
  await ben.card(PRICING).press('Shift+ArrowDown');
  await ben.enter(ben.column('Backlog').getByLabel('New issue'), 'From the tunnel');
  await ben.sees('Offline, will save later');

  await ben.reload();
  await ben.titles('To do').toEqual([SEARCH, PRICING, INVOICES, RETURNS]);
  await ben.card('From the tunnel').getByText('#…').waitFor();
  await ben.page.getByLabel('Filter by label').selectOption('Bug');
  await ben.titles('To do').toEqual([SEARCH]);
  await ben.button('Clear').click();
  await ben.card(CHECKOUT).click();
  await ben.field('New comment').fill('Fixed on the train');
  await ben.button('Comment').click();
  await ben.button('Close').click();

  const tab = await openTab(ben.page.context(), `${line.url}/teams/website`);
  await tab.enter(tab.column('Backlog').getByLabel('New issue'), 'From the other tab');
  await tab.card('From the tunnel').click();
  await tab.field('Bug').check();
  await ben.card('From the tunnel').getByText('Bug').waitFor();
  await tab.button('Close').click();
  await tab.page.getByRole('link', { name: 'Mobile app' }).click();
  await tab.sees('Not on this device yet');

  const ada = await stageOf(url, 'ada');
  ada.add(new Issue({ team: Team.ref('website'), title: 'From Ada', status: 'Done', rank: 'a0' }));
  await ada.commit();
  line.mend();
  await tab.sees('Sign in with a passkey');
  await ben.card('From the other tab').getByText('#17').waitFor();
  await Promise.all([ben.sees('Saved'), tab.sees('Saved')]);
  await ada.pull();
  const added = await ada.load(Issue, { where: { number: { gt: 14 } }, orderBy: 'number' });
  expect(added.pluck('title')).toEqual(['From Ada', 'From the tunnel', 'From the other tab']);
  expect((await ada.load(Comment, { where: { body: 'Fixed on the train' } })).rows).toHaveLength(1);
  for (const { page } of [ben, tab]) expect(await page.locator('.notice').count()).toBe(0);

  await tab.page.close();
  line.cut();
  await ben.page.evaluate('void indexedDB.deleteDatabase("tracker-ben")');
  await ben.card(PRICING).press('Shift+ArrowDown');
  await ben.page.getByText('This device cannot keep your changes.').waitFor();
  await ben.button('Sign out').click();
  await ben.button('Sign out and keep them').click();
  await ben.page.getByText('This device cannot keep them.').waitFor();
  expect(unexpected(ben, tab)).toEqual([]);
});

test('refused edits outlast a reload and signing out, and are retried or dropped', async () => {
  const url = await startServer();
  const line = await lineTo(url);
  const [ben, ada] = await Promise.all([visit(line.url, 'Ben'), stageOf(url, 'ada')]);
  const databases = () =>
    ben.page.evaluate('indexedDB.databases().then((all) => all.map((it) => it.name))');
  const refusal = (text) => ben.page.locator('.refused form', { hasText: text });
  await ben.titles('Done').toHaveLength(3);
  await ben.page.evaluate('navigator.serviceWorker.ready');
  line.cut();
  await ben.card(PRICING).click();
  await ben.enter(ben.field('Title'), 'Redraw the plans page');
  await ben.button('Close').click();
  await ben.card(INVOICES).click();
  await ben.field('New comment').fill('As PDF, please');
  await ben.button('Comment').click();
  await ben.button('Close').click();
  await ben.card(SEARCH).press('Shift+ArrowRight');
  await ben.button('Sign out').click();
  await ben.button('Sign out and keep them').click();
  await ben.page.getByRole('button', { name: 'Ben' }).click();
  await ben.page.getByText('Signing in needs a connection.').waitFor();

  const pricing = await ada.load(Issue, 'website-2');
  pricing.title = 'Redraw the tariffs page';
  ada.remove(await ada.load(Issue, 'website-8'));
  await ada.commit();
  line.mend();
  await ben.page.getByRole('button', { name: 'Ada' }).click();
  await ben.titles('To do').toEqual([pricing.title, SEARCH, RETURNS]);
  await ben.sees('Saved');
  await ben.button('Sign out').click();
  await ben.sees('Sign in to your teams');
  await eventually(databases).toEqual(['tracker-ben']);

  await ben.page.getByRole('button', { name: 'Ben' }).click();
  await ben.page.getByRole('link', { name: 'Website' }).click();
  await ben.sees('2 not saved');
  await ben.reload();
  await ben.titles('In progress').toContain(SEARCH);
  await ben.sees('Your change to the title of “Redraw the tariffs page” was not saved');
  expect(await refusal('Your comment').getByLabel('What you wrote').inputValue()).toBe(
    'As PDF, please',
  );
  expect(await ben.faults()).toEqual([]);
  await refusal('Someone else changed').getByText('Use mine').click();
  await refusal('Your comment').getByText('Drop it').click();
  await ben.sees('Saved');
  await ada.pull();
  expect(pricing.title).toBe('Redraw the plans page');

  // An edit that has lost its right is refused, and can be made once the right is back.
  line.cut();
  await ben.card(RETURNS).press('Shift+ArrowRight');
  const team = await ada.load(Team, 'website');
  team.members.splice(1, 1);
  await ada.commit();
  line.mend();
  await ben.sees('You are not on this team');
  await ben.sees('Your change to the status of an issue was not saved');
  team.members.push(User.ref('ben'));
  await ada.commit();
  await ben.titles('To do').toContain(RETURNS);
  await ben.button('Try again').click();
  await ben.titles('In progress').toContain(RETURNS);
  await ben.sees('Saved');
  expect(unexpected(ben)).toEqual([]);
});

test('a new team is private until its owner adds someone', async () => {
  const url = await startServer();
  const [dev, ada] = await Promise.all([visit(url, 'Dev', '/'), visit(url, 'Ada')]);
  await dev.sees('You are on no team yet');
  await dev.enter(dev.page.getByLabel('New team'), 'Research');
  await dev.enter(dev.column('To do').getByLabel('New issue'), 'Ask ten customers');
  await dev.sees('#1');
  await dev.page.getByTitle('Members and labels').click();
  await dev.enter(dev.field('New label'), 'Survey');
  await ada.page.goto(dev.page.url());
  await ada.sees('You are not on this team');

  await dev.button('Add Ada Sample').click();
  await ada.titles('To do').toEqual(['Ask ten customers']);
  await ada.page.getByRole('dialog').getByText('Survey').waitFor();
  await ada.button('Close').click();
  await ada.button('Sign out').click();
  await ada.page.getByLabel('Email').fill('ada@example.com');
  await ada.enter(ada.page.getByLabel('Password'), 'wrong');
  await ada.sees('The email or the password is wrong.');
  await ada.enter(ada.page.getByLabel('Password'), 'sample');
  await ada.sees('Ask ten customers');
  await ada.page.evaluate(() =>
    localStorage.setItem('session', '{ "userId": "ada", "token": "old" }'),
  );
  await ada.page.reload();
  await ada.page.getByText('Your sign-in has run out.').waitFor();
  await ada.button('Sign in').click();
  await ada.sees('Sign in to your teams');
  expect([...dev.errors, ...ada.errors].filter((error) => !error.includes('401'))).toEqual([]);
});

test('the server holds users to the rules, whatever their page does', async () => {
  const stage = await stageOf(shared, 'ada');
  const issue = await stage.load(Issue, 'website-1', { include: ['comments.author'] });
  const [comment] = issue.comments;
  expect([comment.author.email, comment.author.passwordHash]).toEqual([undefined, undefined]);
  expect((await stage.load(Issue, { where: { 'team.id': 'mobile' } })).rows).toEqual([]);

  for (const edit of [
    () => stage.remove(comment),
    () => (comment.body = 'Something else'),
    () => (issue.number = 99),
    () => stage.add(new Comment({ issue, body: 'Hello', author: User.ref('ben') })),
    () => stage.add(new Label({ team: Team.ref('mobile'), name: 'Mine', hue: 0 })),
  ]) {
    edit();
    await expect(stage.commit()).rejects.toThrow(/may not|read-only/);
    stage.discard();
  }

  const other = await stageOf(shared, 'ben');
  const moved = await other.load(Issue, 'website-13');
  moved.team = await other.load(Team, 'mobile');
  await other.commit();
  expect(moved.number).toBe(5);
});

test.each([
  { colorScheme: 'light', viewport: { width: 1280, height: 800 } },
  { colorScheme: 'dark', viewport: { width: 375, height: 700 } },
])('axe finds no serious fault, and nothing spills: $colorScheme', async (options) => {
  const { page, card, sees, button, faults } = await visit(shared, 'Ada', '/', options);
  await card(CHECKOUT).waitFor();
  expect(await faults()).toEqual([]);
  expect(await page.evaluate('document.body.scrollWidth')).toBe(options.viewport.width);
  await card(CHECKOUT).click();
  await sees('Website #1');
  expect(await faults()).toEqual([]);
  await button('Close').click();
  await page.getByTitle('Members and labels').click();
  await sees('Not on the team');
  expect(await faults()).toEqual([]);
});

test('a full column fills up again, and shows more on request', async () => {
  const stage = await stageOf(shared, 'ben');
  const team = await stage.load(Team, 'website');
  for (let n = 10; n < 70; n++)
    stage.add(new Issue({ team, title: `Old ${n}`, status: 'Done', rank: `b${n}` }));
  await stage.commit();
  const ada = await visit(shared, 'Ada');
  await ada.titles('Done').toHaveLength(50);
  await ada.card('Old 10').press('Shift+ArrowLeft');
  await ada.titles('Done').toContain('Old 57');
  await ada.button('Show more').click();
  await ada.titles('Done').toHaveLength(62);
  expect(ada.errors).toEqual([]);
});
