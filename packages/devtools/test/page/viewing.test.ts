import { readFileSync } from 'node:fs';
import { devtools } from 'stagekit/devtools';
import { expect, onTestFinished, test } from 'vitest';
import { Author, Book } from './library.js';
import { eventually, violations, visitor } from './visit.js';

const visit = visitor();
const titles = (page) => () => page.locator('tbody .label').allTextContents();

async function download(page, name) {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name }).click(),
  ]);
  return {
    name: file.suggestedFilename(),
    mimeType: 'application/octet-stream',
    buffer: readFileSync(await file.path()),
  };
}

test('searches, filters and sorts, keeps that in the URL, and follows commits', async () => {
  const { page, stage, button, choice, box } = await visit('/data/Book');
  await page.getByRole('searchbox').fill('ADA');
  await eventually(titles(page)).toEqual(['Engines', 'Looms']);
  await page.getByRole('searchbox').fill('');
  await button('Filter').click();
  await choice('Field').selectOption('pages');
  await choice('Operator').selectOption('gt');
  await box('Value').fill('many');
  await button('Add filter').click();
  await page.getByRole('alert').waitFor();
  await box('Value').fill('99');
  await button('Add filter').click();
  await button('Pages').click();
  await eventually(titles(page)).toEqual(['Tides', 'Engines']);

  await page.reload();
  await eventually(titles(page)).toEqual(['Tides', 'Engines']);
  stage.get(Book, 'looms').pages = 200;
  await stage.commit();
  await eventually(titles(page)).toEqual(['Tides', 'Looms', 'Engines']);
});

test('shows stored text as text, and links only to the web', async () => {
  const markup = '<img src=x onerror="document.title=1"></script>';
  const hostile = (stage) => {
    stage.add(new Author({ id: '../a?b#c%', name: markup, website: 'javascript:alert(1)' }));
    stage.add(new Author({ name: 'Plain', website: 'https://example.com/' }));
  };
  const { page, box } = await visit('/data/Author', { seed: hostile, title: markup });
  await page.getByRole('gridcell', { name: markup, exact: true }).click();
  expect(await box('name').inputValue()).toBe(markup);
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.locator('tbody a').allTextContents()).toEqual(['https://example.com/']);
});

test("shows the program's uncommitted changes, and its events by selector", async () => {
  const { page, stage, go, sees, choice } = await visit('/changes');
  await sees('The program has no uncommitted changes');
  const looms = stage.get(Book, 'looms');
  looms.pages = 49;
  await page
    .getByRole('region', { name: 'In the program' })
    .locator('ins', { hasText: '49' })
    .waitFor();

  await go('Events');
  await choice('Selector').fill('Book.titel');
  await sees('The fields of Book are');
  const listening = page.waitForResponse(/selector=Book\.title/);
  await choice('Selector').fill('Book.title');
  await listening;
  looms.pages = 50;
  looms.title = 'Heard';
  await eventually(() => page.locator('.events ins').allTextContents()).toEqual(['"Heard"']);
  for (let at = 0; at < 2000; at++) looms.title = `Title ${at}`;
  await sees('"Title 1999"');
  expect(await page.locator('.events tbody tr').count()).toBe(500);
});

test('charts the rows, and exports the diagram as a file that stands alone', async () => {
  const { page, go } = await visit('/data/Book?as=charts');
  const panel = (name) => page.locator('article', { has: page.getByRole('heading', { name }) });
  await eventually(() => panel('Pages').locator('dd').allTextContents()).toEqual([
    '48',
    '150',
    '172.67',
    '320',
    '518',
  ]);
  expect(await panel('author').locator('li').allTextContents()).toEqual(['Ada2', 'Bo1']);
  await panel('state').getByRole('link', { name: '2' }).click();
  await eventually(titles(page)).toEqual(['Looms', 'Tides']);

  await go('Diagram');
  const svg = (await download(page, 'Export SVG')).buffer.toString();
  for (const text of ['Book', 'draft | published', 'Someone who writes', '0..*'])
    expect(svg).toContain(`>${text}<`);
  expect(svg).not.toMatch(/var\(|oklch/);
});

test('downloads each format, and restores from it after a preview', async () => {
  const { page, stage, stored, go, button, commit } = await visit('/backups');
  const before = await stored();
  for (const format of ['TypeScript', 'JavaScript', 'JSON', 'Excel', 'CSV']) {
    await go('Backups');
    const file = await download(page, new RegExp(`^${format}`));
    stage.remove(stage.get(Author, 'bo'));
    stage.get(Author, 'ada').name = format;
    await stage.commit();

    await page.locator('[type=file]').setInputFiles(file);
    await page.locator('del', { hasText: format }).waitFor();
    expect((await stored()).bo).toBeUndefined();
    await button('Stage 4 changes').click();
    await commit();
    expect(Object.entries(await stored()), format).toEqual(Object.entries(before));
  }
});

test('imports a file that is dropped on any view, and says why it refuses another', async () => {
  const { page, stored, button, commit, sees } = await visit('/data/Author');
  const drop = async (name, text) => {
    const dataTransfer = await page.evaluateHandle(
      ([name, text]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
      },
      [name, text],
    );
    await page.dispatchEvent('main', 'drop', { dataTransfer });
  };
  await sees('Ada');
  await drop('broken.json', '{"Author": [');
  await page
    .getByRole('alert')
    .getByText(/^[^/]*broken\.json/)
    .waitFor();
  await drop('Author.csv', 'id;name\r\nada;Ada\r\ncy;Cy\r\n');
  await sees('Stage 1 change');
  expect(await violations(page)).toEqual([]);
  await button('Stage 1 change').click();
  await commit();
  expect((await stored()).cy.name).toBe('Cy');
});

test('keeps edits while the server is away, and commits them when it is back', async () => {
  const { page, errors, stage, tools, stored, box, sees, commit } = await visit(
    '/data/Author?open=Author.bo',
  );
  await box('name').fill('Bob');
  await tools.close();
  await sees('The server cannot be reached');
  const again = await devtools(stage, { port: Number(new URL(tools.url).port) });
  onTestFinished(again.close);
  await page.getByText('Live', { exact: true }).waitFor();
  await commit();
  expect((await stored()).bo.name).toBe('Bob');
  // A request that meets the server as it closes is answered with 503.
  expect(errors.splice(0).filter((error) => !/net::ERR_|status of 503/.test(error))).toEqual([]);
  await page.close();
});

test('offers no way to edit when it is read-only', async () => {
  const { page, sees, link } = await visit('/data/Book?open=Book.looms', { readOnly: true });
  await sees('Without the index');
  expect(await page.locator('input:not([type=search]), select').count()).toBe(0);
  expect(await link('New').count()).toBe(0);
});

test.each(['light', 'dark'])(
  'every view is accessible in the %s theme, and loads nothing from elsewhere',
  async (colorScheme) => {
    const { page, tools, box } = await visit('/data/Book?open=Book.looms', { colorScheme });
    await box('title').fill('Weaving');
    await box('title').blur();
    const views = {
      '/data/Book?open=Book.looms': '.field',
      '/data/Book?as=cards&open=Author.ada&tab=referrers': '.referrers',
      '/data/Book?as=charts&open=Book.looms&tab=history': '.timeline .panel',
      '/data/Shelf?at=1&open=Shelf.top': '.shown',
      '/changes': 'ins',
      '/history': '.summary .panel',
      '/history/compare?from=0': '.compare-ends + .summary',
      '/events': '.events',
      '/diagram': '.figure',
      '/backups': '.format',
      '/nowhere': '.empty',
    };
    for (const [path, selector] of Object.entries(views)) {
      await page.evaluate((to) => history.pushState(null, '', to), path);
      await page.locator(selector).first().waitFor();
      expect(await violations(page), path).toEqual([]);
    }
    const loaded = await page.evaluate(() =>
      performance.getEntriesByType('resource').map(({ name }) => new URL(name).origin),
    );
    expect([...new Set(loaded)]).toEqual([tools.url]);
  },
);
