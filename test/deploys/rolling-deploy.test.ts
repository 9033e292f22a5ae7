import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { expect, onTestFinished, test } from 'vitest';
import { open, scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { bundled } from '../support/bundled.js';
import { scratchPostgres } from '../support/scratch-postgres.js';
import { builds } from './builds.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const place = scratchPostgres();
const DATABASES = {
  SQLite() {
    const file = scratchFile();
    return { where: [file], connect: () => sqlite(file) };
  },
  PostgreSQL() {
    const { url, schema, connect } = place();
    return { where: [url, schema], connect };
  },
};

/** Processes on one database, and the requests that they have acknowledged. */
async function fleet(where, names) {
  // All load their code first, so that the amount of traffic does not follow how long that takes.
  const loaded = new Map();
  await Promise.all(
    names.map((name) => {
      const args = [bundled(here('service.ts')), name.slice(0, 3), name, ...where];
      const stdio = ['pipe', 'pipe', 'inherit', 'pipe'];
      const child = spawn(process.execPath, args, { cwd: here('../..'), stdio });
      onTestFinished(() => void child.kill('SIGKILL'));
      const ended = once(child, 'close');
      loaded.set(name, { child, ended });
      return Promise.race([once(child.stdio[3], 'data'), ended]);
    }),
  );
  const running = new Map();
  const acknowledged = [];
  /** Waits until every process has served some more requests. */
  const traffic = () =>
    Promise.all(
      [...running.values()].map(async ({ lines, ended }) => {
        for (let n = 0; n < 4; n++)
          expect(await Promise.race([once(lines, 'line'), ended])).toEqual([expect.any(String)]);
      }),
    );
  return {
    acknowledged,
    traffic,
    async start(name) {
      const { child, ended } = loaded.get(name);
      const lines = createInterface(child.stdout).on('line', (id) => acknowledged.push(id));
      running.set(name, { child, lines, ended });
      child.stdin.write('go');
      await traffic();
    },
    async stop(name) {
      const { child, ended } = running.get(name);
      running.delete(name);
      child.stdin.end();
      expect(await ended).toEqual([0, null]);
    },
  };
}

test.each(Object.keys(DATABASES))(
  'a rolling deploy and its rollback on %s fail no request and lose no value',
  async (database) => {
    const { where, connect } = DATABASES[database]();
    const names = ['old1', 'old2', 'old3', 'old4', 'new1'];
    const { start, stop, traffic, acknowledged } = await fleet(where, names);
    await Promise.all([start('old1'), start('old2')]);
    await start('new1');
    await stop('old1');
    await start('old3');
    await Promise.all([stop('old2'), stop('old3')]);
    await traffic();
    await start('old4');
    await stop('new1');
    await traffic();

    const { Counter, Ticket, Receipt } = builds.new;
    const stage = await open(builds.new, connect());
    await expect(connect().migrateBack(builds.old)).rejects.toThrow(/would delete/);
    await stop('old4');
    await stage.pull();
    const tickets = stage.all(Ticket);
    expect(tickets.map(({ id }) => id).sort()).toEqual(acknowledged.toSorted());
    const edits = tickets.reduce((sum, ticket) => sum + ticket.edits, stage.count(Counter));
    expect(edits).toBe(acknowledged.length);
    for (const { id, edits, state, note, place } of tickets) {
      const found = [place.row, state, note, place.seat, stage.get(Receipt, id)?.ticket.id];
      const later = id.startsWith('new') ? ['held', id, id, id] : ['open', 'none', null, undefined];
      expect(found).toEqual([edits, ...later]);
    }

    const old = await open(builds.old, connect());
    old.add(new builds.old.Ticket({ code: tickets[0].code, state: 'open', place: { row: 0 } }));
    await expect(old.commit()).rejects.toMatchObject({ code: 'INTEGRITY' });
    await stage.transaction((draft) => {
      for (const ticket of draft.all(Ticket)) ticket.state = 'open';
    });
    await connect().migrateBack(builds.old, { drop: true });
    await old.commit();
    expect(old.count(builds.old.Ticket)).toBe(acknowledged.length + 1);
  },
  240_000,
);
