import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { serve } from '@stagekit/server';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { expect, onTestFinished, test } from 'vitest';
import { open, scratchFile, withSql } from '../../packages/sqlite-backrepo/test/scratch.js';
import { cuttingProxy } from '../storage/cutting-proxy.js';
import { bundled } from '../support/bundled.js';
import { scratchPostgres } from '../support/scratch-postgres.js';
import { check, storedHistory } from './checker.js';
import { BANNED, models, seed as seedStage } from './models.js';
import { SEEDS } from './seeds.js';
import { dice } from './workload.js';

/** On a machine so slow that every commit would be cut, the writers still get to the end. */
const MOST_CUTS = 8;

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const place = scratchPostgres();

async function startWriter(job) {
  const eventFile = scratchFile('events');
  const child = fork(
    bundled(here('writer.ts')),
    [JSON.stringify({ ...job, eventFile, hasTrigger: true })],
    {
      cwd: here('../..'),
      execArgv: [],
    },
  );
  onTestFinished(() => void child.kill('SIGKILL'));
  const exit = once(child, 'exit');
  const spoke = () => Promise.race([once(child, 'message'), exit]);
  await spoke();
  return async () => {
    child.send('go');
    if (!job.rounds) {
      await spoke();
      await sleep(dice(job.seed)(400));
      child.kill('SIGKILL');
    }
    const [code, signal] = await exit;
    expect(code ?? signal).toBe(job.rounds ? 0 : 'SIGKILL');
    // The last line is empty, or was cut short by the kill.
    const lines = readFileSync(eventFile, 'utf8').split('\n').slice(0, -1);
    return lines.map((line) => JSON.parse(line));
  };
}

/** Two processes work to the end, one is killed on the way, and one goes through a server. */
async function expectIsolation(seed, connect, storage) {
  const served = await open(models, connect(), { live: true });
  const server = await serve(served, { port: 0, onError() {} });
  onTestFinished(() => server.close());
  // A trigger's refusal can look like storage that is away, for which a client would wait long.
  const remote = ['http', server.url, { retryFor: 200 }];
  const jobs = [
    { name: 'plain', storage, rounds: 12 },
    { name: 'live', storage, rounds: 12, live: true },
    { name: 'killed', storage },
    { name: 'client', storage: remote, rounds: 6, lanes: 8, live: seed % 2 === 1 },
  ];
  const writers = await Promise.all(
    jobs.map((job, at) => startWriter({ ...job, seed: seed * 10 + at })),
  );
  const events = (await Promise.all(writers.map((run) => run()))).flat();
  await server.close();
  await served.close();
  const history = await storedHistory(await open(models, connect()));
  expect(check(events, history).slice(0, 5)).toEqual([]);
  const authors = new Set(history.log.slice(1).map(({ message }) => message.split('.')[0]));
  expect([...authors].sort()).toEqual(['client', 'killed', 'live', 'plain']);
  expect(history.log.length).toBeGreaterThan(150);
}

test.for(SEEDS)('processes on SQLite are isolated through faults (seed %i)', async (seed) => {
  const file = scratchFile();
  await seedStage(await open(models, file));
  withSql(file, (db) =>
    db.exec(`create trigger ban before insert on Badge when new.code = '${BANNED}'
      begin select raise(abort, 'That code is banned'); end`),
  );
  await expectIsolation(seed, () => sqlite(file), ['sqlite', file]);
});

test.for(SEEDS)('processes on PostgreSQL are isolated through faults (seed %i)', async (seed) => {
  const { connect, url, schema, sql } = place();
  await seedStage(await open(models, connect()));
  await sql(`
    create function ban() returns trigger language plpgsql as 'begin raise exception ''Banned''; end';
    create trigger ban before insert on "Badge" for each row when (new.code = '${BANNED}')
      execute function ban()`);
  const proxy = await cuttingProxy(url);
  const roll = dice(seed);
  let cuts = 0;
  const cutting = setInterval(() => {
    if (cuts >= MOST_CUTS) return;
    proxy.atCommit = async ({ forward, cut }) => {
      if (roll(2)) await forward();
      cut();
      cuts++;
    };
  }, 400);
  onTestFinished(() => clearInterval(cutting));
  await expectIsolation(seed, connect, ['postgres', proxy.url, { schema }]);
  expect(cuts).toBeGreaterThan(0);
});
