import { randomBytes } from 'node:crypto';
import { inspect } from 'node:util';
import { BackRepoError, model, planMigration, SchemaError, StageError, t } from '@stagekit/core';
import { postgres } from '@stagekit/postgres-backrepo';
import { sql as raw } from 'kysely';
import pg from 'pg';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ownsServer, scratchPostgres } from '../../../test/support/scratch-postgres.js';
import { open } from '../../sqlite-backrepo/test/scratch.js';

const place = scratchPostgres();
const Note = model('Note', { text: t.string() });

async function saved(models, backRepo, ...instances) {
  const stage = await open(models, backRepo);
  for (const instance of instances) stage.add(instance);
  await stage.commit();
  return stage;
}

describe('tables', () => {
  test('columns have native types, and db gives native values', async () => {
    const { connect, sql, schema } = place();
    const Row = model('Row', {
      int: t.int(),
      big: t.bigint(),
      price: t.decimal(),
      ratio: t.number(),
      on: t.boolean(),
      when: t.date(),
      bytes: t.bytes(),
      json: t.json(),
    });
    const values = {
      int: 1,
      big: 2n ** 63n - 1n,
      price: '1.50',
      ratio: 1e-320,
      on: true,
      when: new Date(0),
      bytes: Buffer.from([0, 255]),
      json: { b: 1, a: 2 },
    };
    const backRepo = connect();
    await saved({ Row }, backRepo, new Row(values));
    expect(await backRepo.db.selectFrom('Row').selectAll().execute()).toMatchObject([values]);
    const types = await sql(`select udt_name from information_schema.columns
      where table_schema = '${schema}' and table_name = 'Row' order by ordinal_position`);
    expect(types.join()).toBe(
      'text,int8,int8,numeric,float8,bool,timestamptz,bytea,json,float8,int8',
    );
  });

  test('long names that start alike, and the names of system columns, all work', async () => {
    const { connect } = place();
    const long = 'é'.repeat(40);
    const Long = model(long, {
      [`${long}1`]: t.string().unique(),
      [`${long}2`]: t.ref(() => Long).optional(),
      [`${long}3`]: t.refs(() => Long),
      xmin: t.int().index(),
    });
    const one = new Long({ [`${long}1`]: 'a', xmin: 4 });
    Object.assign(one, { [`${long}2`]: one, [`${long}3`]: [one, one] });
    const stage = await saved({ Long }, connect(), one);
    expect((await open({ Long }, connect())).records()).toEqual(stage.records());
  });

  test('unique and indexed values may be longer than a B-tree holds', async () => {
    const { connect, sql } = place();
    const kinds = { text: t.string(), bytes: t.bytes(), list: t.array(t.string()) };
    const marked = (how) => Object.entries(kinds).map(([name, type]) => [name, type[how]()]);
    const Unique = model('Unique', Object.fromEntries(marked('unique')));
    const Indexed = model('Indexed', Object.fromEntries(marked('index')));
    const large = (bytes) => ({
      bytes,
      text: bytes.toString('hex'),
      list: [bytes.toString('hex')],
    });
    const all = [Unique, Unique, Indexed].map((M) => new M(large(randomBytes(20_000))));
    const stage = await saved({ Unique, Indexed }, connect(), ...all);
    expect((await open({ Unique, Indexed }, connect())).records()).toEqual(stage.records());
    await expect(sql(`update "Unique" set text = 'same'`)).rejects.toThrow('_stagekit_index');
  });

  test('a transaction on db is all or nothing, in the schema of the stage', async () => {
    const { connect, sql } = place();
    const backRepo = connect();
    await open({ Note }, backRepo);
    await raw`create table own (n int primary key)`.execute(backRepo.db);
    const insert = (...numbers) =>
      backRepo.db.transaction().execute(async (db) => {
        for (const n of numbers) await db.insertInto('own').values({ n }).execute();
      });
    await insert(1);
    await expect(insert(2, 1)).rejects.toThrow(StageError);
    expect(await sql('select n from own')).toEqual([[1]]);
  });
});

describe('connecting', () => {
  test('schemas on a pool of one are separate live stages, and leave the pool as it was', async () => {
    const [a, b] = [place(), place()];
    const types = { getTypeParser: () => (text) => `parsed ${text}` };
    const pool = new pg.Pool({ connectionString: a.url, max: 1, types });
    onTestFinished(() => pool.end());
    const state = async () => [
      (await pool.query("select name, setting from pg_settings where name !~ '^plpgsql'")).rows,
      (await pool.query('select pg_backend_pid(), pg_listening_channels()')).rows,
      pool.eventNames(),
    ];
    const before = await state();
    const Count = model('Count', { n: t.int() });
    const stages = [];
    for (const { connect } of [a, a, b]) {
      stages.push(await open({ Count }, connect({ pollInterval: 600_000 }, pool), { live: true }));
    }
    await stages[0].transaction((draft) => void draft.add(new Count({ id: 'c', n: 0 })));
    const add = (stage) => stage.transaction((draft) => void draft.get(Count, 'c').n++);
    await Promise.all(Array.from({ length: 20 }, (_, n) => add(stages[n % 2])));
    const counts = () => stages.map((stage) => stage.get(Count, 'c')?.n);
    await vi.waitFor(() => expect(counts()).toEqual([20, 20, undefined]), 10_000);
    for (const stage of stages) await stage.close();
    expect(await state()).toEqual(before);
  });

  test.runIf(ownsServer).for([
    ['a wrong password', (url) => url.replace(/:[^:]*@/, ':s3cret@'), 'user or password'],
    ['a wrong password in the query', (url) => `${url}?password=s3cret`, 'user or password'],
    ['an unescaped password', (url) => url.replace(/:[^:]*@/, ':1/s3cret@'), 'percent-encoded'],
    ['a bad port', (url) => url.replace(/:[^:]*@(.*):\d+/, ':s3cret@$1:x'), 'takes a pg.Pool'],
    ['a missing database', (url) => `${url}_missing`, 'Create the database'],
  ])('%s is explained without the password', async ([, spoil, advice]) => {
    const { url } = place();
    const error = await (async () => open({ Note }, postgres(spoil(url))))().catch((e) => e);
    expect(error).toBeInstanceOf(StageError);
    expect(error.message).toContain(advice);
    expect(inspect(error, { depth: 9 })).not.toMatch(new RegExp(`s3cret|${new URL(url).password}`));
  });

  test.for([
    { schema: '' },
    { schema: 'é'.repeat(32) },
    { schema: 'pg_a' },
    { timeout: 0 },
    { a: 1 },
  ])('the options %j are refused', (options) =>
    expect(() => place().connect(options)).toThrow(StageError),
  );

  test('planning, and a read-only back repo, create nothing', async () => {
    const { connect, sql } = place();
    expect((await planMigration({ Note }, { backRepo: connect() })).steps).toHaveLength(1);
    await expect(open({ Note }, connect({ readOnly: true }))).rejects.toThrow('is read-only');
    expect(await sql('select current_schema()')).toEqual([[null]]);
  });

  test('a commit that cannot get the lock in time fails, and can be tried again', async () => {
    const { connect } = place();
    const holder = connect();
    await open({ Note }, holder);
    const stage = await open({ Note }, connect({ timeout: 1000 }));
    stage.add(new Note({ text: 'a' }));
    await holder.lock(() => expect(stage.commit()).rejects.toThrow(BackRepoError));
    expect((await stage.commit()).revision).toBe(1);
  });
});

describe('migrating', () => {
  const Next = model('Note', { text: t.string(), stars: t.int().default(3) });

  test('replicas that start at once create the schema once, and migrate it once', async () => {
    const { connect } = place();
    const replicas = (models, options) =>
      Promise.all(Array.from({ length: 6 }, () => open(models, connect(), options)));
    const [old] = await replicas({ Note });
    const note = old.add(new Note({ text: 'a' }));
    await old.commit();
    const migrations = [{ name: 'shout', convert: { 'Note.text': (text) => `${text}!` } }];
    for (const stage of await replicas({ Next }, { migrations })) {
      expect([stage.revision, stage.all(Next)[0].text]).toEqual([2, 'a!']);
    }
    note.text = 'late';
    await expect(old.commit()).rejects.toThrow(SchemaError);
  });

  test('a load that waits for a migration does not find its tables empty', async () => {
    const { connect } = place();
    const reader = connect();
    await saved({ Note }, reader, new Note({ text: 'a' }));
    let loading: Promise<unknown> | undefined;
    const onStatement = (text) => {
      if (text.startsWith('create table')) loading = reader.load().catch((error) => error);
    };
    await open({ Next }, connect({ onStatement }));
    expect((await loading).rows.get('Note')).toHaveLength(1);
  });

  test('views, indexes, keys, triggers, grants, policies and comments outlast it', async () => {
    const { connect, sql, schema } = place();
    await saved({ Note }, connect(), new Note({ id: 'n', text: 'a' }));
    await sql(`
      create view low with (security_barrier) as select id, text from "Note";
      create view high as select low.text from low join "Note" using (id);
      create materialized view kept as select * from high;
      create index on kept (text);
      create index on "Note" (lower(text));
      create table own (note text references "Note" on delete cascade);
      insert into own values ('n');
      alter table "Note" add check (text <> ''), enable row level security, set (fillfactor = 70);
      create policy some_rows on "Note" for select using (text <> 'hidden');
      create trigger quiet before update on "Note"
        for each row execute function suppress_redundant_updates_trigger();
      grant select on low to public;
      grant select (text) on "Note" to public;
      comment on column "Note".text is 'What it''s about';
      comment on view high is 'On top';
      alter default privileges in schema ${schema} grant insert on tables to public`);
    const attached = () =>
      sql(`select relname, reloptions, relrowsecurity, obj_description(c.oid), col_description(c.oid, 2),
        case relkind when 'i' then null else array[has_table_privilege('public', c.oid, 'insert'),
          has_any_column_privilege('public', c.oid, 'select')] end,
        array(select pg_get_constraintdef(oid) from pg_constraint
          where conrelid = c.oid and contype <> 'n' order by 1),
        array(select tgname from pg_trigger where tgrelid = c.oid and not tgisinternal),
        array(select pg_get_expr(polqual, polrelid) from pg_policy where polrelid = c.oid)
        from pg_class c where relnamespace = '${schema}'::regnamespace order by relname`);
    const before = await attached();
    await open({ Next }, connect());
    expect(await attached()).toEqual(before);
    expect(await sql('select * from high, kept, own')).toEqual([['a', 'a', 'n']]);
  });

  const Renamed = model('Note', { body: t.string().renamedFrom('text') });
  const dropping = [{ name: 'drop', drop: ['Note'] }];
  test.for([
    [
      'a view of a renamed field',
      'create view v as select text from "Note"',
      Renamed,
      'create view',
    ],
    ['a column of your own', 'alter table "Note" add own int', Next, 'its column "own"'],
    ['a default', `alter table "Note" alter text set default ''`, Next, 'default value'],
    [
      'a view of a dropped model',
      'create view v as table "Note"',
      model('B', {}),
      'view v',
      dropping,
    ],
  ])('it is refused untouched for %s', async ([, statement, Model, named, migrations]) => {
    const { connect, sql } = place();
    const stage = await saved({ Note }, connect(), new Note({ text: 'a' }));
    await sql(statement);
    const error = await open({ Model }, connect(), { migrations }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SchemaError);
    expect(error.message).toContain(named);
    expect((await open({ Note }, connect())).records()).toEqual(stage.records());
  });
});
