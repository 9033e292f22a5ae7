import { describe as describeModel, model, Stage, t } from 'stagekit';
import { importFile } from 'stagekit/backup';
import { describe, expect, test } from 'vitest';
import { database, inferred, rowsOf, saved } from './files.js';

describe('from SQLite', () => {
  const TRACKER = `
 create table teams (id integer primary key, slug text not null collate nocase unique);
 create table issues (id integer primary key, team_id int not null references teams, number int not null, state text, unique (team_id, number));
 create index by_state on issues (team_id, state);
 create index again on issues (team_id, number);
 create index with_id on issues (state, id);
 create table votes (issue_id int references issues, voter text, weight int, primary key (issue_id, voter)) without rowid;
 insert into teams values (1, 'web'), (2, 'app');
 insert into issues values (1, 1, 1, 'open'), (2, 2, 1, null);
 insert into votes values (1, 'ada', 1), (1, 'bo', 2);`;

  test('keys and indexes of several columns are carried over, and so is NOCASE', async () => {
    const { source, models, notes } = await inferred(database(TRACKER));
    expect(source).toContain('slug: t.string().unique({ ignoreCase: true })');
    expect(source).toContain("{ unique: [['team', 'number']], indexes: [['team', 'state']] }");
    expect(source).toContain('state: t.string().optional().index()');
    expect(describeModel(models.Vote).unique).toEqual([['issue', 'voter']]);
    expect(describeModel(models.Team).fields[0].ignoreCase).toBe(true);
    expect(notes).toEqual([expect.stringContaining('collations')]);
  });

  test('a second import finds rows by a primary key of several columns, whatever their ids', async () => {
    const { stage, models, rows } = await inferred(database(TRACKER));
    stage.add(models.Vote.from({ id: 'own', issue: '2', voter: 'cy', weight: 1 }));
    const later = database(`${TRACKER} insert into votes values (2, 'cy', 5), (2, 'di', 1)`);
    expect(await importFile(stage, later)).toMatchObject({ added: 1, updated: 1 });
    expect(rows('Vote').slice(2)).toMatchObject([{ id: 'own', weight: 5 }, { id: '2:di' }]);
  });

  test.for([
    [
      "(a text collate nocase unique); insert into rows values ('É'), ('é')",
      /a: t.string\(\).optional\(\).unique\(\),/,
      /beyond ASCII/,
    ],
    [
      "(a text primary key collate nocase); insert into rows values ('x')",
      /ignoreCase: true/,
      /collations/,
    ],
    [
      '(a text collate nocase, b int, unique (a, b))',
      /unique: \[\['a', 'b'\]\]/,
      /tells upper case from lower/,
    ],
    [
      "(a datetime, b int, unique (a, b)); insert into rows values ('2025-01-01', 1), ('2025-01-01 00:00', 1)",
      /{ indexes: \[\['a', 'b'\]\] }/,
      /equal in it once read/,
    ],
    ['(a json, b int, unique (a, b))', /}\) {}/, /unique index on \(a, b\) was not/],
    [
      '(a int, b int); create unique index i on rows (a, b) where b > 0',
      /}\) {}/,
      /partial unique index/,
    ],
  ])('a table %s keeps what its data allows, and says so', async ([sql, code, note]) => {
    const { source, notes } = await inferred(database(`create table rows ${sql}`));
    expect(source).toMatch(code);
    expect(notes).toContainEqual(expect.stringMatching(note));
  });
});

describe('into your models', () => {
  class Team extends model(
    'Team',
    { name: t.string().unique({ ignoreCase: true }) },
    { label: 'name' },
  ) {}
  class Issue extends model(
    'Issue',
    { team: t.ref(() => Team), number: t.int(), due: t.day().optional(), title: t.string() },
    {
      unique: [
        ['team', 'number'],
        ['due', 'title'],
      ],
    },
  ) {}

  async function tracker() {
    const stage = await Stage.open({ Team, Issue });
    for (const name of ['Web', 'Éditions']) {
      stage.add(
        new Issue({
          id: name,
          team: new Team({ id: `t-${name}`, name }),
          number: 1,
          title: name,
          due: '2026-01-31',
        }),
      );
    }
    return stage;
  }
  const issues = (text) => saved('issues.csv', text);

  test('a row updates the instance with its key', async () => {
    const stage = await tracker();
    const path = issues('team,number,title\nÉditions,1,Changed\nWeb,2,New\n');
    expect(await importFile(stage, path)).toMatchObject({ added: 1, updated: 1, notes: [] });
    expect(stage.get(Issue, 'Éditions').title).toBe('Changed');
    expect(await importFile(stage, path)).toMatchObject({ added: 0, updated: 0 });
  });

  test.for([[['title', 'due']], ['due, title']])('the key may be chosen, as %j', async ([key]) => {
    const stage = await tracker();
    await importFile(stage, issues('team,number,title,due\nWeb,9,Web,31.1.2026\n'), { key });
    expect(rowsOf(stage, Issue).map(({ number }) => number)).toEqual([9, 1]);
  });

  test('fields that are no key are refused, with those that are', async () => {
    const importing = importFile(await tracker(), issues('team,number,title\nWeb,1,A\n'), {
      key: ['team', 'title'],
    });
    await expect(importing).rejects.toThrow(/"team,title" cannot be the key.*id, team,number\./);
  });

  test('a ref in a key may go by a name that the same file gives', async () => {
    const stage = await tracker();
    const file = {
      issues: [{ team: 'Site', number: 1, title: 'Moved' }],
      teams: [{ id: 't-Web', name: 'Site' }],
    };
    expect(await importFile(stage, saved('all.json', file))).toMatchObject({
      added: 0,
      updated: 2,
    });
  });

  test('rows that break a key are each named, and nothing is imported', async () => {
    const stage = await tracker();
    const path = issues('team,number,title\nWeb,2,A\nWeb,2,B\nNone,1,C\n');
    const { issues: faults } = await importFile(stage, path).catch((error) => error);
    expect(faults).toMatchObject([
      {
        row: 3,
        column: 'number',
        message: expect.stringContaining('together with team, but row 2'),
      },
      { row: 4, column: 'team', message: expect.stringContaining('no Team') },
    ]);
    expect(stage.count(Issue)).toBe(2);
  });

  test('a value that is unique in any case finds its instance in any case', async () => {
    const stage = await tracker();
    const teams = (text) => importFile(stage, saved('teams.csv', text));
    expect(await teams('name\néDITIONS\n')).toMatchObject({ added: 0, updated: 1 });
    await expect(teams('id,name\nnew,WEB\n')).rejects.toThrow(
      /must be unique, but Team "t-Web" has "Web"/,
    );
  });
});
