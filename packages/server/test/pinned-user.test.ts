import { describe as describeModel, model, t } from '@stagekit/core';
import { bearer } from '@stagekit/server';
import { http } from '@stagekit/server/http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { as, models, note, start } from './support.js';

const options = {
  auth: bearer((id) => (id === 'expired' ? null : { id })),
  access: { sync: 'guest' },
};
const signedOut = { name: 'AccessError', status: 401 };

/** A back repo as a stage with a working copy opens it. `session` may be changed at any time. */
async function opened(url, session, local, classes = Object.values(models)) {
  const repo = http(url, {
    retryFor: 0,
    headers: () => as(session.name),
    fetch: (address, init) => (session.fetch ?? fetch)(address, init),
  });
  onTestFinished(() => repo.close());
  await repo.open({ schema: classes.map(describeModel), models: classes, migrations: [], local });
  return repo;
}

test.each([
  ['ann@example.com', 'ann@example.com', 'bob'],
  ['ann', 'ann', 'guest'],
  ['guest', '', 'bob'],
])('opened by %s in one request, it acts for nobody else', async (name, user, other) => {
  const { server } = await start(options, note('a'));
  const session = { name, fetch: vi.fn(fetch) };
  const repo = await opened(server.url, session, {});
  expect([repo.user, session.fetch.mock.calls.length]).toEqual([user, 1]);

  session.name = other;
  await expect(repo.load()).rejects.toMatchObject(signedOut);
  const changes = { added: [], updated: [], removed: [] };
  await expect(repo.commit({ id: 'c', parent: 1, changes })).rejects.toMatchObject(signedOut);
  onTestFinished(repo.subscribe(() => {}));
  await expect.poll(() => repo.connection.value).toBe('offline');

  session.name = name;
  await expect.poll(() => repo.connection.value).toBe('online');
  expect((await repo.load()).revision).toBe(1);
});

test.each([
  ['cannot be reached', { name: 'ann', fetch: () => Promise.reject(new TypeError('down')) }],
  ['is silent', { name: 'ann', fetch: () => new Promise(() => {}) }],
  ['is hidden by a portal', { name: 'ann', fetch: async () => new Response('Accept the terms') }],
  ['sees a guest', { name: 'guest' }],
  ['refuses the token', { name: 'expired' }],
])('a copy resumes as its user when the server %s', async (_, session) => {
  const { server } = await start(options, note('a'));
  const repo = await opened(server.url, session, { resumes: { user: 'ann' } });
  expect([repo.user, repo.connection.value]).toEqual(['ann', 'offline']);

  Object.assign(session, { name: 'bob', fetch });
  await expect(repo.history.since({ revision: 0 })).rejects.toMatchObject(signedOut);
  session.name = 'ann';
  expect(await repo.history.since({ revision: 0 })).toMatchObject({ revision: 1 });
  expect(repo.connection.value).toBe('online');
});

test('a copy on outdated models resumes, but only for its own user', async () => {
  const { server } = await start(options);
  const old = [model('Note', { text: t.string() })];
  const local = { resumes: { user: 'ann' } };
  const repo = await opened(server.url, { name: 'ann' }, local, old);
  expect([repo.user, repo.connection.value]).toEqual(['ann', 'outdated']);
  await expect(opened(server.url, { name: 'bob' }, local, old)).rejects.toThrow('models differ');
  expect((await opened(server.url, { name: 'bob' }, local)).user).toBe('bob');
});

test('a server that does not say who the user is cannot serve a working copy', async () => {
  const { server } = await start(options);
  const earlier = (url, init) => fetch(url.replace('hello=', 'unknown='), init);
  const session = { name: 'ann', fetch: earlier };
  for (const local of [{}, { resumes: { user: 'ann' } }])
    await expect(opened(server.url, session, local)).rejects.toThrow('who the user is');
  expect((await opened(server.url, session, undefined)).user).toBeUndefined();
});
