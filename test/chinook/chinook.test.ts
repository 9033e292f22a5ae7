import { copyFileSync } from 'node:fs';
import { Stage } from 'stagekit';
import { backup, restore } from 'stagekit/backup';
import { sqlite } from 'stagekit/sqlite';
import { expect, test } from 'vitest';
import { compiler } from '../support/compiler.js';
import { contentsOf } from '../support/contents.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { chinookTables, fieldOf, hasChinook, loadChinook, models } from './load.js';

/** A field's value as the source spells it. */
function asInSource(value, source) {
  if (value instanceof Date) return value.toISOString().slice(0, 19);
  const plain = value?.id ?? value;
  return typeof source === 'number' && plain !== null ? Number(plain) : plain;
}

function expectEqualToSource(stage) {
  const { PlaylistTrack, ...tables } = chinookTables();
  for (const [table, rows] of Object.entries(tables)) {
    const found = stage.all(models[table]).map((instance, at) => {
      const cells = Object.entries(rows[at]).map(([column, source]) => [
        column,
        asInSource(instance[fieldOf(table, column)], source),
      ]);
      return Object.fromEntries(cells);
    });
    expect(found).toEqual(rows);
  }
  const links = stage
    .all(models.Playlist)
    .flatMap(({ id, tracks }) => tracks.map((x) => ({ PlaylistId: +id, TrackId: +x.id })));
  expect(links).toEqual(PlaylistTrack.toSorted((a, b) => a.PlaylistId - b.PlaylistId));
  expect([stage.records().length, links.length]).toEqual([6892, 8715]);
}

test.skipIf(!hasChinook)('Chinook survives SQLite, a code backup and a new database', async () => {
  const file = scratchFolder();
  const open = (name) => Stage.open(models, { backRepo: sqlite(file(name)) });

  const loaded = await open('shop.db');
  loadChinook(loaded);
  const expected = contentsOf(loaded);
  await loaded.commit();
  await loaded.close();

  const reopened = await open('shop.db');
  await backup(reopened, file('data.ts'), { models: './models.js' });
  await reopened.close();

  const empty = await open('copy.db');
  await restore(empty, file('data.ts'));
  await empty.commit();
  await empty.close();

  const copy = await open('copy.db');
  expect(contentsOf(copy)).toEqual(expected);
  expectEqualToSource(copy);
  expect(copy.get(models.Artist, '1').albums.map(({ id }) => id)).toEqual(['1', '4']);
  await copy.close();

  copyFileSync(new URL('models.ts', import.meta.url), file('models.ts'));
  expect(compiler([file('models.ts'), file('data.ts')]).errors()).toEqual([]);
});
