import * as current from 'stagekit';
import { http } from 'stagekit/http';
import { serve } from 'stagekit/server';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { open, scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { scratchPostgres } from '../support/scratch-postgres.js';
import { releases } from './releases.js';

const newSchema = scratchPostgres();
const STORAGE = {
  sqlite() {
    const file = scratchFile();
    return () => sqlite(file);
  },
  postgres: () => newSchema().connect,
};
const BUILDS = { current: { ...current, http } };
for (const release of releases) {
  BUILDS[release.version] = {
    ...(await release.load('frozen/core.js')),
    ...(await release.load('frozen/http.js')),
  };
}
const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

function before({ model, t }) {
  class Task extends model('Task', {
    title: t.string(),
    state: t.enum(['open', 'done']).default('open'),
    steps: t.array(t.string()).default([]),
    place: t.object({ city: t.string() }).optional(),
  }) {}
  return { Task };
}

/** With an added field, key, model, enum value, unique rule and bound. */
function after({ model, t }) {
  class Task extends model('Task', {
    rank: t.int().default(7),
    title: t.string({ maxLength: 30 }).unique(),
    state: t.enum(['open', 'blocked', 'done']).default('open'),
    steps: t.array(t.string()).default([]),
    place: t.object({ city: t.string(), floor: t.int().default(0) }).optional(),
  }) {}
  class Remark extends model('Remark', { task: t.ref(() => Task, { onDelete: 'cascade' }) }) {}
  class Hold extends model('Hold', { tasks: t.refs(() => Task, { onDelete: 'restrict' }) }) {}
  return { Task, Remark, Hold };
}

async function startServer(connect, models, { migrations, ...options } = {}) {
  const stage = await open(models, connect(), { live: true, migrations });
  stage.on('error', () => {});
  const server = await serve(stage, { port: 0, onError() {}, ...options });
  onTestFinished(server.close);
  const stop = () => server.close().then(() => stage.close());
  return { ...models, stage, url: server.url, port: Number(new URL(server.url).port), stop };
}

async function openPage(build, modelsOf, { url }, options = {}) {
  const [models, backRepo] = [modelsOf(build), build.http(url, options)];
  const stage = await build.Stage.open(models, { backRepo, live: true });
  onTestFinished(() => stage.close());
  const task = (id) => stage.get(models.Task, id);
  return { ...models, stage, task, connection: backRepo.connection };
}

describe.for(Object.keys(STORAGE))('a deploy on %s', (kind) => {
  /** A server on the earlier models, with two tasks, and a way to put another in its place. */
  async function start() {
    const connect = STORAGE[kind]();
    const first = await startServer(connect, before(current));
    for (const id of ['a', 'b'])
      first.stage.add(new first.Task({ id, title: id, place: { city: 'Oslo' } }));
    await first.stage.commit();
    const replace = async (models = after(current), options = {}) => {
      await first.stop();
      const second = await startServer(connect, models, { port: first.port, ...options });
      // These pages share one pool of sockets, which has to learn that the first server's are closed.
      await until(async () => (await fetch(`${second.url}/api/Task`)).text());
      return second;
    };
    return { connect, first, replace };
  }

  test('fails no request and loses no value while pages of each age write', async () => {
    const { first, replace } = await start();
    const old = await Promise.all(Object.values(BUILDS).map((one) => openPage(one, before, first)));
    const errors = [];
    const written = [];
    const work = async (page, name, rounds, more = () => {}) => {
      page.stage.on('error', (error) => errors.push(error));
      for (let round = 0; round < rounds; round++) {
        const id = `${name} ${round}`;
        written.push(id);
        page.task('a').steps.push(id);
        more(page.stage.add(new page.Task({ id, title: id })), round);
        await page.stage.commit();
      }
    };
    const working = old.map((page, at) => work(page, `old ${at}`, 10));
    await until(() => expect(first.stage.revision).toBeGreaterThan(2));
    const server = await replace();
    const fresh = await openPage(BUILDS.current, after, server);
    const reopened = await openPage(BUILDS.current, before, server);
    working.push(
      work(reopened, 'reopened', 5),
      work(fresh, 'new', 5, (task, round) => {
        Object.assign(fresh.task('a'), { rank: round, state: 'blocked' });
        fresh.stage.add(new fresh.Remark({ task }));
      }),
    );
    await Promise.all(working);
    await Promise.all(old.map((page, at) => work(page, `last ${at}`, 2)));

    const { steps, rank, state } = server.stage.get(server.Task, 'a');
    expect([[...steps].sort(), rank, state]).toEqual([written.sort(), 4, 'blocked']);
    expect(server.stage.count(server.Remark)).toBe(5);
    const others = server.stage.all(server.Task).slice(2);
    expect(others.map(({ id, rank }) => [id, rank]).sort()).toEqual(
      written.map((id) => [id, 7]).sort(),
    );
    const seen = ({ stage, Task }) =>
      stage.all(Task).map(({ id, state, steps }) => [id, state, [...steps]]);
    for (const page of [...old, fresh, reopened])
      await until(() => expect(seen(page)).toEqual(seen(server)));
    expect(errors).toEqual([]);
  }, 120_000);

  test.for(Object.keys(BUILDS))(
    'has a page of the %s build leave alone what it does not know, and keep to the new rules',
    async (name) => {
      const { first, replace } = await start();
      const paths = [];
      const page = await openPage(BUILDS[name], before, first, {
        fetch: (url, init) => fetch(url, init).finally(() => paths.push(url.match(/(\w+)\?/)[1])),
      });
      const { stage, Task, Remark, Hold } = await replace();
      const [a, b] = stage.all(Task);
      Object.assign(a, { rank: 1, steps: Array.from({ length: 500 }, (_, at) => `step ${at}`) });
      a.place.floor = 3;
      stage.add(new Remark({ task: b }));
      const hold = stage.add(new Hold({ tasks: [b] }));
      await stage.commit();
      await until(() => expect(page.task('a').steps).toHaveLength(500));

      page.task('a').place.city = 'Bergen';
      page.task('a').steps[9] = 'edited';
      await page.stage.commit();
      expect([a.rank, { ...a.place }, a.steps[9]]).toEqual([
        1,
        { city: 'Bergen', floor: 3 },
        'edited',
      ]);
      expect({ ...page.task('a').place }).toEqual({ city: 'Bergen' });

      for (const [title, code] of [
        ['b', 'INTEGRITY'],
        ['x'.repeat(31), 'VALIDATION'],
      ]) {
        page.task('a').title = title;
        await expect(page.stage.commit()).rejects.toMatchObject({ code });
        expect(page.task('a').title).toBe(title);
      }
      page.stage.discard();
      page.stage.remove(page.task('b'));
      await expect(page.stage.commit()).rejects.toMatchObject({ code: 'INTEGRITY' });
      stage.remove(hold);
      await stage.commit();
      await page.stage.commit();
      expect([stage.count(Task), stage.count(Remark)]).toEqual([1, 0]);

      await until(() => expect(page.connection.value).toBe('online'));
      await page.stage.checkout();
      expect((await page.stage.at(1)).get(page.Task, 'a').place.city).toBe('Oslo');
      await until(async () => {
        paths.length = 0;
        a.state = a.state === 'blocked' ? 'done' : 'blocked';
        await stage.commit();
        await until(() => expect(page.task('a').state).toBe(a.state));
        expect(paths).toEqual([]);
      });
    },
  );

  test('has a later page try again when it reaches an earlier server', async () => {
    const { connect, first } = await start();
    const second = await startServer(connect, after(current));
    const statuses = new Set();
    let turn = 0;
    const balance = async (url, init) => {
      const isStream = url.includes('/events');
      const to = !isStream && turn++ % 3 < 2 && turn > 1 ? first : second;
      const response = await fetch(url.replace(second.url, to.url), init);
      statuses.add(response.status);
      return response;
    };
    const page = await openPage(BUILDS.current, after, second, { fetch: balance });
    page.task('a').rank = 1;
    await page.stage.commit();
    expect([[...statuses].sort(), second.stage.get(second.Task, 'a').rank]).toEqual([
      [200, 503],
      1,
    ]);
  });

  test.for(Object.keys(BUILDS))(
    'lets a page of the %s build use both servers in turn',
    async (name) => {
      const { connect, first } = await start();
      let second = first;
      let turn = 0;
      const page = await openPage(BUILDS[name], before, first, {
        fetch: (url, init) => fetch(turn % 2 ? url.replace(first.url, second.url) : url, init),
      });
      second = await startServer(connect, after(current));
      const task = second.stage.get(second.Task, 'a');
      for (; turn < 4; turn++) {
        await second.stage.transaction((draft) => void draft.get(second.Task, 'a').place.floor++);
        page.task('a').place.city = `City ${turn}`;
        page.task('a').steps.push(`${turn}`);
        await page.stage.commit();
      }
      await second.stage.pull();
      expect([{ ...task.place }, task.steps.join('')]).toEqual([
        { city: 'City 3', floor: 4 },
        '0123',
      ]);
    },
  );

  const BREAKS = {
    rename: [({ t }) => ({ name: t.string().renamedFrom('title') })],
    drop: [() => ({}), { name: 'No titles', drop: ['Task.title'] }],
    convert: [
      ({ t }) => ({ title: t.string(), rank: t.int().default(0) }),
      { name: 'Shout', convert: { 'Task.title': (title) => title.toUpperCase() } },
    ],
  };

  test.for(Object.keys(BREAKS))('stops a page across a %s, and keeps its edits', async (name) => {
    const [fieldsOf, migration] = BREAKS[name];
    const { first, replace } = await start();
    const page = await openPage(BUILDS.current, before, first);
    page.task('a').title = 'kept';
    const { title: _, ...kept } = first.Task.fields;
    const Task = current.model('Task', { ...fieldsOf(current), ...kept });
    const server = await replace({ Task }, { migrations: migration && [migration] });
    await until(() => expect(page.connection.value).toBe('outdated'));
    await expect(page.stage.commit()).rejects.toBeInstanceOf(current.SchemaError);
    expect([page.task('a').title, page.connection.value]).toEqual(['kept', 'outdated']);
    await expect(openPage(BUILDS.current, before, server)).rejects.toThrow("the server's: Task.");
    // Closing after the server would wait for a pull that keeps trying.
    await page.stage.close();
  });
});
