import { AccessError, bearer, createServer, jwt } from '@stagekit/server';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { describe, expect, test } from 'vitest';
import { as, Note, note, open, Pin, Reply, start } from './support.js';

const auth = bearer({ ann: { id: 'ann' }, bob: { id: 'bob' }, root: { id: 'root', admin: true } });
const everyone = ['guest', 'ann', 'bob', 'root'];
const rules = [
  ['guest', 'guest', everyone],
  ['auth', 'auth', ['ann', 'bob', 'root']],
  ['owner', 'owner', ['ann', 'root']],
  ['admin', 'admin', ['root']],
  ['a function', ({ user }) => user?.id === 'bob', ['bob']],
  ['no rule', undefined, []],
];

const requests = {
  read: ['GET', '/Note/a', undefined],
  create: ['POST', '/Note', { title: 'b', owner: 'ann' }],
  update: ['PATCH', '/Note/a', { stars: 1 }],
  replace: ['PUT', '/Note/a', { title: 'x' }],
  delete: ['DELETE', '/Note/a', undefined],
};

const edits = {
  create: (stage) => stage.add(note('b', { owner: 'ann' })),
  update: (stage) => stage.get(Note, 'a').stars++,
  delete: (stage) => stage.remove(stage.get(Note, 'a')),
};

describe.each(rules)('under %s', (_, rule, allowed) => {
  const serveFor = (action) => {
    const Note = { read: 'guest', [action]: rule, owner: 'owner' };
    return start(
      { auth, access: { sync: 'guest', models: { Note } } },
      note('a', { owner: 'ann' }),
    );
  };
  const expectOutcome = async (stage, role, isWritten) => {
    const [{ revision, author }] = await stage.log();
    expect([revision, author]).toEqual(isWritten ? [2, role === 'guest' ? null : role] : [1, null]);
  };

  describe.each(everyone)('%s', (role) => {
    const isAllowed = allowed.includes(role);
    const refusal = role === 'guest' ? 401 : 403;

    test.each(Object.keys(requests))(`may ${isAllowed ? '' : 'not '}%s by REST`, async (action) => {
      const { stage, send } = await serveFor(action === 'replace' ? 'update' : action);
      const { status } = await send(...requests[action], as(role));
      const isConcealed =
        action === 'read' && (typeof rule === 'function' || (rule === 'owner' && role !== 'guest'));
      const success = { create: 201, delete: 204 }[action] ?? 200;
      expect(status).toBe(isAllowed ? success : isConcealed ? 404 : refusal);
      await expectOutcome(stage, role, isAllowed && action !== 'read');
      if (action !== 'read') return;
      const { body } = await send('GET', '/Note', undefined, as(role));
      expect(body.total ?? body.status).toBe(isAllowed ? 1 : isConcealed ? 0 : refusal);
    });

    test.each(Object.keys(edits))(`may ${isAllowed ? '' : 'not '}%s by sync`, async (action) => {
      const { stage, connect } = await serveFor(action);
      const client = await connect({ headers: as(role) });
      edits[action](client);
      const error = await client.commit({ author: 'forged' }).then(
        () => undefined,
        (thrown) => [thrown instanceof AccessError, thrown.status],
      );
      expect(error).toEqual(isAllowed ? undefined : [true, refusal]);
      await expectOutcome(stage, role, isAllowed);
    });

    test.skipIf(rule === 'owner')(`may ${isAllowed ? '' : 'not '}sync and prune`, async () => {
      const models = { '*': { read: 'guest', write: 'guest' } };
      const { server, send } = await start({ auth, access: { sync: rule, models } });
      for (const path of ['schema', 'state', 'changes?from=0', 'log', 'events']) {
        const response = await fetch(`${server.url}/api/_sync/${path}`, { headers: as(role) });
        await response.body.cancel();
        expect(response.status).toBe(isAllowed ? 200 : refusal);
      }
      const commit = { id: 'c', parent: 0, changes: { added: [], updated: [], removed: [] } };
      const sent = await send('POST', '/_sync/commit', commit, as(role));
      const pruning = await start({ auth, access: { sync: 'guest', prune: rule } });
      const pruned = await pruning.send('POST', '/_sync/prune', { before: 1 }, as(role));
      expect([sent.status, pruned.status]).toEqual(Array(2).fill(isAllowed ? 200 : refusal));
    });
  });
});

const owned = { read: 'owner', write: 'owner', owner: 'owner' };
const guarded = (models, ...instances) =>
  start({ auth, access: { sync: 'auth', models } }, ...instances);

test('denies everything when auth is set and access is not', async () => {
  const { send, connect } = await start({ auth });
  expect((await send('GET', '/Note', undefined, as('root'))).status).toBe(403);
  expect((await send('GET', '/openapi.json')).body.paths).toEqual({});
  await expect(connect({ headers: as('root') })).rejects.toBeInstanceOf(AccessError);
});

test('gives a new instance to its maker, who can neither give it away nor take another', async () => {
  const { send } = await guarded({ Note: owned }, note('b', { owner: 'bob', slug: 'b' }));
  const made = await send('POST', '/Note', { id: 'a', title: 'a' }, as('ann'));
  expect(made.body.owner).toBe('ann');
  expect((await send('PATCH', '/Note/a', { owner: 'bob' }, as('ann'))).status).toBe(403);
  for (const body of [{ owner: 'ann' }, { title: 'b' }, {}])
    expect((await send('PATCH', '/Note/b', body, as('ann'))).status).toBe(404);
  expect((await send('PUT', '/Note/b', { title: 'x' }, as('ann'))).status).toBe(404);
  const clash = await send('PATCH', '/Note/a', { slug: 'b' }, as('ann'));
  expect([clash.status, clash.body.detail.includes('"b"')]).toEqual([409, false]);
});

test('holds for what a delete cascades to', async () => {
  const reply = new Reply({ note: note('a', { owner: 'ann' }), owner: 'bob' });
  const { stage, send, connect } = await guarded({ Note: owned, Reply: owned }, reply);
  expect((await send('DELETE', '/Note/a', undefined, as('ann'))).status).toBe(403);
  const client = await connect({ headers: as('ann') });
  client.remove(client.get(Note, 'a'));
  await expect(client.commit()).rejects.toThrow('You may not delete this Reply.');
  expect(stage.revision).toBe(1);
  expect((await send('DELETE', '/Note/a', undefined, as('root'))).status).toBe(204);
  expect(stage.count(Reply)).toBe(0);
});

test('treats a hidden field as one that does not exist', async () => {
  const hidden = (user) => (user?.admin ? [] : ['secret']);
  const models = { Note: { read: 'guest', write: 'guest', hidden } };
  const { stage, send } = await guarded(models, note('a', { secret: 'swordfish' }));
  for (const query of ['NAME=swordfish', 'NAME[gt]=s', 'sort=-NAME']) {
    const ask = async (name) =>
      JSON.stringify((await send('GET', `/Note?${query.replace('NAME', name)}`)).body);
    expect(await ask('secret')).toBe((await ask('absent')).replace('absent', 'secret'));
  }
  expect((await send('GET', '/Note?q=sword')).body.total).toBe(0);
  expect((await send('GET', '/Note?q=sword', undefined, as('root'))).body.total).toBe(1);
  expect((await send('PATCH', '/Note/a', { secret: 'swordfish' })).status).toBe(422);
  const answers = [await send('PUT', '/Note/a', { title: 'x' })];
  for (const path of ['/Note', '/Note/a', '/openapi.json']) answers.push(await send('GET', path));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
  expect(JSON.stringify(answers)).not.toMatch(/secret|swordfish/);
  expect(stage.get(Note, 'a').secret).toBe('swordfish');
});

test('keeps read-only fields as the server has them', async () => {
  const models = { Note: { read: 'guest', write: 'guest', readOnly: ['stars', 'createdAt'] } };
  const { send, connect } = await guarded(models, note('a', { stars: 3 }));
  expect((await send('PATCH', '/Note/a', { stars: 4 })).status).toBe(403);
  expect((await send('POST', '/Note', { title: 'x', stars: 4 })).status).toBe(403);
  expect((await send('PUT', '/Note/a', { title: 'x' })).body.stars).toBe(3);
  const client = await connect({ headers: as('ann') });
  client.get(Note, 'a').stars = 4;
  await expect(client.commit()).rejects.toBeInstanceOf(AccessError);
  client.discard();
  const old = client.add(note('b', { createdAt: new Date(0) }));
  await client.commit();
  expect(old.createdAt.getTime()).toBeGreaterThan(0);
});

test('refuses every write when read-only', async () => {
  const { stage, send, connect } = await start({ readOnly: true }, note('a'));
  for (const [action, request] of Object.entries(requests))
    expect((await send(...request)).status).toBe(action === 'read' ? 200 : 403);
  const client = await connect();
  client.add(new Pin({ note: client.get(Note, 'a') }));
  await expect(client.commit()).rejects.toThrow('read-only');
  await expect(client.prune({ before: 2 })).rejects.toThrow('read-only');
  expect(await stage.log()).toHaveLength(1);
});

test("does not take a rule's promise for consent", async () => {
  const access = { models: { Note: { read: async () => false } } };
  const { send } = await start({ auth, access, onError() {} }, note('a'));
  expect((await send('GET', '/Note/a')).status).toBe(500);
});

test.each([
  { access: { Note: {} } },
  { access: { models: { Notes: {} } } },
  { access: { models: { Note: { hidden: ['secert'] } } } },
  { access: { models: { Note: { read: 'owner' } } } },
  { access: { sync: 'all' } },
  { hooks: { Note: { beforeSave() {} } } },
  { cors: { origins: '*' } },
  { prefix: 'api' },
  { readonly: true },
])('refuses the options %j', async (options) => {
  const stage = await open();
  expect(() => createServer(stage, options)).toThrow(expect.objectContaining({ code: 'USAGE' }));
});

test('takes only a JWT that is signed, current and meant for it', async () => {
  const secret = 'x'.repeat(32);
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const sign = (claims, key = new TextEncoder().encode(secret), alg = 'HS256') =>
    new SignJWT({ sub: 'ann', aud: 'notes', ...claims }).setProtectedHeader({ alg }).sign(key);
  const check = async (options, token) =>
    jwt({ audience: 'notes', ...options })(new Request('http://localhost', { headers: as(token) }));
  const signed = await sign({}, privateKey, 'ES256');
  expect(await check({ key: publicKey }, signed)).toMatchObject({ id: 'ann' });
  expect(await check({ secret }, await sign({ admin: true }))).not.toHaveProperty('admin');
  expect(await check({ secret }, 'guest')).toBeNull();
  const unsigned = new UnsecuredJWT({ sub: 'ann', aud: 'notes' }).encode();
  const forged = await sign({}, new Uint8Array(32));
  for (const token of [await sign({ exp: 1 }), await sign({ aud: 'x' }), forged, unsigned, signed])
    await expect(check({ secret }, token)).rejects.toMatchObject({ status: 401 });
  expect(() => jwt({ secret: 'short' })).toThrow('32 bytes');
});

test('does not let a write grant its own permission', async () => {
  const isMember = ({ user, stage, newValues }) =>
    stage.find(Reply, { note: Note.ref(newValues.note), owner: user.id }) !== undefined;
  const reply = new Reply({ note: note('a'), owner: 'ann' });
  const { send, connect } = await guarded({ Reply: { create: isMember } }, reply);
  const joining = { note: 'a', owner: 'bob' };
  expect((await send('POST', '/Reply', joining, as('bob'))).status).toBe(403);
  const client = await connect({ headers: as('bob') });
  client.add(Reply.from(joining));
  await expect(client.commit()).rejects.toBeInstanceOf(AccessError);
  expect((await send('POST', '/Reply', joining, as('ann'))).status).toBe(201);
  expect((await client.commit()).revision).toBe(3);
});

test("reads an issuer's keys, and does not blame a token for their absence", async () => {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const keys = [await exportJWK(publicKey)];
  const fallback = ({ url }) =>
    Response.json({ keys }, { status: url.endsWith('/keys') ? 200 : 500 });
  const { server } = await start({ fallback });
  const token = await new SignJWT({ sub: 'ann' })
    .setProtectedHeader({ alg: 'ES256' })
    .sign(privateKey);
  const check = (path) =>
    jwt({ jwks: server.url + path })(new Request(server.url, { headers: as(token) }));
  expect(await check('/keys')).toMatchObject({ id: 'ann' });
  await expect(check('/broken')).rejects.not.toBeInstanceOf(AccessError);
});
