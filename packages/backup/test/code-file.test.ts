import { execFile, execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { promisify } from 'node:util';
import { codeFile, marshal } from '@stagekit/backup';
import { ConflictError, FormatError, model, Stage, t } from '@stagekit/core';
import { conformanceSuite } from '@stagekit/core/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { Country, FRANCE, Hello, moduleOf } from './models.js';

describe('conformance', () => {
  const suite = conformanceSuite(() => {
    const path = scratchFolder()('data.ts');
    return { connect: () => codeFile(path) };
  });
  for (const { name, run } of suite) test(name, ({ skip }) => run(skip));
});

const textOf = (path) => fs.readFileSync(path, 'utf8');
const edit = (path, from, to) => fs.writeFileSync(path, textOf(path).replace(from, to));

async function opened(source = FRANCE, options = {}) {
  const file = scratchFolder();
  const path = file('data.ts');
  fs.writeFileSync(path, source);
  const stage = await Stage.open({ Country, Hello }, { backRepo: codeFile(path), ...options });
  onTestFinished(() => stage.close());
  return { file, path, stage, france: stage.get(Country, 'fr') };
}

test('the file is the code backup, and git sees nothing else', async () => {
  const { file, path, stage, france } = await opened();
  france.name = 'Gaul';
  await stage.commit();
  expect(textOf(path)).toBe(FRANCE.replace('France', 'Gaul'));
  const git = (...words) => execFileSync('git', words, { cwd: file(), stdio: 'pipe' }).toString();
  git('init');
  expect(git('status', '--porcelain')).toBe('?? data.ts\n?? package.json\n');
});

test('imports the models by the names that they are exported under', async () => {
  const path = scratchFolder()('data.js');
  const backRepo = codeFile(path, { models: '../shop.js' });
  const stage = await Stage.open({ Nation: Country, Greeting: Hello }, { backRepo });
  stage.add(new Hello({ text: 'Hej' }));
  await stage.commit();
  expect(textOf(path)).toMatch(/^import \{ Greeting \} from '..\/shop.js';/);
});

test('a commit merges what was edited beneath it, or conflicts with it', async () => {
  const { path, stage, france } = await opened();
  edit(path, 'Bonjour', 'Salut !');
  france.name = 'Gaul';
  await stage.commit();
  expect(textOf(path)).toBe(FRANCE.replace('France', 'Gaul').replace('Bonjour', 'Salut !'));

  edit(path, 'Gaul', 'Theirs');
  france.name = 'Ours';
  await expect(stage.commit()).rejects.toThrow(ConflictError);
  expect(textOf(path)).toContain('Theirs');
});

test('a line that is added by hand moves no other instance, and keeps the id it gets', async () => {
  const { path, stage, france } = await opened();
  stage.remove(france);
  edit(path, '[\n', "[\n  new Hello({ text: 'First' }),\n");
  await stage.commit();
  expect(stage.all(Hello).map(({ text }) => text)).toEqual(['First', 'Bonjour']);
  expect(textOf(path)).toBe(marshal(stage));
});

test('a file that fails to parse is not overwritten by a commit', async () => {
  const { path, stage, france } = await opened();
  edit(path, '  new Hello', '<<<<<<< HEAD\n  new Hello');
  const broken = textOf(path);
  france.name = 'Gaul';
  await expect(stage.commit()).rejects.toThrow(/data\.ts:5:/);
  const reopening = Stage.open({ Country, Hello }, { backRepo: codeFile(path) });
  await expect(reopening).rejects.toThrow(FormatError);
  expect(textOf(path)).toBe(broken);
  fs.writeFileSync(path, FRANCE);
  await stage.commit();
  expect(textOf(path)).toContain('Gaul');
});

test('a file that vanishes does not empty the stage', async () => {
  const { path, stage } = await opened();
  fs.rmSync(path);
  await expect(stage.pull()).rejects.toThrow(/removed or emptied/);
  expect(marshal(stage)).toBe(FRANCE);
});

test('a live stage follows hand edits, and waits out a broken one', async () => {
  const { path, stage, france } = await opened(FRANCE, { live: true });
  const failed = new Promise((resolve) => stage.once('error', resolve));
  fs.writeFileSync(path, FRANCE.slice(0, -9));
  expect((await failed).message).toMatch(/data\.ts:/);
  fs.writeFileSync(path, FRANCE.replace('France', 'Gaul'));
  await vi.waitFor(() => expect(france.name).toBe('Gaul'), 10_000);
});

test('refuses a duplicate unique value, migrations, and a path that is not for it', async () => {
  const file = scratchFolder();
  const models = { Hello: model('Hello', { text: t.string().unique() }) };
  fs.writeFileSync(file('data.ts'), moduleOf("new Hello({ text: 'a' }), new Hello({ text: 'a' })"));
  const backRepo = codeFile(file('data.ts'));
  await expect(Stage.open(models, { backRepo })).rejects.toThrow(/data\.ts: .*"a"/);
  const migrations = [{ name: 'tidy', drop: ['Old'] }];
  await expect(Stage.open(models, { backRepo, migrations })).rejects.toThrow(/no migrations/);
  expect(() => codeFile(file('data.json'))).toThrow(/not a code file/);
  expect(() => codeFile(file('models.ts'))).toThrow(/where the models are/);
});

test('processes that write at once lose nothing', async () => {
  const { path, stage } = await opened();
  const script = `import { Stage } from 'stagekit';
    import { codeFile } from 'stagekit/backup';
    import { Country, Hello } from '${new URL('models.ts', import.meta.url)}';
    const stage = await Stage.open({ Country, Hello }, { backRepo: codeFile(process.argv[1]) });
    for (let count = 0; count < 25; count++) {
      stage.add(new Hello({ text: 'Hej' }));
      await stage.commit();
    }`;
  const flags = ['--import', 'tsx', '--input-type=module', '--eval', script, path];
  await Promise.all([1, 2, 3].map(() => promisify(execFile)(process.execPath, flags)));
  await stage.pull();
  expect(stage.count(Hello)).toBe(76);
});
