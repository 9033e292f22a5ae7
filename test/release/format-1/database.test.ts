import { copyFileSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { open, scratchFile } from '../../../packages/sqlite-backrepo/test/scratch.js';
import * as models from './database/models.js';

const fixture = (name) => new URL(`database/${name}`, import.meta.url);
const expected = JSON.parse(readFileSync(fixture('expected.json'), 'utf8'));

function openCopy() {
  const file = scratchFile();
  copyFileSync(fixture('database.sqlite'), file);
  const migrations = [{ name: 'drop-age', run: () => expect.unreachable('It has already run.') }];
  return open(models, file, { migrations });
}

test('a database of format 1 opens with all its values', async () => {
  const stage = await openCopy();
  expect(stage.records()).toEqual(expected.states[6]);
  expect(stage.get(models.Thing, 't2').bigint).toBe(2n ** 63n - 1n);
});

test('its history reads across a rename, and stops at its migration', async () => {
  const stage = await openCopy();
  expect(JSON.parse(JSON.stringify(await stage.log()))).toEqual(expected.log);
  for (const revision of [3, 4, 5]) {
    expect((await stage.at(revision)).records()).toEqual(expected.states[revision]);
  }
  const commits = await stage.log({ instance: stage.get(models.Owner, 'o1') });
  expect(commits.map(({ revision }) => revision)).toEqual([4, 2]);
  await expect(stage.at(2)).rejects.toThrow(/migration/);
});

test('it takes new commits', async () => {
  const stage = await openCopy();
  await stage.revert(6);
  expect((await stage.commit()).revision).toBe(7);
  await stage.checkout();
  expect(stage.records()).toEqual(expected.states[5]);
});
