import { bearer, createServer, serve } from '@stagekit/server';
import { expect, test, vi } from 'vitest';
import { as, Note, note, open, start } from './support.js';

const ask = (server, headers, method = 'GET', bindings = undefined) =>
  server(new Request('http://localhost:3000/api/Note', { method, headers }), bindings);

test.each([
  [200, {}],
  [200, { host: '[::1]:3000' }],
  [200, { origin: 'http://localhost:3000' }],
  [403, { host: 'app.example' }],
  [403, { host: 'localhost.app.example' }],
  [403, { host: '127.0.0.1.app.example' }],
  [403, { origin: 'https://app.example' }],
  [403, { origin: 'http://localhost:4000' }],
  [403, { origin: 'null' }],
])('with no auth, answers %i to %j', async (status, headers) => {
  const response = await ask(createServer(await open()), headers);
  expect(response.status).toBe(status);
  expect(response.headers.has('access-control-allow-origin')).toBe(false);
});

test('with no auth, neither listens for nor answers other machines', async () => {
  const stage = await open();
  await expect(serve(stage, { host: '0.0.0.0', port: 0 })).rejects.toThrow('Set auth');
  const bindings = { incoming: { socket: { remoteAddress: '192.0.2.1' } } };
  expect((await ask(createServer(stage), {}, 'GET', bindings)).status).toBe(403);
});

test('lets the listed origins in, and lets them read its errors', async () => {
  const origin = 'https://app.example';
  const server = createServer(await open(), { auth: bearer({}), cors: { origins: [origin] } });
  const allowed = async (...request) => {
    const { status, headers } = await ask(server, ...request);
    return [status, headers.get('access-control-allow-origin')];
  };
  expect(await allowed({ origin }, 'OPTIONS')).toEqual([204, origin]);
  expect(await allowed({ origin, ...as('wrong') })).toEqual([401, origin]);
  expect(await allowed({ origin: 'https://other.example' })).toEqual([401, null]);
});

test('says which port is taken', async () => {
  const { stage, server } = await start();
  const port = Number(new URL(server.url).port);
  await expect(serve(stage, { port })).rejects.toThrow(`port ${port}`);
});

const changes = (part) => ({ added: [], updated: [], removed: [], ...part });
const commit = (part) => ({ id: 'c', parent: 1, changes: changes(part) });
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
const edit = (fields) => commit({ updated: [{ model: 'Note', id: 'a', fields }] });

test('refuses malformed, oversized and deep bodies, and keeps serving', async () => {
  const { stage, send } = await start({ limits: { body: 50_000, commit: 50_000 } }, note('a'));
  const common = [
    [400, ''],
    [400, 'null'],
    [400, '{"a":1}}'],
    [413, `{"extra":${nested(20_000)}}`],
    [413, JSON.stringify({ title: 'x'.repeat(60_000) })],
  ];
  const sync = [
    [400, {}],
    [400, { ...commit(), parent: -1 }],
    [400, { ...commit(), message: 5 }],
    [400, { ...commit(), changes: null }],
    [400, commit({ added: [null] })],
    [400, commit({ added: [{ model: 'Note', id: 'b', order: 1e300, values: {} }] })],
    [409, commit({ added: [{ model: 'Nope', id: 'b', order: 1, values: {} }] })],
    [409, commit({ added: [{ model: 'Pin', id: 'b', order: 1, values: { note: 'none' } }] })],
    [422, commit({ added: [{ model: 'Note', id: '', order: 1, values: { title: 'x' } }] })],
    [422, edit({ stars: { oldValue: 0, newValue: -1 } })],
    [422, edit({ constructor: { oldValue: 0, newValue: 1 } })],
  ];
  for (const [status, body] of common)
    expect((await send('POST', '/Note', body)).status).toBe(status);
  for (const [status, body] of [...common, ...sync])
    expect([(await send('POST', '/_sync/commit', body)).status, body]).toEqual([status, body]);
  expect((await send('POST', '/Note', '{}', { 'content-type': 'text/plain' })).status).toBe(415);
  expect(stage.revision).toBe(1);
  expect((await send('POST', '/Note', { title: `\\"${nested(500)}` })).status).toBe(201);
});

test('stops reading an endless body at the limit', async () => {
  const server = createServer(await open(), { limits: { body: 10_000 } });
  let chunks = 0;
  const body = new ReadableStream({
    pull(controller) {
      chunks++;
      controller.enqueue(new Uint8Array(1000).fill(32));
    },
  });
  const headers = { 'content-type': 'application/json' };
  const init = { method: 'POST', headers, body, duplex: 'half' };
  expect((await server(new Request('http://localhost/api/Note', init))).status).toBe(413);
  expect(chunks).toBeLessThan(15);
});

const events = async (server, headers = {}) =>
  (await server(new Request('http://localhost/api/_sync/events', { headers }))).body.getReader();

test('drops a client that does not read, and keeps one that does', async () => {
  const stage = await open();
  const server = createServer(stage, { limits: { backlog: 4000 } });
  const [slow, quick] = [await events(server), await events(server)];
  await quick.read();
  for (let revision = 1; revision <= 20; revision++) {
    stage.add(new Note({ title: 'x' }));
    await stage.commit();
    expect(new TextDecoder().decode((await quick.read()).value)).toContain(
      `"revision":${revision}`,
    );
  }
  await expect(slow.read()).rejects.toThrow('too slow');
  server.close();
  expect((await quick.read()).done).toBe(true);
});

test('ends a stream whose token is no longer good', async ({ onTestFinished }) => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => vi.useRealTimers());
  let user = { id: 'ann' };
  const server = createServer(await open(), { auth: () => user, access: { sync: 'auth' } });
  const reader = await events(server);
  user = null;
  vi.advanceTimersByTime(15_000);
  await reader.read();
  await reader.read();
  expect((await reader.read()).done).toBe(true);
});

test('answers a request that is under way before it closes', async () => {
  let closing = Promise.resolve();
  const beforeCreate = () => {
    closing = server.close();
    return new Promise((resolve) => setTimeout(resolve, 50));
  };
  const { server, send } = await start({ hooks: { Note: { beforeCreate } } });
  expect((await send('POST', '/Note', { title: 'x' })).status).toBe(201);
  await closing;
  await expect(send('GET', '/Note')).rejects.toThrow('fetch failed');
});
