import { branches, model, Stage, t } from 'stagekit';
import { devtools } from 'stagekit/devtools';
import { http } from 'stagekit/http';
import { expect, onTestFinished, test } from 'vitest';
import * as library from './library.js';
import { Author, Book } from './library.js';
import { attach, eventually, violations, visitor } from './visit.js';

const visit = visitor();

/** A page on a branch that has gone is told so by a 404, which the browser logs. */
async function closeAllowingGone(page, errors) {
  await page.close();
  errors.push(...errors.splice(0).filter((error) => !error.includes('status of 404')));
}

async function edit(stage, change, message) {
  await stage.pull();
  change(stage);
  await stage.commit({ message });
}

function caller({ url }) {
  return async (path, body = { each: {} }) => {
    const init = { method: 'POST', body: JSON.stringify(body) };
    const response = await fetch(`${url}/_devtools/${path}`, init);
    const { value, refusal } = await response.json();
    return response.ok ? (refusal ?? value) : response.status;
  };
}

test('a branch is made, edited, reviewed, updated and merged as it was seen', async () => {
  const { page, errors, stage, stored, button, link, box, go, sees, commit } = await visit(
    '/data/Book?open=Book.looms',
  );
  const name = 'next/spring 50%';
  await box('title').fill('Weaving');
  await button('Main line: switch branch').click();
  await button('New branch…').click();
  await box('Name of the branch').fill(name);
  await page.keyboard.press('Enter');
  await button(`${name}: switch branch`).waitFor();
  await eventually(() => box('title').inputValue()).toBe('Looms');
  await box('Pages').fill('5');
  await commit('Thin it');
  expect(new URL(page.url()).searchParams.get('branch')).toBe(name);
  expect((await stored()).looms.pages).toBe(48);

  const plan = await branches(stage).open(name);
  await go('Book');
  await edit(plan, () => (plan.get(Book, 'tides').title = 'Ebb'), 'Rename');
  await sees('Ebb');
  await edit(stage, () => {
    stage.get(Book, 'tides').title = 'Flood';
    stage.get(Book, 'looms').state = 'published';
  });

  await go('Review');
  const part = (name) => page.getByRole('region', { name, exact: true });
  await sees('1 conflict to decide');
  expect(await part('Commits').getByRole('link').allTextContents()).toEqual(['Rename', 'Thin it']);
  expect(await part('Conflicts').locator('label').allTextContents()).toEqual([
    'This branchEbb',
    'Main lineFlood',
  ]);
  await page.getByRole('radio', { name: /Main line/ }).check();
  await box('Merge message').fill('Spring');
  await part('Broken rules').getByText('is too thin to publish').waitFor();
  expect(await button('Merge').isDisabled()).toBe(true);
  expect(await violations(page)).toEqual([]);
  await part('Broken rules').getByRole('link', { name: 'Looms' }).click();
  await box('Pages').fill('12');
  await commit();
  await go('Review');
  await sees('Ready to merge');

  // The conflict that was decided is another one now.
  await edit(stage, () => (stage.get(Book, 'tides').title = 'Surge'));
  await button('Merge').click();
  await sees('1 conflict to decide');
  await sees('nothing was merged');
  await page.getByRole('radio', { name: /This branch/ }).check();
  await button('Update branch').click();
  await sees('up to date');

  await edit(plan, () => (plan.get(Author, 'bo').name = 'Unseen'));
  await button('Merge').click();
  await part('Changes to the main line').getByText('Unseen').first().waitFor();
  expect((await stored()).bo.name).toBe('Bo');
  await button('Merge').click();
  await page.getByRole('heading', { name: 'Spring' }).waitFor();
  expect(await stored()).toMatchObject({
    bo: { name: 'Unseen' },
    tides: { title: 'Ebb' },
    looms: { title: 'Looms', pages: 12, state: 'published' },
  });
  expect(await branches(stage).list()).toEqual([]);

  await link('Review 1 change').click();
  await page.locator('ins', { hasText: 'Weaving' }).waitFor();
  await closeAllowingGone(page, errors);
});

test('edits outlast their branch, and a branch is deleted only after asking', async () => {
  const { page, errors, stage, stored, button, link, box, go, sees, commit } =
    await visit('/branches');
  const all = branches(stage);
  for (const name of ['..', 'other']) await all.open(name);
  await link('Review ..').click();
  await go('Author');
  await page.evaluate(() => history.pushState(null, '', `${location.href}&open=Author.bo`));
  await box('name').fill('Bob');
  await box('name').blur();
  await all.delete('..');
  await sees('has been merged or deleted');
  await page.locator('ins', { hasText: 'Bob' }).waitFor();
  await button('Move to the main line').click();
  await button('Main line: switch branch').waitFor();
  await commit();
  expect((await stored()).bo.name).toBe('Bob');

  // A refused cell is not taken to another branch.
  await go('Book');
  await page.getByRole('gridcell', { name: '320', exact: true }).click();
  await page.keyboard.press('x');
  await page.keyboard.press('Enter');
  await button('Drop it').waitFor();
  await button('Main line: switch branch').click();
  await link('other').click();
  await sees('the text of 1 cell');
  await button('Discard').click();
  await button('other: switch branch').click();
  expect(await button('Drop it').count()).toBe(0);
  await link('Main line').click();
  await button('Main line: switch branch').waitFor();

  await go('Branches');
  await button('Delete other').click();
  await sees('It has no commits');
  expect(await all.list()).toHaveLength(1);
  await button('Delete branch').click();
  await sees('There is no branch');
  expect(await all.list()).toEqual([]);
  await page.evaluate(() => history.pushState(null, '', '/changes?branch=other'));
  await sees('There is no branch “other”');
  await closeAllowingGone(page, errors);
});

test('a commit that reaches the branch during a merge is not taken along', async () => {
  const { stage, tools, stored } = await attach();
  const call = caller(tools);
  const plan = await branches(stage).open('plan');
  await edit(plan, () => (plan.get(Author, 'bo').name = 'Seen'));
  const { edition } = await call('branches/review?name=plan');
  const unhook = stage.beforeCommit(() => {
    unhook();
    return edit(plan, () => (plan.get(Author, 'ada').name = 'Unseen'));
  });
  expect(await call('branches/merge?name=plan', { edition, each: {} })).toBe('changed');
  expect(await stored()).toMatchObject({ ada: { name: 'Ada' }, bo: { name: 'Bo' } });
  expect(await call('branches/create?name=plan')).toMatchObject({
    message: expect.stringContaining('already'),
  });
  expect(await call('branches/delete?name=plan&revision=2')).toBe('changed');
});

test('shows conflicts over custom values, parts of fields and whole instances', async () => {
  const Item = model('Item', {
    link: t.custom({ encode: (url) => url.href, decode: (href) => new URL(href) }),
    dates: t.map(t.string(), t.date()).merge('parts'),
    size: t.bigint(),
  });
  const values = (host, year, size) => ({
    link: new URL(`https://${host}.test/`),
    dates: new Map([['due', new Date(Date.UTC(year))]]),
    size,
  });
  const seed = (stage) =>
    ['a', 'b'].map((id) => stage.add(new Item({ id, ...values('x', 2000, 1n) })));
  const { page, errors, stage, stored, link, button, go, sees } = await visit('/branches', {
    models: { Item },
    seed,
  });
  const plan = await branches(stage).open('plan');
  await edit(plan, () => plan.all(Item).map((item) => Object.assign(item, values('y', 2001, 2n))));
  await edit(stage, () => {
    Object.assign(stage.get(Item, 'a'), values('z', 2002, 1n));
    stage.remove(stage.get(Item, 'b'));
  });
  await link('Review plan').click();
  await sees('3 conflicts to decide');
  const sides = (await page.locator('.sides').allTextContents()).join('\n');
  for (const side of [/y\.test.*z\.test/, /branch2001-01-01.*line2002-01-01/, /size 2.*deleted/])
    expect(sides).toMatch(side);
  await button('All from the main line').click();
  await button('Merge').click();
  await page.getByRole('heading', { name: 'Merge plan' }).waitFor();
  expect(Object.values(await stored())).toMatchObject([{ link: 'https://z.test/', size: '2' }]);

  // A new branch of the same name shows nothing of the old one.
  const again = await branches(stage).open('plan');
  await edit(again, () => (again.get(Item, 'a').size = 77n));
  await button('Main line: switch branch').click();
  await link('plan').click();
  await button('plan: switch branch').waitFor();
  await go('Item');
  await sees('77');
  expect(await page.locator('.grid tbody').textContent()).not.toContain('y.test');
  await closeAllowingGone(page, errors);
});

test('read-only devtools review a branch and refuse to write to any', async () => {
  const { stage, tools } = await attach({ readOnly: true });
  const call = caller(tools);
  await branches(stage).open('plan');
  expect(await call('branches/review?name=plan')).toMatchObject({ summary: [] });
  for (const path of ['create', 'merge', 'update', 'delete'])
    expect(await call(`branches/${path}?name=plan`)).toBe(403);
  expect(await call('go-back?from=1&to=0')).toBe(403);
  const client = await Stage.open(library, { backRepo: http(`${tools.url}/_branch-plan/api`) });
  onTestFinished(() => client.close());
  client.get(Author, 'ada').name = 'Eve';
  await expect(client.commit()).rejects.toThrow('read-only');
});

test('a stage without branches offers none', async () => {
  const { stage } = await attach();
  const tools = await devtools(await branches(stage).open('plan'), { port: 0 });
  onTestFinished(tools.close);
  expect(await (await fetch(tools.url)).text()).toContain('"hasBranches":false');
  expect((await fetch(`${tools.url}/_devtools/branches`, { method: 'POST' })).status).toBe(404);
});
