import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { memory, model, SchemaError, t } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { expect, test } from 'vitest';
import { open, scratchFile, withSql } from '../../packages/sqlite-backrepo/test/scratch.js';
import { models as chinook, hasChinook, loadChinook } from '../chinook/load.js';
import { instancesOf, plans } from '../every-type/arbitraries.js';
import * as everyType from '../every-type/models.js';
import { contentsOf } from '../support/contents.js';
import { scratchPostgres } from '../support/scratch-postgres.js';

const place = scratchPostgres(['extra_float_digits=0', 'TimeZone=America/Caracas']);
const Note = model('Note', { text: t.string() });

/** Copies a file to PostgreSQL and from there to a new file, and opens both copies. */
async function thereAndBack(models, file, options) {
  const { connect } = place();
  const back = scratchFile();
  const copied = await sqlite(file).copyTo(connect());
  expect(await connect().copyTo(sqlite(back))).toEqual(copied);
  return [await open(models, connect(), options), await open(models, back, options)];
}

async function noteFile() {
  const file = scratchFile();
  const stage = await open({ Note }, file);
  stage.add(new Note({ id: 'n', text: 'a' }));
  await stage.commit();
  return file;
}

test.skipIf(!hasChinook)('Chinook goes to PostgreSQL and back with its history', async () => {
  const file = scratchFile();
  const stage = await open(chinook, file);
  loadChinook(stage);
  await stage.commit({ message: 'Load', author: 'test' });
  stage.get(chinook.Track, '1').name = 'Renamed';
  stage.get(chinook.Playlist, '1').tracks.reverse();
  await stage.commit({ message: 'Edit' });
  stage.remove(stage.get(chinook.Playlist, '3'));
  await stage.commit({ message: 'Remove' });
  const story = async (one) => [
    contentsOf(one),
    contentsOf(await one.at(1)),
    JSON.stringify(await one.diff(1, 3)),
    await one.log(),
    await one.log({ instance: one.get(chinook.Track, '1') }),
    await one.log({ instance: { model: 'Playlist', id: '3' } }),
  ];
  const expected = await story(stage);
  expect(expected.slice(3).map((log) => log.length)).toEqual([3, 2, 2]);
  for (const copy of await thereAndBack(chinook, file)) expect(await story(copy)).toEqual(expected);
});

test('any accepted value survives a commit to PostgreSQL, an update and a copy', async () => {
  const { connect } = place();
  const stage = await open(everyType, connect());
  for (const seed of [1, 2]) {
    const plan = fc
      .sample(plans, { seed, numRuns: 60 })
      .flatMap((entries, at) => entries.map((entry) => ({ ...entry, id: `${at}:${entry.id}` })));
    const instances = instancesOf(plan);
    if (seed === 1) stage.replace(instances);
    const fresh = instances.filter((instance) => instance instanceof everyType.Scalars);
    for (const [at, old] of stage.all(everyType.Scalars).entries()) {
      const { id: _, ...values } = fresh[at % fresh.length];
      Object.assign(old, values);
    }
    await stage.commit();
    expect(contentsOf(await open(everyType, connect()))).toEqual(contentsOf(stage));
  }
  const file = scratchFile();
  await connect().copyTo(sqlite(file));
  for (const copy of await thereAndBack(everyType, file)) {
    expect(contentsOf(copy)).toEqual(contentsOf(stage));
  }
});

test('a copy remembers migrations, renames and pruning, and takes commits', async () => {
  const file = await noteFile();
  const migrations = [{ name: 'shout', convert: { 'Note.text': (text) => `${text}!` } }];
  const stage = await open({ Note }, file, { migrations });
  for (let n = 0; n < 250; n++) {
    stage.get(Note, 'n').text += '.';
    await stage.commit();
  }
  await stage.prune({ before: 3 });
  const Memo = model('Memo', { body: t.string().renamedFrom('text') }, { renamedFrom: 'Note' });
  await open({ Memo }, file, { migrations });
  for (const copy of await thereAndBack({ Memo }, file, { migrations })) {
    expect((await copy.at(3)).get(Memo, 'n').body).toBe('a!.');
    expect(await copy.log({ limit: 1000 })).toHaveLength(250);
    copy.get(Memo, 'n').body = 'new';
    expect((await copy.commit()).revision).toBe(253);
  }
});

test('a target may have been opened with the same models, but may hold no data', async () => {
  const source = sqlite(await noteFile());
  const { connect } = place();
  const waiting = await open({ Note }, connect());
  expect(await source.copyTo(connect())).toEqual({ revision: 1, instances: 1, commits: 1 });
  await waiting.pull();
  expect(waiting.count(Note)).toBe(1);
  await expect(source.copyTo(connect())).rejects.toThrow('already holds data');

  const other = place();
  await open({ Other: model('Other', {}) }, other.connect());
  await expect(source.copyTo(other.connect())).rejects.toThrow(SchemaError);
  for (const target of [memory(), source]) {
    await expect(source.copyTo(target)).rejects.toThrow('another SQL database');
  }
});

test('a copy that fails stores nothing, and a missing source makes no files', async () => {
  const file = await noteFile();
  withSql(file, (db) => db.exec("update _stagekit_commits set message = 'a' || char(0)"));
  const { connect, sql } = place();
  await expect(sqlite(file).copyTo(connect())).rejects.toThrow('was left as it was');
  expect(await sql('select current_schema()')).toEqual([[null]]);

  const [from, to] = [scratchFile(), scratchFile()];
  await expect(sqlite(from).copyTo(sqlite(to))).rejects.toThrow('holds no stage');
  expect([from, to].filter(existsSync)).toEqual([]);
});
