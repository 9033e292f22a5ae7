import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { branches } from 'stagekit';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/support/scratch-folder.js';
import { Author, Book } from './library.js';
import { attach, eventually, violations, visitor } from './visit.js';

const visit = visitor();

test('compares two revisions by model, and goes back to one after asking', async () => {
  const { page, stage, stored, link, button, sees } = await visit('/history');
  const before = await stored();
  stage.get(Book, 'looms').pages = 49;
  await stage.commit();
  for (let at = 0; at < 150; at++) stage.add(new Author({ name: `Writer ${at}` }));
  await stage.commit();
  await link('Compare').click();
  const from = page.getByLabel('From revision');
  await from.fill('9');
  await sees('There is no revision "9". Choose one from 0 to 3.');
  await from.fill('1');
  const rows = page.locator('summary');
  await eventually(() => rows.allTextContents()).toEqual(['Author150', 'Book1']);
  await rows.last().click();
  await page.locator('ins', { hasText: /^49$/ }).waitFor();
  await rows.first().click();
  await sees('the first 100 of 150');

  await button('Go back to 1').click();
  await page.locator('dialog summary').first().waitFor();
  stage.get(Author, 'bo').name = 'Bob';
  await stage.commit();
  await button('Commit and go back').click();
  await sees('Someone has committed since');
  expect(stage.revision).toBe(4);
  await page.getByRole('textbox', { name: 'Commit message' }).fill('Start again');
  await eventually(() => button('Commit and go back').isEnabled()).toBe(true);
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: 'Start again' }).waitFor();
  const looms = { ...before.looms, updatedAt: expect.any(String) };
  expect(await stored()).toEqual({ ...before, looms });
  await page.evaluate(() => history.pushState(null, '', '/data/Book?at=9'));
  await sees('There is no revision "9". Choose one in History.');
});

test('boxes move by mouse, touch and keys, and the layout file keeps them', async () => {
  const layout = scratchFolder()('models.layout.json');
  writeFileSync(layout, '{ "Book": ');
  const { page, button, sees } = await visit('/diagram', { layout });
  const saved = () => JSON.parse(readFileSync(layout, 'utf8'));
  const box = (name) => page.locator(`[data-model=${name}]`);
  await sees('models.layout.json cannot be read');
  await box('Book').press('ArrowDown');
  await Promise.all([page.waitForResponse(/\/layout\?/), button('Try again').click()]);
  expect(readFileSync(layout, 'utf8')).toBe('{ "Book": ');

  writeFileSync(layout, '{ "Old": { "x": 1, "y": 2 }, "Book": { "x": -500, "y": 0 }, "Shelf": 7 }');
  await button('Try again').click();
  await page.locator('[transform="translate(-500 0)"]').waitFor();
  const arrows = () =>
    page.locator('.relation').evaluateAll((all) => all.map((one) => one.getAttribute('d')));
  const drawn = await arrows();
  await box('Book').press('Shift+ArrowDown');
  await eventually(() => saved().Book).toEqual({ x: -500, y: 50 });
  expect(await arrows()).not.toEqual(drawn);
  expect(readFileSync(layout, 'utf8').split('\n')).toEqual([
    '{',
    expect.stringMatching(/^ {2}"Author": { "x": \d+, "y": \d+ },$/),
    '  "Book": { "x": -500, "y": 50 },',
    '  "Old": { "x": 1, "y": 2 },',
    expect.stringMatching(/^ {2}"Shelf": { "x"/),
    '}',
    '',
  ]);

  await button('Fit to the window').click();
  const { x, y } = await box('Book').boundingBox();
  await page.mouse.move(x + 20, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + 20, y + 120, { steps: 2 });
  await page.mouse.up();
  expect(Math.abs((await box('Book').boundingBox()).y - y - 100)).toBeLessThan(2);
  const touch = await page.context().newCDPSession(page);
  for (const [type, by] of [['touchStart', 20], ['touchMove', 80], ['touchEnd']]) {
    const touchPoints = by ? [{ x: x + by, y: y + 120 }] : [];
    await touch.send('Input.dispatchTouchEvent', { type, touchPoints });
  }
  await eventually(() => saved().Book.x).toBeGreaterThan(-500);
  const { Book: book } = saved();
  expect(book.y).toBeGreaterThan(50);

  await page.reload();
  await box('Book').waitFor();
  await page.setViewportSize({ width: 390, height: 760 });
  await eventually(async () => (await box('Author').boundingBox()).x).toBeLessThan(390);
  const [file] = await Promise.all([page.waitForEvent('download'), button('Export SVG').click()]);
  const svg = readFileSync(await file.path(), 'utf8');
  expect(svg).toContain(`translate(${book.x} ${book.y})`);
  expect(svg).toContain(`viewBox="${book.x - 32} `);
  await button('Reset layout').click();
  await button('Reset').click();
  await eventually(saved).toEqual({ Old: { x: 1, y: 2 } });
  expect(readdirSync(dirname(layout)).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  await box('Book').click();
  await page.waitForURL('**/data/Book');
});

test('no layout is written when read-only, or over a file that cannot be read', async () => {
  const layout = scratchFolder()('models.layout.json');
  for (const [readOnly, text, refusal] of [
    [true, '{}', 'read-only'],
    [false, '[1]', 'cannot be read'],
  ]) {
    writeFileSync(layout, text);
    const { tools } = await attach({ layout, readOnly });
    for (const path of ['place', 'reset']) {
      const init = { method: 'POST', body: '{ "Book": { "x": 1, "y": 1 } }' };
      const response = await fetch(`${tools.url}/_devtools/layout/${path}`, init);
      expect(await response.text()).toContain(refusal);
    }
    expect(readFileSync(layout, 'utf8')).toBe(text);
  }
});

test('works by keyboard alone at 390 px, and keeps a layout in the browser', async () => {
  const { page, stage, button } = await visit('/history', { colorScheme: 'dark' });
  await page.setViewportSize({ width: 390, height: 760 });
  await branches(stage).open('plan');
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const focused = () =>
    page.evaluate(() => {
      const { id, ariaLabel, textContent } = document.activeElement;
      return id || ariaLabel || textContent;
    });
  const heading = (name) => page.getByRole('heading', { name, exact: true }).waitFor();
  const fits = async () => {
    const widths = () =>
      [...document.querySelectorAll('html, .scroller, .status-bar, .view-header')].map(
        (one) => one.scrollWidth,
      );
    expect(Math.max(...(await page.evaluate(widths)))).toBeLessThanOrEqual(390);
  };

  await heading('Start');
  await fits();
  await press('Tab');
  expect(await focused()).toBe('Skip to the view');
  await press('Enter');
  expect(await focused()).toBe('view');
  await press('?');
  await heading('Keyboard shortcuts');
  expect(await violations(page)).toEqual([]);
  await press('Escape', 'b');
  await page.getByRole('link', { name: 'plan' }).waitFor();
  await press('ArrowDown', 'Enter');
  await button('plan: switch branch').waitFor();
  await eventually(focused).toBe('view');
  await press('g', 'r');
  await heading('plan');
  await fits();

  await press('g', 'm', 'Escape');
  expect(await focused()).toBe('Menu');
  await press('g', 'm', 'ArrowDown', 'Enter');
  await heading('Book');
  await eventually(focused).toBe('view');
  expect(page.url()).toMatch(/\/data\/Book\?branch=plan$/);

  await press('g', 'd');
  const first = page.locator('[data-model=Author] > g');
  const start = await first.getAttribute('transform');
  await press('Tab', 'Tab', 'Tab', 'ArrowRight');
  const moved = await first.getAttribute('transform');
  expect(moved).not.toBe(start);
  await page.reload();
  expect(await first.getAttribute('transform')).toBe(moved);
});
