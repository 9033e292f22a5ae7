import { model, t } from '@stagekit/core';
import { serve } from '@stagekit/server';
import { http } from '@stagekit/server/http';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { sql } from 'kysely';
import { expect, onTestFinished, test, vi } from 'vitest';
import { open, scratchFile, withSql } from './scratch.js';

class Note extends model('Note', { text: t.string() }) {}

const texts = (stage) => stage.all(Note).map(({ text }) => text);

/** A stage with one note. `commits.before` is called ahead of each COMMIT of a write. */
async function setUp() {
  const file = scratchFile();
  const commits = { count: 0, before() {} };
  let isWriting = false;
  const onStatement = (text) => {
    if (text.startsWith('begin')) isWriting = text.includes('immediate');
    if (text !== 'commit' || !isWriting) return;
    commits.count++;
    commits.before();
  };
  const backRepo = sqlite(file, { onStatement });
  const stage = await open({ Note }, backRepo);
  await stage.transaction((draft) => void draft.add(new Note({ id: 'n', text: 'first' })));
  commits.count = 0;
  /** Adds each in a transaction of its own, and gives the errors. */
  const addAll = (all) =>
    Promise.all(
      all.map((text) =>
        stage.transaction((draft) => void draft.add(new Note({ text }))).catch((error) => error),
      ),
    );
  const expectStored = async () =>
    expect((await open({ Note }, file)).records()).toEqual(stage.records());
  return { file, backRepo, stage, commits, addAll, expectStored };
}

const numbers = (length) => Array.from({ length }, (_, n) => `${n}`);

test('64 transactions at once share one write', async () => {
  const { stage, commits, addAll, expectStored } = await setUp();
  await addAll(numbers(64));
  expect([commits.count, stage.revision, texts(stage)]).toEqual([1, 65, ['first', ...numbers(64)]]);
  await expectStored();
});

test.for(['abort', 'fail', 'rollback'])(
  'a trigger that raises %s fails only the commits that set it off',
  async (action) => {
    const { file, stage, addAll, expectStored } = await setUp();
    const refused = ['0', '7', '8', '19'];
    withSql(file, (db) =>
      db.exec(`create trigger picky after insert on Note when new.text in ('${refused.join("','")}')
        begin select raise(${action}, 'Not that one'); end`),
    );
    const errors = await addAll(numbers(20));
    expect(numbers(20).filter((n) => errors[n])).toEqual(refused);
    for (const n of refused) expect(errors[n].message).toContain('Not that one');
    expect(texts(stage).slice(1)).toEqual(numbers(20).filter((n) => !refused.includes(n)));
    expect(stage.revision).toBe(17);
    await expectStored();
  },
);

test('a full database refuses the commits that do not fit, and takes them once there is room', async () => {
  const { file, backRepo, stage, addAll, expectStored } = await setUp();
  const limit = (pages) => sql.raw(`pragma max_page_count = ${pages}`).execute(backRepo.db);
  for (let round = 1; round <= 3; round++) {
    const large = 'x'.repeat(50_000 * round);
    await limit(1);
    const errors = await addAll(['a', large, 'b', large]);
    const full = expect.stringMatching(/is full/);
    expect(errors.map((error) => error?.message)).toEqual([undefined, full, undefined, full]);
    await expectStored();
    await limit(1e6);
    expect(await addAll([large, large])).toEqual([undefined, undefined]);
  }
  expect(stage.revision).toBe(13);
  await expectStored();
  expect(withSql(file, (db) => db.pragma('integrity_check', { simple: true }))).toBe('ok');
});

test('nobody hears of commits whose write fails at the last moment', async () => {
  const { stage, commits, addAll, expectStored } = await setUp();
  const server = await serve(stage, { port: 0 });
  onTestFinished(() => server.close());
  const client = await open({ Note }, http(server.url), { live: true });
  const heard = [];
  for (const listener of [stage, client])
    listener.watch(
      () => texts(listener).join(),
      (value) => heard.push(value),
    );
  commits.before = () => {
    throw Object.assign(new Error('database or disk is full'), { code: 'SQLITE_FULL' });
  };
  const errors = await addAll(numbers(4));
  expect(errors.map(({ code }) => code)).toEqual(Array(4).fill('BACK_REPO'));
  commits.before = () => {};
  await addAll(['last']);
  await vi.waitFor(() => expect(heard).toEqual(['first,last', 'first,last']), { timeout: 20_000 });
  await expectStored();
});

test('a commit that has landed resolves, though the news before it cannot be taken in', async () => {
  const { file, stage } = await setUp();
  withSql(file, (db) =>
    db.exec(`create temp table copy as select * from Note;
      update copy set id = 'z'; insert into Note select * from copy`),
  );
  const other = await open({ Note }, file);
  other.get(Note, 'z').text = 'theirs';
  await other.commit();
  stage.get(Note, 'n').text = 'ours';
  expect((await stage.commit()).revision).toBe(3);
  await stage.checkout();
  expect(texts(stage)).toEqual(['ours', 'theirs']);
});
