import { readFileSync } from 'node:fs';
import { model, t } from 'stagekit';
import { expect, test } from 'vitest';
import { eventually, violations, visitor } from './visit.js';

const visit = visitor();

class Album extends model('Album', {
  name: t.string(),
  photos: t.inverse(() => Photo, 'album'),
}) {}
class Photo extends model('Photo', {
  title: t.string({ minLength: 1 }),
  stars: t.int({ min: 0 }).default(0),
  taken: t.date().optional(),
  album: t.ref(() => Album),
  image: t.bytes().optional(),
}) {}
class Show extends model('Show', { name: t.string(), albums: t.refs(() => Album) }) {}

function seed(stage) {
  stage.add(new Album({ id: 'alps', name: 'Alps' }));
  const album = new Album({ id: 'sea', name: 'Sea' });
  for (let at = 1; at <= 12; at++)
    stage.add(new Photo({ id: `p${at}`, title: `Wave ${at}`, album }));
}

async function gallery(path) {
  const visited = await visit(path, { models: { Album, Photo, Show }, seed });
  const { page, button } = visited;
  const answer = async (about, choice) => {
    await page.getByRole('dialog').getByText(about).waitFor();
    await button(choice).click();
  };
  const hasFocus = (locator) =>
    eventually(() => locator.evaluate((each) => each === document.activeElement)).toBe(true);
  return { ...visited, answer, hasFocus };
}

test('drops nothing that was typed without asking, and commits by the shortcut', async () => {
  const { page, stage, stored, box, button, choice, link, go, sees, answer, hasFocus } =
    await gallery('/data/Photo');
  const row = (name) => page.getByRole('gridcell', { name, exact: true });
  await row('Wave 1').click();
  await link('Related 0').waitFor();

  // Enter in a picker that was only opened chooses nothing.
  await choice('album').click();
  await page.getByRole('option', { name: 'Alps' }).waitFor();
  await page.keyboard.press('Enter');
  await box('taken').fill('2026-03-04');
  await page.keyboard.press('Control+s');
  await sees('Committed revision 2');
  await hasFocus(box('taken'));
  expect((await stored()).p1).toMatchObject({ album: 'sea', taken: '2026-03-04T00:00:00.000Z' });

  // A date that lacks a part waits, and the valid edit beside it does not.
  await box('taken').fill('2026--04');
  await sees('Expected a date such as');
  await box('stars').fill('4');
  await row('Wave 2').click();
  await answer('taken of Wave 1', 'Keep editing');
  await go('Album');
  await answer('taken of Wave 1', 'Keep editing');
  await page.evaluate(() => history.back());
  await answer('taken of Wave 1', 'Keep editing');
  await link('Related 0').click();
  await link('Fields').click();
  await box('taken').press('Control+Enter');
  await answer('would be left out', 'Commit the rest');
  await sees('Committed revision 3');
  expect((await stored()).p1).toMatchObject({ stars: 4, taken: '2026-03-04T00:00:00.000Z' });

  const reloading = page.waitForEvent('dialog');
  await page.evaluate(() => void setTimeout(() => location.reload()));
  await (await reloading).dismiss();
  stage.remove(stage.get(Photo, 'p1'));
  await stage.commit();
  await sees('This Photo has been deleted');
  expect(await box('taken').inputValue()).toBe('2026--04');
  await page.evaluate(() => history.back());
  await answer('of Wave 1', 'Discard');
  await page.locator('.inspector').waitFor({ state: 'detached' });

  // A filled New form outlasts Escape, and a search in a picker outlasts leaving it.
  await link('New').click();
  await box('title').fill('Peak');
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').getByText('the new Photo').waitFor();
  await page.keyboard.press('Escape');
  await choice('album').fill('alp');
  await box('stars').focus();
  await sees('Choose one from the list');
  await choice('album').press('Enter');
  await link('Open Alps').waitFor();
  await box('id').fill('peak');
  await page.keyboard.press('Control+s');
  await sees('Committed revision 5');
  expect((await stored()).peak).toMatchObject({ title: 'Peak', album: 'alps' });

  await button('Filter').click();
  await box('Value').fill('Wave');
  await page.keyboard.press('Escape');
  await answer('what is in', 'Keep editing');
  expect(await box('Value').inputValue()).toBe('Wave');
});

test('pages and adds related rows by keyboard at 390 px, and shows only images', async () => {
  const { page, errors, stored, box, button, link, sees, answer, hasFocus } = await gallery(
    '/data/Album?open=Album.sea&tab=referrers',
  );
  await page.setViewportSize({ width: 390, height: 760 });
  const titles = () => page.locator('.referrers tbody th').allTextContents();
  await sees('1–10 of 12');
  expect(await page.locator('.referrers h3').allTextContents()).toEqual(['photos', 'Show']);
  await button('Add to Photo.album').press('Enter');
  await hasFocus(box('title'));
  await page.keyboard.type('Gull');
  await page.keyboard.press('Escape');
  await answer('the new Photo', 'Keep editing');
  await box('id').fill('gull');
  await page.keyboard.press('Enter');
  await eventually(titles).toEqual(['Wave 11', 'Wave 12', 'Gull']);
  await hasFocus(button('Add to Photo.album'));
  await button('Add to Show.albums').press('Enter');
  await box('id').fill('show');
  await page.keyboard.press('Enter');
  await button('Previous page').press('Enter');
  await link('Wave 3').press('Enter');

  const upload = (name, buffer) =>
    page
      .locator('.bytes-editor [type=file]')
      .setInputFiles({ name, mimeType: 'image/png', buffer });
  await upload('drawing.png', Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"/>'));
  await page.locator('.inspector').getByText('41 bytes').waitFor();
  expect(await page.locator('img').count()).toBe(0);
  const png = await page.screenshot({ clip: { x: 0, y: 0, width: 120, height: 80 } });
  await upload('shot.bin', png);
  await sees('PNG · 120 × 80');
  const downloading = page.waitForEvent('download');
  await button('Download image').press('Enter');
  const download = await downloading;
  expect(download.suggestedFilename()).toBe('image.png');
  expect(readFileSync(await download.path())).toEqual(png);
  const form = page.locator('.inspector form');
  expect(await form.evaluate((each) => each.scrollWidth - each.clientWidth)).toBe(0);
  expect(await violations(page)).toEqual([]);

  await page.keyboard.press('Control+s');
  await sees('Committed revision 2');
  const { gull, show, p3 } = await stored();
  expect([gull.album, show.albums, p3.image]).toEqual(['sea', ['sea'], png.toString('base64')]);
  expect(errors).toEqual([]);
});

test('advises the controls of an import, and keeps a commit message that was typed', async () => {
  const { page, stage, box, button, go, sees } = await gallery('/data/Album?open=Album.sea');
  await box('name').fill('Ocean');
  await go('Changes');
  await box('Commit message').fill('Tidy up');
  await go('Backups');
  const buffer = Buffer.from('name,colour\nDunes,red\n');
  await page.locator('[type=file]').setInputFiles({ name: 'Album.csv', mimeType: '', buffer });
  await sees('by setting Leave out to “colour”');
  await box('Leave out').fill('colour');
  await page.keyboard.press('Enter');
  await button('Stage 1 change').click();
  await button('Commit').click();
  await sees('Committed revision 2');
  expect((await stage.log())[0]).toMatchObject({
    message: 'Tidy up',
    counts: { added: 1, updated: 1 },
  });
});
