import Database from 'better-sqlite3';
import { model, Stage, t } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';

const Before = model('Note', { name: t.string() });
const After = model('Note', { title: t.string().renamedFrom('name') });

test.each([
  ['view', 'create view mine as select name from Note'],
  [
    'trigger',
    'create trigger mine after insert on Note begin insert into seen values (new.name); end',
  ],
])('a %s that a migration would break stops it, until it is dropped', async (kind, statement) => {
  const file = scratchFolder()('notes.db');
  const open = (Note) => Stage.open({ Note }, { backRepo: sqlite(file) });
  const first = await open(Before);
  first.add(new Before({ name: 'kept' }));
  await first.commit();
  await first.close();
  const db = new Database(file).exec(`create table seen (name); ${statement}`);

  await expect(open(After)).rejects.toThrow(new RegExp(`error in ${kind} mine`));
  expect(db.prepare('select name from Note').pluck().all()).toEqual(['kept']);
  db.exec(`drop ${kind} mine`).close();
  const second = await open(After);
  expect(second.all(After)[0].title).toBe('kept');
  await second.close();
});
