import { pathToFileURL } from 'node:url';
import { model, Stage, t } from 'stagekit';
import {
  backup,
  backupOnCommit,
  codeFile,
  importFile,
  inferModels,
  limits,
  marshal,
  restore,
} from 'stagekit/backup';
import { expect, test } from 'vitest';
import { database, inferred, saved } from './import/files.js';

class Tool extends model('Tool', { name: t.string() }) {}

const CALLS = {
  backup,
  backupOnCommit,
  restore,
  importFile,
  marshal: (stage, _, options) => marshal(stage, options),
  codeFile: (_, path, options) => codeFile(`${path}.ts`, options),
  inferModels: (_, path, options) => inferModels(path, options),
};

test.for([
  ['backup', 'committed', 'false'],
  ['backup', 'models', ['./models.js']],
  ['backupOnCommit', 'encoding', 'ansi'],
  ['backupOnCommit', 'delimiter', '"'],
  ['codeFile', 'models', new Map()],
  ['marshal', 'models', ''],
  ['restore', 'delimiter', /;/],
  ['importFile', 'model', Tool],
  ['importFile', 'key', ['name']],
  ['importFile', 'ignore', [1]],
  ['inferModels', 'sheet', 1],
  ['inferModels', 'refs', new Map([['name', null]])],
  ['inferModels', 'refs', { name: false }],
  ['inferModels', 'importFrom', 5],
])('%s refuses a wrong %s by name', async ([call, name, value]) => {
  const [stage, path] = [await Stage.open({ Tool }), saved('tools.json', [{ name: 'saw' }])];
  await expect(async () => CALLS[call](stage, path, { [name]: value })).rejects.toMatchObject({
    code: 'USAGE',
    message: expect.stringContaining(name),
  });
});

test('an import says which options the file had no use for', async () => {
  const path = saved('tools.json', [{ name: 'saw' }]);
  expect((await inferModels(path, { headerRow: 2, encoding: 'utf-8' })).notes).toEqual([
    expect.stringMatching(/headerRow was not used/),
  ]);
});

test("a database's id can be ignored", async () => {
  const path = database(
    "create table tools (id integer primary key, name); insert into tools values (7, 'saw')",
  );
  expect((await inferred(path, { ignore: ['id'] })).rows('Tool')).toEqual([
    { id: '1', name: 'saw' },
  ]);
});

test('a limit that is misspelt, or is no number, is refused', () => {
  expect(() => Object.assign(limits, { cell: 5 })).toThrow(/no limits\.cell\b/);
  expect(() => Object.assign(limits, { cells: '5 million' })).toThrow(/limits\.cells is a number/);
});

test("a URL need not be of this realm's class", async () => {
  const { href, protocol } = pathToFileURL(saved('tools.json', [{ name: 'saw' }]));
  expect((await inferModels({ href, protocol })).instances).toHaveLength(1);
});
