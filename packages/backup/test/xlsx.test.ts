import * as fs from 'node:fs';
import { backup, limits, restore } from '@stagekit/backup';
import { model, Stage, t } from '@stagekit/core';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { planTables } from '../src/sheets/plan-tables.js';
import { readTables } from '../src/tables/read-tables.js';
import { partsOf, unzip, zip } from './workbooks.js';

class Artist extends model('Artist', { name: t.string() }, { label: 'name' }) {}
class Album extends model('Album', {
  artist: t.ref(() => Artist),
  price: t.decimal(),
  out: t.date(),
}) {}

async function saved() {
  const [path, stage] = [scratchFolder()('music.xlsx'), await Stage.open({ Album, Artist })];
  const artist = new Artist({ id: 'x', name: 'Ann' });
  stage.add(new Album({ id: 'a', artist, price: '9.50', out: new Date('2024-05-31') }));
  stage.add(new Artist({ id: 'y', name: 'Bob' }));
  await backup(stage, path);
  const restoreEdited = async (...edits) => {
    const parts = await unzip(path);
    const name = 'xl/worksheets/sheet1.xml';
    for (const [from, to] of edits) parts[name] = parts[name].replace(from, to);
    await zip(path, parts);
    await restore(stage, path);
    return stage.get(Album, 'a');
  };
  return { path, stage, restoreEdited };
}

test('a sheet has typed cells, and a label beside each ref', async () => {
  const tables = await readTables((await saved()).path);
  expect(tables.map(({ name }) => name)).toEqual(['Album', 'Artist', '_stagekit']);
  expect(tables[0].rows.map(({ cells }) => cells)).toEqual([
    ['id', 'artist', 'artist.label', 'price', 'out', 'no.'],
    ['a', 'x', 'Ann', 9.5, new Date('2024-05-31'), 1],
  ]);
});

test('the same stage gives the same bytes', async () => {
  const [one, other] = [await saved(), await saved()];
  expect(fs.readFileSync(one.path)).toEqual(fs.readFileSync(other.path));
});

test.for([
  ['its id, with the label emptied', 'y', '', 'y'],
  ['its label, with the id emptied', '', 'Bob', 'y'],
  ['its id, beside a label that is out of date', 'x', 'Annie', 'x'],
])('a ref is given by %s', async ([, id, label, expected]) => {
  const album = await (await saved()).restoreEdited(['>x<', `>${id}<`], ['Ann', label]);
  expect([album.artist.id, album.price]).toEqual([expected, '9.50']);
});

test.for([
  [[['Ann', 'Bob']], /sheet "Album", row 2, column C \(artist\.label\): "Bob" is another Artist/],
  [[[/>x<(.*)Ann/, '><$1Cy']], /column C .*: no Artist is labelled "Cy"/],
  [[['r="E2" s="2"', 'r="E2"']], /column E \(out\): write the date "45443"/],
  [[[/r="D2" s="\d+"/, 'r="D2" s="2"']], /column D \(price\): this is a date/],
])('edit %# is refused by sheet, row and column', async ([edits, message]) => {
  await expect((await saved()).restoreEdited(...edits)).rejects.toThrow(message);
});

test("somebody else's workbook is pointed to the import", async () => {
  const { path, stage } = await saved();
  await zip(path, partsOf(''));
  await expect(restore(stage, path)).rejects.toThrow(/not a Stagekit backup.*stagekit import/);
});

test.for(['cells', 'unzippedBytes', 'fileBytes'])(
  'past limits.%s the old file stays',
  async (name) => {
    const [{ path, stage }, defaults] = [await saved(), { ...limits }];
    const before = fs.readFileSync(path);
    onTestFinished(() => void Object.assign(limits, defaults));
    limits[name] = 10;
    await expect(backup(stage, path)).rejects.toThrow(`limits.${name}`);
    await expect(restore(stage, path)).rejects.toThrow(`limits.${name}`);
    expect(fs.readFileSync(path)).toEqual(before);
  },
);

test('a model with more instances than a sheet has rows goes on in another', async () => {
  const { stage } = await saved();
  const tables = planTables({ models: stage.models, records: stage.records() }, 'typed', 1);
  expect(tables.slice(1).map(({ table, rows }) => [table, ...rows()])).toEqual([
    ['Artist', ['x', 'Ann', 2]],
    ['Artist.2', ['y', 'Bob', 3]],
  ]);
});
