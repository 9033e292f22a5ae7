import { expect, test } from 'vitest';
import { open } from '../../packages/sqlite-backrepo/test/scratch.js';
import { scratchPostgres } from '../support/scratch-postgres.js';
import { Counter, Entry } from './models.js';
import { startWriter } from './processes.js';

const place = scratchPostgres();

/** Runs a job in 8 processes at once, on a stage with one counter. */
async function race(job, argumentOf) {
  const { connect, url, schema } = place();
  const stage = await open({ Counter, Entry }, connect());
  stage.add(new Counter({ id: 'c' }));
  await stage.commit();
  const writers = await Promise.all(
    Array.from({ length: 8 }, (_, n) => startWriter(job, `${url} ${schema}`, argumentOf(n))),
  );
  for (const writer of writers) writer.go();
  const endings = await Promise.all(writers.map(({ ended }) => ended));
  expect(endings.map(({ status }) => status)).toEqual(Array(8).fill(0));
  return { stage: await open({ Counter, Entry }, connect()), endings };
}

test('8 processes that each add 1 to a counter 200 times end at 1,600', async () => {
  const { stage } = await race('increment', () => '200');
  expect([stage.get(Counter, 'c').value, stage.revision]).toEqual([1600, 1601]);
}, 240_000);

test('8 live processes that add, edit and remove at random all end with what is stored', async () => {
  const { stage, endings } = await race('converge', (n) => `${n}/8`);
  expect(stage.revision).toBeGreaterThan(100);
  for (const { lines } of endings) expect(JSON.parse(lines[0])).toEqual(stage.records());
}, 240_000);
