import { ConflictError, memory, ValidationError } from '@stagekit/core';
import { AccessError, http } from '@stagekit/server/http';
import { describe, expect, test, vi } from 'vitest';
import { listen, Note, note, open, Reply, start } from './support.js';

const edit = (stage, id, values) =>
  stage.transaction((draft) => void Object.assign(draft.get(Note, id), values));
const tag = (stage, id, name) => stage.transaction((draft) => draft.get(Note, id).tags.push(name));
const refusal = () => new ValidationError('The note', [{ path: 'title', message: 'is bad' }]);

/** A `fetch` that keeps what it sends, so that a request can be counted or sent again. */
function recorder() {
  const [paths, posts] = [[], []];
  const recording = (url, init) => {
    paths.push(new URL(url).pathname.split('/').pop());
    if (init.method === 'POST') posts.push({ url, init });
    return fetch(url, init);
  };
  return { paths, posts, fetch: recording };
}

async function resend({ url, init }, to = url) {
  const { pathname, search } = new URL(url);
  return (await fetch(new URL(pathname + search, to), { ...init, signal: null })).json();
}

/** A hook whose first call waits until it is let go. */
function gate() {
  let release: (value?: unknown) => void;
  const opened = new Promise((resolve) => {
    release = resolve;
  });
  const hook = vi.fn().mockImplementationOnce(() => opened);
  return { hook, release, reached: () => vi.waitFor(() => expect(hook).toHaveBeenCalled()) };
}

describe('a commit that others got in ahead of', () => {
  test.each([3, 100])('lands and catches up in one request, after %i', async (count) => {
    const { stage, connect } = await start({}, note('a', { secret: 'x'.repeat(5000) }));
    const sent = recorder();
    const client = await connect({ fetch: sent.fetch });
    for (let at = 0; at < count; at++) await stage.transaction((draft) => draft.add(note(`${at}`)));
    client.get(Note, 'a').secret += 'y';
    client.add(note('last'));
    sent.paths.length = 0;
    expect((await client.commit()).revision).toBe(count + 2);
    expect(sent.paths).toEqual(['commit']);
    expect(sent.posts[0].init.body.length).toBeLessThan(1000);
    expect([stage.all(Note).at(-1).id, client.isDirty()]).toEqual(['last', false]);
    expect(client.records()).toEqual(stage.records());
  });

  test('does not patch a value that has changed', async () => {
    const { stage, connect } = await start({}, note('a', { secret: 'x'.repeat(5000) }));
    const client = await connect();
    await edit(stage, 'a', { secret: 'z'.repeat(5000) });
    client.get(Note, 'a').secret += 'y';
    await expect(client.commit()).rejects.toBeInstanceOf(ConflictError);
    expect(stage.get(Note, 'a').secret).toBe('z'.repeat(5000));
  });

  test('does not remove what has come to be referred to', async () => {
    const { stage, connect } = await start({}, note('a'));
    const client = await connect();
    await stage.transaction((draft) => draft.add(new Reply({ note: draft.get(Note, 'a') })));
    client.remove(client.get(Note, 'a'));
    await expect(client.commit()).rejects.toBeInstanceOf(ConflictError);
    expect(stage.count(Reply)).toBe(1);
  });

  test('runs again if it is serializable', async () => {
    const { stage, connect } = await start({}, note('a'), note('b'));
    const client = await connect();
    const copy = async (draft) => {
      draft.get(Note, 'a').stars = draft.get(Note, 'b').stars + 1;
      if (stage.revision === 1) await edit(stage, 'b', { stars: 5 });
    };
    await client.transaction(copy, { serializable: true });
    expect(stage.get(Note, 'a').stars).toBe(6);
  });

  test('is stale if what it read has changed, or its base is pruned or lost', async () => {
    const { stage, server } = await start({}, note('a'), note('b'));
    const api = `${server.url}/api/_sync`;
    const { id: mark } = await (await fetch(`${api}/state`)).json();
    const send = async (id, base, reads = []) => {
      const changes = { added: [{ model: 'Note', id, order: 3, values: { title: id } }] };
      const body = {
        id,
        parent: 1,
        isExact: false,
        reads,
        changes: { ...changes, updated: [], removed: [] },
      };
      const init = {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      };
      const { outcomes } = await resend({ url: `${api}/commit?wire=2&base=${base}`, init });
      return outcomes[0].commit?.revision ?? outcomes[0];
    };
    await edit(stage, 'b', { stars: 1 });
    expect(await send('c', mark, [{ model: 'Note', id: 'b' }])).toBe('stale');
    expect(await send('d', mark, [{ model: 'Note', id: 'a' }])).toBe(3);
    expect(await send('e', 'another')).toBe('stale');
    await stage.prune({ before: 3 });
    expect(await send('f', mark)).toBe('stale');
  });

  test('is told nothing that a read hook refuses', async () => {
    const afterRead = ({ items }) => {
      if (items.some(({ secret }) => secret)) throw new AccessError('It is secret.');
    };
    const { stage, connect } = await start(
      { hooks: { Note: { afterRead } } },
      note('a'),
      note('b'),
    );
    const client = await connect();
    await edit(stage, 'b', { secret: 'hush' });
    client.get(Note, 'a').stars = 1;
    expect((await client.commit()).revision).toBe(3);
    expect(client.get(Note, 'b').secret).toBe('');
  });

  test('is not taken for an earlier commit that was given the same id', async () => {
    const { stage, connect } = await start({}, note('a'), note('b'), note('c'));
    const [one, other] = [await connect(), await connect()];
    await edit(stage, 'c', { stars: 1 });
    one.get(Note, 'a').stars = 1;
    other.get(Note, 'b').stars = 1;
    for (const client of [one, other]) await client.commit({ id: 'nightly' });
    expect(stage.all(Note).map(({ stars }) => stars)).toEqual([1, 1, 1]);
  });
});

describe('transactions that are ready together', () => {
  const ids = ['a', 'b', 'c', 'd'];

  test('go in one request, each with its own outcome', async () => {
    const beforeUpdate = ({ id, draft, instance }) => {
      if (id === 'b') throw refusal();
      if (id === 'c') instance.slug = 'amended';
      if (id === 'd') draft.discard();
    };
    const { stage, connect } = await start(
      { hooks: { Note: { beforeUpdate } } },
      ...ids.map((id) => note(id)),
    );
    const sent = recorder();
    const client = await connect({ fetch: sent.fetch });
    const outcomes = await Promise.allSettled(ids.map((id) => edit(client, id, { stars: 1 })));
    expect(outcomes.map(({ reason }) => reason?.code)).toEqual([
      undefined,
      'VALIDATION',
      undefined,
      undefined,
    ]);
    expect([sent.posts.length, stage.all(Note).map(({ stars }) => stars)]).toEqual([
      1,
      [1, 0, 1, 0],
    ]);
    expect(client.records()).toEqual(stage.records());
  });

  test('go one by one if they are over the limit together', async () => {
    const { stage, connect } = await start(
      { limits: { commit: 1000 } },
      ...ids.map((id) => note(id)),
    );
    const client = await connect();
    await Promise.all(ids.map((id) => edit(client, id, { secret: 'x'.repeat(400) })));
    expect(stage.revision).toBe(5);
    expect(client.records()).toEqual(stage.records());
  });

  test("share the server's write with other clients' and with conditional REST writes", async () => {
    const backRepo = memory();
    const stage = await open({ backRepo });
    await stage.transaction((draft) => ids.map((id) => draft.add(note(id))));
    const { url } = await listen(stage);
    const clients = [await open({ backRepo: http(url) }), await open({ backRepo: http(url) })];
    const commit = vi.spyOn(backRepo, 'commit');
    const transaction = vi.spyOn(stage, 'transaction');
    backRepo.awaitGroup = async () => {
      await vi.waitFor(() => expect(transaction.mock.calls.length).toBeGreaterThanOrEqual(3));
      await new Promise((resolve) => setTimeout(resolve, 100));
    };
    const headers = { 'content-type': 'application/json', 'if-match': '*' };
    await Promise.all([
      ...clients.map((client, at) => edit(client, ids[at], { stars: 1 })),
      fetch(`${url}/api/Note/c`, { method: 'PATCH', headers, body: '{"stars":1}' }),
    ]);
    expect(commit.mock.calls.map(([{ terms }]) => terms.group.size)).toEqual([3, 3, 3]);
  });
});

describe('a request that comes twice', () => {
  test('is answered alike when it is late, though its change has been taken back', async () => {
    const { stage, connect } = await start({}, note('a'), note('b'));
    const sent = recorder();
    const client = await connect({ fetch: sent.fetch });
    await edit(stage, 'b', { stars: 1 });
    client.add(note('c'));
    const commit = await client.commit();
    await stage.transaction((draft) => draft.remove(draft.get(Note, 'c')));
    const { outcomes } = await resend(sent.posts[0]);
    expect(outcomes[0].commit).toEqual(JSON.parse(JSON.stringify(commit)));
    expect([stage.revision, stage.count(Note)]).toEqual([4, 2]);
  });

  test('stays refused when the reason has gone', async () => {
    const beforeUpdate = vi.fn().mockRejectedValueOnce(refusal());
    const { stage, connect } = await start({ hooks: { Note: { beforeUpdate } } }, note('a'));
    const sent = recorder();
    await expect(tag(await connect({ fetch: sent.fetch }), 'a', 'x')).rejects.toThrow('is bad');
    expect([(await resend(sent.posts[0])).status, stage.revision]).toEqual([422, 1]);
  });

  const meanwhile = {
    'nothing else happens': [() => {}, () => {}, [2, 2]],
    'it is taken back at once': [() => {}, (draft) => draft.remove(draft.get(Note, 'new')), [3, 1]],
    'a hook stores something else in its place': [
      ({ draft }) => {
        draft.discard();
        draft.add(new Note({ title: 'Asked for' }));
      },
      () => {},
      [2, 2],
    ],
  };

  test.each(Object.keys(meanwhile))(
    'at once, to two servers, is stored once if %s',
    async (name) => {
      const [amend, afterwards, expected] = meanwhile[name];
      const backRepo = memory();
      const [slow, quick] = [await open({ backRepo }), await open({ backRepo })];
      await quick.transaction((draft) => draft.add(note('a')));
      const { hook, release, reached } = gate();
      const held = (write) => Promise.resolve(hook()).then(() => amend(write));
      const first = await listen(slow, { hooks: { Note: { beforeCreate: held } } });
      const second = await listen(quick, { hooks: { Note: { beforeCreate: amend } } });
      const sent = recorder();
      const client = await open({ backRepo: http(first.url, { fetch: sent.fetch }) });
      client.add(note('new'));
      const committing = client.commit();
      await reached();
      const { outcomes } = await resend(sent.posts[0], second.url);
      await quick.transaction(afterwards);
      release();
      expect(JSON.parse(JSON.stringify(await committing))).toEqual(outcomes[0].commit);
      await Promise.all([quick.pull(), client.pull()]);
      expect([quick.revision, quick.count(Note)]).toEqual(expected);
      expect(client.records()).toEqual(quick.records());
    },
  );
});

describe('while a write waits for a hook', () => {
  const write = ({ stage }) => stage.get(Note, 'switch').state === 'open';
  const access = { models: { '*': { read: 'guest', write } }, sync: 'guest' };
  const ways = {
    sync: async ({ connect }) => edit(await connect(), 'a', { stars: 1 }).catch((error) => error),
    REST: ({ send }) => send('PATCH', '/Note/a', { stars: 1 }),
  };

  test.each(Object.keys(ways))('a right that is taken away refuses it, by %s', async (way) => {
    const { hook, release, reached } = gate();
    const options = { access, hooks: { Note: { beforeUpdate: hook } } };
    const served = await start(options, note('a'), note('switch'));
    const writing = ways[way](served);
    await reached();
    await edit(served.stage, 'switch', { state: 'done' });
    release();
    expect([(await writing).status, served.stage.get(Note, 'a').stars]).toEqual([403, 0]);
  });

  test('a change to another field fails its If-Match', async () => {
    const { hook, release, reached } = gate();
    const { stage, send } = await start({ hooks: { Note: { beforeUpdate: hook } } }, note('a'));
    const etag = (await send('GET', '/Note/a')).headers.get('etag');
    const writing = send('PATCH', '/Note/a', { stars: 1 }, { 'if-match': etag });
    await reached();
    await edit(stage, 'a', { title: 'changed' });
    release();
    expect([(await writing).status, stage.get(Note, 'a').stars]).toEqual([412, 0]);
  });
});

describe('a quota that counts', () => {
  const guard = (stage, most) => {
    if (stage.count(Note) > most) throw new AccessError('The quota is used up.');
  };
  const rules = (create) => ({ models: { '*': { read: 'guest', create } }, sync: 'guest' });
  const judges = {
    'a rule': () => ({ access: rules(({ stage }) => stage.count(Note) < 2) }),
    'a before hook': () => ({ hooks: { Note: { beforeCreate: ({ draft }) => guard(draft, 2) } } }),
    'a commit hook': (stage) => void stage.beforeCommit((_, draft) => guard(draft, 2)),
  };

  test.each(Object.keys(judges))('holds against writers at once, in %s', async (judge) => {
    const backRepo = memory();
    const stage = await open({ backRepo });
    const { url } = await listen(stage, judges[judge](stage));
    const ids = ['a', 'b', 'c', 'd', 'e'];
    const clients = await Promise.all(ids.map(() => open({ backRepo: http(url) })));
    backRepo.awaitGroup = () => new Promise((resolve) => setTimeout(resolve, 50));
    const outcomes = await Promise.allSettled(
      clients.map((client, at) => client.transaction((draft) => draft.add(note(ids[at])))),
    );
    const landed = outcomes.filter(({ status }) => status === 'fulfilled');
    expect([landed.length, stage.count(Note)]).toEqual([2, 2]);
  });
});
