import { model, Stage, StageError, t } from '@stagekit/core';
import { createServer } from '@stagekit/server';
import { expect, test } from 'vitest';
import { note, Reply, start } from './support.js';

const replies = () => [
  new Reply({ id: 'r1', note: note('b', { stars: 1, secret: 'x' }) }),
  new Reply({ id: 'r2', note: note('a', { stars: 5 }) }),
];
const ids = ({ body }) => body.items.map(({ id }) => id);
const where = (condition) => `where=${encodeURIComponent(JSON.stringify(condition))}`;

test('parameters and sort take paths, and join with where', async () => {
  const { send } = await start({}, ...replies());
  expect(ids(await send('GET', '/Reply?note.stars[gt]=2'))).toEqual(['r2']);
  expect(ids(await send('GET', '/Reply?sort=note.title'))).toEqual(['r2', 'r1']);
  const either = where({ $or: [{ note: 'a' }, { 'note.createdAt': { gt: '2020-01-01' } }] });
  expect(ids(await send('GET', `/Reply?${either}&note.title=b`))).toEqual(['r1']);
});

test('a path through a hidden field, or into a closed model, is refused as a missing one is', async () => {
  const access = {
    models: { Reply: { read: 'guest' }, Note: { read: 'guest', hidden: ['secret'] } },
  };
  const { send } = await start({ access }, ...replies());
  const closed = await start({ access: { models: { Reply: { read: 'guest' } } } }, ...replies());
  for (const ask of [(p) => `${p}=x`, (p) => `sort=${p}`, (p) => where({ $not: { [p]: 5 } })]) {
    const detail = async (to, path) => {
      const { status, body } = await to('GET', `/Reply?${ask(path)}`);
      return [status, body.detail.replace(path, 'it')];
    };
    const missing = await detail(send, 'note.nothing');
    expect(missing).toEqual([400, 'Reply has no field "it" to filter or sort by.']);
    expect(await detail(send, 'note.secret')).toEqual(missing);
    expect(await detail(closed.send, 'note.title')).toEqual(missing);
  }
});

test('the read hook of a model guards the paths through it', async () => {
  const refuse = () => {
    throw new StageError('ACCESS', 'Not for you.');
  };
  const { send } = await start({ hooks: { Note: { beforeRead: refuse } } }, ...replies());
  expect((await send('GET', '/Reply')).status).toBe(200);
  expect((await send('GET', '/Reply?note.title=a')).status).toBe(403);
});

test.each([
  ['where={', 400, 'not JSON'],
  ['where=[]', 400, 'an array'],
  [where({ stars: 'many' }), 400, 'stars: expected a number'],
  [where({ stars: { over: 1 } }), 400, 'no operator "over"'],
  ['locale=zz', 400, 'locale'],
  [`where=${'{"$not":'.repeat(40)}{}${'}'.repeat(40)}`, 413, 'levels'],
])('%s is refused', async (search, status, words) => {
  const answer = await (await start()).send('GET', `/Note?${search}`);
  expect([answer.status, answer.body.detail]).toEqual([status, expect.stringContaining(words)]);
});

test('a field named locale is still filtered by that name', async () => {
  class Page extends model('Page', { locale: t.string(), title: t.string() }) {}
  const stage = await Stage.open({ Page });
  for (const [locale, title] of [
    ['de', 'z'],
    ['de', 'ä'],
    ['sv', 'a'],
  ])
    stage.add(new Page({ locale, title }));
  await stage.commit();
  const url = 'http://localhost/api/Page?locale=de&sort=title&$locale=de';
  const { items } = await (await createServer(stage).fetch(new Request(url))).json();
  expect(items.map(({ title }) => title)).toEqual(['ä', 'z']);
});
