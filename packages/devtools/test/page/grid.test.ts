import { readFileSync } from 'node:fs';
import { model, Stage, t } from 'stagekit';
import { importFile } from 'stagekit/backup';
import { expect, test } from 'vitest';
import * as library from './library.js';
import { eventually, violations, visitor } from './visit.js';

const { Author, Book } = library;
const visit = visitor();

/** The table of a page, through the real keyboard and clipboard. */
async function tableOf({ page }) {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  return {
    press,
    cell: (row, column) => page.locator(`[data-index="${row}"] [data-column="${column}"]`),
    column: (at) => () => page.locator(`[data-column="${at}"]`).allTextContents(),
    async paste(text) {
      await page.evaluate((given) => navigator.clipboard.writeText(given), text);
      await press('Control+v');
    },
    async copy() {
      await page.evaluate(() => navigator.clipboard.writeText('not yet'));
      await press('Control+c');
      const read = () => page.evaluate(() => navigator.clipboard.readText());
      await eventually(read).not.toBe('not yet');
      return read();
    },
  };
}

test('edits, pastes, copies, updates and exports cells', async () => {
  const visited = await visit('/data/Book');
  const { page, stored, box, button, choice, go, link, sees, commit } = visited;
  const { press, cell, column, paste, copy } = await tableOf(visited);
  const faults = () => page.locator('.faults li').allTextContents();

  // Typing runs ahead of the host, and Escape drops only the open cell.
  await cell(1, 1).focus();
  await page.keyboard.type('Weaving');
  await press('Tab', 'b', 'o', 'Tab', 'p', 'Tab', '0', 'Enter', 'F2', '9', 'Escape');
  await sees('Weaving › Pages is not staged');
  expect(await cell(1, 4).textContent()).toBe('0');
  expect(await cell(2, 4).textContent()).toBe('150');
  await go('Author');
  await cell(1, 1).focus();
  await press('A', 'd', 'a', 'Enter');
  await sees('Is already taken by Ada');
  await button('Drop it').last().click();
  await go('Book');
  await cell(1, 4).dblclick();
  expect(await box('Edit Pages').inputValue()).toBe('0');
  expect(await violations(page)).toEqual([]);
  await box('Edit Pages').fill('5');
  await press('Enter');
  await sees('too thin to publish');
  await box('Text for Weaving › Pages').fill('50');
  await press('Enter');
  await cell(0, 4).click();
  await press('7', '7', 'Control+s');
  await sees('Committed revision 2');
  expect(await stored()).toMatchObject({
    looms: { title: 'Weaving', author: 'bo', state: 'published', pages: 50 },
    engines: { pages: 77 },
    bo: { name: 'Bo' },
  });

  await cell(1, 1).focus();
  await paste('Fine\tNobody\r\nLoud!\tAda\r\n');
  await eventually(faults).toEqual([
    expect.stringMatching(/^Row 1 \(Weaving\) › author.*No Author has this name/),
    expect.stringMatching(/^Row 2 \(Tides\) › title.*Must not shout/),
  ]);
  await button('Close').click();
  await paste('a\tb\n'.repeat(25_001));
  await sees('These are 50,002 cells, and the most is 50,000');
  await sees('Nothing to commit');
  const titles = ['Engines', 'Two\n"lines"', '"40"', '=1+1'];
  await paste('"Two\r\n""lines"""\tada\r\n"40"\tBo\r\n=1+1\tADA\r\n');
  await button('Paste and add 1 row').click();
  await eventually(column(1)).toEqual(titles);
  await press('Control+z');
  await eventually(column(1)).toEqual(['Engines', 'Weaving', 'Tides']);
  await press('Control+Shift+z');
  await eventually(column(1)).toEqual(titles);
  await press('Shift+ArrowDown', 'Shift+ArrowRight');
  expect(await copy()).toBe('"Two\n""lines"""\tAda\n"""40"""\tBo');
  await box('Paste rows to add').focus();
  await paste('Engines\tBo');
  await sees('5 instances');

  await page.getByRole('searchbox').fill('ada');
  await sees('3 of 5');
  await cell(0, 1).press(' ');
  await button('Select all 3').press('Enter');
  await button('Update 3').press('Enter');
  await choice('Field').selectOption('pages');
  await box('Value').fill('3');
  await button('Update 3 rows').click();
  await eventually(faults).toHaveLength(2);
  await box('Value').fill('30');
  await button('Update 3 rows').click();
  await eventually(column(4)).toEqual(['30', '30', '30']);

  const exported = async (format) => {
    await button('Export').click();
    const [file] = await Promise.all([page.waitForEvent('download'), button(format).click()]);
    const path = `${await file.path()}-${file.suggestedFilename()}`;
    await file.saveAs(path);
    return path;
  };
  const wanted = titles.toSpliced(2, 1).map((title) => ({ title, author: 'ada', pages: 30 }));
  expect(JSON.parse(readFileSync(await exported('JSON'), 'utf8'))).toMatchObject(wanted);
  for (const format of ['CSV', 'Excel']) {
    const path = await exported(format);
    const other = await Stage.open(library);
    other.add(new Author({ id: 'ada', name: 'Ada' }));
    await importFile(other, path, { model: 'Book' });
    const formula = { ...wanted[2], title: format === 'CSV' ? "'=1+1" : '=1+1' };
    const read = JSON.parse(JSON.stringify(other.all(Book)));
    expect(read, format).toMatchObject(wanted.with(2, formula));
  }

  await page.getByRole('searchbox').fill('');
  await link('Charts').click();
  const bars = page.locator('article', { has: page.getByRole('heading', { name: 'title' }) });
  await eventually(() => bars.locator('li').first().textContent()).toBe('Engines2');
  await commit();
  const books = Object.values(await stored()).filter(({ title }) => title);
  expect(books.map(({ pages }) => pages)).toEqual([30, 30, 150, 30, 100]);
});

test('pastes numbers and dates as a spreadsheet shows them, on a phone', async () => {
  class Sale extends model('Sale', {
    units: t.int(),
    price: t.decimal(),
    at: t.date(),
    paid: t.boolean(),
  }) {}
  const visited = await visit('/data/Sale', { models: { Sale }, seed: () => {} });
  const { page, stored, box, button, sees } = visited;
  const { press, paste } = await tableOf(visited);
  await page.setViewportSize({ width: 390, height: 760 });

  await box('Paste rows to add').focus();
  await paste('1\t2\t03/04/2025\tTRUE\r\n');
  await sees('Could be read in more than one way');
  expect(await violations(page)).toEqual([]);
  await button('Close').press('Enter');
  await paste('1,234\t$1,234.50\t3/4/2025 2:30 PM\tTRUE\r\n7\t($0.99)\t5/31/2024\tFALSE\r\n');
  await sees('Staged changes to 2 rows');
  await paste('5 678\t1.234,50 €\t03.04.2025 9:05:00\tTRUE');
  await sees('Staged changes to 1 row');
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
  await press('Control+s');
  await sees('Committed revision');
  expect(Object.values(await stored())).toEqual([
    { units: 1234, price: '1234.50', at: '2025-03-04T14:30:00.000Z', paid: true },
    { units: 7, price: '-0.99', at: '2024-05-31T00:00:00.000Z', paid: false },
    { units: 5678, price: '1234.50', at: '2025-04-03T09:05:00.000Z', paid: true },
  ]);
});

test('loads only the rows around those in sight, with its own edits in their places', async () => {
  const many = (stage) => {
    for (let at = 0; at < 5000; at++) stage.add(new Author({ id: `w${at}`, name: `Writer ${at}` }));
  };
  const visited = await visit('/data/Author', { seed: many });
  const { page, stage, box, button, link, sees } = visited;
  const { press, cell, copy } = await tableOf(visited);
  await cell(0, 0).waitFor();
  const received = await page.evaluate(() =>
    performance
      .getEntriesByType('resource')
      .filter(({ initiatorType }) => initiatorType === 'fetch')
      .reduce((sum, { decodedBodySize }) => sum + decodedBodySize, 0),
  );
  expect(received).toBeLessThan(20_000);

  await cell(0, 1).focus();
  await press('Shift+End');
  expect((await copy()).split('\n')).toHaveLength(5000);
  await sees('Writer 4999');
  expect(await page.locator('tbody tr').count()).toBeLessThan(40);
  await press('Shift+ArrowUp', ' ');
  await button('Update 4,999').waitFor();
  await press(' ');
  await button('Update 4,999').waitFor({ state: 'detached' });
  await press('End', 'A', 'Enter');
  await sees('Review 1 change');
  stage.get(Author, 'w7').name = 'Aardvark, not committed';
  stage.add(new Author({ name: 'B' }));
  await stage.commit({ only: [stage.find(Author, { name: 'B' })] });
  await button('name').click();
  const first = () =>
    page
      .locator('tbody .label')
      .allTextContents()
      .then((all) => all.slice(0, 3));
  await eventually(first).toEqual(['A', 'B', 'Writer 0']);
  await page.getByLabel('Select B').check();
  await sees('5,001 instances');
  await button('Delete 1').click();
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await eventually(first).toEqual(['A', 'Writer 0', 'Writer 1']);
  await eventually(() => page.locator('.sidebar .count').first().textContent()).toBe('5,000');
  await cell(1, 1).press('Shift+Enter');
  await box('name').fill('Writer 3000');
  await sees('Is already taken');
  await box('name').fill('Writer 0');
  await link('Cards').click();
  await page.locator('.card').first().waitFor();
  expect(await page.locator('.card').count()).toBeLessThan(40);
});
