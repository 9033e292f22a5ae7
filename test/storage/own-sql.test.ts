import { sql } from 'kysely';
import { BackRepoError, model, t } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, test } from 'vitest';
import { open, scratchFile, withSql } from '../../packages/sqlite-backrepo/test/scratch.js';
import { scratchPostgres } from '../support/scratch-postgres.js';

const place = scratchPostgres();
const Note = model('Note', { text: t.string() });

/** A table of the program's own, in which a repeated number aborts the whole transaction. */
async function withTable(backRepo, onConflict) {
  const stage = await open({ Note }, backRepo);
  const { db } = backRepo;
  await sql.raw(`create table own (n int primary key ${onConflict})`).execute(db);
  const stored = async () =>
    (await db.selectFrom('own').select('n').orderBy('n').execute()).map(({ n }) => n);
  return { stage, db, stored };
}

const insert = (db, n) => db.insertInto('own').values({ n }).execute();

describe.for([
  ['SQLite', () => withTable(sqlite(scratchFile()), 'on conflict rollback')],
  ['PostgreSQL', () => withTable(place().connect(), '')],
])('db on %s', ([, prepare]) => {
  test('a failed transaction gives the error of its statement', async () => {
    const { db, stored } = await prepare();
    const work = async (trx) => {
      await insert(trx, 1);
      await insert(trx, 1);
    };
    await expect(db.transaction().execute(work)).rejects.toThrow(/unique/i);
    expect(await stored()).toEqual([]);
  });

  test('a transaction that the database aborted fails, though its error was caught', async () => {
    const { db, stored } = await prepare();
    const work = async (trx) => {
      for (const n of [1, 1, 2]) await insert(trx, n).catch(() => {});
    };
    await expect(db.transaction().execute(work)).rejects.toThrow(/rolled back/);
    expect(await stored()).toEqual([]);
    await db.transaction().execute((trx) => insert(trx, 3));
    expect(await stored()).toEqual([3]);
  });

  test('savepoints undo a part of a transaction', async () => {
    const { db, stored } = await prepare();
    const name = 'half "way"; --';
    const trx = await db.startTransaction().execute();
    try {
      await insert(trx, 1);
      const marked = await trx.savepoint(name).execute();
      await insert(marked, 2);
      await marked.rollbackToSavepoint(name).execute();
      await insert(marked, 3);
      await marked.releaseSavepoint(name).execute();
    } finally {
      await trx.commit().execute();
    }
    expect(await stored()).toEqual([1, 3]);
  });

  test('a bare begin is refused, and leaves no transaction open', async () => {
    const { stage, db } = await prepare();
    await expect(sql`begin`.execute(db)).rejects.toThrow(/db\.transaction\(\)/);
    stage.add(new Note({ text: 'kept' }));
    await stage.commit();
    expect(await db.selectFrom('Note').select('text').execute()).toEqual([{ text: 'kept' }]);
  });
});

test('a SQLite transaction that another writer overtook is refused without waiting', async () => {
  const file = scratchFile();
  const { db, stored } = await withTable(sqlite(file), '');
  const work = async (trx) => {
    await trx.selectFrom('own').selectAll().execute();
    withSql(file, (other) => other.exec('insert into own values (1)'));
    await insert(trx, 2);
  };
  const refusal = await db
    .transaction()
    .execute(work)
    .catch((error) => error);
  expect(refusal).toBeInstanceOf(BackRepoError);
  expect(refusal.message).toMatch(/Run it again/);
  expect(await stored()).toEqual([1]);
});

describe.for([
  [
    'SQLite',
    () => sqlite(scratchFile()),
    (when, table) => [
      `create trigger skip before ${when} on "${table}" begin select raise(ignore); end`,
    ],
  ],
  [
    'PostgreSQL',
    () => place().connect(),
    (when, table) => [
      "create function skip() returns trigger language plpgsql as 'begin return null; end'",
      `create trigger skip before ${when} on "${table}" for each row execute function skip()`,
    ],
  ],
])('a write that %s passes over', ([, connect, skipping]) => {
  const List = model('List', { title: t.string(), notes: t.refs(() => Note) });

  test.for([
    ['update', 'List', (_, list) => Object.assign(list, { title: 'new' })],
    ['delete', 'List', (stage, list) => stage.remove(list)],
    ['delete', 'List_notes', (_, list) => list.notes.pop()],
    ['delete', 'List_notes', (_, list) => list.notes.splice(0)],
  ])('fails the commit: %s on %s', async ([when, table, edit]) => {
    const backRepo = connect();
    const stage = await open({ Note, List }, backRepo);
    const notes = ['a', 'b'].map((text) => new Note({ text }));
    const list = stage.add(new List({ title: 'old', notes }));
    await stage.commit();
    const stored = stage.records();
    for (const text of skipping(when, table)) await sql.raw(text).execute(backRepo.db);
    edit(stage, list);
    await expect(stage.commit()).rejects.toThrow(`rows in "${table}", so nothing was stored`);
    expect(stage.isDirty()).toBe(true);
    await stage.checkout();
    expect([stage.revision, stage.records()]).toEqual([1, stored]);
  });
});
