import { readdirSync, readFileSync } from 'node:fs';
import { Stage } from 'stagekit';
import { backup, restore } from 'stagekit/backup';
import { expect, test } from 'vitest';
import { contentsOf } from '../../support/contents.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import data from './code/data.js';
import * as models from './code/models.js';

// These files may never change: every later version must open them.
const fixture = (name) => new URL(`./backups/${name}`, import.meta.url);

async function expected() {
  const stage = await Stage.open(models);
  stage.replace(data());
  return stage;
}

test.for(['data.json', 'data.xlsx', 'libre-office.xlsx', 'csv'])('%s restores', async (name) => {
  const stage = await Stage.open(models);
  await restore(stage, fixture(name));
  expect(contentsOf(stage)).toEqual(contentsOf(await expected()));
});

test('an upgrade does not rewrite the lines of JSON or CSV that is kept in git', async () => {
  const [file, stage] = [scratchFolder(), await expected()];
  await backup(stage, file('data.json'));
  await backup(stage, file('csv'));
  for (const name of ['data.json', ...readdirSync(fixture('csv')).map((each) => `csv/${each}`)]) {
    const kept = readFileSync(fixture(name), 'utf8').replaceAll('\r\n', '\n');
    expect(readFileSync(file(name), 'utf8')).toBe(kept);
  }
});
