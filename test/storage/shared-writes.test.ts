import { describe, expect, test, vi } from 'vitest';
import { open, scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { ownsServer, scratchPostgres } from '../support/scratch-postgres.js';
import { cuttingProxy } from './cutting-proxy.js';
import { Counter, Entry, LANES } from './models.js';
import { startWriter } from './processes.js';

const RESTARTS = Number(process.env.STAGEKIT_RESTARTS ?? 2);
const models = { Counter, Entry };
// A commit must survive a crash even where the server's default would not have it wait.
const place = scratchPostgres(['synchronous_commit=off', 'wal_writer_delay=10s']);
const values = (stage) => stage.all(Counter).map(({ value }) => value);

async function withLanes(where) {
  const stage = await open(models, where);
  for (const id of LANES) stage.add(new Counter({ id }));
  await stage.commit();
  return stage;
}

test.for(['SQLite', 'PostgreSQL'])(
  'on %s, 3 processes that each add 1 to 8 counters 25 times, in shared writes, end at 600',
  async (database) => {
    const at = database === 'PostgreSQL' && place();
    const where = at ? `${at.url} ${at.schema}` : scratchFile();
    const stage = await withLanes(at ? at.connect() : where);
    const writers = await Promise.all(
      [1, 2, 3].map(() => startWriter('incrementLanes', where, '25')),
    );
    for (const writer of writers) writer.go();
    for (const writer of writers) {
      const { status, lines } = await writer.ended;
      expect(status).toBe(0);
      expect(Number(lines[0])).toBeGreaterThan(0);
    }
    await stage.pull();
    expect([values(stage), stage.revision]).toEqual([LANES.map(() => 75), 601]);
  },
);

describe.runIf(ownsServer)('a group whose write to PostgreSQL is cut', () => {
  async function behindProxy(options) {
    const at = place();
    const proxy = await cuttingProxy(at.url);
    const stage = await withLanes(at.connect(options, proxy.url));
    const step = (id) => (draft) => {
      const counter = draft.get(Counter, id);
      draft.add(new Entry({ step: ++counter.value, padding: '', counter }));
    };
    const stepAll = async () => {
      const outcomes = await Promise.allSettled(LANES.map((id) => stage.transaction(step(id))));
      return outcomes.map(({ reason }) => reason?.message);
    };
    return { ...at, proxy, stage, stepAll };
  }

  test('is stored once, through ended connections and restarts', {
    timeout: 60_000 + RESTARTS * 20_000,
  }, async () => {
    const { server, connect, proxy, stage, stepAll } = await behindProxy();
    const live = await open(models, connect(), { live: true });
    const restart = () => server.restart('immediate');
    const faults = [...Array(3).fill((cut) => cut()), ...Array(RESTARTS).fill(restart)];
    for (const [round, fault] of faults.entries()) {
      const when = ['after', 'before', 'during'][round % 3];
      proxy.atCommit = async ({ forward, cut }) => {
        if (when === 'after') await forward();
        if (when === 'during') void forward();
        await fault(cut);
      };
      expect([await stepAll(), proxy.atCommit]).toEqual([LANES.map(() => undefined), undefined]);
    }
    const stored = await open(models, connect());
    const commits = faults.length * LANES.length;
    expect(values(stored)).toEqual(LANES.map(() => faults.length));
    expect([stored.count(Entry), stored.revision]).toEqual([commits, commits + 1]);
    expect(stage.records()).toEqual(stored.records());
    await vi.waitFor(() => expect(live.records()).toEqual(stored.records()), { timeout: 20_000 });
  });

  test('is called unsettled in an outage past the timeout, and is not sent again', async () => {
    const { proxy, stage, stepAll } = await behindProxy({ timeout: 1500 });
    proxy.atCommit = async ({ forward, cut }) => {
      await forward();
      proxy.isDown = true;
      cut();
    };
    expect(await stepAll()).toEqual(LANES.map(() => expect.stringContaining('not yet known')));
    expect(stage.revision).toBe(1);
    proxy.isDown = false;
    await stage.pull();
    expect([values(stage), stage.revision]).toEqual([LANES.map(() => 1), 9]);
  });
});
