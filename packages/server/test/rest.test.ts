import { ValidationError } from '@stagekit/core';
import { AccessError, createServer } from '@stagekit/server';
import { Hono } from 'hono';
import { expect, test, vi } from 'vitest';
import { Note, note, open, Pin, Reply, start } from './support.js';

test('creates, reads, patches, replaces and deletes, each as one commit', async () => {
  const { stage, send } = await start();
  const id = "a/b?#% 😀'";
  const made = await send('POST', '/Note', { id, title: 'One', due: '2030-01-01T01:00:00+01:00' });
  const path = `/Note/${encodeURIComponent(id)}`;
  expect([made.status, made.headers.get('location')]).toEqual([201, `/api${path}`]);
  expect(made.body).toMatchObject({ id, stars: 0, due: '2030-01-01T00:00:00.000Z' });
  const patched = await send('PATCH', path, { stars: 2 });
  expect(patched.body).toEqual(stage.get(Note, id).toJSON());
  expect((await send('GET', path)).body).toEqual(patched.body);
  const replaced = await send('PUT', path, { title: 'Two' });
  expect(replaced.body).toMatchObject({ stars: 0, due: null, createdAt: made.body.createdAt });
  expect((await send('PUT', path, replaced.body)).body).toEqual(replaced.body);
  expect((await send('PUT', '/Note/new', { title: 'New' })).status).toBe(201);
  expect(stage.all(Note).map(({ title }) => title)).toEqual(['Two', 'New']);
  expect((await send('DELETE', path)).status).toBe(204);
  expect([stage.revision, stage.count(Note)]).toEqual([5, 1]);
});

test.each([
  ['', 'abc'],
  ['stars=2', 'b'],
  ['stars[gt]=1.5&stars[lte]=3', 'bc'],
  ['id[in]=a&id[in]=c', 'ac'],
  ['state[ne]=done', 'ac'],
  ['due[null]=false', 'c'],
  ['due[lt]=2031-01-01', 'c'],
  ['tags[contains]=x', 'a'],
  ['title[startsWith]=Red', 'ab'],
  ['q=PEAR+red', 'b'],
  ['sort=state,-stars', 'bca'],
  ['sort=-stars&offset=1&limit=1', 'b'],
])('lists ?%s', async (query, ids) => {
  const { send } = await start(
    {},
    note('a', { title: 'Red apple', stars: 1, tags: ['x'] }),
    note('b', { title: 'Red pear', stars: 2, state: 'done' }),
    note('c', { title: 'Green pear', stars: 3, due: new Date('2030-01-01') }),
  );
  const { body } = await send('GET', `/Note?${query}`);
  expect(body.items.map(({ id }) => id).join('')).toBe(ids);
  expect(body.total).toBe(query.includes('limit') ? 3 : ids.length);
});

test('filters by a ref, and caps a page', async () => {
  const [a, b] = [note('a'), note('b')];
  const replies = [a, b, b].map((target) => new Reply({ note: target }));
  const { send } = await start({ limits: { page: 1 } }, ...replies);
  const { body } = await send('GET', '/Reply?note=b&limit=50');
  expect(body).toMatchObject({ items: [{ note: 'b' }], total: 2, limit: 1 });
});

test.each([
  [400, 'GET', '/Note?nope=1'],
  [400, 'GET', '/Note?__proto__=1'],
  [400, 'GET', '/Note?stars=many'],
  [400, 'GET', '/Note?stars[contains]=1'],
  [400, 'GET', '/Note?state=lost'],
  [400, 'GET', '/Note?limit=-1'],
  [400, 'POST', '/Note', '{"title":'],
  [400, 'POST', '/Note', '[]'],
  [404, 'GET', '/Nope'],
  [404, 'GET', '/constructor/a'],
  [404, 'GET', '/Note/%E0%A4'],
  [404, 'PATCH', '/Note/none', {}],
  [404, 'DELETE', '/Note/none'],
  [405, 'DELETE', '/Note'],
  [409, 'POST', '/Note', { id: 'a', title: 'Again' }],
  [409, 'POST', '/Note', { title: 'Again', slug: 'taken' }],
  [409, 'DELETE', '/Note/a'],
  [422, 'POST', '/Note', {}],
  [422, 'POST', '/Note', { id: 5, title: 'x' }],
  [422, 'POST', '/Note', '{"title":"x","__proto__":{"stars":1}}'],
  [422, 'POST', '/Reply', { note: 'none' }],
  [422, 'PATCH', '/Note/a', { id: 'b' }],
  [422, 'PATCH', '/Note/a', { stars: '3' }],
  [422, 'PUT', '/Note/a', { stars: 3 }],
])('answers %i to %s %s %j', async (status, method, path, body = undefined) => {
  const { stage, send } = await start({}, new Pin({ note: note('a', { slug: 'taken' }) }));
  const answer = await send(method, path, body);
  expect([answer.status, answer.body.status, stage.revision]).toEqual([status, status, 1]);
  expect(answer.headers.get('content-type')).toBe('application/problem+json');
});

test('lists every issue of a body', async () => {
  const { send } = await start();
  const { body } = await send('POST', '/Note', { stars: -1, tags: [1], colour: 'red' });
  expect(body.issues.map(({ path }) => path)).toEqual(['stars', 'tags.0', 'colour', 'title']);
});

test('lets one of several writers with the same ETag through', async () => {
  const { send } = await start({}, note('a'));
  const etag = (await send('GET', '/Note/a')).headers.get('etag');
  expect((await send('GET', '/Note/a', undefined, { 'if-none-match': etag })).status).toBe(304);
  const edits = [{ stars: 1 }, { title: 'x' }, { state: 'done' }];
  const answers = await Promise.all(
    edits.map((edit) => send('PATCH', '/Note/a', edit, { 'if-match': etag })),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 412, 412]);
  const next = answers.find(({ status }) => status === 200).headers.get('etag');
  expect((await send('PUT', '/Note/a', { title: 'x' }, { 'if-none-match': '*' })).status).toBe(412);
  expect((await send('DELETE', '/Note/a', undefined, { 'if-match': etag })).status).toBe(412);
  expect((await send('DELETE', '/Note/a', undefined, { 'if-match': next })).status).toBe(204);
});

test("neither shows nor commits the server's uncommitted edits", async () => {
  const { stage, send, connect } = await start({}, note('a'));
  stage.get(Note, 'a').stars = 9;
  stage.add(note('b'));
  await send('PATCH', '/Note/a', { title: 'x' });
  expect((await send('GET', '/Note')).body).toMatchObject({ items: [{ stars: 0 }], total: 1 });
  expect((await connect()).all(Note)).toMatchObject([{ title: 'x', stars: 0 }]);
  expect(stage.get(Note, 'a').stars).toBe(9);
});

test('mounts in another app under a prefix', async () => {
  const server = createServer(await open(), { prefix: '/v1/data' });
  const app = new Hono().get('/', (c) => c.text('home')).all('/v1/*', (c) => server(c.req.raw));
  expect(await (await app.request('/v1/data/Note')).json()).toMatchObject({ total: 0 });
  expect((await app.request('/v1/Note')).status).toBe(404);
});

const routes = {
  async rest({ send }) {
    await send('POST', '/Note', { id: 'b', title: 'b' });
    await send('PATCH', '/Note/b', { stars: 1 });
    await send('DELETE', '/Note/b');
  },
  async sync({ connect }) {
    const client = await connect();
    const b = client.add(note('b'));
    await client.commit();
    expect(b.slug).toBe('made');
    b.stars = 1;
    await client.commit();
    client.remove(b);
    await client.commit();
  },
};

test.each(Object.keys(routes))('runs write hooks with old and new values for %s', async (route) => {
  const seen = [];
  const record = (name) => (write) =>
    void seen.push([name, write.oldValues?.stars, write.newValues?.stars, write.commit?.revision]);
  const names = ['afterCreate', 'beforeUpdate', 'afterUpdate', 'beforeDelete', 'afterDelete'];
  const beforeCreate = async ({ instance }) => Object.assign(instance, { slug: 'made' });
  const hooks = { ...Object.fromEntries(names.map((name) => [name, record(name)])), beforeCreate };
  await routes[route](await start({ hooks: { Note: hooks } }));
  expect(seen).toEqual([
    ['afterCreate', undefined, 0, 1],
    ['beforeUpdate', 0, 1, undefined],
    ['afterUpdate', 0, 1, 2],
    ['beforeDelete', 1, undefined, undefined],
    ['afterDelete', 1, undefined, 3],
  ]);
});

test('lets a hook veto, and keeps the cause of a crash from the client', async () => {
  const onError = vi.fn();
  const issues = [{ path: 'stars', message: 'may not fall' }];
  const hooks = {
    beforeUpdate: () => Promise.reject(new ValidationError('Note', issues)),
    beforeDelete: () => Promise.reject(new Error('password=1')),
    afterCreate: () => Promise.reject(new Error('late')),
  };
  const { stage, send, connect } = await start({ hooks: { Note: hooks }, onError }, note('a'));
  expect((await send('PATCH', '/Note/a', { stars: 1 })).body).toMatchObject({
    status: 422,
    issues,
  });
  const crash = await send('DELETE', '/Note/a');
  expect([crash.status, crash.body.detail.includes('password')]).toEqual([500, false]);
  const client = await connect();
  client.get(Note, 'a').stars = 1;
  const error = await client.commit().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ValidationError);
  expect([error.issues, client.isDirty(), stage.revision]).toEqual([issues, true, 1]);
  expect((await send('POST', '/Note', { title: 'x' })).status).toBe(201);
  expect(onError.mock.calls.map(([{ message }]) => message)).toEqual(['password=1', 'late']);
});

test('runs read hooks for REST, loads and live changes', async () => {
  const seen = [];
  let isShut = false;
  const hooks = {
    beforeRead: () => isShut && Promise.reject(new AccessError('Shut.')),
    afterRead: ({ items }) => seen.push(...items.map(({ id, stars }) => `${id}${stars}`)),
  };
  const { stage, send, connect } = await start({ hooks: { Note: hooks } }, note('a'));
  await send('GET', '/Note');
  await send('GET', '/Note/a');
  const client = await connect({ live: true });
  stage.get(Note, 'a').stars = 1;
  await stage.commit();
  await vi.waitFor(() => expect(client.revision).toBe(2));
  expect(seen).toEqual(['a0', 'a0', 'a0', 'a1']);
  await client.close();
  isShut = true;
  expect((await send('GET', '/Note')).status).toBe(403);
  expect((await send('PATCH', '/Note/a', {})).body).toEqual({ id: 'a' });
  await expect(connect()).rejects.toBeInstanceOf(AccessError);
});
