import { setTimeout as sleep } from 'node:timers/promises';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, test, vi } from 'vitest';
import { open, scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { ownsServer, scratchPostgres } from '../support/scratch-postgres.js';
import { cuttingProxy } from './cutting-proxy.js';
import { Counter, Entry } from './models.js';

const RESTARTS = Number(process.env.STAGEKIT_RESTARTS ?? 4);
const END_CONNECTIONS = `select pg_terminate_backend(pid) from pg_stat_activity
  where application_name = 'stagekit'`;
const models = { Counter, Entry };
const soon = (check) => vi.waitFor(check, { timeout: 20_000 });
const increment = (stage) => stage.transaction((draft) => void draft.get(Counter, 'c').value++);

describe.runIf(ownsServer)('with a server that comes and goes', () => {
  // A commit must survive a crash even where the server's default would not have it wait.
  const place = scratchPostgres(['synchronous_commit=off', 'wal_writer_delay=10s']);

  async function counterBehindProxy(options) {
    const at = place();
    const proxy = await cuttingProxy(at.url);
    const stage = await open(models, at.connect(options, proxy.url));
    const counter = stage.add(new Counter({ id: 'c' }));
    await stage.commit();
    return { ...at, proxy, stage, counter, other: await open(models, at.connect()) };
  }

  test.for([
    ['never arrives', async ({ cut }) => cut()],
    ['lands, and its reply is lost', ({ forward }) => forward()],
    [
      'lands well after its connection is lost',
      async ({ forward, cut }) => {
        cut();
        await sleep(300);
        await forward();
      },
    ],
  ])('a COMMIT that %s is applied once', async ([, fault]) => {
    const { proxy, stage, counter, other } = await counterBehindProxy();
    proxy.atCommit = fault;
    await increment(stage);
    await other.pull();
    expect(proxy.atCommit).toBeUndefined();
    expect([counter.value, other.get(Counter, 'c').value, other.revision]).toEqual([1, 1, 2]);
  });

  test('a connection that is ended as it opens does not end the process', async () => {
    const { proxy, stage, counter } = await counterBehindProxy();
    proxy.atCommit = async ({ cut }) => {
      proxy.endsAtStart = true;
      cut();
    };
    await increment(stage);
    expect([proxy.endsAtStart, counter.value, stage.revision]).toEqual([false, 1, 2]);
  });

  test('query_timeout in the URL ends the wait on a connection that has gone silent', async () => {
    const { url, connect } = place();
    const proxy = await cuttingProxy(url);
    const stage = await open(models, connect({}, `${proxy.url}?query_timeout=3000`));
    proxy.atCommit = ({ forward }) => forward().then(() => new Promise(() => {}));
    stage.add(new Counter({ id: 'c' }));
    expect((await stage.commit()).revision).toBe(1);
    expect([proxy.atCommit, (await stage.log()).length]).toEqual([undefined, 1]);
  });

  test.for(['landed', 'lost'])("another's commit is not taken for one that %s", async (fate) => {
    const { proxy, stage, other } = await counterBehindProxy();
    proxy.atCommit = async ({ forward }) => {
      proxy.isDown = true;
      if (fate === 'landed') await forward();
      void increment(other).then(() => Object.assign(proxy, { isDown: false }));
    };
    await increment(stage);
    await stage.pull();
    expect([stage.get(Counter, 'c').value, stage.revision]).toEqual([2, 3]);
  });

  test('an outage past the timeout is called unsettled, and the next commit settles it', async () => {
    const { proxy, stage, counter } = await counterBehindProxy({ timeout: 1500 });
    proxy.atCommit = ({ forward }) => {
      proxy.isDown = true;
      return forward();
    };
    counter.entries.push(new Entry({ step: 1, padding: '', counter }));
    await expect(stage.commit()).rejects.toThrow('not yet known whether');
    proxy.isDown = false;
    await stage.commit();
    expect([stage.revision, counter.entries.length, stage.isDirty()]).toEqual([2, 1, false]);
  });

  test('a copy whose reply is lost is not refused for the data that it stored', async () => {
    const { connect, url } = place();
    const proxy = await cuttingProxy(url);
    const file = scratchFile();
    const stage = await open(models, file);
    stage.add(new Counter());
    await stage.commit();
    proxy.atCommit = ({ forward }) => forward();
    expect(await sqlite(file).copyTo(connect({}, proxy.url))).toMatchObject({ instances: 1 });
    expect(proxy.atCommit).toBeUndefined();
  });

  test('a live stage catches up after its connections are ended, without polling', async () => {
    const { connect, sql, other } = await counterBehindProxy();
    const live = await open(models, connect({ pollInterval: 600_000 }), { live: true });
    for (let value = 1; value <= 3; value++) {
      await increment(other);
      await soon(() => expect(live.get(Counter, 'c').value).toBe(value));
      await sql(END_CONNECTIONS);
    }
  });

  test.for([true, false])('a live stage that hears nothing polls (listen: %s)', async (listen) => {
    const { connect, proxy, other } = await counterBehindProxy();
    proxy.isDeaf = true;
    const backRepo = connect({ listen, pollInterval: 20 }, proxy.url);
    const live = await open(models, backRepo, { live: true });
    for (let value = 1; value <= 3; value++) {
      await increment(other);
      await soon(() => expect(live.get(Counter, 'c').value).toBe(value));
    }
  });

  test(`${RESTARTS} restarts and as many ended connections in mid-commit lose and repeat nothing`, {
    timeout: 60_000 + RESTARTS * 20_000,
  }, async () => {
    const { server, connect, sql, proxy, stage, other } = await counterBehindProxy();
    const live = await open(models, connect(), { live: true });
    const acknowledged = [];
    const lastSteps = [0, 0];
    let step = 0;
    let isDone = false;
    const writers = [stage, other].map(async (writer, n) => {
      while (!isDone) {
        const own = ++step;
        await writer.transaction((draft) => {
          const counter = draft.get(Counter, 'c');
          counter.value++;
          draft.add(new Entry({ step: own, padding: '', counter }));
        });
        acknowledged.push(own);
        lastSteps[n] = own;
        await sleep(10);
      }
    });
    const inMidCommit = async (fault, when) => {
      // Each fault gets a commit of its own, or they would all fall on the retries of the first.
      const started = step;
      await soon(() => expect(Math.min(...lastSteps)).toBeGreaterThan(started));
      await new Promise((resolve) => {
        proxy.atCommit = async ({ forward }) => {
          if (when === 'after') await forward();
          if (when === 'during') void forward();
          resolve(await fault());
        };
      });
    };
    const faults = async () => {
      for (let round = 0; round < RESTARTS; round++) {
        const when = ['after', 'before', 'during'][round % 3];
        await inMidCommit(() => server.restart(round % 2 ? 'fast' : 'immediate'), when);
        await inMidCommit(() => sql(END_CONNECTIONS), when);
      }
      isDone = true;
    };
    await Promise.all([faults(), ...writers]);

    const stored = await open(models, connect());
    const sorted = (steps) => steps.toSorted((a, b) => a - b);
    expect(sorted(stored.all(Entry).map((entry) => entry.step))).toEqual(sorted(acknowledged));
    expect([stored.get(Counter, 'c').value, stored.revision]).toEqual([step, step + 1]);
    await soon(() => expect(live.records()).toEqual(stored.records()));
  });
});
