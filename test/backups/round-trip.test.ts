import * as fs from 'node:fs';
import fc from 'fast-check';
import { model, Stage, StageError, t } from 'stagekit';
import { backup, restore } from 'stagekit/backup';
import { describe, expect, test } from 'vitest';
import { readTables } from '../../packages/backup/src/tables/read-tables.js';
import { unzip, zip } from '../../packages/backup/test/workbooks.js';
import { models as chinook, hasChinook, loadChinook } from '../chinook/load.js';
import { instancesOf, plans } from '../every-type/arbitraries.js';
import * as everyType from '../every-type/models.js';
import { contentsOf } from '../support/contents.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { hasLibreOffice, resaved } from './libre-office.js';

const seed = 20_240_531;
const FORMATS = ['data.json', 'data.xlsx', 'csv'];

class Note extends model('Note', { text: t.string().optional(), extra: t.json().optional() }) {}

async function staged(models, instances) {
  const stage = await Stage.open(models);
  stage.replace(instances);
  return stage;
}

const notes = (texts) =>
  staged(
    { Note },
    texts.map((text) => new Note({ text, extra: text && [text] })),
  );

function everything(numRuns) {
  const plan = fc
    .sample(plans, { seed, numRuns })
    .flatMap((entries, at) => entries.map((entry) => ({ ...entry, id: `${entry.id}:${at}` })));
  return staged(everyType, instancesOf(plan));
}

async function expectSurvives(stage, path, between = (same) => same) {
  await backup(stage, path);
  const copy = await Stage.open(stage.models);
  await restore(copy, between(path));
  expect(contentsOf(copy)).toEqual(contentsOf(stage));
  return copy;
}

const FORMULAS = ['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', ' =1', '=HYPERLINK("x")', '-'];
const LONG = [
  ...['😀=', '\u0001"', ' ', 'a\r\n'].map((unit) => unit.repeat(20_000)),
  ...[31_999, 32_000, 32_001, 64_000].map((length) => 'x'.repeat(length)),
];

describe.for(FORMATS)('%s', (name) => {
  test('keeps any accepted value, and the order across models', async () => {
    const path = scratchFolder()(name);
    const survives = async (plan) => {
      await expectSurvives(await staged(everyType, instancesOf(plan)), path);
    };
    await fc.assert(fc.asyncProperty(plans, survives), { seed, numRuns: 30 });
    await expectSurvives(await everything(200), path);
  });

  test('keeps null and empty text apart, and text too long for a cell', async () => {
    const texts = [null, '', '""', 'null', ...FORMULAS, ...LONG];
    const copy = await expectSurvives(await notes(texts), scratchFolder()(name));
    expect(copy.all(Note).map(({ text }) => text)).toEqual(texts);
  });

  test('keeps names that no file, sheet or header can have', async () => {
    const keys = ['=a', 'ID', ' b', 'b', 'B', 'no', '"', '1', 'a;b', '_x0041_'];
    const fields = Object.fromEntries(keys.map((key) => [key, t.string().default(key)]));
    const long = 'x'.repeat(23);
    const names = ['a/b', 'a:b', 'CON', 'item', 'Item', "'<&'", `${long}😀`, `${long}😁`, '007'];
    const models = names.map((stored) => model(stored, fields));
    const instances = models.map((Model) => new Model());
    const byExport = Object.fromEntries(models.map((Model, at) => [`M${at}`, Model]));
    await expectSurvives(await staged(byExport, instances), scratchFolder()(name));
  });

  test('follows renamedFrom, and gives new fields their defaults', async () => {
    const path = scratchFolder()(name);
    const Old = model('Old', { name: t.string(), size: t.array(t.object({ w: t.int() })) });
    await backup(await staged({ Old }, [new Old({ name: 'a', size: [{ w: 1 }] })]), path);
    const size = t.array(t.object({ width: t.int().renamedFrom('w'), depth: t.int().default(2) }));
    const fields = { title: t.string().renamedFrom('name'), size, rank: t.int().default(3) };
    const stage = await Stage.open({ New: model('New', fields, { renamedFrom: 'Old' }), Note });
    await restore(stage, path);
    expect(stage.records()[0].values).toEqual({
      title: 'a',
      size: [{ width: 1, depth: 2 }],
      rank: 3,
    });

    const Narrow = model('Old', { name: t.string(), size: t.array(t.object({})) });
    await expect(restore(await Stage.open({ Narrow }), path)).rejects.toThrow(/size\.0\.w: is not/);
    await expect(restore(await Stage.open({ Note }), path)).rejects.toThrow(/"Old" is not among/);
  });

  test.skipIf(!hasChinook)('keeps Chinook', async () => {
    const stage = await Stage.open(chinook);
    loadChinook(stage);
    expect((await expectSurvives(stage, scratchFolder()(name))).records()).toHaveLength(6892);
  });
});

test.for(['data.xlsx', 'csv'])('%s has no formula and no overlong cell', async (name) => {
  const path = scratchFolder()(name);
  await backup(await notes([...FORMULAS, ...LONG]), path);
  const [{ rows }] = await readTables(name === 'csv' ? `${path}/Note.csv` : path);
  const cells = rows.flatMap((row) => row.cells).filter((cell) => typeof cell === 'string');
  expect(cells.filter((cell) => cell.length > 32_767)).toEqual([]);
  if (name === 'csv') expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
  else expect(Object.values(await unzip(path)).join()).not.toContain('<f>');
});

describe.skipIf(!hasLibreOffice)('a workbook that LibreOffice saved restores the same', () => {
  test('with every field type, formulas and long text', async () => {
    const { models } = await everything(0);
    const stage = await Stage.open({ ...models, Note });
    const file = scratchFolder();
    await backup(await everything(150), file('data.json'));
    await restore(stage, file('data.json'));
    for (const text of ['', 'a\n\nb  c', ...FORMULAS, ...LONG]) stage.add(new Note({ text }));
    await expectSurvives(stage, file('data.xlsx'), resaved);
  });

  test.skipIf(!hasChinook)('with Chinook', async () => {
    const stage = await Stage.open(chinook);
    loadChinook(stage);
    await expectSurvives(stage, scratchFolder()('data.xlsx'), resaved);
  });
});

describe('damage', () => {
  const SIGNS = ['', ',', '"', '\n', '[', '{', '<', '>', '&', '-', '.', '9', 'null', '\0', '\xff'];
  const damage = fc.tuple(fc.noBias(fc.nat(1e9)), fc.nat(12), fc.constantFrom(...SIGNS));

  function damaged(text, [at, length, inserted]) {
    const start = at % text.length;
    return text.slice(0, start) + inserted + text.slice(start + length);
  }

  /** Whether the file was refused. It may only be with a StageError that changes nothing. */
  async function isRefused(stage, path) {
    const before = contentsOf(stage);
    const error = await restore(stage, path).catch((thrown) => thrown);
    if (error === undefined) return false;
    expect(error).toBeInstanceOf(StageError);
    expect(contentsOf(stage)).toEqual(before);
    return true;
  }

  const FILES = [
    'data.json',
    'data.xlsx',
    'csv/Scalars.csv',
    'csv/Containers.csv',
    'csv/_stagekit.csv',
  ];

  test.for(FILES)('to %s gives a clean result or a StageError', async (name) => {
    const [file, stage] = [scratchFolder(), await everything(4)];
    const path = file(name.split('/')[0]);
    await backup(stage, path);
    const bytes = fs.readFileSync(file(name), 'latin1');
    let refusals = 0;
    for (const each of fc.sample(damage, { seed, numRuns: 150 })) {
      fs.writeFileSync(file(name), damaged(bytes, each), 'latin1');
      refusals += Number(await isRefused(stage, path));
    }
    expect(refusals).toBeGreaterThan(50);
  });

  test("to a workbook's XML gives a clean result or a StageError", async () => {
    const [path, stage] = [scratchFolder()('data.xlsx'), await everything(4)];
    await backup(stage, path);
    const parts = await unzip(path);
    const names = Object.keys(parts);
    let refusals = 0;
    for (const [turn, each] of fc.sample(damage, { seed, numRuns: 150 }).entries()) {
      const name = names[turn % names.length];
      await zip(path, { ...parts, [name]: damaged(parts[name], each) });
      refusals += Number(await isRefused(stage, path));
    }
    expect(refusals).toBeGreaterThan(50);
  });

  test.for(['data.ts', ...FILES])('%s is refused when cut short anywhere', async (name) => {
    const [file, stage] = [scratchFolder(), await everything(4)];
    const path = file(name.split('/')[0]);
    await backup(stage, path);
    const [bytes, whole] = [fs.readFileSync(file(name)), contentsOf(stage)];
    const lineEnds = [...bytes.keys()].filter((at) => bytes[at - 1] === 10);
    for (const at of [
      0,
      ...lineEnds,
      ...fc.sample(fc.nat(bytes.length - 1), { seed, numRuns: 40 }),
    ]) {
      fs.writeFileSync(file(name), bytes.subarray(0, at));
      // A cut that takes only the last line end, or the like, loses nothing.
      if (!(await isRefused(stage, path))) expect(contentsOf(stage)).toEqual(whole);
    }
  });
});
