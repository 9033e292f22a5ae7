import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { describe as describeModels, Stage } from 'stagekit';
import { importFile, inferModels } from 'stagekit/backup';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { compiler } from '../../../../test/support/compiler.js';
import { contentsOf } from '../../../../test/support/contents.js';
import { partsOf, zip } from '../workbooks.js';
import { database, inferred, saved } from './files.js';

const BLOG = `
  pragma journal_mode = wal;
  create table users (id integer primary key, email varchar(40) not null unique,
    is_admin boolean not null default 0, manager_id references users on delete set null,
    joined datetime not null default current_timestamp, photo blob, prefs json);
  create table countries (code text primary key, name text not null default 'it''s') without rowid;
  create table blog_posts (post_id integer primary key, title text not null, price decimal(6,2),
    author_id int not null references users(id) on delete cascade,
    editor_email text references users(email), country text references countries);
  create index by_title on blog_posts (title);
  create table likes (user_id references users, post_id references blog_posts,
    primary key (user_id, post_id));
  insert into users values (1, 'a@x', 1, 2, '2025-01-02 03:04:05', x'00ff', '{"dark":true}'),
    (2, 'b@x', 0, 1, '2025-01-03', null, null);
  insert into countries values ('fr', 'France');
  insert into blog_posts values (7, 'Hi', 2.5, 1, 'b@x', 'fr'), (8, 'Ho', null, 1, null, null);
  insert into likes values (1, 8), (1, 7);`;

const AWKWARD = `
  create table "order items" ("order" int, "line no." int, "2nd" text, "a'b""c\n*/" text,
    "constructor" text, "__proto__" text, "Größe (€)" real, "id" text, "" text, url, "u r l",
    primary key ("order", "line no."));
  create table "Date" (id blob primary key, o int, l int, at datetime default current_timestamp,
    foreign key (o, l) references "order items");
  create table dates (n integer, big integer, far real, mixed, bin text, lost references "Date");
  create table "数据" ("名字" text not null);
  create table a (id integer primary key, b int not null references b);
  create table b (id integer primary key references a, k text check (k <> ''), j default (random()));
  create unique index pair on b (k, j);
  create view v as select 1;
  insert into "order items" values (1, 2, 'a', 'b', 'c', 'd', 1.5, 'e', 'f', 1, 2);
  insert into "Date" values (x'ab', 1, 2, null);
  insert into dates values ('many', 9223372036854775807, 9e999, 1, 'a' || char(0), 5),
    (3, 1, 1, 'one', 'b', null);
  insert into a values (1, 1);
  insert into b values (1, 'k', 2);`;

const NESTED = `{ "version": 2,
  "tags": [{ "id": "t1", "name": "red" }, { "id": "t2", "name": "big" }],
  "orders": [
    { "id": 9007199254740993, "tagIds": ["t2", "t1"], "at": "2025-01-02T03:04:05.123456Z",
      "ship": { "post code": "01", "on": "2025-01-02" }, "lines": [{ "n": 1 }, { "n": 2.5, "x": true }],
      "names": { "__proto__": "a", "1": "b" }, "any": 1, "parentId": null, "shopId": 4 },
    { "id": 2, "tagIds": [], "lines": [], "any": [9007199254740993], "parentId": 9007199254740993 }
  ] }`;

describe('from SQLite', () => {
  test('writes models that read as if by hand', async () => {
    expect((await inferModels(database(BLOG))).source).toMatchInlineSnapshot(`
      "import { model, t } from 'stagekit';

      export class User extends model(
        'User',
        {
          email: t.string({ maxLength: 40 }).unique(),
          isAdmin: t.boolean().default(false),
          manager: t.ref(() => User).optional(),
          joined: t.date().default(() => new Date()),
          photo: t.bytes().optional(),
          prefs: t.json().optional(),
          likes: t.refs(() => BlogPost),
          reports: t.inverse(() => User, 'manager'),
          blogPostsByAuthor: t.inverse(() => BlogPost, 'author'),
          blogPostsByEditorEmail: t.inverse(() => BlogPost, 'editorEmail'),
        },
        { label: 'email' },
      ) {}

      export class Country extends model(
        'Country',
        {
          code: t.string().unique(),
          name: t.string().default("it's"),
          blogPosts: t.inverse(() => BlogPost, 'country'),
        },
        { label: 'name' },
      ) {}

      export class BlogPost extends model(
        'BlogPost',
        {
          title: t.string().index(),
          price: t.decimal({ scale: 2 }).optional(),
          author: t.ref(() => User, { onDelete: 'cascade' }),
          editorEmail: t.ref(() => User, { onDelete: 'restrict' }).optional(),
          country: t.ref(() => Country, { onDelete: 'restrict' }).optional(),
          users: t.inverse(() => User, 'likes'),
        },
        { label: 'title' },
      ) {}
      "
    `);
  });

  test('carries the data, and leaves the file and its folder as they were', async () => {
    const path = database(BLOG);
    const state = () => [readFileSync(path), readdirSync(dirname(path))];
    const before = state();
    const { rows } = await inferred(path);
    expect(state()).toEqual(before);
    expect(rows('User')[0]).toEqual({
      id: '1',
      email: 'a@x',
      isAdmin: true,
      manager: '2',
      joined: '2025-01-02T03:04:05.000Z',
      photo: 'AP8=',
      prefs: { dark: true },
      likes: ['8', '7'],
    });
    expect(rows('BlogPost')[0]).toEqual({
      id: '7',
      title: 'Hi',
      price: '2.50',
      author: '1',
      editorEmail: '2',
      country: 'fr',
    });
  });

  test('takes awkward names, keys, cycles and values, and says what it left', async () => {
    const { rows, notes, source } = await inferred(database(AWKWARD));
    expect(source).toContain("unique: [['k', 'j']]");
    expect(source).toContain("unique: [['order', 'lineNo']]");
    expect(rows('OrderItem')).toEqual([
      {
        id: '1:2',
        order: 1,
        lineNo: 2,
        _2nd: 'a',
        abC: 'b',
        constructorValue: 'c',
        proto: 'd',
        größe: 1.5,
        sourceId: 'e',
        field: 'f',
        url: 1,
        uRL2: 2,
      },
    ]);
    expect(rows('DateModel')).toEqual([{ id: 'ab', orderItem: '1:2', at: null }]);
    expect(rows('Date2')[0]).toEqual({
      id: '1',
      n: 'many',
      big: '9223372036854775807',
      far: 'Infinity',
      mixed: 1,
      bin: 'YQA=',
      lost: 5,
    });
    expect([rows('A'), rows('B')]).toEqual([
      [{ id: '1', b: '1' }],
      [{ id: '1', a: '1', k: 'k', j: 2 }],
    ]);
    for (const note of [
      /view v was not/,

      /b: its CHECK/,
      /b.j: its default/,
      /dates.lost: it is not a ref, since row 1 holds "5"/,
      /dates.n: not all its values fit/,
    ]) {
      expect(notes).toContainEqual(expect.stringMatching(note));
    }
  });

  test('takes its source again without a change', async () => {
    const path = database(BLOG);
    const { stage } = await inferred(path);
    const before = contentsOf(stage);
    await importFile(stage, path);
    expect(contentsOf(stage)).toEqual(before);
  });

  test("refuses Stagekit's own database", async () => {
    const path = database('');
    const { models } = await inferModels(database(BLOG));
    await (await Stage.open(models, { backRepo: sqlite(path) })).close();
    await expect(inferModels(path)).rejects.toThrow(/already a Stagekit database/);
  });
});

describe('from JSON', () => {
  test('finds nested types, lists of refs and long integers', async () => {
    const { rows, notes, source } = await inferred(saved('shop.json', NESTED));
    expect(rows('Order')).toMatchObject([
      {
        id: '9007199254740993',
        tags: ['t2', 't1'],
        at: '2025-01-02T03:04:05.123456Z',
        ship: { 'post code': '01', on: '2025-01-02' },
        lines: [
          { n: 1, x: null },
          { n: 2.5, x: true },
        ],
        names: [
          ['1', 'b'],
          ['__proto__', 'a'],
        ],
      },
      { any: ['9007199254740993'], parent: '9007199254740993', ship: null },
    ]);
    expect(source).toContain("children: t.inverse(() => Order, 'parent')");
    expect(notes).toContainEqual(expect.stringMatching(/"version" is not a list/));
    expect(notes).toContainEqual(expect.stringMatching(/orders.shopId: it is not a ref/));
  });

  test('takes refs that are asked for or ruled out', async () => {
    const path = saved('x.json', {
      teams: [{ id: 1 }, { id: 2 }],
      games: [{ home: 2, teamId: 1, totalTeams: 2, goals: 9 }],
    });
    const { source } = await inferModels(path, { refs: { 'games.home': 'teams', teamId: null } });
    expect(source).toContain('home: t.ref(() => Team),\n  teamId: t.int(),\n  totalTeams: t.int()');
    await expect(inferModels(path, { refs: { goals: 'teams' } })).rejects.toThrow(/holds "9"/);
  });

  test('reads objects that are keyed by id', async () => {
    const { rows } = await inferred(
      saved('lands.json', { fr: { name: 'France' }, de: { name: 'Germany' } }),
    );
    expect(rows('Land')).toEqual([
      { id: 'fr', name: 'France' },
      { id: 'de', name: 'Germany' },
    ]);
  });
});

describe.each([
  ['blog', () => database(BLOG)],
  ['awkward', () => database(AWKWARD)],
  ['nested', () => saved('shop.json', NESTED)],
  ['sheet', () => saved('2025 sales.csv', 'Name,name,%,,toString,Price ($)\na,b,1,x,,2')],
])('the %s module', (_, make) => {
  test('compiles, and declares the models that hold the data', async () => {
    const { source, models, instances } = await inferModels(make());
    const file = saved('models.ts', source);
    expect(compiler([file]).errors()).toEqual([]);
    const written = await import(file);
    const byName = (module) => Object.fromEntries(describeModels(module).map((m) => [m.name, m]));
    expect(byName(written)).toEqual(byName(models));
    const stage = await Stage.open(models, { backRepo: sqlite(':memory:') });
    stage.replace(instances);
    expect(await stage.commit()).toMatchObject({ counts: { added: instances.length } });
    await stage.close();
  });
});

test('a database that this process has open keeps its locks, and so its later commits', async () => {
  const path = database('pragma journal_mode = wal; create table notes (n int)');
  const db = new Database(path);
  onTestFinished(() => db.close());
  const program = `const db = new (require('better-sqlite3'))(process.argv[1]);
    console.log(db.prepare('select group_concat(n) from notes').pluck().get());
    db.close();`;
  const seenByOthers = () =>
    execFileSync(process.execPath, ['-e', program, path]).toString().trim();

  db.exec('insert into notes values (1)');
  expect((await inferModels(path)).instances).toHaveLength(1);
  expect(seenByOthers()).toBe('1');
  db.exec('insert into notes values (2)');
  expect(seenByOthers()).toBe('1,2');
});

test("a formula's error is pointed out", async () => {
  const path = saved('book.xlsx', '');
  const rows = '<row><c t="str"><v>name</v></c></row><row><c t="e"><v>#REF!</v></c></row>';
  await zip(path, partsOf(rows));
  expect((await inferModels(path)).notes).toContainEqual(
    expect.stringMatching(/row 2, column A: .*#REF!/),
  );
});
