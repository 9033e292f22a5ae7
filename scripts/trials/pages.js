// Serves the manual's components with Vite, and edits their files under a real browser.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import { launchBrowser, openPage } from '../../test/support/browser.js';
import { writeFiles } from '../lib/consumer.js';
import { documented, emptyProject, nodeIn, npmIn, tarball } from './project.js';

/**
 * @typedef {import('./project.js').Runtime} Runtime
 * @typedef {import('playwright-core').Page} Page
 *
 * @typedef {object} App A page with an Add button, and a paragraph for each note.
 * @property {string[]} tools What it installs beside Vite.
 * @property {Record<string, string>} files
 * @property {string} view The file that holds the button.
 */

const VITE = 'node_modules/vite/bin/vite.js';

/** Vite with no framework. @param {Runtime} runtime */
export function tryVite(runtime) {
  const main = `
    import { Note, stage } from './store.js';

    document.body.innerHTML = '<button>Add</button><div></div>';
    const [button, list] = document.body.children;
    button.onclick = () => stage.add(new Note({ text: 'Milk' }));
    const paragraph = (textContent) => Object.assign(document.createElement('p'), { textContent });
    const stop = stage
      .watch(() => stage.all(Note).map(({ text }) => text))
      .subscribe((texts) => list.replaceChildren(...texts.map(paragraph)));
    import.meta.hot?.dispose(stop);
    import.meta.hot?.accept();`;
  return tryApp(runtime, { tools: [], files: { 'main.js': main }, view: 'main.js' });
}

/** Vue, where a stage, a query and an instance must also work inside `ref()`. @param {Runtime} runtime */
export function tryVue(runtime) {
  const files = {
    ...documented('use-watch.js', 'Notes.vue'),
    'vite.config.js': `import vue from '@vitejs/plugin-vue';\nexport default { plugins: [vue()] };`,
    'main.js': `
      import { Stage } from 'stagekit';
      import { createApp, ref } from 'vue';
      import Notes from './Notes.vue';
      import { Note } from './store.js';

      const stage = ref(await Stage.open({ Note }));
      const note = ref(stage.value.add(new Note({ text: 'Milk' })));
      const query = ref(stage.value.query(Note));
      note.value.text = 'Tea';
      await stage.value.commit();
      const text = query.value.rows[0]?.text;
      if (text !== 'Tea') throw new Error('Inside ref(), the query gave ' + text);
      createApp(Notes).mount(document.body);`,
  };
  return tryApp(runtime, { tools: ['vue@3', '@vitejs/plugin-vue@6'], files, view: 'Notes.vue' });
}

/** Svelte, which subscribes by its store contract. @param {Runtime} runtime */
export function trySvelte(runtime) {
  const files = {
    ...documented('Notes.svelte'),
    'vite.config.js': `
      import { svelte } from '@sveltejs/vite-plugin-svelte';
      export default { plugins: [svelte()] };`,
    'main.js': `
      import { mount } from 'svelte';
      import Notes from './Notes.svelte';
      mount(Notes, { target: document.body });`,
  };
  const tools = ['svelte@5', '@sveltejs/vite-plugin-svelte@7'];
  return tryApp(runtime, { tools, files, view: 'Notes.svelte' });
}

/** @param {Runtime} runtime @param {App} app */
async function tryApp(runtime, { tools, files: own, view }) {
  const project = emptyProject(view);
  npmIn(runtime, project, ['install', tarball(), 'vite@8', ...tools]);
  /** @type {Record<string, string>} */
  const files = {
    ...documented('store.js'),
    ...own,
    'index.html':
      '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/main.js"></script>',
  };
  writeFiles(project, files);
  /** @param {string} file @param {string} from @param {string} to */
  const edit = (file, from, to) =>
    writeFiles(project, { [file]: files[file]?.replace(from, to) ?? '' });

  nodeIn(runtime, project, [VITE, 'build']);
  await visit(runtime, project, 'preview', (page) => addNote(page, 'Add', ['Milk']));
  await visit(runtime, project, 'dev', async (page) => {
    await addNote(page, 'Add', ['Milk']);
    edit(view, '>Add<', '>More<');
    await addNote(page, 'More', ['Milk', 'Milk']);
    const reloaded = page.waitForEvent('load');
    edit('store.js', 't.string()', 't.string(), stars: t.int().optional()');
    await reloaded;
    await addNote(page, 'More', ['Milk']);
  });
}

/** @param {Page} page @param {string} button @param {string[]} expected */
async function addNote(page, button, expected) {
  await page.getByRole('button', { name: button }).click();
  await page
    .locator('p')
    .nth(expected.length - 1)
    .waitFor();
  assert.deepEqual(await page.locator('p').allTextContents(), expected);
}

/**
 * Uses the page that a Vite command serves, which must log no error.
 * @param {Runtime} runtime @param {string} cwd @param {string} command
 * @param {(page: Page) => Promise<void>} use
 */
async function visit({ node, env }, cwd, command, use) {
  const browser = await launchBrowser();
  const args = [VITE, command, '--host', '127.0.0.1'];
  const server = spawn(node, args, { cwd, env, stdio: ['pipe', 'pipe', 'inherit'] });
  const ended = once(server, 'exit');
  try {
    const { page, errors } = await openPage(browser, await addressIn(server.stdout));
    // An error on the page is the cause of whatever then fails to appear.
    await use(page).finally(() => assert.deepEqual(errors, []));
  } finally {
    server.kill();
    await Promise.all([ended, browser.close()]);
  }
}

/** @param {import('node:stream').Readable} input */
async function addressIn(input) {
  for await (const line of createInterface({ input })) {
    const address = /http:\/\/127\.0\.0\.1:\d+/.exec(stripVTControlCharacters(line));
    if (address) return address[0];
  }
  throw new Error('Vite ended before it served the page.');
}
