import { memory, model, planMigration, t } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { describe, expect, test, vi } from 'vitest';
import { open, scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { scratchPostgres } from '../support/scratch-postgres.js';

const place = scratchPostgres();
const STORAGES = {
  memory() {
    const backRepo = memory();
    return () => backRepo;
  },
  SQLite() {
    const file = scratchFile();
    return () => sqlite(file, { pollInterval: 5 });
  },
  PostgreSQL: () => place().connect,
};

const user = (fields, options) => ({
  User: model('User', { name: t.string(), ...fields }, options),
});
const valuesOf = (stage, id) => stage.records().find((record) => record.id === id)?.values;
const adding = (stage, values, name = 'User') =>
  stage.transaction((draft) => void draft.add(new stage.models[name]({ name: 'n', ...values })));
const editing = (stage, id, edit) =>
  stage.transaction((draft) => void edit(draft.get(stage.models.User, id), draft));

/** A stage on the earlier models that was open before one on the later models migrated. */
async function both(storage, earlier, later, migrations = []) {
  const connect = STORAGES[storage]();
  const old = await open(earlier, connect());
  const current = await open(later, connect(), { migrations });
  return { connect, old, current };
}

describe.each(Object.keys(STORAGES))('two builds on %s', (storage) => {
  test('an earlier build that restarts leaves a rule in force, and is bound by it', async () => {
    const [earlier, later] = [t.decimal(), t.decimal().unique()].map((code) => user({ code }));
    const { connect, current } = await both(storage, earlier, later);
    await adding(current, { code: '1.50' });
    expect(await planMigration(earlier, { backRepo: connect() })).toEqual({
      steps: [],
      problems: [],
      isEarlier: true,
    });
    const old = await open(earlier, connect());
    const outcomes = await Promise.allSettled(
      ['2', '1.5', '3', '2.0', '4'].map((code) => adding(old, { code })),
    );
    const refused = outcomes.map(({ reason }) => reason?.code);
    expect(refused).toEqual([undefined, 'INTEGRITY', undefined, 'INTEGRITY', undefined]);
    expect((await open(later, connect())).count(later.User)).toBe(4);
  });

  test('stored bounds, patterns and required fields bind, and a refusal keeps the edit', async () => {
    const { old } = await both(
      storage,
      user({ age: t.int().optional(), tags: t.array(t.string()).default([]) }),
      user({ age: t.int({ min: 0 }), tags: t.array(t.string({ pattern: /^#/ })).default([]) }),
    );
    for (const values of [{}, { age: -1 }, { age: 1, tags: ['a'] }])
      await expect(adding(old, values)).rejects.toMatchObject({ code: 'VALIDATION' });
    const ann = old.add(new old.models.User({ name: 'Ann', age: -1 }));
    await expect(old.commit()).rejects.toThrow(/age: must be at least 0/);
    ann.age = 1;
    expect((await old.commit()).revision).toBe(1);
  });

  test('fields that the writer lacks get defaults, and then keep their values', async () => {
    const later = user(
      {
        nick: t.string().optional(),
        rank: t.int().default(3),
        tags: t.set(t.string()).default(() => new Set(['new'])),
        due: t.date().default(() => new Date(Date.now() + 86_400_000)),
        token: t
          .string({ format: 'uuid' })
          .unique()
          .default(() => crypto.randomUUID()),
      },
      { timestamps: true },
    );
    const { old, current } = await both(storage, user({}), later);
    await Promise.all(['a', 'b'].map((id) => adding(old, { id })));
    await editing(current, 'a', (a) => Object.assign(a, { nick: 'A', updatedAt: new Date(0) }));
    await editing(old, 'a', (a) => Object.assign(a, { name: 'Ann' }));
    await current.pull();
    const [a, b] = current.all(later.User);
    expect(valuesOf(current, 'a')).toMatchObject({
      name: 'Ann',
      nick: 'A',
      rank: 3,
      tags: ['new'],
    });
    expect(Math.round((a.due - a.createdAt) / 3_600_000)).toBe(24);
    expect(a.updatedAt >= a.createdAt).toBe(true);
    expect(a.token).not.toBe(b.token);
    expect(valuesOf(old, 'a')).toEqual({ name: 'Ann' });
  });

  test('an edit of a nested value keeps the keys that the writer lacks', async () => {
    const nested = (part) =>
      user({
        home: t.object(part),
        list: t.array(t.object(part)),
        map: t.map(t.object(part)),
        shape: t.union('kind', { one: part }),
      });
    const later = nested({ text: t.string(), n: t.int().default(0) });
    const { old, current } = await both(storage, nested({ text: t.string() }), later);
    const [a, b, c] = ['a', 'b', 'c'].map((text, at) => ({ text, n: at + 1 }));
    const shape = { kind: 'one', ...c };
    await adding(current, { id: 'x', home: a, list: [a, b, c], map: new Map([['k', b]]), shape });
    await editing(old, 'x', ({ home, list, map, shape }) => {
      for (const part of [home, list[1], map.get('k'), shape]) part.text += '!';
      list.push({ text: 'd' });
    });
    await editing(old, 'x', ({ list }) => {
      list.shift();
      list.reverse().push({ text: 'e' });
    });
    await current.pull();
    expect(valuesOf(current, 'x')).toEqual({
      name: 'n',
      home: { text: 'a!', n: 1 },
      list: [{ text: 'd', n: 0 }, c, { text: 'b!', n: 2 }, { text: 'e', n: 0 }],
      map: [['k', { text: 'b!', n: 2 }]],
      shape: { kind: 'one', text: 'c!', n: 3 },
    });
  });

  test('an unknown enum value reads as it is stored, though its column changes type', async () => {
    const sized = (sizes) =>
      user({ size: t.enum(sizes), box: t.object({ size: t.enum(sizes), n: t.int() }) });
    const connect = STORAGES[storage]();
    const old = await open(sized([1, 2]), connect());
    const exercise = async (id) => {
      await adding(old, { id, size: 1, box: { size: 1, n: 0 } });
      await editing(old, id, (one) => Object.assign(one, { size: 2 }));
      await old.diff(0, old.revision);
    };
    await exercise('a');
    const current = await open(sized([1, 2, 'many']), connect());
    await adding(current, { id: 'x', size: 'many', box: { size: 'many', n: 0 } });
    await exercise('b');
    await editing(old, 'x', (x) => Object.assign(x, { name: x.size }).box.n++);
    await current.pull();
    expect(valuesOf(current, 'x')).toEqual({
      name: 'many',
      size: 'many',
      box: { size: 'many', n: 1 },
    });
    expect(old.records()).toEqual(current.records());
  });

  test('a removal follows the onDelete of refs that the writer lacks', async () => {
    const to = (onDelete) => t.ref(() => later.User, { onDelete }).optional();
    const Pet = model('Pet', {
      name: t.string(),
      owner: to('cascade'),
      vet: to('restrict'),
      fans: t.refs(() => later.User),
    });
    const later = { ...user({ boss: to('cascade') }), Pet };
    const { connect, old, current } = await both(storage, user({}), later);
    await current.transaction((draft) => {
      const [boss, vet] = ['boss', 'vet'].map((id) => draft.add(new later.User({ id, name: id })));
      const aide = draft.add(new later.User({ id: 'aide', name: 'aide', boss }));
      draft.add(new Pet({ id: 'cat', name: 'cat', owner: aide, vet: boss }));
      draft.add(new Pet({ id: 'dog', name: 'dog', vet, fans: [aide, vet] }));
    });
    await expect(editing(old, 'vet', (vet, draft) => draft.remove(vet))).rejects.toThrow(
      /Pet "dog" vet/,
    );
    old.remove(old.get(old.models.User, 'boss'));
    const [commit] = await Promise.all([old.commit(), adding(old, { id: 'new' })]);
    expect(commit.counts).toEqual({ added: 0, updated: 1, removed: 3 });
    expect(old.records().map(({ id }) => id)).toEqual(['vet', 'new']);
    expect(old.isDirty()).toBe(false);
    await current.pull();
    expect(valuesOf(current, 'dog').fans).toEqual(['vet']);
    expect((await open(later, connect())).records()).toEqual(current.records());
  });

  test('history reads on both builds, whoever wrote it', async () => {
    const note = { text: t.string() };
    const later = {
      ...user({ rank: t.int().default(3), note: t.object({ ...note, n: t.int().default(0) }) }),
      Pet: model('Pet', { name: t.string() }),
    };
    const connect = STORAGES[storage]();
    const old = await open(user({ note: t.object(note) }), connect());
    const text = 'long '.repeat(100);
    const append = (stage) =>
      editing(stage, 'a', (a) => Object.assign(a.note, { text: `${a.note.text}!` }));
    await adding(old, { id: 'a', note: { text } });
    await append(old);
    const current = await open(later, connect());
    await editing(current, 'a', (a) => a.rank++ + a.note.n++);
    await adding(current, {}, 'Pet');
    await append(old);
    await current.pull();
    expect(valuesOf(await old.at(1), 'a')).toEqual({ name: 'n', note: { text } });
    expect(valuesOf(await current.at(1), 'a')).toEqual({
      name: 'n',
      rank: 3,
      note: { text, n: 0 },
    });
    expect(valuesOf(await current.at(4), 'a').note).toEqual({ text: `${text}!`, n: 1 });
    expect(await old.diff(2, 4)).toEqual({ added: [], updated: [], removed: [] });
    for (const stage of [old, current]) {
      const commits = await stage.log({ instance: { model: 'User', id: 'a' } });
      expect(commits.map(({ revision }) => revision)).toEqual([5, 3, 2, 1]);
    }
  });

  test('a build need not list a migration that only fills', async () => {
    const connect = STORAGES[storage]();
    const [earlier, later] = [user({}), user({ nick: t.string().optional() })];
    const start = [{ name: 'start' }];
    const old = await open(earlier, connect(), { migrations: start });
    await adding(old, { id: 'a' });
    old.get(earlier.User, 'a').name = 'Ann';
    const migrations = [...start, { name: 'nicks', fill: { 'User.nick': ({ id }) => id } }];
    const current = await open(later, connect(), { migrations });
    await old.commit();
    await adding(await open(earlier, connect(), { migrations: start }), { id: 'b' });
    await current.pull();
    expect(current.records().map(({ values }) => values)).toEqual([
      { name: 'Ann', nick: 'a' },
      { name: 'n', nick: null },
    ]);
  });

  test('an earlier build does not bring back what a migration dropped', async () => {
    const connect = STORAGES[storage]();
    const earlier = user({ nick: t.string().optional() });
    const migrations = [{ name: 'no-nicks', drop: ['User.nick'] }];
    await (await open(earlier, connect())).close();
    await (await open(user({}), connect(), { migrations })).close();
    await expect(open(earlier, connect())).rejects.toThrow(/earlier build.*Drop User.nick/);
    await adding(await open(earlier, connect(), { migrations }), { nick: 'again' });
  });

  test('a rule is loosened by new models, or by earlier ones with a new migration', async () => {
    const aged = (max) => user({ age: t.int({ max }) });
    const { connect, current } = await both(storage, aged(100), aged(10));
    await adding(await open(aged(50), connect()), { age: 50 });
    await adding(await open(aged(100), connect(), { migrations: [{ name: 'loosen' }] }), {
      age: 100,
    });
    await adding(await open(aged(10), connect()), { age: 1 });
    await current.pull();
    expect(current.records().map(({ values }) => values.age)).toEqual([50, 100, 1]);
  });

  test('of two builds that each add a field, the second is refused', async () => {
    const [left, right] = ['left', 'right'].map((name) => user({ [name]: t.int().optional() }));
    const { connect, current } = await both(storage, user({}), left);
    await expect(open(right, connect())).rejects.toThrow(
      /User.left is stored but not in the models/,
    );
    await adding(current, { left: 1 });
  });
});

describe.each(['SQLite', 'PostgreSQL'])('two builds in the tables of %s', (storage) => {
  test.each([
    ['a rename', user({ alias: t.string().optional().renamedFrom('nick') }), []],
    [
      'a convert',
      user({ nick: t.string().optional() }),
      [{ name: 'm', convert: { 'User.nick': String } }],
    ],
    ['a drop', user({}), [{ name: 'm', drop: ['User.nick'] }]],
  ])('%s stops a live earlier build, which keeps its edits', async (_, later, migrations) => {
    const connect = STORAGES[storage]();
    const earlier = user({ nick: t.string().optional() });
    const backRepo = connect();
    // It has no error listener, and an uncaught error would fail the run.
    const old = await open(earlier, backRepo, { live: true });
    await old.pull();
    old.add(new earlier.User({ name: 'Ann' }));
    const since = vi.spyOn(backRepo.history, 'since');
    await open(later, connect(), { migrations });
    await vi.waitFor(() => expect(since.mock.settledResults.at(-1)?.type).toBe('rejected'), 20_000);
    await expect(old.commit()).rejects.toMatchObject({ code: 'SCHEMA' });
    expect(old.status().added).toHaveLength(1);
  });

  test('going back takes a rule away under a later build, which brings it back on restarting', async () => {
    const [earlier, later] = [user({}), user({ name: t.string().unique() })];
    const { connect, old, current } = await both(storage, earlier, later);
    await adding(current, { id: 'a' });
    await connect().migrateBack(earlier);
    await adding(old, { id: 'b' });
    await editing(current, 'b', (b) => Object.assign(b, { name: 'Bo' }));
    await open(later, connect());
    await expect(adding(old, {})).rejects.toMatchObject({ code: 'INTEGRITY' });
  });

  test('going back past an unused field keeps history, and stops the build that has it', async () => {
    const Pet = model('Pet', { name: t.string() });
    const [earlier, later] = [user({}), { ...user({ bio: t.string().optional() }), Pet }];
    const { connect, old, current } = await both(storage, earlier, later);
    await adding(current, { id: 'a', bio: 'long '.repeat(100) });
    await editing(current, 'a', (a) => Object.assign(a, { bio: `${a.bio}!` }));
    await adding(current, {}, 'Pet');
    await expect(connect().migrateBack(earlier)).rejects.toThrow(/1 of User.bio, 1 of Pet/);
    await editing(current, 'a', (a, draft) => {
      Object.assign(a, { name: 'Ann', bio: null });
      draft.remove(draft.all(Pet)[0]);
    });
    await connect().migrateBack(earlier);
    await adding(old, { id: 'b' });
    expect(valuesOf(await old.at(1), 'a')).toEqual({ name: 'n' });
    await expect(adding(current, {})).rejects.toMatchObject({ code: 'SCHEMA' });
    expect(valuesOf(await (await open(later, connect())).at(1), 'a')).toEqual({
      name: 'n',
      bio: null,
    });
  });

  test('going back refuses to cross a convert', async () => {
    const migrations = [{ name: 'shout', convert: { 'User.name': (name) => `${name}!` } }];
    const { connect } = await both(storage, user({}), user({ n: t.int().optional() }), migrations);
    await expect(connect().migrateBack(user({}), { drop: true })).rejects.toThrow(
      /"shout".*cannot be undone/,
    );
  });
});
