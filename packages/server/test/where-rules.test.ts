import { fileURLToPath } from 'node:url';
import { model, Stage, t } from '@stagekit/core';
import { bearer, createServer } from '@stagekit/server';
import ts from 'typescript';
import { expect, test, vi } from 'vitest';
import {
  access,
  Comment,
  Issue,
  leave,
  models,
  Person,
  retitle,
  startTeams,
  Team,
} from './teams.js';

const withRules = (rules, more = {}) => ({
  access: { ...access, models: { ...access.models, ...rules }, ...more },
});
const ids = ({ body }) => body.items.map(({ id }) => id);

test('a list has the matches, and a guest has what `guests` allows', async () => {
  const { send } = await startTeams();
  expect(ids(await send('ann', 'GET', '/Issue'))).toEqual(['r1']);
  expect((await send('cat', 'GET', '/Issue?sort=title&limit=1')).body).toMatchObject({
    items: [{ id: 'b1' }],
    total: 2,
  });
  expect(ids(await send('bob', 'GET', '/Issue?blocker.title=Red'))).toEqual([]);
  expect((await send('ann', 'GET', '/Issue/b1')).status).toBe(404);
  expect((await send(null, 'GET', '/Issue')).status).toBe(401);
  const read = { where: () => true, guests: { title: 'Blue' } };
  const open = await startTeams(withRules({ Issue: { read } }));
  expect(ids(await open.send(null, 'GET', '/Issue'))).toEqual(['b1']);
});

test('a list looks only at the rows that the indexes of its rule give', async () => {
  const read = vi.fn(() => true);
  const { send, edit } = await startTeams(withRules({ Team: { read } }));
  await edit((draft) => {
    for (let at = 0; at < 50; at++) draft.add(new Issue({ team: new Team({ name: 'Other' }) }));
  });
  expect(ids(await send('ann', 'GET', '/Issue?team.name[ne]=x'))).toEqual(['r1']);
  expect(read).toHaveBeenCalledTimes(1);
});

test('a write cannot grant its own permission, or move a row out of reach', async () => {
  const { send, connect } = await startTeams(withRules({}, { sync: 'auth' }));
  expect((await send('ann', 'PATCH', '/Issue/r1', { team: 'blue' })).status).toBe(403);
  expect((await send('ann', 'POST', '/Issue', { team: 'blue' })).status).toBe(403);
  expect((await send('cat', 'PATCH', '/Issue/r1', { title: 'Mine' })).status).toBe(200);

  const open = await startTeams(withRules({ Team: { write: 'auth' } }, { sync: 'auth' }));
  const ann = await open.connect('ann');
  ann.get(Team, 'blue').members.push(ann.get(Person, 'ann'));
  ann.get(Issue, 'b1').title = 'Taken';
  await expect(ann.commit()).rejects.toThrow('You may not update this Issue.');

  const bob = await connect('bob');
  bob.add(new Issue({ team: new Team({ members: [bob.get(Person, 'bob')] }) }));
  expect((await bob.commit()).counts.added).toBe(2);
});

test('a write is judged again only if what its verdict read has changed', async () => {
  const where = ({ user }) => ({ 'team.members.*.id': user.id });
  const { send, edit, stage } = await startTeams(withRules({ Issue: { write: { where } } }));
  const transaction = stage.transaction.bind(stage);
  const overtakenBy = async (other, title) => {
    let runs = 0;
    vi.spyOn(stage, 'transaction').mockImplementationOnce((handler, options) =>
      transaction(async (draft) => {
        runs++;
        await handler(draft);
        if (runs === 1) await edit(other);
      }, options),
    );
    return [(await send('ann', 'PATCH', '/Issue/r1', { title })).status, runs];
  };
  expect(await overtakenBy(retitle('b1', 'Other'), 'One')).toEqual([200, 1]);
  expect(await overtakenBy(leave('red', 'ann'), 'Two')).toEqual([404, 2]);
  expect(stage.get(Issue, 'r1').title).toBe('One');
});

test.each(['REST', 'sync'])('a rule is told the cause of a cascade by %s', async (way) => {
  const seen = [];
  const write = ({ action, oldValues, cause }) => seen.push([action, oldValues.id, cause?.id]) > 0;
  const rules = { Team: { write }, Issue: { write }, Comment: { write } };
  const { send, connect } = await startTeams(withRules(rules, { sync: 'auth' }));
  if (way === 'REST') await send('ann', 'DELETE', '/Team/red');
  else {
    const ann = await connect('ann');
    ann.remove(ann.get(Team, 'red'));
    await ann.commit();
  }
  expect(seen.slice(-4).sort()).toEqual([
    ['delete', 'c1', 'r1'],
    ['delete', 'r1', 'red'],
    ['delete', 'red', undefined],
    ['update', 'b1', 'r1'],
  ]);
});

test('an edit that rides along with a cascade has no cause', async () => {
  const { connect, stage } = await startTeams(withRules({}, { sync: 'auth' }));
  const ann = await connect('ann');
  ann.remove(ann.get(Issue, 'r1'));
  ann.get(Issue, 'b1').title = 'Taken';
  await expect(ann.commit()).rejects.toThrow('You may not update this Issue.');
  expect(stage.count(Comment)).toBe(1);
});

test('instances that cascade to each other are not their own cause', async () => {
  class Link extends model('Link', {
    next: t.ref(() => Link, { onDelete: 'cascade' }).optional(),
  }) {}
  const stage = await Stage.open({ Link });
  const [a, b] = ['a', 'b'].map((id) => stage.add(new Link({ id })));
  [a.next, b.next] = [b, a];
  await stage.commit();
  const rules = { Link: { read: 'guest', delete: ({ cause }) => cause !== undefined } };
  const server = createServer(stage, { access: { models: rules } });
  const response = await server(new Request('http://localhost/api/Link/a', { method: 'DELETE' }));
  expect([response.status, stage.count(Link)]).toEqual([403, 2]);
});

test.each([
  [{ where: { title: 'a' } }, 'needs { where: ({ user }) => condition }'],
  [{ where: () => true, guest: true }, 'guest'],
  [{ where: () => ({ 'team.member.*.id': 'a' }) }, 'no stored field "member"'],
  [{ where: () => true, guests: { titel: 'a' } }, 'no stored field "titel"'],
])('the rule %j is refused at the start', async (read, words) => {
  const stage = await Stage.open(models);
  const options = { auth: bearer({}), access: { models: { Issue: { read } } } };
  expect(() => createServer(stage, options)).toThrow(words);
});

test.each([
  () => undefined,
  async () => ({}),
  () => () => true,
  ({ user }) => ({ team: user.team }),
])('the faulty rule %s allows nothing, and only the server is told why', async (where) => {
  const onError = vi.fn();
  const { send } = await startTeams({ ...withRules({ Issue: { read: { where } } }), onError });
  expect(await send('ann', 'GET', '/Issue')).toMatchObject({
    status: 500,
    body: { code: 'BACK_REPO' },
  });
  expect(onError.mock.calls[0][0].message).toContain('A where-rule of Issue is not valid.');
});

test('the values that rules get are typed from the model', () => {
  const fixture = fileURLToPath(new URL('rules.fixture.ts', import.meta.url));
  const config = ts.findConfigFile(process.cwd(), ts.sys.fileExists);
  const { options } = ts.getParsedCommandLineOfConfigFile(config, {}, ts.sys);
  const program = ts.createProgram([fixture], options);
  const errors = program.getSemanticDiagnostics(program.getSourceFile(fixture));
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText))).toEqual([]);
}, 60_000);
