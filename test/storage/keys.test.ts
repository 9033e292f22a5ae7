import Database from 'better-sqlite3';
import pg from 'pg';
import { memory, model, planMigration, Stage, t } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/scratch-folder.js';
import { scratchPostgres } from '../support/scratch-postgres.js';
import { ROUNDS, Ticket } from './models.js';
import { startScript } from './processes.js';

const inPostgres = scratchPostgres();

const DATABASES = {
  sqlite() {
    const where = scratchFolder()('keys.db');
    const sql = async (text) => {
      const db = new Database(where);
      try {
        const statement = db.prepare(text);
        return statement.reader ? statement.raw().all() : statement.run();
      } finally {
        db.close();
      }
    };
    return { where, sql, connect: () => sqlite(where) };
  },
  postgres() {
    const place = inPostgres();
    return { ...place, where: `${place.url} ${place.schema}` };
  },
};

function inMemory() {
  const backRepo = memory();
  return { connect: () => backRepo };
}

async function open(models, backRepo, migrations = []) {
  const stage = await Stage.open(models, { backRepo, migrations });
  onTestFinished(() => stage.close());
  return stage;
}

/** Commits an instance for each of these values, and closes the stage. */
async function seed(Model, backRepo, ...values) {
  const stage = await open({ Model }, backRepo);
  for (const one of values) stage.add(new Model(one));
  await stage.commit();
  await stage.close();
}

const issue = (fields = {}, options = {}) =>
  class extends model('Issue', { team: t.string(), number: t.int(), ...fields }, options) {};
const RULE = { unique: [['team', 'number']] };
const anyCase = () => t.string().optional().unique({ ignoreCase: true });

describe.each(Object.entries({ ...DATABASES, memory: inMemory }))('%s', (_, place) => {
  test('a new rule is refused while stored data breaks it, and follows a rename', async () => {
    const { connect } = place();
    await seed(issue(), connect(), ...['a', 'b'].map((id) => ({ id, team: 'web', number: 1 })));
    const Issue = issue({}, RULE);
    await expect(open({ Issue }, connect())).rejects.toThrow(
      /Issue "a" and Issue "b" have the same team and number.*"web" as team and 1 as number/,
    );
    const migrations = [{ name: 'renumber', run: (data) => data.get('Issue', 'b').number++ }];
    await (await open({ Issue }, connect(), migrations)).close();

    class Renamed extends model(
      'Issue',
      { squad: t.string().renamedFrom('team'), number: t.int() },
      { unique: [['squad', 'number']], indexes: [['number', 'squad']] },
    ) {}
    expect((await planMigration({ Renamed }, { backRepo: connect(), migrations })).steps).toEqual([
      'Rename to Issue.squad from team',
      'Index Issue by number, squad',
    ]);
    const stage = await open({ Renamed }, connect(), migrations);
    stage.get(Renamed, 'b').number = 1;
    await expect(stage.commit()).rejects.toThrow(
      '"web" as squad and 1 as number, which are unique',
    );
    await stage.close();

    class Free extends model('Issue', { squad: t.string(), number: t.int() }) {}
    const free = await open({ Free }, connect(), migrations);
    free.get(Free, 'b').number = 1;
    expect((await free.commit()).counts.updated).toBe(1);
  });

  test('ignoring case is refused while stored values differ only in it', async () => {
    const { connect } = place();
    const values = ['Éa', 'éA'].map((code) => ({ id: code, team: '', number: 1, code }));
    await seed(issue({ code: t.string().optional().unique() }), connect(), ...values);
    await expect(open([issue({ code: anyCase() })], connect())).rejects.toThrow(
      /"Éa" and Issue "éA" have the same code.*ignoring case/,
    );
  });

  test('an earlier build is held to the stored rules', async () => {
    const { connect } = place();
    const Old = issue({ code: t.string().optional() });
    await seed(Old, connect(), { id: 'a', team: 'web', number: 1, code: 'Maße' });
    const old = await open({ Old }, connect());
    await open([issue({ code: anyCase() }, RULE)], connect());
    const added = old.add(new Old({ team: 'web', number: 1 }));
    await expect(old.commit()).rejects.toThrow('are unique together under the stored models');
    Object.assign(added, { number: 2, code: 'MASSE' });
    await expect(old.commit()).rejects.toThrow('(ignoring case), which is unique under the stored');
    old.get(Old, 'a').code = null;
    await old.commit();
    added.number = 1;
    await expect(old.commit()).rejects.toThrow('are unique together under the stored models');
    old.get(Old, 'a').number = 2;
    expect((await old.commit()).counts.updated).toBe(2);
  });

  test('dates become days unless a time would be lost, with their history, and go back', async () => {
    const { connect } = place();
    const [Dated, Daily] = [t.date(), t.day()].map((due) => issue({ due: due.optional() }));
    const timed = { id: 'a', team: '', number: 1, due: new Date('2026-12-21T09:30Z') };
    await seed(Dated, connect(), timed, { id: 'b', team: '', number: 2 });
    await expect(open({ Daily }, connect())).rejects.toThrow(/Issue "a" due.*09:30.*convert/);
    const dated = await open({ Dated }, connect());
    dated.get(Dated, 'a').due = new Date('2026-12-24');
    await dated.commit();
    await dated.close();

    const daily = await open({ Daily }, connect());
    expect(daily.all(Daily).map(({ due }) => due)).toEqual(['2026-12-24', null]);
    expect((await daily.at(1)).get(Daily, 'a').due).toBe('2026-12-21');
    await daily.close();

    await expect(open({ Dated }, connect())).rejects.toThrow('from day to date');
    const migrations = [{ name: 'back', convert: { 'Issue.due': (day) => day } }];
    const back = await open({ Dated }, connect(), migrations);
    expect(back.get(Dated, 'a').due.toISOString()).toBe('2026-12-24T00:00:00.000Z');
  });
});

describe.each(Object.entries(DATABASES))('%s', (_, place) => {
  test('of processes that race for a key, one gets it and the others are told why not', async () => {
    const { connect, where } = place();
    const near = Array.from({ length: ROUNDS }, (_, number) => [
      { id: `0/${number}`, team: 'near', number },
      { id: `1/${number}`, team: 'moved', number: -1 - number },
      { id: `2/${number}`, team: 'far', number },
    ]);
    await seed(Ticket, connect(), ...near.flat());
    const rivals = await Promise.all(
      ['0', '1', '2'].map((at) => startScript('claimant.ts', where, at)),
    );
    for (const rival of rivals) rival.go();
    const said = {};
    for (const { ended } of rivals)
      for (const line of (await ended).lines) said[line] = (said[line] ?? 0) + 1;
    expect(said).toEqual({
      stored: 3 * ROUNDS,
      'are unique together': 4 * ROUNDS,
      'is unique': 2 * ROUNDS,
    });
    const tickets = (await open({ Ticket }, connect())).all(Ticket);
    expect(new Set(tickets.map(({ team, number }) => `${team} ${number}`)).size).toBe(5 * ROUNDS);
    expect(tickets.filter(({ code }) => code).length).toBe(ROUNDS);
  });

  test('a copy has the rules, and plain SQL can write within them', async () => {
    const [source, { connect, sql }] = [DATABASES.sqlite(), place()];
    await seed(Ticket, source.connect(), { team: 'web', number: 1, code: 'Maße' });
    await source.connect().copyTo(connect());
    expect(await sql('select code, _stagekit_folded_code from "Ticket"')).toEqual([
      ['Maße', 'masse'],
    ]);
    const insert = (number, folded) =>
      sql(`insert into "Ticket" (id, team, number, _stagekit_folded_code, _stagekit_order,
        _stagekit_revision) values ('x', 'web', ${number}, ${folded}, 9, 1)`);
    await expect(insert(1, 'null')).rejects.toThrow(/unique/i);
    await expect(insert(2, "'masse'")).rejects.toThrow(/constraint/);
    await insert(2, 'null');
    expect((await open({ Ticket }, connect())).count(Ticket)).toBe(2);
  });

  test('the database names the features that its models use, until it goes back', async () => {
    const { connect, sql } = place();
    const features = async () => (await sql('select features from _stagekit_meta'))[0][0];
    const Indexed = issue({}, { indexes: [['team', 'number']] });
    await seed(Indexed, connect());
    expect(await features()).toBe(null);
    await seed(issue({ code: anyCase(), days: t.set(t.day()).optional() }, RULE), connect());
    expect(await features()).toBe('unique-lists, ignore-case, days');
    await connect().migrateBack({ Indexed });
    expect(await features()).toBe(null);
    await sql("update _stagekit_meta set features = 'days, moons'");
    await expect(open({ Indexed }, connect())).rejects.toThrow('uses moons, which');
  });
});

describe('an index of several fields gives a page in order without sorting', () => {
  class Team extends model('Team', {}) {}
  class Card extends model(
    'Card',
    { team: t.ref(() => Team), rank: t.string({ maxLength: 100 }) },
    { indexes: [['team', 'rank']] },
  ) {}

  test('sqlite', async () => {
    const { connect, sql } = DATABASES.sqlite();
    await open({ Team, Card }, connect());
    const plan = await sql(`explain query plan select * from Card where team = 'a'
      order by rank, _stagekit_order, id limit 50`);
    expect(plan.map((step) => step.at(-1))).toEqual([expect.stringContaining('Card.team.rank')]);
  });

  test('postgres', async () => {
    const { connect, sql } = inPostgres();
    await open({ Team, Card }, connect());
    const plan = await sql(`set enable_sort = off; explain select * from "Card"
      where team collate "C" = 'a' order by rank collate "C" nulls first, _stagekit_order limit 50`);
    expect(plan.join()).toContain('Card.team.rank');
    expect(plan.join()).not.toContain('Sort');
  });
});

test('PostgreSQL takes the longest values of every type in a key', async () => {
  const noise = (length, from) =>
    Array.from({ length }, (_, at) =>
      String.fromCharCode(0x4e00 + ((at + from) ** 2 % 20_011)),
    ).join('');
  const names = ['first', 'second', 'text', 'short', 'json', 'bytes', 'choice', 'day'];
  class Wide extends model(
    'Wide',
    {
      first: t.ref(() => Wide),
      second: t.ref(() => Wide),
      text: t.string(),
      short: t.string({ maxLength: 150 }),
      json: t.json(),
      bytes: t.bytes(),
      choice: t.enum(['a', 1]),
      day: t.day(),
    },
    { unique: [names, ['first', 'second']], indexes: [names, ['first'], ['short', 'day']] },
  ) {}
  const { connect } = inPostgres();
  const ids = [noise(512, 0), noise(512, 600)];
  const wide = (id) => ({
    id,
    first: Wide.ref(ids[0]),
    second: Wide.ref(id),
    text: noise(3000, 1200),
    short: noise(150, 4300),
    json: [noise(3000, 4500)],
    bytes: new TextEncoder().encode(noise(3000, 7600)),
    choice: 1,
    day: '2026-12-21',
  });
  const stage = await open({ Wide }, connect());
  stage.batch(() => stage.add(new Wide({ ...wide(ids[1]), first: new Wide(wide(ids[0])) })));
  await stage.commit();
  expect((await open({ Wide }, connect())).records()).toEqual(stage.records());
});

test("a day is a date in PostgreSQL, whatever the session's zone and style", async () => {
  const { connect, url, sql } = inPostgres();
  const options = '-c timezone=Pacific/Apia -c datestyle=SQL,DMY';
  const pool = new pg.Pool({ connectionString: url, options });
  onTestFinished(() => pool.end());
  const Issue = issue({ due: t.day() });
  // The first never came in that zone.
  const days = ['2011-12-30', '0001-02-03'];
  await seed(Issue, connect({}, pool), ...days.map((due) => ({ team: '', number: 1, due })));
  const backRepo = connect({}, pool);
  expect((await open({ Issue }, backRepo)).all(Issue).map(({ due }) => due)).toEqual(days);
  const rows = await backRepo.db.selectFrom('Issue').select('due').orderBy('due', 'desc').execute();
  expect(rows.map(({ due }) => due)).toEqual(days);
  expect(await sql('select distinct pg_typeof(due)::text from "Issue"')).toEqual([['date']]);
});
