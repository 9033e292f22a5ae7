import { memory, Stage, StageError } from '@stagekit/core';
import { http } from '@stagekit/server/http';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { listen, models, note, open } from './support.js';

const post = (url, body) =>
  fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });

async function served(backRepo) {
  const onError = vi.fn();
  const stage = await open({ backRepo });
  const { url } = await listen(stage, { onError });
  const client = await open({ backRepo: http(url, { retryFor: 0 }) });
  return { stage, api: `${url}/api`, client, onError };
}

test('answers 503 and reports it once its database has been migrated', async () => {
  const file = scratchFolder()('app.db');
  const { api, client, onError } = await served(sqlite(file));
  const migrations = [{ name: 'trim', convert: { 'Note.title': (title) => title.trim() } }];
  const migrated = await Stage.open(models, { backRepo: sqlite(file), migrations });
  onTestFinished(() => migrated.close());
  for (const path of ['Note', 'Note/a', '_sync/state', '_sync/log'])
    expect((await fetch(`${api}/${path}`)).status).toBe(503);
  expect((await post(`${api}/Note`, { title: 'a' })).status).toBe(503);
  client.add(note('a'));
  await expect(client.commit()).rejects.toMatchObject({ code: 'BACK_REPO' });
  expect(onError.mock.lastCall[0].code).toBe('SCHEMA');
  expect((await fetch(`${api}/_sync/state?schema=other`)).status).toBe(409);
});

test("tells only onError what the database's own constraint said", async () => {
  const file = scratchFolder()('app.db');
  const backRepo = sqlite(file);
  const { api, client, onError } = await served(backRepo);
  await backRepo.db.schema.createIndex('one_title').unique().on('Note').column('title').execute();
  await post(`${api}/Note`, { title: 'a' });
  const answer = await post(`${api}/Note`, { title: 'a' });
  client.add(note('a'));
  const error = await client.commit().catch((thrown) => thrown);
  expect([answer.status, error.code]).toEqual([409, 'INTEGRITY']);
  expect((await answer.text()) + error.message).not.toMatch(/app\.db|UNIQUE|SQL/);
  expect(onError.mock.calls.map(([{ message }]) => message.includes(file))).toEqual([true, true]);
});

test.each(['SCHEMA', 'FORMAT', 'LIMIT', 'HISTORY', 'BACK_REPO', 'USAGE'])(
  "keeps the text of a back repo's %s error from clients",
  async (code) => {
    const backRepo = memory();
    const { api, client, onError } = await served(backRepo);
    const failure = new StageError(code, '/srv/app.db failed');
    vi.spyOn(backRepo, 'commit').mockRejectedValue(failure);
    client.add(note('a'));
    const told = [await (await post(`${api}/Note`, { title: 'a' })).text()];
    told.push(await client.commit().catch(({ message }) => message));
    expect(told.join()).not.toContain('/srv');
    expect(onError.mock.calls).toEqual([[failure], [failure]]);
  },
);
