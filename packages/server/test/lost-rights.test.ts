import { model, Stage, t } from '@stagekit/core';
import { createServer } from '@stagekit/server';
import { http } from '@stagekit/server/http';
import { expect, onTestFinished, test } from 'vitest';

class Doc extends model('Doc', { reader: t.string(), text: t.string().default('') }) {}
class Mark extends model('Mark', { doc: t.ref(() => Doc, { onDelete: 'cascade' }) }) {}

test.each([
  ['an edit', (_stage, doc) => Object.assign(doc, { text: 'Ours' })],
  ['a removal', (stage, doc) => stage.remove(doc)],
])('%s of what the user may no longer read is refused, and stops no load', async (_what, edit) => {
  const home = await Stage.open({ Doc, Mark });
  const original = home.add(new Doc({ id: 'a', reader: 'ada' }));
  await home.commit();
  const Own = { read: { where: ({ user }) => ({ reader: user.id }) }, write: 'auth' };
  const server = createServer(home, {
    auth: () => ({ id: 'ada' }),
    access: { sync: 'readable', models: { Doc: Own, Mark: { read: 'auth', write: 'auth' } } },
  });
  onTestFinished(() => server.close());
  const backRepo = http('http://localhost', { fetch: (...args) => server(new Request(...args)) });
  const stage = await Stage.open({ Doc, Mark }, { backRepo, partial: true });
  const docs = await stage.load(Doc);
  const [doc] = docs.rows;
  edit(stage, doc);
  original.reader = 'bo';
  await home.commit();
  await stage.pull();

  expect((await stage.load(Mark)).rows).toEqual([]);
  await expect(stage.commit()).rejects.toMatchObject({ code: 'ACCESS' });
  stage.discard();
  await expect.poll(() => [stage.has(doc), docs.count]).toEqual([false, 0]);
  expect(original.text).toBe('');
});
