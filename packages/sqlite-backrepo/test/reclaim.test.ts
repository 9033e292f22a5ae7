import { randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { model, t } from '@stagekit/core';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { open, scratchFile, withSql } from './scratch.js';

const Note = model('Note', { text: t.string() });
const sizeOf = (file) => statSync(file).size + statSync(`${file}-wal`).size;

/** A stage whose history takes megabytes, and whose rowids have a gap. */
async function withLongHistory(file) {
  const stage = await open({ Note }, file);
  const [gone, changing] = ['gone', 'changing', 'kept'].map((id) =>
    stage.add(new Note({ id, text: id })),
  );
  await stage.commit();
  stage.remove(gone);
  for (let n = 0; n < 10; n++) {
    changing.text = randomBytes(200_000).toString('base64');
    await stage.commit();
  }
  changing.text = 'short';
  await stage.commit();
  expect(sizeOf(file)).toBeGreaterThan(2_000_000);
  return { stage, prune: () => stage.prune({ before: stage.revision + 1 }) };
}

/** A file that already has a table cannot be given auto-vacuum. */
function fileWith(statements) {
  const file = scratchFile();
  withSql(file, (db) => db.exec(statements));
  return file;
}

test.for([
  ['a new file', () => scratchFile()],
  ['a file without auto-vacuum', () => fileWith('create table own (n integer primary key)')],
])('pruning shrinks %s, and a full-text index still finds its rows', async ([, make]) => {
  const file = make();
  const { stage, prune } = await withLongHistory(file);
  const other = await open({ Note }, file);
  withSql(file, (db) =>
    db.exec(`create virtual table words using fts5 (text, content = Note);
      insert into words (words) values ('rebuild')`),
  );
  await prune();
  expect(sizeOf(file)).toBeLessThan(200_000);
  const search = "select id from Note where rowid in (select rowid from words('kept'))";
  expect(withSql(file, (db) => db.prepare(search).pluck().all())).toEqual(['kept']);
  expect(withSql(file, (db) => db.pragma('auto_vacuum', { simple: true }))).toBe(2);
  other.add(new Note({ text: 'later' }));
  await other.commit();
  await stage.pull();
  expect(stage.count(Note)).toBe(3);
});

test("pruning does not renumber the rows of someone's table that has no key", async () => {
  const file = fileWith("create table own (a); insert into own (rowid, a) values (7, 'x')");
  await (await withLongHistory(file)).prune();
  expect(withSql(file, (db) => db.prepare('select rowid from own').pluck().all())).toEqual([7]);
});

test('a reader does not fail a prune, and the next one shrinks the file', async () => {
  const file = scratchFile();
  const { stage, prune } = await withLongHistory(file);
  const reader = new Database(file);
  onTestFinished(() => void reader.close());
  reader.exec('begin; select * from Note');
  await prune();
  expect(await stage.log()).toEqual([]);
  reader.exec('rollback');
  await prune();
  expect(sizeOf(file)).toBeLessThan(200_000);
});
