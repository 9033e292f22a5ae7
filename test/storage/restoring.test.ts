import { model, Stage, t } from 'stagekit';
import { http } from 'stagekit/http';
import { serve } from 'stagekit/server';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratchPostgres } from '../support/scratch-postgres.js';
import { restorablePostgres, restorableSqlite } from './restorable.js';

const place = scratchPostgres();
const KINDS = [
  ['SQLite', restorableSqlite],
  ['PostgreSQL', () => restorablePostgres(place())],
];

/** `seen` is the whole chain as the writer of `last` read it. */
class Chain extends model('Chain', { last: t.string(), seen: t.string() }) {}
class Witness extends model('Witness', { chain: t.string(), saw: t.string() }) {}
/** Each link is also a row, which a write from a stale chain would disagree with. */
class Link extends model('Link', {}) {}
const models = { Chain, Witness, Link };

async function open(backRepo, options = {}) {
  const stage = await Stage.open(models, { backRepo, ...options });
  onTestFinished(() => stage.close());
  return stage;
}

async function listen(stage) {
  const server = await serve(stage, { port: 0 });
  onTestFinished(() => server.close());
  return server.url;
}

async function seeded(storage) {
  const stage = await open(storage.connect());
  for (const id of ['a', 'b']) stage.add(new Chain({ id, last: 'start', seen: '' }));
  await stage.commit();
  return stage;
}

function extend(stage, id, last) {
  const chain = stage.get(Chain, id);
  Object.assign(chain, { last, seen: `${chain.seen} ${chain.last}` });
  stage.add(new Link({ id: last }));
}

describe.for(KINDS)('on %s', ([, storageOf]) => {
  test('a stage says that its commit was lost, and keeps its edits', async () => {
    const storage = storageOf();
    const stage = await seeded(storage);
    const restore = await storage.save();
    extend(stage, 'a', 'lost');
    await stage.commit({ id: 'same' });
    await restore();
    await (await open(storage.connect())).transaction((draft) => extend(draft, 'a', 'real'), {
      id: 'same',
    });

    const reloads = [];
    stage.on('reload', (event) => reloads.push(event));
    await expect(stage.at(1)).rejects.toMatchObject({ code: 'HISTORY' });
    extend(stage, 'b', 'kept');
    await stage.commit();
    expect(stage.all(Chain).map(({ last }) => last)).toEqual(['real', 'kept']);
    expect(reloads).toEqual([{ reason: 'lost', from: 2, revision: 2 }]);
  });

  test('a client is told even when the server has pruned up to its revision', async () => {
    const storage = storageOf();
    const stage = await seeded(storage);
    const restore = await storage.save();
    const client = await open(http(await listen(stage)));
    await client.transaction((draft) => extend(draft, 'a', 'lost'));
    await restore();
    await stage.transaction((draft) => extend(draft, 'a', 'real'));
    await stage.prune({ before: 3 });
    await client.transaction((draft) => extend(draft, 'a', 'next'));
    expect(stage.get(Chain, 'a').seen).toBe(' start real');
  });

  test('a transaction that read what is then lost runs again', async () => {
    const storage = storageOf();
    const stage = await seeded(storage);
    const restores = [await storage.save()];
    await stage.transaction((draft) => extend(draft, 'a', 'lost'));
    await stage.transaction(async (draft) => {
      draft.add(new Witness({ chain: 'a', saw: draft.get(Chain, 'a').last }));
      await restores.pop()?.();
    });
    expect(stage.all(Witness).map(({ saw }) => saw)).toEqual(['start']);
  });

  test.for(['its base', 'less'])('a commit lost at once, to %s, leaves no edit', async (copy) => {
    const storage = storageOf();
    const other = await seeded(storage);
    const early = await storage.save();
    await other.transaction((draft) => extend(draft, 'b', 'one'));
    const restore = copy === 'less' ? early : await storage.save();
    const backRepo = storage.connect();
    const stage = await open(backRepo);
    await other.transaction((draft) => draft.add(new Witness({ chain: 'b', saw: 'one' })));
    const commit = backRepo.commit.bind(backRepo);
    // An answer without the commits that came first leaves the stage to pull them.
    vi.spyOn(backRepo, 'commit').mockImplementation(async (request) => {
      const result = await commit(request);
      if (result === 'stale') return result;
      await restore();
      return { ...result, news: undefined };
    });
    const reasons = [];
    stage.on('reload', ({ reason }) => reasons.push(reason));
    extend(stage, 'a', 'lost');
    expect((await stage.commit()).revision).toBe(4);
    expect([stage.isDirty(), reasons]).toEqual([false, ['lost']]);
    expect(stage.records()).toEqual((await open(storage.connect())).records());
  });

  test('a stage stops at a copy from before its migration', async () => {
    const storage = storageOf();
    await (await seeded(storage)).close();
    const restore = await storage.save();
    const migrations = [{ name: 'shout', convert: { 'Chain.last': (last) => `${last}!` } }];
    const stage = await open(storage.connect(), { migrations });
    await restore();
    extend(stage, 'a', 'next');
    await expect(stage.commit()).rejects.toThrow(/replaced by one with other models/);
    expect((await open(storage.connect(), { migrations })).get(Chain, 'a').last).toBe('start!');
  });

  test.for([1, 2])('nobody writes from lost data, from seed %i', async (seed) => {
    let state = seed * 7919;
    const pick = (list) => {
      state = (state * 48_271) % 2_147_483_647;
      return list[state % list.length];
    };
    const storage = storageOf();
    const plain = await seeded(storage);
    const host = await open(storage.connect(), { live: true });
    const url = await listen(host);
    const clients = [await open(http(url), { live: true }), await open(http(url), { live: true })];
    const stages = [plain, host, await open(storage.connect()), await open(http(url)), ...clients];
    const restores = [await storage.save()];
    let count = 0;

    const write = async (stage) => {
      const [id, last] = [pick(['a', 'b']), `w${count++}`];
      // Ids repeat on purpose: they are the program's, and say nothing of which history this is.
      const options = { id: `r${stage.revision}-${stages.indexOf(stage)}` };
      const how = pick(['extend', 'witness', 'commit']);
      if (how === 'extend') return stage.transaction((draft) => extend(draft, id, last), options);
      if (how === 'witness') {
        return stage.transaction((draft) => {
          draft.add(new Witness({ chain: id, saw: draft.get(Chain, id).last }));
        });
      }
      extend(stage, id, last);
      await stage.commit().catch((error) => {
        expect(error.code).toBe('CONFLICT');
        stage.discard();
      });
      expect(stage.isDirty()).toBe(false);
    };
    /** Every link that was read, by a writer or a witness, is one that stored history once held. */
    const verify = async () => {
      const stored = await Stage.open(models, { backRepo: storage.connect() });
      const linksOf = (id) =>
        `${stored.get(Chain, id).seen} ${stored.get(Chain, id).last}`.trim().split(' ');
      for (const { chain, saw } of stored.all(Witness)) expect(linksOf(chain)).toContain(saw);
      const written = stored.all(Link).map(({ id }) => id);
      expect(['a', 'b'].flatMap((id) => linksOf(id).slice(1)).sort()).toEqual(written.sort());
      await stored.close();
      return stored.records();
    };

    for (let round = 0; round < 25; round++) {
      const writers = new Set([pick(stages), pick(stages), pick(stages)]);
      const upsets = {
        restore: () => pick(restores)(),
        save: async () => restores.push(await storage.save()),
        nothing: () => {},
      };
      const upset = upsets[pick(['restore', 'restore', 'save', 'nothing'])];
      await Promise.all([...[...writers].map(write), upset()]);
      await verify();
    }

    const stored = await verify();
    for (const stage of stages) {
      if (stage !== host && !clients.includes(stage)) await stage.pull();
      await vi.waitFor(() => expect(stage.records()).toEqual(stored), { timeout: 15_000 });
    }
  });
});
