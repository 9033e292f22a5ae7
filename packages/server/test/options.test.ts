import { bearer, createServer, jwt, serve } from '@stagekit/server';
import { http } from '@stagekit/server/http';
import { expect, test } from 'vitest';
import { Note, note, open, start } from './support.js';

const USAGE = expect.objectContaining({ code: 'USAGE' });

test.each([
  null,
  { auth: 'token' },
  { cors: { origins: [], credential: true } },
  { hooks: { Note: { beforeCreate: true } } },
  { limits: { page: 1.5 } },
  { access: true },
  { access: { models: { Note: { hidden: 'secret' } } } },
  { access: { models: { Note: { hidden: [undefined] } } } },
])('refuses to start with %j', async (options) => {
  const stage = await open();
  expect(() => createServer(stage, options)).toThrow(USAGE);
});

test.each([
  ['a stage that was not awaited', () => createServer(Promise.resolve())],
  ['a misspelt audience', () => jwt({ secret: 'x'.repeat(32), audiance: 'shop' })],
  ['keys at no URL', () => jwt({ jwks: 'keys.json' })],
  ['misspelt headers', () => http('http://localhost', { header: {} })],
  ['a wait that is no number', () => http('http://localhost', { retryFor: '5s' })],
])('refuses %s', (_, call) => {
  expect(call).toThrow(USAGE);
});

test.each([
  ['readOnly', { readOnly: 'false' }],
  ['info', { info: { title: 'Shop' } }],
  ['prefix', { prefix: '/api/..' }],
  ['cors.origins', { cors: { origins: ['https://app.example/'] } }],
  ['cors.credentials', { cors: { origins: [], credentials: 'no' } }],
  ['limits.body', { limits: { body: '1mb' } }],
  ['hooks', { hooks: Promise.resolve({}) }],
  ['access', { access: null }],
  ['access.sync', { access: { sync: ['auth'] } }],
  ['owner', { access: { models: { Note: { owner: 'stars' } } } }],
  ['port', { port: 'http' }],
  ['host', { host: '', auth: () => null }],
  ['serve()', 8080],
])('names %s when it could take no effect', async (name, options) => {
  await expect(serve(await open(), options)).rejects.toThrow(name);
});

test.each([
  ['token', () => bearer(new Map([['t', { id: 'ci' }]]))],
  ['token', () => bearer({ 'Bearer t': { id: 'ci' } })],
  ['an id', () => bearer({ t: 'ci' })],
  ['issuer', () => jwt({ secret: 'x'.repeat(32), issuer: '' })],
  ['user', () => jwt({ secret: 'x'.repeat(32), user: { admin: true } })],
  ['credentials', () => http('http://localhost', { credentials: true })],
  ['fetch', () => http('http://localhost', { fetch: {} })],
  ['headers', () => http('http://localhost', { headers: 'Bearer t' })],
  ['query', () => http('http://localhost/api?token=t')],
  ['password', () => http('http://ann:secret@localhost')],
])('says what is wrong with %s', (name, call) => {
  expect(call).toThrow(name);
});

test('takes undefined for a setting that is left out', async () => {
  const { send } = await start({ limits: { page: undefined }, hooks: { Note: undefined } });
  expect((await send('GET', '/Note')).body.limit).toBe(100);
});

test('waits for a slow server when the timeout is Infinity', async () => {
  const beforeRead = () => new Promise((resolve) => setTimeout(resolve, 20));
  const { connect } = await start({ hooks: { Note: { beforeRead } } }, note('a'));
  expect((await connect({ timeout: Infinity })).count(Note)).toBe(1);
});

test('fails a hook that edits values to no effect, and sends and stores nothing', async () => {
  const hooks = {
    afterRead: ({ items }) => delete items[0].secret,
    beforeUpdate: ({ newValues }) => newValues.tags.push('x'),
  };
  const { send, stage } = await start({ hooks: { Note: hooks }, onError() {} }, note('a'));
  expect((await send('GET', '/Note/a')).status).toBe(500);
  expect((await send('PATCH', '/Note/a', { stars: 1 })).status).toBe(500);
  expect(stage.get(Note, 'a').toJSON()).toMatchObject({ stars: 0, tags: [] });
});
