import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { open, withSql } from '../../packages/sqlite-backrepo/test/scratch.js';
import { Counter, ENTRIES_PER_STEP, Entry, LANES, STEPS_KEPT } from './models.js';
import { counterFile, startWriter } from './processes.js';

const KILLS = Number(process.env.STAGEKIT_KILLS ?? 6);

function stepsHeldAt(last) {
  const steps = Array.from({ length: STEPS_KEPT }, (_, n) => last - STEPS_KEPT + n + 1);
  return steps.filter((step) => step > 0).flatMap((step) => Array(ENTRIES_PER_STEP).fill(step));
}

test(`a writer killed at ${KILLS} random moments loses and half applies nothing`, {
  timeout: KILLS * 20_000,
}, async () => {
  const file = await counterFile();
  let stored = 0;
  for (const delay of fc.sample(fc.noBias(fc.nat(120)), { seed: 3, numRuns: KILLS })) {
    const writer = await startWriter('churn', file);
    writer.go();
    await sleep(delay);
    writer.kill();
    const { status, lines } = await writer.ended;
    expect(status).toBe('SIGKILL');
    const acknowledged = Number(lines.at(-1) ?? stored);

    const stage = await open({ Counter, Entry }, file);
    const { value, entries } = stage.get(Counter, 'c');
    // One more commit may have landed just before it could be acknowledged.
    expect([acknowledged, acknowledged + 1]).toContain(value);
    expect(stage.revision).toBe(value + 1);
    expect(entries.map(({ step }) => step)).toEqual(stepsHeldAt(value));
    expect(stage.all(Entry).map(({ id }) => id)).toEqual(entries.map(({ id }) => id));
    const earlier = await stage.at(stored + 1);
    expect(earlier.all(Entry).map(({ step }) => step)).toEqual(stepsHeldAt(stored));
    await stage.prune({ before: stage.revision });
    await stage.close();
    withSql(file, (db) => {
      expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
      expect(db.pragma('foreign_key_check')).toEqual([]);
    });
    stored = value;
  }
  expect(stored).toBeGreaterThan(0);
});

test('a writer killed while its commits share writes loses and half applies nothing', {
  timeout: KILLS * 20_000,
}, async () => {
  const file = await counterFile(LANES);
  const stored = new Map(LANES.map((id) => [id, 0]));
  const numRuns = Math.ceil(KILLS / 2);
  for (const delay of fc.sample(fc.noBias(fc.nat(120)), { seed: 4, numRuns })) {
    const writer = await startWriter('churnLanes', file);
    writer.go();
    await writer.spoke();
    await sleep(delay);
    writer.kill();
    const { status, lines } = await writer.ended;
    expect(status).toBe('SIGKILL');
    const said = new Map(lines.map((line) => line.split(' ')));

    const stage = await open({ Counter, Entry }, file);
    for (const { id, value, entries } of stage.all(Counter)) {
      const acknowledged = Number(said.get(id) ?? stored.get(id));
      expect([acknowledged, acknowledged + 1]).toContain(value);
      expect(entries.map(({ step }) => step)).toEqual(stepsHeldAt(value));
      const own = stage.all(Entry).filter(({ counter }) => counter.id === id);
      expect(own.map((entry) => entry.id)).toEqual(entries.map((entry) => entry.id));
      stored.set(id, value);
    }
    expect(stage.revision).toBe([...stored.values()].reduce((sum, value) => sum + value, 1));
    await stage.close();
    withSql(file, (db) => {
      expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
      expect(db.pragma('foreign_key_check')).toEqual([]);
    });
  }
  expect(Math.min(...stored.values())).toBeGreaterThan(0);
});
