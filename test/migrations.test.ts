import { memory, model, planMigration, SchemaError, Stage, t } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { describe, expect, test } from 'vitest';
import { scratchFile } from '../packages/sqlite-backrepo/test/scratch.js';

const person = (fields, options) => ({ Person: model('Person', fields, options) });
const plain = (stage) => stage.records().map(({ id, values }) => ({ id, ...values }));

describe.each([
  ['memory', () => memory()],
  ['SQLite', () => sqlite(scratchFile())],
])('migrating in %s', (_name, create) => {
  /** Stores the people, and gives a function that reopens them and reads all records. */
  async function stored(models, people) {
    const backRepo = create();
    const reopen = async (next, migrations, read = plain) => {
      const stage = await Stage.open(next, { backRepo, migrations });
      try {
        return await read(stage);
      } finally {
        await stage.close();
      }
    };
    await reopen(models, [], (stage) => {
      for (const values of people) stage.add(new models.Person(values));
      return stage.commit();
    });
    const before = await reopen(models);
    const expectRefused = async (next, migrations, pattern) => {
      const error = await reopen(next, migrations).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(SchemaError);
      expect(error.message).toMatch(pattern);
      expect(await reopen(models)).toEqual(before);
    };
    return { backRepo, reopen, expectRefused };
  }

  const named = person({ name: t.string() });
  const two = [
    { id: 'b', name: 'Bo' },
    { id: 'a', name: 'Al' },
  ];

  test('adds models, optional and defaulted fields, lists and indexes by itself', async () => {
    const { reopen } = await stored(named, two);
    let next = 0;
    const Pet = model('Pet', { name: t.string() });
    const grown = person({
      serial: t
        .int()
        .default(() => ++next)
        .unique(),
      name: t.string().index(),
      nick: t.string().optional(),
      pets: t.refs(() => Pet),
    });
    const expected = [
      { id: 'b', name: 'Bo', nick: null, serial: 1, pets: [] },
      { id: 'a', name: 'Al', nick: null, serial: 2, pets: [] },
    ];
    expect(await reopen({ ...grown, Pet })).toEqual(expected);
    expect(await reopen({ ...grown, Pet })).toEqual(expected);
  });

  test('adds timestamps by itself', async () => {
    const { reopen } = await stored(named, two);
    const [first] = await reopen(person({ name: t.string() }, { timestamps: true }));
    expect(Date.parse(first.createdAt)).toBeGreaterThan(0);
  });

  test('keeps values under their names when fields change places', async () => {
    const { reopen } = await stored(person({ a: t.int(), b: t.int() }), [{ id: 'x', a: 1, b: 2 }]);
    expect(await reopen(person({ b: t.int(), a: t.int() }))).toEqual([{ id: 'x', a: 1, b: 2 }]);
  });

  test.each(['meta', 'default'])('sees fields change places in a model named %s', async (name) => {
    const [a, b] = [t.int(), t.int()];
    const { reopen } = await stored({ Person: model(name, { a, b }) }, [{ id: 'x', a: 1, b: 2 }]);
    expect(await reopen([model(name, { b, a })])).toEqual([{ id: 'x', a: 1, b: 2 }]);
  });

  test('refuses a removed field until a migration drops it', async () => {
    const { reopen, expectRefused } = await stored(named, two);
    await expectRefused(person({}), [], /drop: \['Person.name'\]/);
    const migrations = [{ name: 'no-names', drop: ['Person.name'] }];
    expect(await reopen(person({}), migrations)).toEqual([{ id: 'b' }, { id: 'a' }]);
  });

  test('suggests renamedFrom when a field or model vanishes and its like appears', async () => {
    const { expectRefused } = await stored(named, two);
    await expectRefused(person({ title: t.string() }), [], /title.*\.renamedFrom\('name'\)/);
    const Human = model('Human', { name: t.string() });
    await expectRefused({ Human }, [], /Human.*renamedFrom: 'Person'/);
  });

  test('swaps two names once, and lets an old name be used anew', async () => {
    const { reopen } = await stored(person({ a: t.int(), b: t.int() }), [{ id: 'x', a: 1, b: 2 }]);
    const swapped = person({ a: t.int().renamedFrom('b'), b: t.int().renamedFrom('a') });
    const reused = person({ c: t.int().renamedFrom('a'), b: t.int(), a: t.int().default(9) });
    for (const _ of [1, 2]) expect(await reopen(swapped)).toEqual([{ id: 'x', a: 2, b: 1 }]);
    for (const _ of [1, 2]) expect(await reopen(reused)).toEqual([{ id: 'x', a: 9, b: 1, c: 2 }]);
  });

  test('renames a field over one that is dropped', async () => {
    const old = person({ a: t.int(), b: t.int() });
    const { reopen, expectRefused } = await stored(old, [{ id: 'x', a: 1, b: 2 }]);
    const next = person({ a: t.int().renamedFrom('b') });
    await expectRefused(next, [], /drop: \['Person.a'\]/);
    expect(await reopen(next, [{ name: 'm', drop: ['Person.a'] }])).toEqual([{ id: 'x', a: 2 }]);
  });

  const nested = (fields) =>
    person({
      list: t.array(t.object(fields)),
      map: t.map(t.object(fields)),
      pair: t.tuple([t.int(), t.object(fields).optional()]),
      shape: t.union('kind', { full: fields, bare: {} }),
    });
  const holding = (part, map = new Map([['k', part]])) => ({
    list: [part],
    map,
    pair: [1, part],
    shape: { kind: 'full', ...part },
  });
  const storedAs = (part) => [{ id: 'x', ...holding(part, [['k', part]]) }];

  test('renames and adds inside nested values, in history too', async () => {
    const old = nested({ a: t.int() });
    const { reopen } = await stored(old, [{ id: 'x', ...holding({ a: 1 }) }]);
    await reopen(old, [], (stage) => {
      Object.assign(stage.get(old.Person, 'x'), holding({ a: 2 }));
      return stage.commit();
    });
    await reopen(nested({ b: t.int().renamedFrom('a') }));
    const last = nested({ c: t.int().renamedFrom('b'), d: t.date().default(() => new Date(0)) });
    const d = new Date(0).toISOString();
    expect(await reopen(last)).toEqual(storedAs({ c: 2, d }));
    const past = await reopen(last, [], async (stage) => plain(await stage.at(1)));
    expect(past).toEqual(storedAs({ c: 1, d }));
  });

  test('drops, converts and fills inside nested values', async () => {
    const { reopen, expectRefused } = await stored(nested({ a: t.string(), gone: t.int() }), [
      { id: 'x', ...holding({ a: '5', gone: 1 }) },
    ]);
    const next = nested({ a: t.bigint(), fresh: t.string() });
    await expectRefused(next, [], /drop: \['Person.list.\*.gone'\]/);
    const places = ['list.*', 'map.*', 'pair.1', 'shape'].map((place) => `Person.${place}`);
    const migration = {
      name: 'nested',
      convert: Object.fromEntries(places.map((at) => [`${at}.a`, (a) => BigInt(a) * 2n])),
      fill: Object.fromEntries(places.map((at) => [`${at}.fresh`, ({ id }) => id])),
      drop: places.map((at) => `${at}.gone`),
    };
    expect(await reopen(next, [migration])).toEqual(storedAs({ a: '10', fresh: 'x' }));
  });

  test('fills a new required field from fields that the same migration drops', async () => {
    const { reopen, expectRefused } = await stored(named, two);
    const next = person({ initial: t.string(), size: t.int() });
    await expectRefused(next, [], /Person.size is new and required/);
    const fill = { 'Person.initial': (p) => p.name[0], 'Person.size': (p) => p.name.length };
    const [first] = await reopen(next, [{ name: 'm', fill, drop: ['Person.name'] }]);
    expect(first).toEqual({ id: 'b', initial: 'B', size: 2 });
  });

  test('takes a tighter rule that the data meets, and names the instance that does not', async () => {
    const { reopen, expectRefused } = await stored(named, [...two, { id: 'c', name: 'Al' }]);
    const short = person({ name: t.string({ maxLength: 1 }) });
    await expectRefused(short, [], /Person "b" name.*convert: \{ 'Person.name'/);
    await expectRefused(person({ name: t.string().unique() }), [], /"a" and Person "c"/);
    const check = ({ name }) => name !== 'Bo';
    await expectRefused(person({ name: t.string() }, { check }), [], /Person "b"/);
    expect(await reopen(person({ name: t.string({ maxLength: 2 }) }))).toHaveLength(3);
  });

  test('changes the column when an enum gains a value of another type', async () => {
    const { reopen } = await stored(person({ n: t.enum([1, 2]) }), [{ id: 'x', n: 2 }]);
    const wider = person({ n: t.enum([1, 2, 'many']) });
    await reopen(wider, [], (stage) => {
      stage.add(new wider.Person({ id: 'y', n: 'many' }));
      return stage.commit();
    });
    expect((await reopen(wider)).map(({ n }) => n)).toEqual([2, 'many']);
  });

  test('splits a model with run, and refuses a ref that it leaves dangling', async () => {
    const { reopen, expectRefused } = await stored(named, two);
    const Name = model('Name', { text: t.string(), since: t.date() });
    const next = { ...person({ known: t.ref(() => Name) }), Name };
    const split = (data) => {
      for (const p of data.all('Person')) {
        p.known = data.add('Name', { id: `n${p.id}`, text: p.name, since: new Date(0) }).id;
      }
    };
    const migration = { name: 'split', run: split, drop: ['Person.name'] };
    const careless = { name: 'careless', run: (data) => data.remove('Name', 'na') };
    await expectRefused(next, [migration, careless], /refers to Name "na"/);
    expect((await reopen(next, [migration])).map((r) => r.known ?? r.text)).toEqual([
      'nb',
      'na',
      'Bo',
      'Al',
    ]);
  });

  test('runs migrations written for older models in order, under later names', async () => {
    const { reopen } = await stored(person({ age: t.string() }), [{ id: 'x', age: '3' }]);
    const migrations = [
      { name: 'number', convert: { 'Person.age': Number } },
      { name: 'passing', fill: { 'Person.extra': (p) => p.age + 1 } },
      { name: 'text', convert: { 'Person.age': (age, p) => `${age + p.extra} years` } },
      { name: 'passed', drop: ['Person.extra', 'NeverStored'] },
    ];
    const next = person({ span: t.string().renamedFrom('age') });
    expect(await reopen(next, migrations)).toEqual([{ id: 'x', span: '7 years' }]);
  });

  test('does not swap again when a release without renamedFrom is rolled back', async () => {
    const bare = person({ a: t.int(), b: t.int() });
    const { reopen } = await stored(bare, [{ id: 'x', a: 1, b: 2 }]);
    const swapped = person({ a: t.int().renamedFrom('b'), b: t.int().renamedFrom('a') });
    for (const models of [swapped, bare, swapped]) {
      expect(await reopen(models)).toEqual([{ id: 'x', a: 2, b: 1 }]);
    }
  });

  test('refuses code from before the latest migration', async () => {
    const priced = person({ price: t.int() });
    const { reopen } = await stored(priced, [{ id: 'x', price: 3 }]);
    const first = { name: 'start' };
    const cents = { name: 'cents', convert: { 'Person.price': (price) => price * 100 } };
    await reopen(priced, [first, cents]);
    await expect(reopen(priced, [first])).rejects.toThrow(/"cents" has run/);
    expect(await reopen(priced, [first, { name: 'cents' }])).toEqual([{ id: 'x', price: 300 }]);
  });

  test('refuses a path whose name has passed from one field to another', async () => {
    const old = person({ price: t.int(), cost: t.int() });
    const { reopen, expectRefused } = await stored(old, [{ id: 'x', price: 3, cost: 2 }]);
    const times = (path) => ({ name: 'm', convert: { [path]: (value) => value * 100 } });
    const over = person({ price: t.int().renamedFrom('cost') });
    const dropPrice = { name: 'n', drop: ['Person.price'] };
    await expectRefused(over, [times('Person.price'), dropPrice], /Person.price could mean/);
    const onto = person({ price: t.int(), fee: t.int().optional().renamedFrom('cost') });
    await expectRefused(onto, [{ name: 'm', drop: ['Person.fee'] }], /Person.fee could mean/);
    const Human = model('Human', old.Person.fields, { renamedFrom: 'Person' });
    await expectRefused({ Human }, [{ name: 'm', drop: ['Human'] }], /Human could mean/);

    const cents = t.int().renamedFrom('price');
    const reused = person({ cents, cost: t.int(), price: t.int().optional() });
    await expectRefused(reused, [times('Person.price')], /Person.price could mean/);
    expect(await reopen(reused, [times('Person.cents')])).toEqual([
      { id: 'x', cents: 300, cost: 2, price: null },
    ]);
  });

  test('runs an old migration inside a value that a later one drops or converts', async () => {
    const sizes = t.array(t.object({ metres: t.int() }));
    const old = person({ gone: sizes, flat: t.object({ metres: t.int() }), map: t.map(t.int()) });
    const { reopen, expectRefused } = await stored(old, [
      { id: 'x', gone: [{ metres: 1 }], flat: { metres: 2 }, map: new Map([['k', 1]]) },
    ]);
    const scale = (metres) => metres * 100;
    const later = {
      name: 'later',
      convert: { 'Person.flat': (flat) => flat.metres },
      fill: { 'Person.first': (p) => p.gone[0].metres },
      drop: ['Person.gone', 'Person.map'],
    };
    const next = person({ first: t.int(), flat: t.int() });
    await expectRefused(next, [{ name: 'm', convert: { 'Person.map.*': scale } }, later], /a map/);
    const convert = { 'Person.gone.*.metres': scale, 'Person.flat.metres': scale };
    expect(await reopen(next, [{ name: 'm', convert }, later])).toEqual([
      { id: 'x', first: 100, flat: 200 },
    ]);
  });

  test('refuses a value that run gives to no field', async () => {
    const { expectRefused } = await stored(named, two);
    const next = person({ title: t.string().optional() });
    const misspelt = (data) => {
      for (const p of data.all('Person')) p.titel = p.name;
    };
    for (const run of [misspelt, (data) => data.add('Person', { id: 'c', titel: 'Cy' })]) {
      await expectRefused(next, [{ name: 'm', run, drop: ['Person.name'] }], /titel/);
    }
  });

  test('never encodes the stored form of a custom type a second time', async () => {
    const joined = (sign) =>
      person({
        tags: t.custom({
          encode: (tags) => `${sign}${[...tags].join()}`,
          decode: (text) => text.slice(1).split(','),
        }),
      });
    const { reopen, expectRefused } = await stored(joined('#'), [{ id: 'x', tags: ['ab', 'c'] }]);
    await expectRefused(joined('@'), [{ name: 'm' }], /Person "x" tags/);
    const convert = { 'Person.tags': (text) => text.replace('#', '@') };
    expect(await reopen(joined('@'), [{ name: 'm', convert }])).toEqual([
      { id: 'x', tags: '@ab,c' },
    ]);
  });

  test('takes a decimal to a larger scale, and rounds none to a smaller one', async () => {
    const scaled = (scale) => person({ sum: t.decimal({ scale }) });
    const { reopen, expectRefused } = await stored(scaled(2), [{ id: 'x', sum: '1.25' }]);
    await expectRefused(scaled(1), [], /Person "x" sum/);
    expect(Number((await reopen(scaled(3)))[0].sum)).toBe(1.25);
  });

  test('leaves no trace of a migration that fails', async () => {
    const tagged = person({ tags: t.array(t.string()), note: t.string().optional() });
    const { expectRefused } = await stored(tagged, [{ id: 'x', tags: ['a'], note: 'keep' }]);
    const run = (data) => {
      data.get('Person', 'x').tags.push('b');
      throw new Error('Halfway');
    };
    for (const [migration, pattern] of [
      [{ run }, /"m" failed: Halfway/],
      [{ run: async () => {} }, /async/],
      [{ convert: { 'Person.note': () => {} } }, /returned nothing/],
      [{ convert: { 'Person.tags': () => 5 } }, /Person "x" tags/],
      [{ convert: { 'Person.tgas': (tags) => tags } }, /Person.tgas/],
      [{ drop: 'Person.tags' }, /list of paths/],
      [{ up() {} }, /unknown part "up"/],
    ]) {
      await expectRefused(tagged, [{ name: 'm', ...migration }], pattern);
    }
    await expectRefused(tagged, [{ name: 'm' }, { name: 'm' }], /twice/);
  });

  test('never runs on new storage the migrations that it starts with', async () => {
    const backRepo = create();
    const migrations = [{ name: 'old', run: () => expect.unreachable() }];
    for (const _ of [1, 2]) await (await Stage.open(named, { backRepo, migrations })).close();
    expect(await planMigration(named, { backRepo, migrations })).toEqual({
      steps: [],
      problems: [],
    });
  });

  test("counts as run on new storage the migrations that the models' module exports", async () => {
    const migrations = [{ name: 'shout', convert: { 'Person.name': (name) => `${name}!` } }];
    const seeded = await stored({ ...named, migrations }, two);
    expect(await seeded.reopen(named, migrations)).toEqual(two);

    const older = await stored(named, two);
    expect(await older.reopen({ ...named, migrations })).toEqual(two);
    expect((await older.reopen(named, migrations))[0].name).toBe('Bo!');
  });

  test('logs a migration, and says that at() cannot cross it', async () => {
    const { reopen } = await stored(named, two);
    const migrations = [{ name: 'shout', convert: { 'Person.name': (n) => n.toUpperCase() } }];
    await reopen(named, migrations, async (stage) => {
      expect((await stage.log()).map(({ message }) => message)).toEqual(['Migrate: shout', null]);
      expect(await stage.log({ instance: stage.get(named.Person, 'a') })).toHaveLength(1);
      expect(plain(await stage.at(2))[0].name).toBe('BO');
      await expect(stage.at(1)).rejects.toThrow(/migration rewrote the data at revision 2/);
    });
  });

  test('plans without changing anything, and tries the data too', async () => {
    const { backRepo, reopen } = await stored(named, two);
    const next = person({ title: t.string().renamedFrom('name'), age: t.int().optional() });
    expect(await planMigration(next, { backRepo, migrations: [{ name: 'm' }] })).toEqual({
      steps: ['Rename to Person.title from name', 'Add Person.age', 'Run migration "m"'],
      problems: [],
    });
    const short = person({ name: t.string({ maxLength: 1 }) });
    expect((await planMigration(short, { backRepo })).problems).toEqual([
      expect.stringContaining('Person "b"'),
    ]);
    expect(await reopen(named)).toEqual(two);
  });

  test('does not migrate a back repo object from under an open stage', async () => {
    const { reopen } = await stored(named, two);
    const next = person({ title: t.string().renamedFrom('name') });
    await reopen(named, [], () => expect(reopen(next)).rejects.toThrow(/Close that stage/));
  });
});
