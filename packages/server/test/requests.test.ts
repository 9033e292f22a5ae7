import { expect, test } from 'vitest';
import { Note, note, start } from './support.js';

test('a GET holds to If-Match', async () => {
  const { send } = await start({}, note('a'));
  const etag = (await send('GET', '/Note/a')).headers.get('etag');
  const statusOf = async (path, tag) =>
    (await send('GET', path, undefined, { 'if-match': tag })).status;
  expect([await statusOf('/Note/a', etag), await statusOf('/Note/a', '*')]).toEqual([200, 200]);
  await send('PATCH', '/Note/a', { stars: 1 });
  expect([await statusOf('/Note/a', etag), await statusOf('/Note', etag)]).toEqual([412, 412]);
});

test.each(['.', '..'])('does not make the id %s, and reaches one that is there', async (id) => {
  const { send, stage } = await start({}, note(id));
  const path = `/Note/?id=${id}`;
  expect((await send('PATCH', path, { stars: 1 })).status).toBe(200);
  expect((await send('GET', path)).body).toMatchObject({ id, stars: 1 });
  expect((await send('DELETE', path)).status).toBe(204);
  expect((await send('POST', '/Note', { id, title: 'a' })).body.issues[0].path).toBe('id');
  expect(stage.count(Note)).toBe(0);
});

test.each([
  ['dryRun', 'DELETE', '/Note/a?dryRun=1', {}],
  ['fields', 'GET', '/Note/a?fields=title', {}],
  ['upsert', 'POST', '/Note?upsert', {}],
  ['limit', 'GET', '/Note?limit=1&limit=2', {}],
  ['sort', 'GET', '/Note?sort=title,-title', {}],
  ['If-Match', 'POST', '/Note', { 'if-match': '"x"' }],
  ['If-Unmodified-Since', 'PUT', '/Note/a', { 'if-unmodified-since': new Date(0).toUTCString() }],
  ['Content-Encoding', 'POST', '/Note', { 'content-encoding': 'gzip' }],
  ['charset', 'POST', '/Note', { 'content-type': 'application/json; charset=latin1' }],
])('refuses %s by name where it would have no effect', async (name, method, path, headers) => {
  const { send, stage } = await start({}, note('a'));
  const { body } = await send(method, path, method === 'GET' ? undefined : { title: 'é' }, headers);
  expect([body.detail, stage.revision]).toEqual([expect.stringContaining(name), 1]);
});

test('leaves a query to the hooks, which are called as methods', async () => {
  const hooks = new (class {
    #read(request) {
      return new URL(request.url).searchParams.get('slug');
    }
    beforeCreate({ request, instance }) {
      instance.slug = this.#read(request);
    }
  })();
  const { send } = await start({ hooks: { Note: hooks } });
  expect((await send('POST', '/Note?slug=s', { title: 'a' })).body.slug).toBe('s');
});
