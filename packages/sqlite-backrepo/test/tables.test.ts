import { model, SchemaError, t } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { open, scratchFile, withSql } from './scratch.js';

class Artist extends model('Artist', { name: t.string().unique(), fans: t.bigint().default(0n) }) {}
class Album extends model('Album', {
  artist: t.ref(() => Artist, { onDelete: 'cascade' }),
  guests: t.refs(() => Artist),
}) {}
const models = { Artist, Album };

async function withAlbum(where) {
  const stage = await open(models, where);
  const artist = new Artist({ id: 'a', name: 'A', fans: 2n ** 62n + 1n });
  stage.add(new Album({ id: 'b', artist, guests: [artist, artist] }));
  await stage.commit();
  return stage;
}

const all = (file, query) => withSql(file, (db) => db.prepare(query).raw().all());

/** The models again, with more or other fields for Artist. */
function changed(fields) {
  const Artist = model('Artist', { name: t.string().unique(), fans: t.bigint(), ...fields });
  const relations = { artist: t.ref(() => Artist), guests: t.refs(() => Artist) };
  return { Artist, Album: model('Album', relations) };
}

test.each([':memory:', 'file'])('backRepo.db queries the tables (%s)', async (kind) => {
  const backRepo = sqlite(kind === 'file' ? scratchFile() : kind);
  await withAlbum(backRepo);
  const rows = await backRepo.db
    .selectFrom('Album_guests')
    .innerJoin('Artist', 'Artist.id', 'target')
    .select(['position', 'name', 'fans'])
    .execute();
  expect(rows).toEqual([0, 1].map((position) => ({ position, name: 'A', fans: 2n ** 62n + 1n })));
});

test('backRepo.db works while the lock is held, and what it writes is kept', async () => {
  const file = scratchFile();
  const backRepo = sqlite(file);
  await withAlbum(backRepo);
  await backRepo.lock(async () => {
    expect(await backRepo.db.selectFrom('Artist').select('id').execute()).toEqual([{ id: 'a' }]);
    await sql`create table mine (x)`.execute(backRepo.db);
  });
  expect(all(file, 'select * from mine')).toEqual([]);
});

test('is durable, and the database itself enforces types, refs and uniqueness', async () => {
  const file = scratchFile();
  const backRepo = sqlite(file);
  await withAlbum(backRepo);
  const pragma = async (name) =>
    (await sql.raw(`pragma ${name}`).execute(backRepo.db)).rows[0][name];
  expect(await pragma('journal_mode')).toBe('wal');
  expect([await pragma('synchronous'), await pragma('foreign_keys')]).toEqual([2, 1]);
  const exec = (text) => () => withSql(file, (db) => db.exec(text));
  expect(exec('delete from Artist')).toThrow(/FOREIGN KEY/);
  expect(exec("insert into Artist values ('z', 'A', 0, 0, 0)")).toThrow(/UNIQUE/);
  expect(exec("update Artist set fans = 'many'")).toThrow(/INTEGER/);
  for (const child of ['Album where artist', 'Album_guests where target']) {
    expect(all(file, `explain query plan select 1 from ${child} = 'a'`).join()).toMatch(/INDEX/);
  }
});

test('takes any name that SQL can tell apart', async () => {
  const names = ['select', 'a "b" as c', "it's ?", '$1', 'é', 'É', 'rowid', 'toString', 'column1'];
  const Odd = model('drop "table"; --', Object.fromEntries(names.map((name) => [name, t.int()])));
  const file = scratchFile();
  const stage = await open({ Odd }, file);
  const values = (start) => Object.fromEntries(names.map((name, at) => [name, start + at]));
  const odds = [0, 1].map((n) => stage.add(new Odd(values(n))));
  await stage.commit();
  const first = stage.records();
  for (const odd of odds) Object.assign(odd, values(50));
  await stage.commit();
  expect((await open({ Odd }, file)).records()).toEqual(stage.records());
  expect((await stage.at(1)).records()).toEqual(first);
});

test.each([
  ['models that differ by case', { a: model('Item', {}), b: model('ITEM', {}) }],
  ['fields that differ by case', { a: model('Item', { url: t.int(), URL: t.int() }) }],
  ['a field called ID', { a: model('Item', { ID: t.int() }) }],
  ["a link table's name", { ...models, a: model('Album_guests', {}) }],
  ["SQLite's own names", { a: model('sqlite_master', {}) }],
])('refuses %s', async (_what, clashing) => {
  await expect(open(clashing, scratchFile())).rejects.toThrow(SchemaError);
});

test('commits one change with the same statements at 1,000 and 100,000 instances', async () => {
  const statementsAt = async (size) => {
    const file = scratchFile();
    const statements = [];
    const stage = await open(
      models,
      sqlite(file, { onStatement: (text) => statements.push(text) }),
    );
    for (let n = 0; n < size; n++) stage.add(new Artist({ id: `a${n}`, name: `A${n}` }));
    await stage.commit();
    statements.length = 0;
    stage.get(Artist, 'a500').name = 'Changed';
    await stage.commit();
    const plans = withSql(file, (db) =>
      statements.flatMap((text) =>
        db.prepare(`explain query plan ${text}`).all(text.match(/\?/g) ?? []),
      ),
    );
    const scans = plans.map(({ detail }) => detail).filter((detail) => detail.startsWith('SCAN'));
    return { statements, scans };
  };
  const small = await statementsAt(1000);
  expect(await statementsAt(100_000)).toEqual(small);
  expect(small.statements).toHaveLength(6);
  expect(small.scans).toEqual(['SCAN _stagekit_meta']);
});

test("reads only an instance's own commits for its log, and one row for an idle pull", async () => {
  const statements = [];
  const stage = await withAlbum(
    sqlite(':memory:', { onStatement: (text) => statements.push(text) }),
  );
  for (let n = 0; n < 200; n++) {
    if (n === 100) stage.get(Artist, 'a').name = 'Changed';
    stage.add(new Artist({ name: `Other ${n}` }));
    await stage.commit();
  }
  statements.length = 0;
  const commits = await stage.log({ instance: stage.get(Artist, 'a') });
  expect(commits.map(({ revision }) => revision)).toEqual([102, 1]);
  const reads = statements.filter((text) => text.includes('deltas'));
  expect(reads).toEqual([1, 2].map(() => expect.stringContaining('where revision = ?')));
  statements.length = 0;
  await stage.pull();
  expect(statements).toHaveLength(1);
});

test("remaking a table cascades no child row away, and keeps others' indexes and views", async () => {
  const file = scratchFile();
  await (await withAlbum(file)).close();
  withSql(file, (db) =>
    db.exec(`create table reviews (artist references Artist (id) on delete cascade);
      insert into reviews values ('a');
      create index by_fans on Artist (fans);
      create view names as select name from Artist`),
  );
  const next = changed({ born: t.int().default(1) });
  const stage = await open(next, file);
  expect(stage.get(next.Album, 'b').guests.map(({ born }) => born)).toEqual([1, 1]);
  expect(all(file, 'select * from reviews, names')).toEqual([['a', 'A']]);
  expect(all(file, "select name from sqlite_schema where name = 'by_fans'")).toHaveLength(1);
  expect(all(file, 'pragma foreign_key_check')).toEqual([]);
});

test.each([
  ['alter table Artist add column mine text', /column "mine"/],
  ['create index by_fans on Artist (fans)', /by_fans/],
  ["create table r (a references Artist (id)); insert into r values ('a')", /table "r"/],
])('refuses a migration that would spoil: %s', async (addition, pattern) => {
  const file = scratchFile();
  const before = (await withAlbum(file)).records();
  withSql(file, (db) => db.exec(addition));
  const Bare = model('Artist', {});
  const drop = ['Album', 'Artist.name', 'Artist.fans'];
  const migrations = [{ name: 'm', run: (data) => data.remove('Artist', 'a'), drop }];
  await expect(open({ Bare }, file, { migrations })).rejects.toThrow(pattern);
  expect((await open(models, file)).records()).toEqual(before);
});

test('a migrated database has the definitions of a new one', async () => {
  const [migrated, fresh] = [scratchFile(), scratchFile()];
  await withAlbum(migrated);
  const born = t.int().optional();
  for (const step of [{ born: born.index() }, { born }, { born: born.unique() }]) {
    await open(changed(step), migrated);
  }
  await open(changed({ born: born.unique() }), fresh);
  const definitions = 'select sql from sqlite_schema order by name';
  expect(all(migrated, definitions)).toEqual(all(fresh, definitions));
});

test('a stage on the old models goes on after a new index, and after a new field', async () => {
  const file = scratchFile();
  const old = await withAlbum(file);
  const indexed = await open(changed({ fans: t.bigint().index() }), file);
  old.get(Artist, 'a').name = 'Allowed';
  await old.commit();
  await indexed.pull();
  const next = changed({ born: t.int().optional() });
  await open(next, file);
  old.get(Artist, 'a').name = 'Again';
  await old.commit();
  await old.pull();
  expect((await open(models, file)).get(Artist, 'a').name).toBe('Again');
  expect((await open(next, file)).get(next.Artist, 'a').name).toBe('Again');
});

test('stages that open at once run a migration once', async () => {
  const file = scratchFile();
  await Promise.all([1, 2, 3].map(() => open(models, file)));
  await withAlbum(file);
  const migrations = [{ name: 'm', convert: { 'Artist.name': (name) => `${name}!` } }];
  const stages = await Promise.all([1, 2, 3].map(() => open(models, file, { migrations })));
  expect(stages.map((stage) => stage.get(Artist, 'a').name)).toEqual(['A!', 'A!', 'A!']);
});
