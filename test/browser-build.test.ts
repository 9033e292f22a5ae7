import { join } from 'node:path';
import { type BuildOptions, build as bundle } from 'esbuild';
import { model, Stage, t } from 'stagekit';
import { serve } from 'stagekit/server';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { entries, readManifest, root } from '../scripts/lib/workspace.js';
import { launchBrowser, openPage } from './support/browser.js';
import { build } from './support/user-project.js';

const SHORT = 'Stagekit refused this call. A development build says why.';

const browser = await launchBrowser();
afterAll(() => browser.close());
beforeAll(build);

const PAGE = `
  import { model, Stage, t, undoStack } from 'stagekit';
  import { http } from 'stagekit/http';

  const Note = model('Note', { text: t.string({ minLength: 1 }) });
  const open = (models = { Note }) => Stage.open(models, { backRepo: http(location.origin) });

  async function failure(work) {
    try {
      await work();
      return null;
    } catch ({ name, code, message }) {
      return [name, code, message];
    }
  }

  window.edit = async () => {
    const stage = await open();
    const undo = undoStack(stage);
    const note = stage.add(new Note({ id: 'a', text: 'Milk' }));
    note.text = 'Tea';
    undo.undo();
    await stage.commit();
    await stage.transaction((draft) => void draft.add(new Note({ id: 'b', text: 'Rice' })));
    return stage.query(Note, { where: { text: 'Milk' } }).rows.map(({ id }) => id);
  };

  window.failures = async () => {
    const stage = await open();
    stage.add(new Note({ id: 'a', text: 'Milk' }));
    return {
      option: await failure(() => t.string({ minLenght: 1 })),
      model: await failure(() => model('Note', { text: 'string' })),
      url: await failure(() => http('ftp://localhost')),
      surplus: await failure(() => stage.fork('now')),
      value: await failure(() => new Note({ id: 'b', text: '' })),
      duplicate: await failure(() => stage.add(new Note({ id: 'a', text: 'Tea' }))),
      outdated: await failure(() => open({ Note: model('Note', { text: t.int() }) })),
      closed: await failure(() => stage.close().then(() => stage.commit())),
    };
  };`;

/** Bundles from the built package, as a user's bundler does. */
function bundled(contents: string, options: BuildOptions) {
  return bundle({
    stdin: { contents, resolveDir: root },
    absWorkingDir: root,
    tsconfigRaw: {},
    bundle: true,
    splitting: true,
    format: 'esm',
    outdir: 'page',
    ...options,
    write: false,
    metafile: true,
  });
}

/** The page in Chromium, and the stage of the server that it came from. */
async function visit(options: BuildOptions) {
  const { outputFiles } = await bundled(PAGE, options);
  const Note = model('Note', { text: t.string({ minLength: 1 }) });
  const stage = await Stage.open({ Note });
  const fallback = ({ url }: Request) => {
    const file = outputFiles.find(({ path }) => path === join(root, 'page', new URL(url).pathname));
    return new Response(file?.text ?? '<script type="module" src="/stdin.js"></script>', {
      headers: { 'content-type': file ? 'text/javascript' : 'text/html' },
    });
  };
  const server = await serve(stage, { port: 0, fallback });
  const { page } = await openPage(browser, server.url);
  onTestFinished(async () => {
    await page.close();
    await server.close();
    await stage.close();
  });
  return { page, stored: () => stage.all(Note).map(({ text }) => text) };
}

const failuresUnder = async (options: BuildOptions): Promise<Record<string, string[] | null>> =>
  (await visit(options)).page.evaluate('failures()');

test('a production page edits, undoes, commits and loads more code on demand', async () => {
  const { page, stored } = await visit({ minify: true });
  expect(await page.evaluate('edit()')).toEqual(['a']);
  expect(stored()).toEqual(['Milk', 'Rice']);
});

test.each([
  ['in production', { minify: true }],
  [
    'when nothing replaces NODE_ENV',
    { define: { 'process.env.NODE_ENV': 'process.env.NODE_ENV' } },
  ],
])('%s, a page loses only advice', async (_, options) => {
  expect(await failuresUnder(options)).toEqual({
    ...(await failuresUnder({})),
    option: ['StageError', 'USAGE', SHORT],
    model: ['SchemaError', 'SCHEMA', SHORT],
    url: ['StageError', 'USAGE', SHORT],
    surplus: ['StageError', 'USAGE', SHORT],
  });
});

test('in development, a page is told all that Node is', async () => {
  const failures = await failuresUnder({});
  expect(failures).toEqual(await failuresUnder({ conditions: [] }));
  expect(Object.values(failures)).not.toContain(null);
  expect(failures.option?.[2]).toContain('t.string has no option "minLenght"');
});

test.each([
  ['a page', {}, true],
  ['a page in development', { conditions: ['module', 'development'] }, false],
  ['a worker', { conditions: ['module', 'worker'] }, false],
  ['Node', { platform: 'node' }, false],
] as [string, BuildOptions, boolean][])(
  'every entry, imported or required for %s, comes from one build',
  async (_, options, isForBrowser) => {
    const contents = entries()
      .flatMap(({ rootName }) => rootName ?? [])
      .map((name) => `import('${name}'); require('${name}');`)
      .join('\n');
    const { dependencies } = readManifest(root);
    const external = ['node:*', 'react', ...Object.keys(dependencies ?? {})];
    const { metafile } = await bundled(contents, { ...options, external, splitting: false });
    const files = Object.keys(metafile.inputs).filter((file) => file.startsWith('dist/'));
    expect(files).not.toEqual([]);
    expect(files.filter((file) => file.endsWith('.browser.js') !== isForBrowser)).toEqual([]);
  },
);
