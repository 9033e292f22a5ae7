import { ConflictError, memory, model, Stage, t } from 'stagekit';
import { http } from 'stagekit/http';
import { serve } from 'stagekit/server';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { contentsOf } from './support/contents.js';
import { scratchFolder } from './support/scratch-folder.js';
import { scratchPostgres } from './support/scratch-postgres.js';

class Label extends model('Label', {}) {}
class Card extends model('Card', {
  stock: t.int({ min: 0, max: 12 }).default(6).merge('sum'),
  cents: t.decimal().default('0').merge('sum'),
  column: t.string().default('').merge('last'),
  highest: t
    .int()
    .default(0)
    .merge((_base, ours, theirs) => Math.max(ours, theirs)),
  body: t.string().default('p0\np1\np2\np3').merge('parts'),
  steps: t.array(t.string()).default([]).merge('parts'),
  tags: t.set(t.string()).default(new Set()).merge('parts'),
  notes: t.map(t.string()).default(new Map()).merge('parts'),
  extra: t.json().default({ inner: {} }).merge('parts'),
  labels: t.refs(() => Label).merge('parts'),
}) {}
const models = { Card, Label };

async function open(backRepo, options = {}, given = models) {
  const stage = await Stage.open(given, { backRepo, ...options });
  onTestFinished(() => stage.close());
  return stage;
}

async function listen(backRepo) {
  const stage = await open(backRepo);
  const server = await serve(stage, { port: 0 });
  onTestFinished(() => server.close());
  return { stage, url: server.url };
}

/** A `fetch` that carries out a commit, and then loses the reply if `loses` says so. */
const lossy = (loses) => async (url, init) => {
  const response = await fetch(url, init);
  if (String(url).includes('/commit?') && (await loses())) throw new TypeError('No reply');
  return response;
};

function seeded(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

const place = scratchPostgres();
const storages = {
  memory: async () => {
    const shared = memory();
    return () => shared;
  },
  SQLite: async () => {
    const file = scratchFolder()('cards.db');
    return () => sqlite(file);
  },
  PostgreSQL: async () => place().connect,
  http: async (random) => {
    const { url } = await listen(memory());
    return () => http(url, { fetch: lossy(() => random(8) === 0) });
  },
};

/** Makes one edit, and gives what it does to a plain record of what the card must end with. */
function edit(stage, random, word) {
  const card = stage.get(Card, 'c');
  const members = (name, held, add, remove) => {
    const old = held.length > 0 && random(3) === 0 && held[random(held.length)];
    if (old) remove(old);
    else add();
    return (wanted) => (old ? wanted[name].delete(old) : wanted[name].add(word));
  };
  const { steps, tags, notes, labels } = card;
  const { inner } = card.extra;
  return [
    () => {
      const by = random(13) - card.stock;
      card.stock += by;
      return (wanted) => (wanted.stock += by);
    },
    () => {
      card.cents = (Number(card.cents) + 0.07).toFixed(2);
      return (wanted) => (wanted.cents += 7);
    },
    () => {
      card.column = word;
      return (wanted) => (wanted.column = word);
    },
    () => {
      card.highest += 1 + random(9);
      const { highest } = card;
      return (wanted) => (wanted.highest = Math.max(wanted.highest, highest));
    },
    () => {
      const lines = card.body.split('\n');
      lines[random(lines.length)] += ` ${word}`;
      card.body = lines.join('\n');
      return (wanted) => wanted.body.add(word);
    },
    () =>
      members(
        'steps',
        steps,
        () => steps.splice(random(steps.length + 1), 0, word),
        (old) => steps.splice(steps.indexOf(old), 1),
      ),
    () =>
      members(
        'tags',
        [...tags],
        () => tags.add(word),
        (old) => tags.delete(old),
      ),
    () =>
      members(
        'notes',
        [...notes.keys()],
        () => notes.set(word, word),
        (old) => notes.delete(old),
      ),
    () =>
      members(
        'extra',
        Object.keys(inner),
        () => (inner[word] = 1),
        (old) => delete inner[old],
      ),
    () =>
      members(
        'labels',
        labels.map(({ id }) => id),
        () => labels.splice(random(labels.length + 1), 0, new Label({ id: word })),
        (old) =>
          labels.splice(
            labels.findIndex(({ id }) => id === old),
            1,
          ),
      ),
  ][word.slice(1).split('.')[0] % 10]();
}

describe.each(Object.keys(storages))('on %s', (storage) => {
  const seeds = storage === 'memory' ? [1, 2, 3, 4, 5, 6, 7, 8] : [1];
  test.each(seeds)(
    'writers converge, and lose no edit without a conflict: seed %i',
    async (seed) => {
      const random = seeded(seed);
      const connect = await storages[storage](seeded(seed));
      const first = await open(connect());
      first.add(new Card({ id: 'c' }));
      await first.commit();
      const stages = [first, await open(connect()), await open(connect(), { live: true })];
      const wanted = {
        ...{ stock: 6, cents: 0, column: '', highest: 0, body: new Set(['p0', 'p1', 'p2', 'p3']) },
        ...Object.fromEntries(
          ['steps', 'tags', 'notes', 'extra', 'labels'].map((name) => [name, new Set()]),
        ),
      };
      for (let round = 0; round < 30; round++) {
        // All three edit the same field of the same revision, one of them through a fork.
        const writers = stages.map((stage, at) => (at === round % 3 ? stage.fork() : stage));
        const effects = writers.map((writer, at) => edit(writer, random, `w${round}.${at}`));
        for (const [at, stage] of stages.entries()) {
          try {
            if (random(2)) await stage.pull();
            if (writers[at] !== stage)
              await writers[at].commit().finally(() => writers[at].close());
            await stage.commit();
            effects[at](wanted);
          } catch (error) {
            if (!(error instanceof ConflictError)) throw error;
            for (const { path } of error.conflicts) expect(['stock', 'body']).toContain(path);
            await stage.checkout();
          }
        }
        for (const stage of stages) await stage.pull();
        for (const stage of stages) expect(contentsOf(stage)).toEqual(contentsOf(first));
        const card = first.get(Card, 'c');
        expect(Card.validate({ ...card })).toEqual([]);
        const once = (items) => (new Set(items).size === items.length ? new Set(items) : items);
        expect({
          ...{ stock: card.stock, column: card.column, highest: card.highest },
          cents: Number(card.cents.replace('.', '')),
          body: once(card.body.split(/\s/)),
          steps: once([...card.steps]),
          tags: new Set(card.tags),
          notes: new Set(card.notes.keys()),
          extra: new Set(Object.keys(card.extra.inner)),
          labels: once(card.labels.map(({ id }) => id)),
        }).toEqual(wanted);
      }
    },
  );
});

describe('a sum whose reply is lost', () => {
  async function losing(options, meanwhile) {
    const { stage, url } = await listen(memory());
    const card = stage.add(new Card({ id: 'c' }));
    await stage.commit();
    const loses = vi.fn().mockImplementationOnce(async () => {
      card.stock += 2;
      await stage.commit();
      await meanwhile?.(stage);
      return true;
    });
    const client = await open(http(url, { fetch: lossy(loses), ...options }));
    client.get(Card, 'c').stock++;
    return { card, client };
  }

  test('counts once when it is committed again', async () => {
    const { card, client } = await losing({ retryFor: 0 });
    await expect(client.commit()).rejects.toThrow('cannot be reached');
    client.get(Card, 'c').stock++;
    await client.commit();
    expect(card.stock).toBe(10);
  });

  test('is a conflict when the history that would tell is gone', async () => {
    const { card, client } = await losing({}, (stage) => stage.prune({ before: stage.revision }));
    await expect(client.commit()).rejects.toThrow('cannot tell');
    await expect(client.commit()).rejects.toThrow(ConflictError);
    expect(card.stock).toBe(9);
  });
});

test.each(['SQLite', 'PostgreSQL'])(
  'a rule comes and goes with no migration on %s',
  async (storage) => {
    const connect = await storages[storage]();
    const build = async (n) => {
      class Count extends model('Count', { n }) {}
      const stage = await open(connect(), {}, { Count });
      return { stage, count: stage.get(Count, 'c') ?? stage.add(new Count({ id: 'c', n: 0 })) };
    };
    const old = await build(t.int());
    await old.stage.commit();
    const next = await build(t.int().merge('sum'));
    await build(t.int().merge('last'));
    for (const { stage, count } of [old, next]) {
      count.n++;
      await stage.commit();
    }
    expect((await build(t.int())).count.n).toBe(2);
  },
);

test('a PATCH sets a sum, however many race', async () => {
  const { stage, url } = await listen(memory());
  const card = stage.add(new Card({ id: 'c' }));
  await stage.commit();
  const init = {
    method: 'PATCH',
    headers: { 'content-type': 'application/json' },
    body: '{"stock":7}',
  };
  const replies = await Promise.all([1, 2, 3].map(() => fetch(`${url}/api/Card/c`, init)));
  expect([replies.map(({ status }) => status), card.stock]).toEqual([[200, 200, 200], 7]);
});
