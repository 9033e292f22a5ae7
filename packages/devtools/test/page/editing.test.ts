import { expect, test, vi } from 'vitest';
import * as everyType from '../../../../test/every-type/models.js';
import { Author, Book } from './library.js';
import { eventually, violations, visitor } from './visit.js';

const visit = visitor();

test('creates, edits and links instances, and commits them with a message', async () => {
  const { page, stage, stored, link, box, button, choice, pick, go, sees, commit } =
    await visit('/data/Book');
  await link('New').click();
  await button('Add Book').click();
  await sees('Is required');
  await box('title').fill('Comets');
  await pick('author', 'bo');
  await choice('state').selectOption({ label: 'published' });
  await button('Add to tags').click();
  await box('tags 1').fill('sky');
  await box('id').fill('comets');
  await button('Add Book').click();
  await page.getByRole('heading', { name: 'Comets' }).waitFor();
  await box('Pages').fill('210');

  await go('Shelf');
  await page.getByRole('gridcell', { name: 'Top', exact: true }).click();
  await pick('Add to books', 'com');
  await page.getByRole('button', { name: 'Move books 4 by' }).press('ArrowUp');
  await page
    .getByRole('button', { name: 'Move books 1 by' })
    .dragTo(page.locator('.list-editor > ol > li').nth(1));
  expect((await stored()).comets).toBeUndefined();
  await commit('Add a book');

  const { comets, top } = await stored();
  expect(comets).toMatchObject({
    title: 'Comets',
    author: 'bo',
    state: 'published',
    pages: 210,
    tags: ['sky'],
  });
  expect(comets.ticket).toBeGreaterThan(700);
  expect(top.books).toEqual(['looms', 'engines', 'comets', 'tides']);
  expect((await stage.log())[0].message).toBe('Add a book');
});

test("shows what the type and the program's own checks refuse, and stores none of it", async () => {
  const { page, stored, box, button, go, sees, commit } = await visit(
    '/data/Book?open=Book.engines',
  );
  await box('Pages').fill('0');
  await sees('Not staged until it is valid');
  expect(await box('Pages').getAttribute('aria-invalid')).toBe('true');
  await box('Pages').fill('3');
  await sees('is too thin to publish');
  await box('Pages').fill('30');
  await box('title').fill('Engines!');
  await page.locator('.field', { hasText: 'title' }).getByText('Must not shout').waitFor();

  await go('Changes');
  await page.locator('dd', { hasText: 'Engines!' }).getByText('Must not shout').waitFor();
  await button('Discard the change to title').click();
  await commit();
  expect((await stored()).engines).toMatchObject({ title: 'Engines', pages: 30 });
});

test('keeps the edits when the server refuses a commit, and says why', async () => {
  const { errors, stored, box, button, go, page } = await visit('/data/Book?open=Book.engines');
  await box('title').fill('Engines!');
  await go('Changes');
  await button('Commit').click();
  await page.getByRole('alert').getByText('must not shout').waitFor();
  await page.getByRole('link', { name: 'Review 1 change' }).waitFor();
  expect((await stored()).engines.title).toBe('Engines');
  expect(errors.splice(0)).toEqual([expect.stringContaining('422')]);
});

test('shows why a hook vetoes a commit, and keeps what was typed before going back', async () => {
  const { errors, stage, stored, box, button, go, page, sees, commit } = await visit('/data/Book');
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  const allow = stage.beforeCommit(() => {
    throw new Error('The library is closed');
  });
  await page.getByRole('gridcell', { name: 'Looms', exact: true }).click();
  await box('title').fill('Weaving');
  await page.goBack();
  await go('Changes');
  await button('Commit').click();
  await sees('The library is closed');
  expect(errors.splice(0)).toEqual([expect.stringMatching(/50\d/)]);
  log.mockRestore();
  allow();
  await commit();
  expect((await stored()).looms.title).toBe('Weaving');
});

test('says what blocks a delete or goes with it, and can undo, redo and discard it', async () => {
  const { page, stored, button, go, sees, commit } = await visit('/data/Author?open=Author.ada');
  await button('Delete').click();
  await sees('Blocked by 1 instance');
  await page.keyboard.press('Escape');

  await page.getByLabel('Select all').check();
  await button('Delete 2').click();
  await sees('Also deletes 3 instances');
  await sees('Unlinks 1 instance');
  expect(await violations(page)).toEqual([]);
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await sees('There is no Author yet');
  await button('Undo').click();
  await sees('Nothing to commit');
  await button('Redo').click();

  await go('Changes');
  await page
    .locator('article', { has: page.locator('strong', { hasText: 'Looms' }) })
    .getByText('Discard')
    .click();
  await commit();
  const after = await stored();
  expect(Object.keys(after).sort()).toEqual(['ada', 'looms', 'top']);
  expect(after.top.books).toEqual([]);
});

test('resolves conflicts side by side', async () => {
  const { page, stage, stored, box, button, go, sees, commit } = await visit(
    '/data/Book?open=Book.looms',
  );
  await box('title').fill('My looms');
  await box('Pages').fill('50');
  await go('Changes');
  Object.assign(stage.get(Book, 'looms'), { title: 'Their looms', pages: 60 });
  await stage.commit();

  await sees('2 conflicts.');
  expect(await button('Commit').isDisabled()).toBe(true);
  await page.getByRole('radio', { name: 'Mine My looms' }).check();
  await page.getByRole('radio', { name: 'Theirs 60' }).check();
  expect(await violations(page)).toEqual([]);
  await button('Resolve').click();
  await commit();
  expect((await stored()).looms).toMatchObject({ title: 'My looms', pages: 60 });
});

test('resolves an edit of what another writer has deleted', async () => {
  const { page, stage, stored, box, button, go, commit } = await visit(
    '/data/Book?open=Book.looms',
  );
  await box('title').fill('My looms');
  await go('Changes');
  stage.remove(stage.get(Book, 'looms'));
  await stage.commit();
  await page.getByRole('radio', { name: 'Theirs deleted' }).waitFor();
  await page.getByRole('radio', { name: 'Mine' }).check();
  await button('Resolve').click();
  await commit();
  expect((await stored()).looms.title).toBe('My looms');
});

test('browses a past revision, and reverts a commit that has been built on', async () => {
  const { page, stage, stored, link, button, sees, commit, go } = await visit('/history');
  const ada = stage.get(Author, 'ada');
  Object.assign(ada, { name: 'Ada L', website: 'https://example.com/ada' });
  await stage.commit({ message: 'Describe Ada' });
  ada.name = 'Ada Lo';
  await stage.commit();

  await page.getByRole('link', { name: 'Describe Ada' }).click();
  await page.getByRole('heading', { name: 'Describe Ada' }).waitFor();
  await page.locator('ins', { hasText: 'example.com' }).waitFor();
  await link('Browse data').click();
  await page.getByRole('gridcell', { name: 'Ada L', exact: true }).first().waitFor();
  expect(await link('New').count()).toBe(0);
  await button('Earlier revision').click();
  await page.getByRole('gridcell', { name: 'Ada', exact: true }).first().waitFor();

  await go('History');
  await page.getByRole('link', { name: 'Describe Ada' }).click();
  await button('Revert').click();
  await page.getByRole('radio', { name: 'As it is now' }).check();
  await button('Resolve').click();
  await sees('Review 1 change');
  await commit();
  expect((await stored()).ada).toMatchObject({ name: 'Ada Lo', website: null });
  expect((await stage.log())[0].message).toBe('Revert "Describe Ada"');
});

test('has an editor for every type of field', async () => {
  const { page, stored, box, button, choice, commit, link, go, sees } = await visit(
    '/data/Scalars?open=Scalars',
    { models: everyType, seed() {} },
  );
  const typed = {
    id: 's',
    string: ' a ',
    int: '-3',
    number: '0.5',
    nonFinite: 'Infinity',
    bigint: '9223372036854775807',
    decimal: '12.50',
    duration: '1h 30m',
    bytes: 'AQI=',
    json: '{"a":',
    custom: '[1, 2]',
  };
  for (const [name, text] of Object.entries(typed)) await box(name).fill(text);
  await sees('Is not valid JSON');
  await box('json').fill('{"a": [1]}');
  await page.getByLabel('date', { exact: true }).fill('2024-02-29T10:20:30');
  await page.getByLabel('day', { exact: true }).fill('2024-03-01');
  await page.getByRole('checkbox', { name: 'boolean' }).check();
  await choice('listed').selectOption({ index: 3 });
  await choice('level').selectOption({ label: 'Above' });
  await button('Add Scalars').click();

  await go('Containers');
  await link('New').click();
  await page.getByLabel('object when').fill('2020-01-01T00:00');
  for (const name of ['set', 'map', 'keyed', 'keyed 1 2']) await button(`Add to ${name}`).click();
  await choice('union kind').selectOption({ label: 'box' });
  await button('Set maybe').click();
  const nested = {
    id: 'c',
    'object big': '5',
    'tuple 1': 'x',
    'tuple 3': '[3,4]',
    'set 1': 'one',
    'map 1 1': '__proto__',
    'map 1 2': 'true',
    'keyed 1 1': '7',
    'union width': '2.5',
  };
  for (const [name, text] of Object.entries(nested)) await box(name).fill(text);
  for (const index of [0, 1]) await choice('union kind').selectOption({ index });
  expect(await violations(page)).toEqual([]);
  await button('Add Containers').click();
  await commit();

  expect(await stored()).toEqual({
    s: {
      string: ' a ',
      int: -3,
      number: 0.5,
      nonFinite: 'Infinity',
      bigint: '9223372036854775807',
      decimal: '12.50',
      boolean: true,
      date: '2024-02-29T10:20:30.000Z',
      day: '2024-03-01',
      duration: 5_400_000,
      bytes: 'AQI=',
      listed: 1,
      colour: 'red',
      level: 1,
      json: { a: [1] },
      custom: [1, 2],
      optional: null,
      defaulted: 'unset',
      'order by': null,
    },
    c: {
      object: { when: '2020-01-01T00:00:00.000Z', note: null, big: '5' },
      array: [],
      tuple: ['x', '', [3, 4]],
      set: ['one'],
      colours: [],
      map: [['__proto__', true]],
      keyed: [['7', [null]]],
      shapes: [],
      union: { kind: 'box', width: 2.5, filled: null },
      maybe: [],
    },
  });
});

test('edits and commits by keyboard alone', async () => {
  const { page, stored, box, sees } = await visit('/data/Book');
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const focused = () => page.evaluate('document.activeElement.textContent');
  await page.locator('tbody tr').first().focus();
  await press('ArrowDown');
  await eventually(focused).toContain('Looms');
  await press('Enter');
  await box('title').waitFor();
  await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab');
  await page.keyboard.type('Weaving');
  await press('Escape');
  await eventually(focused).toContain('loomsWeaving');
  await press('Control+z');
  await sees('Nothing to commit');
  await press('Control+Shift+z');
  await page.getByRole('link', { name: 'Review 1 change' }).press('Enter');
  await box('Commit message').press('Enter');
  await sees('Committed revision 2');
  expect((await stored()).looms.title).toBe('Weaving');
});
