import { memory } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { describe, expect, test } from 'vitest';
import { open, scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { Counter, Entry } from './models.js';
import { counterFile, startWriter } from './processes.js';

const models = { Counter, Entry };
const times = (count, make) => Promise.all(Array.from({ length: count }, make));

test('8 processes that each add 1 to a counter 200 times end at 1,600', async () => {
  const file = await counterFile();
  const writers = await times(8, () => startWriter('increment', file, '200'));
  for (const writer of writers) writer.go();
  for (const writer of writers) expect((await writer.ended).status).toBe(0);
  const stage = await open(models, file);
  expect([stage.get(Counter, 'c').value, stage.revision]).toEqual([1600, 1601]);
});

test('a process that commits without a pause does not shut another out', async () => {
  const file = await counterFile();
  const stage = await open(models, file);
  const hog = await startWriter('churn', file);
  hog.go();
  await hog.spoke();
  for (let n = 0; n < 20; n++) {
    stage.get(Counter, 'c').other++;
    await stage.commit();
    await hog.spoke();
  }
  hog.kill();
  expect((await hog.ended).status).toBe('SIGKILL');
  expect((await open(models, file)).get(Counter, 'c').other).toBe(20);
});

test("a live process hears another's commit, and exits by itself once it closes", async () => {
  const file = await counterFile();
  const watcher = await startWriter('watch', file);
  watcher.go();
  const stage = await open(models, file);
  const beat = setInterval(() => {
    stage.get(Counter, 'c').value++;
    stage.commit();
  }, 50);
  const { status, lines } = await watcher.ended;
  clearInterval(beat);
  expect(status).toBe(0);
  expect(Number(lines[0])).toBeGreaterThan(0);
});

describe.each([
  [
    'memory',
    () =>
      (
        (backRepo) => () =>
          backRepo
      )(memory()),
  ],
  [
    'SQLite',
    () =>
      (
        (file) => () =>
          sqlite(file)
      )(scratchFile()),
  ],
  [
    'one shared sqlite()',
    () =>
      (
        (backRepo) => () =>
          backRepo
      )(sqlite(scratchFile())),
  ],
])('in one process, on %s', (_name, storage) => {
  async function twoStages() {
    const connect = storage();
    const first = await open(models, connect());
    first.add(new Counter({ id: 'c' }));
    await first.commit();
    return [first, await open(models, connect())];
  }

  test.each([1, 2])('1,000 concurrent transactions on %i stage(s) end at 1,000', async (count) => {
    const stages = await twoStages();
    await times(1000, (_, n) =>
      stages[n % count].transaction(async (draft) => {
        const { value } = draft.get(Counter, 'c');
        await Promise.resolve();
        draft.get(Counter, 'c').value = value + 1;
      }),
    );
    await stages[1].pull();
    expect(stages[1].get(Counter, 'c').value).toBe(1000);
  });

  test('writers on different fields never conflict', async () => {
    const stages = await twoStages();
    await times(2, async (_, n) => {
      for (let round = 0; round < 50; round++) {
        stages[n].get(Counter, 'c')[['value', 'other'][n]]++;
        await stages[n].commit();
      }
    });
    await stages[0].pull();
    expect(stages[0].get(Counter, 'c')).toMatchObject({ value: 50, other: 50 });
  });

  test("a handler that throws leaves no trace, and nobody sees another's edits", async () => {
    const [stage, other] = await twoStages();
    const seen = [];
    const failing = stage.transaction(async (draft) => {
      const counter = draft.get(Counter, 'c');
      counter.value = 99;
      counter.entries.push(new Entry({ step: 1, padding: '', counter }));
      for (const reader of [stage, other]) {
        await reader.transaction((peer) =>
          seen.push(peer.get(Counter, 'c').value, peer.count(Entry)),
        );
      }
      throw new Error('Declined');
    });
    await expect(failing).rejects.toThrow('Declined');
    await other.pull();
    expect(seen).toEqual([0, 0, 0, 0]);
    expect([other.revision, stage.isDirty(), stage.count(Entry)]).toEqual([1, false, 0]);
  });
});
