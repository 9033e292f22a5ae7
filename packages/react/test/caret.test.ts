import { afterAll, expect, test } from 'vitest';
import { launchBrowser, openPage } from '../../../test/support/browser.js';
import { bundle, variants } from './variants.js';

const browser = await launchBrowser();
afterAll(() => browser.close());

const mount = `(async () => {
  const { React: { createElement: h, StrictMode }, models } = app;
  const stage = await app.Stage.open(models);
  const tasks = [1, 2].map(() => stage.add(new models.Task({ title: 'ad' })));
  const forms = [h(app.DirectInput, { task: tasks[0] }), h(app.Editor, { task: tasks[1] })];
  app.createRoot(document.body.firstChild).render(h(StrictMode, null, h(app.StageProvider, { stage }, ...forms)));
})()`;

test.each(variants)('typing in the middle of an input keeps the caret: $name', async (variant) => {
  const { page, errors } = await openPage(browser, 'data:text/html,<main></main>');
  await page.addScriptTag({ content: await bundle('index.js', variant, 'browser') });
  await page.evaluate(mount);
  for (const input of [page.locator('main > input'), page.locator('[name=title]')]) {
    await input.press('End');
    await input.press('ArrowLeft');
    await page.keyboard.type('bc');
    const state = await input.evaluate(({ value, selectionStart }) => [value, selectionStart]);
    expect(state).toEqual(['abcd', 3]);
  }
  expect(errors).toEqual([]);
});
