import Database from 'better-sqlite3';
import { sql } from 'kysely';
import { model, Stage, t } from 'stagekit';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openPartial, openWhole, selectingStorages } from './selecting.js';

const storages = selectingStorages();

class Team extends model('Team', { name: t.string() }) {}

const fields = () => ({
  team: t.ref(() => Team),
  status: t.enum(['open', 'doing', 'done']),
  rank: t.string(),
  tags: t.array(t.string()).default([]),
  price: t.decimal().optional().unique(),
});
class Issue extends model('Issue', fields(), { indexes: [['team', 'rank']] }) {}
const models = { Team, Issue };

async function filled(connect, count) {
  const stage = await openWhole(models, connect());
  const teams = ['t0', 't1'].map((id) => stage.add(new Team({ id, name: id })));
  for (let at = 0; at < count; at++) {
    const [status, rank] = [at % 3 ? 'open' : 'done', `${(at * 7919) % count}`];
    stage.add(
      new Issue({ id: `i${at}`, team: teams[at % 2], status, rank, tags: [`é${at % 50}`] }),
    );
  }
  await stage.commit();
  return stage;
}

const board = { team: 't0', status: { ne: 'done' } };
const PAGES = [
  { where: board, orderBy: [{ rank: 'asc' }] },
  { where: board, orderBy: [{ rank: 'desc' }] },
  { where: { team: 't0' } },
  { where: {} },
].map((ask) => ({ model: 'Issue', limit: 50, ...ask }));

/** The text of the statement that reads each page. */
async function pageStatements(connect) {
  const seen = [];
  const backRepo = await openPartial(models, connect({ onStatement: (text) => seen.push(text) }));
  await backRepo.select({ asks: PAGES });
  return seen.filter((text) => text.includes('"Issue" t0'));
}

const PARAMETERS = [['t0', 'done', 50], ['t0', 'done', 50], ['t0', 50], [50]];

test('SQLite reads a page from an index, and sorts only ties', async () => {
  const { connect, path } = storages.sqlite();
  await filled(connect, 10);
  const statements = await pageStatements(connect);
  const db = new Database(path);
  onTestFinished(() => void db.close());
  expect(statements).toHaveLength(PAGES.length);
  for (const [at, text] of statements.entries()) {
    const steps = db.prepare(`explain query plan ${text}`).all(PARAMETERS[at]);
    const plan = steps.map(({ detail }) => detail).join('\n');
    expect(plan).toContain('USING INDEX _stagekit_ordered:Issue');
    expect(plan).not.toContain('B-TREE FOR ORDER BY');
  }
});

test('SQLite keeps more pages once a partial stage opens it', async () => {
  const backRepo = storages.sqlite().connect();
  const kibibytes = async () =>
    -(await sql`pragma cache_size`.execute(backRepo.db)).rows[0].cache_size;
  await openWhole(models, backRepo);
  expect(await kibibytes()).toBe(16_000);
  await openPartial(models, backRepo);
  expect(await kibibytes()).toBe(65_536);
});

test('PostgreSQL reads a page from an index, and sorts only ties', async () => {
  const { connect, sql } = storages.postgres();
  await filled(connect, 4000);
  const statements = await pageStatements(connect);
  await sql('analyze "Issue"');
  expect(statements).toHaveLength(PAGES.length);
  for (const [at, text] of statements.entries()) {
    const values = PARAMETERS[at].map((value) => `'${value}'`).join();
    const plan = (await sql(`prepare page as ${text}; explain execute page(${values})`)).join('\n');
    expect(plan).toMatch(/Index Scan (Backward )?using "_stagekit_ordered:Issue/);
    expect(plan).not.toMatch(/-> +Sort/);
  }
});

describe.each(Object.entries(storages))('%s', (_, create) => {
  test('a scan over many batches picks what a whole stage does, also under the lock', async () => {
    const { connect } = create();
    const stage = await filled(connect, 1200);
    const backRepo = await openPartial(models, connect());
    const queries = [
      { where: { tags: { contains: 'é7' } }, orderBy: [{ rank: 'desc' }], limit: 15 },
      { where: { $not: { 'tags.0': 'é7' } } },
      { where: {}, orderBy: [{ status: 'asc' }, { rank: 'asc' }], locale: 'sv', limit: 5 },
      { where: {}, orderBy: [{ 'tags.0': 'desc' }], limit: 30 },
    ];
    const asks = queries.map((query) => ({ model: 'Issue', ...query }));
    const ids = queries.map((query) => stage.query(Issue, query).rows.map(({ id }) => id));
    expect((await backRepo.select({ asks })).picked).toEqual(ids);
    expect((await backRepo.lock(() => backRepo.select({ asks }))).picked).toEqual(ids);
  });

  test('since says pruned past the most changes that it was asked for', async () => {
    const { connect } = create();
    await filled(connect, 8);
    const { history } = await openPartial(models, connect());
    expect(await history.since({ revision: 0 }, undefined, 9)).toBe('pruned');
    expect(await history.since({ revision: 0 }, undefined, 10)).toMatchObject({ revision: 1 });
  });

  test('a partial stage cannot store a unique decimal in another spelling', async () => {
    const { connect } = create();
    const whole = await filled(connect, 1);
    whole.get(Issue, 'i0').price = '2.0';
    await whole.commit();
    const stage = await Stage.open(models, { backRepo: connect(), partial: true });
    onTestFinished(() => stage.close());
    const values = { id: 'new', team: Team.ref('t0'), status: 'open', rank: '', price: '2' };
    const issue = stage.add(new Issue(values));
    await expect(stage.commit()).rejects.toThrow(
      /Issue "new" and Issue "i0" both have "2" as price/,
    );
    issue.price = '2.01';
    await stage.commit();
  });

  test('a repeated id or a ref to nothing from a partial stage is an IntegrityError', async () => {
    const { connect } = create();
    await filled(connect, 0);
    const stage = await Stage.open(models, { backRepo: connect(), partial: true });
    onTestFinished(() => stage.close());
    const again = stage.add(new Team({ id: 't0', name: 'Again' }));
    const message = expect.stringContaining('Team "t0" is already stored');
    await expect(stage.commit()).rejects.toMatchObject({ code: 'INTEGRITY', message });
    stage.remove(again);
    stage.add(new Issue({ id: 'new', team: Team.ref('none'), status: 'open', rank: '' }));
    await expect(stage.commit()).rejects.toMatchObject({
      code: 'INTEGRITY',
      message: expect.stringContaining('Issue "new" team refers to Team "none"'),
    });
  });

  test('a build on earlier models selects, at the latest commit and before it', async () => {
    const { connect } = create();
    await (await filled(connect, 6)).close();
    const backRepo = await openPartial(models, connect());
    const asks = [{ model: 'Issue', where: board, orderBy: [{ rank: 'asc' }] }];
    const before = await backRepo.select({ asks });
    const added = { votes: t.int().default(0), ...fields() };
    const Later = model('Issue', added, { indexes: [['team', 'rank']] });
    const later = await openWhole({ Team, Later }, connect());
    Object.assign(later.get(Later, 'i2'), { votes: 1, status: 'done' });
    await later.commit();
    expect((await backRepo.select({ asks })).picked).toEqual([['i4']]);
    const again = await backRepo.select({ base: before, asks });
    expect([again.picked, again.rows]).toEqual([[['i4', 'i2']], before.rows]);
  });
});
