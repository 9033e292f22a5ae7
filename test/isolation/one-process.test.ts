import { memory, Stage } from '@stagekit/core';
import { createServer } from '@stagekit/server';
import { http } from '@stagekit/server/http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { altered } from '../support/altered.js';
import { check, storedHistory } from './checker.js';
import { unreliable } from './faults.js';
import { models, seed as seedStage } from './models.js';
import { SEEDS } from './seeds.js';
import { work } from './workload.js';

/** What three stages do to one `memory()`, which each reaches through `wrap`. */
async function historyOf(seed, wrap, rounds = 6) {
  const storage = memory();
  await seedStage(await Stage.open(models, { backRepo: storage }));
  const events = [];
  const writers = ['a', 'b', 'c'].map(async (name, at) => {
    const job = { name, seed: seed * 10 + at, rounds };
    const backRepo = await wrap(storage, job.seed);
    const stage = await Stage.open(models, { backRepo, live: at === 2 });
    stage.on('error', () => {});
    await work(stage, job, (event) => events.push(event));
    await stage.close();
  });
  await Promise.all(writers);
  return { events, history: await storedHistory(await Stage.open(models, { backRepo: storage })) };
}

const withoutGroups = (backRepo) => altered(backRepo, { takesGroups: false });

describe.each([
  ['memory', (backRepo) => backRepo],
  ['memory that fails commits', unreliable],
  [
    'a back repo that takes no groups',
    (backRepo, seed) => unreliable(withoutGroups(backRepo), seed),
  ],
])('on %s', (_name, wrap) => {
  test.for(SEEDS)('stages are isolated (seed %i)', async (seed) => {
    const { events, history } = await historyOf(seed, wrap, 15);
    expect(check(events, history).slice(0, 5)).toEqual([]);
    expect(history.log.length).toBeGreaterThan(250);
  });
});

test.for(SEEDS)(
  'clients of servers are isolated, though replies are lost (seed %i)',
  async (seed) => {
    const throughServer = async (backRepo, own) => {
      const api = createServer(await Stage.open(models, { backRepo, live: true }));
      onTestFinished(() => api.close());
      const fetch = (url, init) => api(new Request(url, init));
      return unreliable(http('http://localhost', { fetch }), own);
    };
    const { events, history } = await historyOf(seed, throughServer);
    expect(check(events, history).slice(0, 5)).toEqual([]);
    expect(history.log.length).toBeGreaterThan(80);
  },
);

describe('the checker catches a back repo that', () => {
  const resend = (request, changed) => {
    const { parentMark, terms } = request;
    return { ...request, parentMark, terms, ...changed };
  };
  const onTerms = (change) => (inner) =>
    altered(inner, {
      commit: (request) =>
        inner.commit(resend(request, { terms: { ...request.terms, ...change(request.terms) } })),
    });
  /** Judges requests as if the fields that `isKept` refuses had no constraints. */
  const blindTo = (isKept) =>
    onTerms(({ models: { byName } }) => {
      const entries = [...byName].map(([name, { constrained, uniques }]) => [
        name,
        { constrained: constrained.filter(isKept), uniques },
      ]);
      return { models: { byName: new Map(entries) } };
    });

  const admitsOvertaken = (inner) =>
    altered(inner, {
      async commit(request) {
        const result = await inner.commit(request);
        const { added, updated, removed } = request.changes;
        const isOfCounters = updated.every(({ model }) => model === 'Counter');
        if (result !== 'stale' || added.length + removed.length > 0 || !isOfCounters) return result;
        const { revision: parent, mark: parentMark } = await inner.load();
        return inner.commit(resend(request, { parent, parentMark, terms: undefined }));
      },
    });

  const answersStaleReads = (inner) => {
    let calls = 0;
    const since = (base, to) => inner.history.since(base, ++calls % 5 ? to : base.revision);
    return altered(inner, { history: altered(inner.history, { since }) });
  };

  /** Does `misdeed` in place of storing the appends of transactions. */
  const onAppends = (misdeed) => (inner) =>
    altered(inner, {
      commit(request) {
        const { added, updated } = request.changes;
        const isAppend = added.length === 0 && updated[0]?.fields.trail;
        return isAppend ? misdeed(inner, request) : inner.commit(request);
      },
    });
  const onlyPretends = onAppends(async (_, { id, parent }) => ({
    commit: { id, revision: parent + 2 },
  }));
  const denied = new Set();
  const deniesStoring = onAppends(async (inner, request) => {
    const result = await inner.commit(request);
    if (denied.has(request.message)) return result;
    denied.add(request.message);
    return 'stale';
  });

  test.for([
    ['admits overtaken commits', admitsOvertaken, 'lost update'],
    ['answers stale reads', answersStaleReads, 'stale snapshot'],
    ['acknowledges what it has not stored', onlyPretends, 'acknowledged but not stored'],
    ['calls a commit stale that it has stored', deniesStoring, 'stored twice'],
    ['lets exact commits past others', onTerms(() => ({ isExact: false })), 'not serializable'],
    ['ignores what checks have read', onTerms(() => ({ reads: [] })), 'broken check'],
    ['ignores unique values', blindTo(({ target }) => target), 'duplicate unique value'],
    ['does not put new instances last', onTerms(() => ({ lastOrder: Infinity })), 'wrong order'],
  ])('%s', async ([, spoil, kind]) => {
    // Whether writers meet in the way that shows a fault depends on timing too.
    const found = new Set();
    for (let seed = 1; seed <= 30 && !found.has(kind); seed++) {
      const { events, history } = await historyOf(seed, spoil);
      for (const anomaly of check(events, history)) found.add(anomaly.kind);
    }
    expect([...found]).toContain(kind);
  });
});
