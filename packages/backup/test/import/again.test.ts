import { importFile, inferModels } from 'stagekit/backup';
import { expect, test } from 'vitest';
import { database, inferred, saved } from './files.js';

const ORDERS = 'create table orders (id integer primary key, customer_id references';

test.for([
  [
    'a foreign key to another column than the id',
    `create table customers (id integer primary key, number int not null unique);
     insert into customers values (1, 2), (2, 1);
     ${ORDERS} customers (number)); insert into orders values (10, 2), (11, 1)`,
  ],
  [
    'a foreign key to text',
    `create table customers (id integer primary key, code text not null unique);
     insert into customers values (1, 'a'), (2, 'b');
     ${ORDERS} customers (code)); insert into orders values (10, 'b')`,
  ],
  [
    'a foreign key to numbered rows',
    `create table customers (number int not null unique); insert into customers values (2), (3), (1);
     ${ORDERS} customers (number)); insert into orders values (10, 2), (11, 1)`,
  ],
  [
    'a foreign key to an id with a gap',
    `create table customers (id int unique); insert into customers values (null), (1), (2);
     ${ORDERS} customers (id)); insert into orders values (10, 1), (11, 2)`,
    { sheet: 'orders' },
  ],
  [
    'a foreign key to a primary key with a gap',
    `create table customers (no int primary key); insert into customers values (null), (1), (2);
     ${ORDERS} customers); insert into orders values (10, 1), (11, 2)`,
    { sheet: 'orders' },
  ],
  [
    'a key of several columns',
    `create table lines (sale int, line int, amount int, primary key (sale, line));
     insert into lines values (1, 1, 5), (1, 2, 6)`,
  ],
  [
    'pairs of a model with itself',
    `create table users (id integer primary key); insert into users values (1), (2);
     create table follows (follower_id references users, user_id references users);
     insert into follows values (1, 2)`,
  ],
])('a second import changes nothing, with %s', async ([, sql, options]) => {
  const path = database(sql);
  const { stage } = await inferred(path);
  expect(await importFile(stage, path, options)).toMatchObject({ added: 0, updated: 0 });
});

test.for(['part_id int', 'code text'])(
  'a primary key %s with a gap is a unique field, and overwrites nothing',
  async (key) => {
    const path = database(`create table parts (${key} primary key, name text);
    insert into parts values (null, 'misc'), (1, 'bolt'), (2, 'nut')`);
    const { stage } = await inferred(path);
    expect(await importFile(stage, path)).toMatchObject({
      added: 1,
      updated: 0,
      unchanged: 2,
    });
  },
);

test.for([
  ['Discount %', 'discount'],
  ['first_name', 'firstName'],
])('%s and %s keep their fields in any order', async ([a, b]) => {
  const { stage, rows } = await inferred(saved('items.csv', `id,${a},${b}\n1,10,250\n`));
  const values = async (text) => {
    await importFile(stage, saved('items.csv', text));
    return Object.values(rows('Item')[0]);
  };
  expect(await values(`id,${b},${a}\n1,251,11\n`)).toEqual(['1', 11, 251]);
  expect(await values(`id,${b}\n1,300\n`)).toEqual(['1', 11, 300]);
});

test('a ref that is asked for is not silently linked by row number', async () => {
  const infer = (albums) =>
    inferModels(saved('music.json', { albums, tracks: [{ id: 1, album: 1 }] }), {
      refs: { 'tracks.album': 'albums' },
    });
  await expect(infer([{ id: 2 }, { id: 2 }, { id: 1 }])).rejects.toThrow(/gaps or repeats/);
  expect((await infer([{ title: 'A' }])).notes).toContainEqual(
    expect.stringContaining('row numbers'),
  );
});
