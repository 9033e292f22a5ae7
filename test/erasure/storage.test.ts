import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import Database from 'better-sqlite3';
import { erase, model, t } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { open, scratchFile, withSql } from '../../packages/sqlite-backrepo/test/scratch.js';
import { cuttingProxy } from '../storage/cutting-proxy.js';
import { bundled } from '../support/bundled.js';
import { ownsServer, scratchPostgres } from '../support/scratch-postgres.js';
import { hasSecret } from './files.js';
import { ADA, models, Person, Post, SECRET, seed, told } from './models.js';

/** Gives Ada a past under other names, behind a migration, in pruned history, and under a used id. */
async function longStory(connect) {
  class Human extends model('Human', {
    called: t.string().index(),
    bio: t.string(),
    old: t.string(),
  }) {}
  const first = await open({ Human }, connect());
  const make = (id, text) =>
    first.add(new Human({ id, called: text, bio: text.repeat(900), old: text }));
  for (let round = 0; round < 3; round++) {
    const ada = make('ada', `SECRET ${round}`);
    for (let at = 0; at < 10; at++) make(`other ${round} ${at}`, 'other');
    await first.commit();
    ada.bio = ada.bio.slice(20);
    await first.commit();
    if (round < 2) first.remove(ada);
    await first.commit();
  }
  await first.prune({ before: 4 });
  await first.close();
  class Renamed extends model(
    'Person',
    { name: t.string().index().renamedFrom('called'), bio: t.string() },
    { renamedFrom: 'Human' },
  ) {}
  const migrations = [{ name: 'drop', drop: ['Person.old'] }];
  const stage = await open({ Renamed }, connect(), { migrations });
  const barrier = stage.revision;
  stage.get(Renamed, 'ada').name = 'SECRET last';
  stage.get(Renamed, 'other 0 0').name = 'changed';
  await stage.commit();
  const check = async () => {
    expect(await told(stage, barrier)).not.toContain(SECRET);
    expect((await stage.at(barrier)).get(Renamed, 'other 0 0').name).toBe('other');
    expect(await stage.log({ instance: { model: 'Person', id: 'other 2 0' } })).toHaveLength(1);
  };
  return { stage, check };
}

describe('SQLite', () => {
  test('has nothing of it in the file or the WAL, and other tables keep their rowids', async () => {
    const file = scratchFile();
    const { stage, check } = await longStory(() => file);
    withSql(file, (db) =>
      db.exec("create table own (a); insert into own (rowid, a) values (7, 'x'); analyze"),
    );
    expect(hasSecret(file)).toBe(true);
    await erase(stage, ADA);
    expect(hasSecret(file)).toBe(false);
    await check();
    withSql(file, (db) => {
      expect(db.prepare('select rowid from own').pluck().all()).toEqual([7]);
      expect(db.pragma('index_list(own)')).toEqual([]);
    });
  });

  test('reaches the history of a row that was deleted with SQL', async () => {
    const file = scratchFile();
    const stage = await open(models, file);
    const id = '100%_!"\\é';
    const person = stage.add(new Person({ id, name: 'SECRET' }));
    await stage.commit();
    person.name = 'Other';
    await stage.commit();
    withSql(file, (db) => db.exec('delete from Person'));
    await stage.checkout();
    await erase(stage, { model: 'Person', id });
    expect(hasSecret(file)).toBe(false);
  });

  test('reaches a large cascade across many commits, while transactions go on', async () => {
    const file = scratchFile();
    const stage = await seed(await open(models, file));
    const post = (draft) =>
      void draft.add(new Post({ text: SECRET, author: draft.get(Person, 'ada') }));
    await Promise.all(Array.from({ length: 250 }, () => stage.transaction(post)));
    const append = (M, id, field) =>
      stage.transaction((draft) => {
        draft.get(M, id)[field] += 'x';
      });
    await Promise.all(stage.all(Post).map(({ id }) => append(Post, id, 'text')));
    const others = Array.from({ length: 10 }, () => append(Person, 'bob', 'bio'));
    const [{ keys }] = await Promise.all([erase(stage, ADA), ...others]);
    expect([keys.length, stage.get(Person, 'bob').bio.length, hasSecret(file)]).toEqual([
      252,
      10,
      false,
    ]);
  });

  test('says how to finish when a reader keeps the WAL, and that finishes it', async () => {
    const file = scratchFile();
    const stage = await seed(await open(models, sqlite(file, { timeout: 50 })));
    const reader = new Database(file);
    onTestFinished(() => reader.close());
    reader.exec('begin; select count(*) from Person');
    await expect(erase(stage, ADA)).rejects.toThrow(
      /is committed, but .* erase the same key again/,
    );
    expect([stage.get(Person, 'ada'), hasSecret(file)]).toEqual([undefined, true]);
    reader.exec('commit');
    await erase(stage, ADA);
    expect(hasSecret(file)).toBe(false);
  });

  test.for([
    ['before its commit', 'set deltas', 3],
    ['between its commit and the wipe', '^commit', 4],
  ])('a SIGKILL %s leaves all or none, and opening finishes it', async ([, pattern, revision]) => {
    const file = scratchFile();
    const first = await seed(await open(models, file));
    const before = await told(first);
    await first.close();
    const script = fileURLToPath(new URL('eraser.ts', import.meta.url));
    expect(spawnSync(process.execPath, [bundled(script), file, pattern]).signal).toBe('SIGKILL');
    expect(hasSecret(file)).toBe(true);
    const stage = await open(models, file);
    expect([stage.revision, hasSecret(file)]).toEqual([revision, revision === 3]);
    if (revision === 3) expect(await told(stage)).toBe(before);
    else expect(await told(stage)).not.toContain(SECRET);
  });
});

describe('PostgreSQL', () => {
  const place = scratchPostgres();

  /** Every row of every table, which is the data of a dump. */
  async function dump({ sql, schema }) {
    const tables = await sql(`select tablename from pg_tables where schemaname = '${schema}'`);
    return JSON.stringify(
      await sql(tables.map(([name]) => `select t::text from "${name}" t`).join(' union all ')),
    );
  }

  test('has nothing of it in any table', async () => {
    const at = place();
    const { stage, check } = await longStory(at.connect);
    expect(await dump(at)).toContain(SECRET);
    await erase(stage, ADA);
    expect(await dump(at)).not.toContain(SECRET);
    await check();
  });

  test.runIf(ownsServer).for([
    ['never arrives', async ({ cut }) => cut()],
    ['lands, and its reply is lost', ({ forward }) => forward()],
  ])('an erasure whose COMMIT %s is made once', async ([, fault]) => {
    const at = place();
    const proxy = await cuttingProxy(at.url);
    const stage = await seed(await open(models, at.connect({}, proxy.url)));
    proxy.atCommit = fault;
    expect((await erase(stage, ADA)).commit.revision).toBe(4);
    expect([proxy.atCommit, (await stage.log()).length]).toEqual([undefined, 4]);
    expect(await dump(at)).not.toContain(SECRET);
  });
});
