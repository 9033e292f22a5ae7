import { BackRepoError, memory, model, SchemaError, Stage, t } from '@stagekit/core';
import { http } from '@stagekit/server/http';
import { expect, test, vi } from 'vitest';
import { listen, models, Note, note, open, start } from './support.js';

const soon = (check) => vi.waitFor(check, { timeout: 15_000, interval: 10 });
const portOf = ({ url }) => Number(new URL(url).port);
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

test('keeps a commit made while the server is down, and stores it once', async () => {
  const { stage, server } = await start({}, note('a'));
  const backRepo = http(server.url);
  const states = [];
  backRepo.connection.subscribe((state) => states.push(state));
  const client = await open({ backRepo });
  await server.close();
  client.get(Note, 'a').tags.push('x');
  const committing = client.commit();
  await soon(() => expect(backRepo.connection.value).toBe('offline'));
  expect(client.isDirty()).toBe(true);
  await listen(stage, { port: portOf(server) });
  expect((await committing).revision).toBe(2);
  expect(stage.get(Note, 'a').tags).toEqual(['x']);
  await client.close();
  expect(states).toEqual(['closed', 'connecting', 'online', 'offline', 'online', 'closed']);
});

test('gives up after retryFor, and keeps the edits', async () => {
  const { stage, server, connect } = await start({}, note('a'));
  const client = await connect({ retryFor: 50 });
  await server.close();
  client.get(Note, 'a').stars = 1;
  await expect(client.commit()).rejects.toBeInstanceOf(BackRepoError);
  await listen(stage, { port: portOf(server) });
  await client.commit();
  expect(stage.get(Note, 'a').stars).toBe(1);
});

test.each([0, 5000])('applies a commit whose reply is lost once, with retryFor %i', async (ms) => {
  const { stage, connect } = await start({}, note('a'));
  let toLose = 1;
  const lossy = async (url, init) => {
    const response = await fetch(url, init);
    if (init.method !== 'POST' || toLose-- <= 0) return response;
    await stage.transaction((draft) => draft.get(Note, 'a').tags.push('theirs'));
    throw new TypeError('The reply was lost.');
  };
  const client = await connect({ retryFor: ms, fetch: lossy });
  client.get(Note, 'a').tags.push('ours');
  expect((await client.commit().catch(() => client.commit())).revision).toBe(2);
  await client.pull();
  expect(client.get(Note, 'a').tags).toEqual(['ours', 'theirs']);
  expect(client.records()).toEqual(stage.records());
});

test("still gets another client's commit after committing just behind it", async () => {
  const { stage, connect } = await start({}, note('a'), note('b'));
  const clients = [await connect({ live: true }), await connect({ live: true })];
  clients[0].get(Note, 'a').stars = 1;
  clients[1].get(Note, 'b').stars = 2;
  await Promise.all(clients.map((client) => client.commit()));
  for (const client of clients) await soon(() => expect(client.records()).toEqual(stage.records()));
  expect(stage.all(Note).map(({ stars }) => stars)).toEqual([1, 2]);
});

test('does not merge a commit past one that lands while its hooks wait', async () => {
  const beforeUpdate = vi.fn();
  const { stage, connect } = await start({ hooks: { Note: { beforeUpdate } } }, note('a'));
  beforeUpdate.mockImplementationOnce(() => stage.transaction((draft) => draft.add(note('b'))));
  const client = await connect();
  client.get(Note, 'a').stars = 1;
  expect((await client.commit()).revision).toBe(3);
  expect(client.records()).toEqual(stage.records());
});

test('takes an edit back when a hook undoes all of it', async () => {
  const beforeUpdate = ({ draft }) => draft.discard();
  const { connect } = await start({ hooks: { Note: { beforeUpdate } } }, note('a'));
  const client = await connect();
  client.get(Note, 'a').stars = 1;
  await client.commit();
  expect([client.get(Note, 'a').stars, client.isDirty(), client.revision]).toEqual([0, false, 1]);
});

test('gets removals and keeps local edits on reconnecting after a prune', async () => {
  const { stage, server, connect } = await start({}, note('a'), note('b'));
  const client = await connect({ live: true });
  await client.pull();
  await server.close();
  client.get(Note, 'a').stars = 1;
  await stage.transaction((draft) => draft.remove(draft.get(Note, 'b')));
  await stage.prune({ before: 3 });
  await listen(stage, { port: portOf(server) });
  await soon(() => expect(client.count(Note)).toBe(1));
  expect([client.get(Note, 'a').stars, client.isDirty()]).toEqual([1, true]);
});

test('follows by push alone, and resumes from its revision', async () => {
  const { stage, server, connect } = await start({}, note('a'));
  const paths = [];
  const counting = async (url, init) => {
    const response = await fetch(url, init);
    paths.push(new URL(url).pathname.split('/').pop());
    return response;
  };
  const client = await connect({ live: true, fetch: counting });
  await soon(() => expect(paths).toContain('events'));
  await client.pull();
  paths.length = 0;
  for (let stars = 1; stars <= 3; stars++) {
    await stage.transaction((draft) => Object.assign(draft.get(Note, 'a'), { stars }));
    await soon(() => expect(client.get(Note, 'a').stars).toBe(stars));
  }
  expect(paths).toEqual([]);
  await server.close();
  await stage.transaction((draft) => draft.add(note('b')));
  await listen(stage, { port: portOf(server) });
  await soon(() => expect(client.count(Note)).toBe(2));
  expect(paths).toEqual(['events', 'changes']);
});

test('passes on large commits, and those of another writer to the same storage', async () => {
  const backRepo = memory();
  const [stage, other] = [await open({ backRepo, live: true }), await open({ backRepo })];
  const { url } = await listen(stage, { limits: { backlog: 1000 } });
  const client = await open({ backRepo: http(url), live: true });
  await client.pull();
  other.add(note('a', { title: 'x'.repeat(5000) }));
  await other.commit();
  await soon(() => expect(client.records()).toEqual(other.records()));
});

test.each([[[]], [['b']], [['b', 'c']]])('reloads from a server replaced by %j', async (ids) => {
  const { server, connect } = await start({}, note('a'));
  const client = await connect({ live: true });
  await client.pull();
  await server.close();
  const fresh = await open();
  for (const id of ids) await fresh.transaction((draft) => draft.add(note(id)));
  await listen(fresh, { port: portOf(server) });
  await soon(() => expect(client.records()).toEqual(fresh.records()));
});

test('refuses a client whose models differ, on opening and after a restart', async () => {
  const { server, connect } = await start();
  const changed = { ...models, Pin: class extends model('Pin', { note: t.string() }) {} };
  const opening = Stage.open(changed, { backRepo: http(server.url) });
  await expect(opening).rejects.toThrow("differ from the server's: Pin.");
  const client = await connect({ live: true });
  const errors = [];
  client.on('error', (error) => errors.push(error));
  await server.close();
  await listen(await Stage.open(changed), { port: portOf(server) });
  await soon(() => expect(errors[0]).toBeInstanceOf(SchemaError));
  client.add(note('a'));
  await expect(client.commit()).rejects.toBeInstanceOf(SchemaError);
});

test('finds a prefix, and says when a URL is not a server', async () => {
  const { server } = await start({ prefix: '/data', fallback: () => new Response('<p>') });
  expect((await open({ backRepo: http(`${server.url}/data/`) })).revision).toBe(0);
  await expect(open({ backRepo: http(server.url) })).rejects.toThrow('Check the URL');
  expect(() => http('localhost:3000')).toThrow('needs a URL');
});

test('an instance that is removed while the server amends it stays removed', async () => {
  const beforeCreate = ({ instance }) => {
    instance.slug = 'amended';
    client.remove(client.get(Note, 'a'));
  };
  const { stage, connect } = await start({ hooks: { Note: { beforeCreate } } });
  const client = await connect();
  client.add(note('a'));
  await client.commit();
  expect([stage.get(Note, 'a').slug, client.conflicts]).toEqual(['amended', []]);
  await client.commit();
  expect([stage.count(Note), client.count(Note)]).toEqual([0, 0]);
});

/** Drops, delays and repeats requests, loses replies, and cuts streams. */
function faulty(random, strays, network) {
  return async (url, init) => {
    if (network.isCalm) return fetch(url, init);
    const fate = random();
    await pause(random() * 10);
    if (fate < 0.1) throw new TypeError('The request was dropped.');
    if (url.includes('/events')) {
      const cut = new AbortController();
      init.signal.addEventListener('abort', () => cut.abort());
      setTimeout(() => cut.abort(), 20 + random() * 200);
      return fetch(url, { ...init, signal: cut.signal });
    }
    const again = () => fetch(url, { ...init, signal: null }).then((reply) => reply.text());
    if (fate < 0.4) strays.push(pause(random() * 60).then(again));
    if (fate < 0.2) throw new TypeError('The request is late.');
    const response = await fetch(url, init);
    await pause(random() * 10);
    if (fate > 0.85) throw new TypeError('The reply was lost.');
    return response;
  };
}

test.each([1, 2, 3])('converges over a faulty network, from seed %i', async (seed) => {
  const { stage, connect } = await start({}, note('shared'));
  const [strays, network] = [[], { isCalm: true }];
  const clients = [];
  for (let at = 0; at < 3; at++) {
    let state = seed * 7919 + at * 104_729;
    const random = () => {
      state = (state * 48_271) % 2_147_483_647;
      return state / 2_147_483_647;
    };
    const retryFor = at === 0 ? 10_000 : 0;
    clients.push(await connect({ live: true, retryFor, fetch: faulty(random, strays, network) }));
  }
  network.isCalm = false;
  const tags = [];
  const work = async (client, at) => {
    const own = client.add(note(`own${at}`));
    for (let round = 0; round < 10; round++) {
      tags.push(`${at}.${round}`);
      client.get(Note, 'shared').tags.push(`${at}.${round}`);
      own.stars++;
      client.add(note(`${at}.${round}`));
      if (round > 0) client.remove(client.get(Note, `${at}.${round - 1}`));
      await client.commit().catch((error) => expect(error).toBeInstanceOf(BackRepoError));
    }
  };
  await Promise.all(clients.map(work));
  network.isCalm = true;
  for (const client of clients) await client.commit();
  await Promise.all(strays);
  for (const client of clients) await soon(() => expect(client.records()).toEqual(stage.records()));
  expect([...stage.get(Note, 'shared').tags].sort()).toEqual(tags.sort());
  expect([0, 1, 2].map((at) => stage.get(Note, `own${at}`).stars)).toEqual([10, 10, 10]);
  expect(stage.count(Note)).toBe(7);
});
