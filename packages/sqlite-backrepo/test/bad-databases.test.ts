import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { BackRepoError, FormatError, model, planMigration, SchemaError, t } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';
import Database from 'better-sqlite3';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { open, scratchFile, withSql } from './scratch.js';

class Note extends model('Note', { text: t.string(), data: t.json().optional() }) {}

async function fileWithNote() {
  const file = scratchFile();
  const stage = await open({ Note }, file);
  stage.add(new Note({ id: 'n', text: 'kept' }));
  await stage.commit();
  await stage.close();
  return file;
}

async function expectRefusal(attempt, kind, pattern) {
  const error = await attempt.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(kind);
  expect(error.message).toMatch(pattern);
  return error;
}

async function expectUntouched(file, kind, pattern) {
  const before = readFileSync(file);
  await expectRefusal(open({ Note }, file), kind, pattern);
  expect(readFileSync(file).equals(before)).toBe(true);
}

test.each(['x', 'id,name\n', 'Some words. '.repeat(1000)])('refuses text file %#', async (text) => {
  const file = scratchFile();
  writeFileSync(file, text);
  await expectUntouched(file, BackRepoError, /test\.db is not a SQLite database/);
});

test('refuses a database that was cut short', async () => {
  const file = await fileWithNote();
  writeFileSync(file, readFileSync(file).subarray(0, 6000));
  await expectUntouched(file, BackRepoError, /damaged/);
});

test('refuses a folder, a missing folder and a blank name', async () => {
  const path = scratchFile();
  await expectRefusal(open({ Note }, `${path}/a.db`), BackRepoError, /cannot be opened/);
  mkdirSync(path);
  await expectRefusal(open({ Note }, path), BackRepoError, /cannot be opened/);
  for (const name of ['', ' ', undefined]) expect(() => sqlite(name)).toThrow(/path of a file/);
});

test('refuses a newer format', async () => {
  const file = await fileWithNote();
  withSql(file, (db) => db.exec('update _stagekit_meta set format = 3'));
  await expectUntouched(file, FormatError, /format 3.*Upgrade/);
});

test("refuses to take over another program's table, and lives beside others", async () => {
  const file = scratchFile();
  withSql(file, (db) => db.exec("create table note (body); insert into note values ('theirs')"));
  await expectUntouched(file, SchemaError, /"Note" that Stagekit did not make/);
  await open({ Memo: model('Memo', {}) }, file);
  expect(withSql(file, (db) => db.prepare('select * from note').all())).toEqual([
    { body: 'theirs' },
  ]);
});

async function expectReadOnly(backRepo) {
  const stage = await open({ Note }, backRepo);
  stage.get(Note, 'n').text = 'edited';
  const error = await expectRefusal(stage.commit(), BackRepoError, /read-only/);
  expect([error.cause.code, stage.isDirty()]).toEqual(['SQLITE_READONLY', true]);
}

test('reads with readOnly, and refuses to commit', async () => {
  await expectReadOnly(sqlite(await fileWithNote(), { readOnly: true }));
});

test.skipIf(process.getuid?.() === 0)('reads a read-only file, and refuses to commit', async () => {
  const file = await fileWithNote();
  chmodSync(file, 0o444);
  await expectReadOnly(file);
});

test('waits for a locked database without blocking, and gives up at the timeout', async () => {
  const file = await fileWithNote();
  const [hasty, patient] = [
    await open({ Note }, sqlite(file, { timeout: 30 })),
    await open({ Note }, file),
  ];
  const holder = new Database(file);
  holder.exec('begin immediate');
  hasty.add(new Note({ text: 'hasty' }));
  patient.add(new Note({ text: 'patient' }));
  const waiting = patient.commit();
  await expectRefusal(hasty.commit(), BackRepoError, /locked for 30 ms/);
  expect(await patient.log()).toHaveLength(1);
  holder.close();
  await waiting;
  await hasty.commit();
  expect((await open({ Note }, file)).count(Note)).toBe(3);
});

test('refuses a commit to a full database, and takes the same one once there is room', async () => {
  const file = await fileWithNote();
  const backRepo = sqlite(file);
  const stage = await open({ Note }, backRepo);
  const limit = (pages) => sql.raw(`pragma max_page_count = ${pages}`).execute(backRepo.db);
  for (let round = 1; round <= 5; round++) {
    await limit(1);
    stage.get(Note, 'n').text = `round ${round}`;
    for (let n = 0; n < 200; n++) stage.add(new Note({ text: 'x'.repeat(200 * round) }));
    await expectRefusal(stage.commit(), BackRepoError, /is full/);
    expect((await open({ Note }, file)).records()).toEqual(stage.records({ committed: true }));
    await limit(1e6);
    expect((await stage.commit()).counts).toEqual({ added: 200, updated: 1, removed: 0 });
  }
  expect((await open({ Note }, file)).records()).toEqual(stage.records());
  expect(withSql(file, (db) => db.pragma('integrity_check', { simple: true }))).toBe('ok');
});

test('names what was spoiled or deleted with SQL', async () => {
  const file = await fileWithNote();
  const stage = await open({ Note }, file);
  withSql(file, (db) => db.exec("update Note set data = '{'"));
  await expectRefusal(open({ Note }, file), BackRepoError, /Note "n" data cannot be read/);
  withSql(file, (db) => db.exec('delete from Note'));
  stage.get(Note, 'n').text = 'edited';
  await expectRefusal(stage.commit(), BackRepoError, /Note "n" was deleted with SQL/);
});

test('plans for a missing file without making it', async () => {
  const file = scratchFile();
  expect((await planMigration({ Note }, { backRepo: sqlite(file) })).steps).toEqual(['Add Note']);
  expect(existsSync(file)).toBe(false);
});
