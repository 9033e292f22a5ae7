import { setTimeout as sleep } from 'node:timers/promises';
import { branches, Stage } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFile, withSql } from '../../packages/sqlite-backrepo/test/scratch.js';
import { dice } from '../queries/random.js';
import { cuttingProxy } from '../storage/cutting-proxy.js';
import { Counter, Entry } from '../storage/models.js';
import { startWriter } from '../storage/processes.js';
import { scratchPostgres } from '../support/scratch-postgres.js';

const KILLS = Number(process.env.STAGEKIT_KILLS ?? 3);
const schema = scratchPostgres();

async function open(backRepo) {
  const stage = await Stage.open({ Counter, Entry }, { backRepo });
  onTestFinished(() => stage.close());
  if (stage.revision === 0)
    await stage.transaction((draft) => void draft.add(new Counter({ id: 'c' })));
  return stage;
}

const bump = (stage) => stage.transaction((draft) => void draft.get(Counter, 'c').value++);

const PLACES = {
  SQLite() {
    const where = scratchFile();
    return { where, connect: () => sqlite(where) };
  },
  PostgreSQL() {
    const place = schema();
    return { where: `${place.url} ${place.schema}`, connect: place.connect };
  },
};

describe.each(Object.entries(PLACES))('on %s', (_, place) => {
  test('a process that is killed leaves all of a merge or none', {
    timeout: KILLS * 30_000,
  }, async () => {
    const { where, connect } = place();
    const stage = await open(connect());
    const all = branches(stage);
    const d = dice(17);
    for (let kill = 0; kill < KILLS; kill++) {
      const writer = await startWriter('churnBranches', where);
      writer.go();
      await writer.spoke();
      await sleep(d.below(80));
      writer.kill();
      const acknowledged = Number((await writer.ended).lines.at(-1));
      // A write waits for the dead process's transaction to end, one way or the other.
      await stage.prune({ before: 1 });
      await stage.pull();
      const { value, entries } = stage.get(Counter, 'c');
      expect([acknowledged, acknowledged + 1]).toContain(value);
      expect([stage.revision, entries.at(-1).step]).toEqual([value + 1, value]);
      // A branch that outlived its merge would have an earlier base.
      for (const { base } of await all.list()) expect(base).toBe(stage.revision);
    }
  });

  test('two processes that merge one branch at once make one commit', async () => {
    const { where, connect } = place();
    const stage = await open(connect());
    const count = 12;
    for (let step = 0; step < count; step++) {
      const branch = await branches(stage).open(`b${step}`);
      branch.add(new Entry({ step, counter: branch.get(Counter, 'c'), padding: '' }));
      await branch.commit();
    }
    const writers = await Promise.all([0, 1].map(() => startWriter('mergeAll', where, `${count}`)));
    for (const writer of writers) writer.go();
    const [one, other] = await Promise.all(writers.map(({ ended }) => ended));
    const outcomes = one.lines.map((line, at) => [line, other.lines[at]].sort().join());
    expect(outcomes).toEqual(Array(count).fill('BRANCH,merged'));
    await stage.pull();
    expect([stage.revision, stage.count(Entry)]).toEqual([count + 1, count]);
  });
});

test.each([
  ['before', ({ cut }) => cut()],
  ['after', ({ forward, cut }) => forward().then(cut)],
])(
  'a connection that is lost %s COMMIT arrives stores a commit and a merge once',
  async (_, lose) => {
    const { url, connect } = schema();
    const proxy = await cuttingProxy(url);
    const stage = await open(connect({}, proxy.url));
    const all = branches(stage);
    const plan = await all.open('plan');
    proxy.atCommit = lose;
    await bump(plan);
    expect([plan.revision, proxy.atCommit]).toEqual([2, undefined]);
    proxy.atCommit = lose;
    expect(await all.merge('plan')).toMatchObject({ revision: 2 });
    const again = await open(connect());
    const found = [again.revision, again.get(Counter, 'c').value, await branches(again).list()];
    expect([proxy.atCommit, ...found]).toEqual([undefined, 2, 1, []]);
  },
);

test("a branch is copied with its history, and stays out of the models' tables", async () => {
  const file = scratchFile();
  const source = sqlite(file);
  const stage = await open(source);
  const plan = await branches(stage).open('plan');
  await bump(plan);
  await bump(plan);
  expect(withSql(file, (db) => db.prepare('select value from Counter').pluck().all())).toEqual([0]);
  const { connect } = schema();
  await source.copyTo(connect());
  const copy = await open(connect());
  const copied = await branches(copy).open('plan');
  expect((await copied.at(2)).get(Counter, 'c').value).toBe(1);
  await branches(copy).merge('plan');
  expect(copy.get(Counter, 'c').value).toBe(2);
});

test('pruning leaves an old branch one row for each instance that has changed since', async () => {
  const file = scratchFile();
  const stage = await open(sqlite(file));
  await branches(stage).open('old');
  const counter = stage.get(Counter, 'c');
  for (let step = 0; step < 20; step++) {
    for (const entry of stage.all(Entry)) stage.remove(entry);
    stage.add(new Entry({ step, counter, padding: '' }));
    counter.value++;
    await stage.commit();
  }
  await stage.prune({ before: stage.revision + 1 });
  const counts = (db) =>
    ['commits', 'branch_rows'].map((name) =>
      db.prepare(`select count(*) from _stagekit_${name}`).pluck().get(),
    );
  expect(withSql(file, counts)).toEqual([1, 2]);
  const old = await branches(stage).open('old');
  expect([old.get(Counter, 'c').value, old.count(Entry)]).toEqual([0, 0]);
  await branches(stage).delete('old');
  expect(withSql(file, counts)).toEqual([1, 0]);
});
