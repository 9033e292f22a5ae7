// Runs the manual's files under test runners and tsx, with the cases that each has got wrong.
import assert from 'node:assert/strict';
import { writeFiles } from '../lib/consumer.js';
import { entries, packages } from '../lib/workspace.js';
import { documented, emptyProject, nodeIn, npmIn, tarball } from './project.js';

/** @typedef {import('./project.js').Runtime} Runtime */

/** Vitest 3 passes the manual's test, and shows an instance in a failure. @param {Runtime} runtime */
export function tryVitest(runtime) {
  const project = emptyProject('vitest');
  npmIn(runtime, project, ['install', tarball(), 'vitest@3']);
  writeFiles(project, {
    ...documented('notes.spec.js'),
    'failing.spec.js': `
      import { model, t } from 'stagekit';
      import { expect, test } from 'vitest';

      test('a failed assertion shows the instance', () => {
        const Note = model('Note', { text: t.string() });
        expect(() => expect(new Note({ text: 'Milk' })).toBe(1)).toThrow(/text.* to be 1/);
      });`,
  });
  nodeIn(runtime, project, ['node_modules/vitest/vitest.mjs', 'run']);
}

const ON_NODE = `
  const { model, Stage, t } = require('stagekit');
  const { sqlite } = require('stagekit/sqlite');

  const Note = model('Note', {
    due: t.date(),
    tags: t.array(t.string()),
    place: t.object({ city: t.string() }),
  });
  const values = { due: new Date(5), tags: ['a'], place: { city: 'Oslo' } };

  test('a note is read back from SQLite', async () => {
    const file = expect.getState().testPath + process.pid + '.db';
    const first = await Stage.open({ Note }, { backRepo: sqlite(file) });
    const { id } = first.add(new Note(values));
    await first.commit();
    await first.close();
    const second = await Stage.open({ Note }, { backRepo: sqlite(file) });
    expect(second.get(Note, id)).toMatchObject(values);
    await second.close();
  });

  test.each(['json', 'xlsx'])('a backup as %s is restored', async (format) => {
    const { backup, restore } = require('stagekit/backup');
    const [from, to] = [await Stage.open({ Note }), await Stage.open({ Note })];
    const { id } = from.add(new Note(values));
    await from.commit();
    const file = expect.getState().testPath + '.' + format;
    await backup(from, file);
    await restore(to, file);
    expect(to.get(Note, id)).toMatchObject(values);
  });

  test.each(${JSON.stringify(entries().flatMap(({ rootName }) => rootName ?? []))})(
    '%s loads',
    (name) => expect(require(name)).toBeTruthy(),
  );`;

/**
 * Tries files in a CommonJS project with the root package, and in one with the separate packages.
 * @param {Runtime} runtime @param {string[]} tools @param {Record<string, string>} files
 * @param {(project: string) => void} check
 */
function inCommonJs(runtime, tools, files, check) {
  const names = new Map(entries().map(({ rootName, name }) => [rootName, name]));
  /** @param {string} code */
  const leanOf = (code) =>
    code.replace(/(['"])(stagekit[\w/-]*)\1/g, (_, quote, name) => quote + names.get(name) + quote);
  const lean = Object.fromEntries(
    Object.entries(files).map(([name, code]) => [name, leanOf(code)]),
  );
  for (const way of [
    { specs: [tarball()], files },
    { specs: packages().map(({ folder }) => tarball(folder)), files: lean },
  ]) {
    const project = emptyProject(tools[0] ?? '', {});
    npmIn(runtime, project, ['install', ...way.specs, ...tools]);
    writeFiles(project, way.files);
    check(project);
  }
}

/** Jest loads every entry with no settings, and passes the manual's test in both environments. @param {Runtime} runtime */
export function tryJest(runtime) {
  const files = {
    ...documented('notes.test.js'),
    'node.test.js': ON_NODE,
  };
  inCommonJs(runtime, ['jest@30', 'jest-environment-jsdom@30', 'react'], files, (project) => {
    const jest = 'node_modules/jest/bin/jest.js';
    nodeIn(runtime, project, [jest, '--runInBand']);
    nodeIn(runtime, project, [jest, '--runInBand', '--env=jsdom', 'notes.test']);
  });
}

/** Models that are required suit a stage that is imported. @param {Runtime} runtime */
export function tryTsx(runtime) {
  inCommonJs(runtime, ['tsx@4'], documented('models.cjs', 'main.mjs'), (project) => {
    for (const loader of [[], ['node_modules/tsx/dist/cli.mjs']]) {
      assert.match(nodeIn(runtime, project, [...loader, 'main.mjs']), /^One copy$/m);
    }
  });
}
