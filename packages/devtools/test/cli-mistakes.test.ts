import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, inFolder, json } from './run-cli.js';

const MODELS = `import { model, t } from 'stagekit';
export class Part extends model('Part', { name: t.string() }, { timestamps: true }) {}`;

async function parts(files = {}) {
  inFolder({ 'models.ts': MODELS, 'parts.csv': 'name\nBolt\nNut\n', ...files });
  expect(await json('import parts.csv')).toMatchObject({ added: 2, notes: [] });
}

test.each([
  ['main.ts', 'console.log("my program");\n'],
  ['routes.ts', "import { page } from './page.js';\nexport default () => [\n  page('/'),\n];\n"],
  ['later.json', '{"stagekit":2,"instances":[]}'],
  ['settings.json', '{"stagekit":"^0.1.0"}'],
  ['accounts.xlsx', 'not a workbook of ours'],
])('backup replaces %s, which is no backup, only by force', async (path, text) => {
  await parts({ [path]: text });
  expect(await cli(`backup ${path}`)).toMatchObject({
    code: 2,
    err: expect.stringContaining('--force'),
  });
  expect(readFileSync(path, 'utf8')).toBe(text);
  expect((await cli(`backup ${path} --force`)).code).toBe(0);
  expect((await cli(`check --backup ${path}`)).code).toBe(0);
});

test.each(['data.ts', 'data.json', 'data.xlsx', 'tables/'])(
  'backup replaces an earlier %s',
  async (path) => {
    await parts();
    expect((await cli(`backup ${path}`)).code).toBe(0);
    expect(await cli(`backup ${path}`)).toMatchObject({ code: 0, err: '' });
  },
);

test('backup replaces a reformatted backup whose data is now refused', async () => {
  await parts();
  const instances = [{ model: 'Part', id: 'a', values: { name: 7 } }];
  writeFileSync('data.json', JSON.stringify({ stagekit: 1, instances }, null, 2));
  expect(await cli('backup data.json')).toMatchObject({ code: 0, err: '' });
});

test('restore points to import for a single table', async () => {
  await parts();
  expect(await cli('restore parts.csv')).toMatchObject({
    code: 2,
    err: expect.stringContaining('stagekit import'),
  });
});

test('import says when it adds rows a second time', async () => {
  await parts({ 'more.csv': 'name\nNut\nWasher\n' });
  for (const flags of ['--dry-run', '']) {
    expect((await json(`import more.csv --model Part ${flags}`)).notes).toEqual([
      expect.stringContaining('Every row counts as new'),
      expect.stringContaining('Part already had the values of 1 added row.'),
    ]);
  }
});

test('a restore that fails after migrating says that it migrated', async () => {
  await parts();
  writeFileSync('models.ts', MODELS.replace('{ name:', '{ size: t.int().optional(), name:'));
  expect((await cli('restore typo.json')).err).toMatch(
    /typo\.json.*\n.*stage\.db was migrated first:\n {2}Add Part\.size/,
  );
  expect((await cli('restore typo.json')).err).not.toMatch(/migrated/);
});

test('backup replaces an earlier one of models that have changed since', async () => {
  await parts();
  await cli('backup data.ts');
  writeFileSync('data.ts', readFileSync('data.ts', 'utf8').replaceAll('Part', 'Former'));
  expect(await cli('backup data.ts')).toMatchObject({ code: 0, err: '' });
});
