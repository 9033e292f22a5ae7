import { backRepoKit } from '@stagekit/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  access,
  Comment,
  change,
  Issue,
  idsIn,
  join,
  leave,
  outline,
  Person,
  removal,
  retitle,
  startTeams,
  Team,
} from './teams.js';

const PEOPLE = ['ann', 'bob', 'cat'];
const withRules = (models) => ({ access: { ...access, models: { ...access.models, ...models } } });
const issue = (id, values = {}, order = 1) => ({
  added: [{ model: 'Issue', id, order, values: { team: 'red', note: null, ...values } }],
});

describe('loading', () => {
  test('gives the readable rows, with null for hidden values', async () => {
    const { reader } = await startTeams();
    const { state } = await reader('ann');
    expect(idsIn(state)).toEqual([...PEOPLE, 'r1', 'red']);
    expect(state.rows.get('Issue')[0].slice(2)).toEqual(['Red', null, 'red', null, null]);
    expect(state.rights).toEqual({ isAll: false, hidden: { Person: ['salary'], Issue: ['note'] } });
    expect(state.lastOrder).toBeUndefined();
    expect(idsIn((await reader(null)).state)).toEqual([]);
    expect((await reader('root')).state.rights).toEqual({ isAll: true, hidden: {} });
  });

  test('starts again when the rights of a user have changed', async () => {
    const { reader } = await startTeams();
    for (const [first, second] of [
      ['ann', 'bob'],
      ['ann', 'root'],
      ['root', 'ann'],
    ]) {
      let user = first;
      const client = await reader(first, { headers: () => ({ authorization: `Bearer ${user}` }) });
      expect(await client.pull()).toEqual({});
      user = second;
      expect(await client.pull()).toBe('pruned');
      expect(await client.repo.select({ base: client.base, asks: [] })).toBe('pruned');
    }
  });

  test('refuses a page that can only hold everything, unless its user may read everything', async () => {
    const { send } = await startTeams();
    const { status, body } = await send('ann', 'GET', '/_sync/state');
    expect([status, body.detail]).toEqual([403, expect.stringContaining('Load a newer version')]);
    expect((await send('root', 'GET', '/_sync/state')).status).toBe(200);
  });
});

const isMember = ({ user, stage, oldValues }) =>
  stage.get(Team, oldValues.team).members.some(({ id }) => id === user?.id);

describe.each([
  ['a where-rule', {}],
  ['a function', withRules({ Issue: { ...access.models.Issue, read: isMember } })],
])('news under %s', (_, options) => {
  test('has what arrives and leaves with a membership', async () => {
    const { reader, edit } = await startTeams(options);
    const ann = await reader('ann');
    await edit(retitle('b1', 'Unseen'));
    expect(await ann.pull()).toEqual({});
    await edit(join('blue', 'ann'));
    expect(await ann.pull()).toEqual({ arrived: ['b1', 'blue'] });
    await edit(retitle('b1', 'Seen'));
    expect(await ann.pull()).toEqual({ updated: ['b1'] });
    await edit(leave('red', 'ann'));
    await edit((draft) => draft.remove(draft.get(Issue, 'r1')));
    expect(await ann.pull(2)).toBe('pruned');
    expect(await ann.pull()).toEqual({ left: ['r1', 'red'], updated: ['b1'] });
  });

  test('tells additions, removals and moves apart, and omits hidden fields', async () => {
    const { reader, edit } = await startTeams(options);
    const ann = await reader('ann');
    await edit((draft) => {
      draft.get(Person, 'bob').salary = 8;
      draft.get(Issue, 'b1').team = draft.get(Team, 'red');
      draft.add(new Issue({ id: 'r2', team: Team.ref('red'), note: 'kept' }));
      draft.remove(draft.get(Issue, 'r1'));
    });
    const { steps } = await ann.repo.history.since(ann.base);
    expect(outline(steps)).toEqual({ arrived: ['b1'], added: ['r2'], removed: ['r1'] });
    expect(JSON.stringify(steps)).not.toMatch(/kept|note|salary/);
  });
});

test('a function rule is not run on other rows while nothing that it looked at changes', async () => {
  const read = vi.fn(isMember);
  const { reader, edit } = await startTeams(withRules({ Issue: { read } }));
  const ann = await reader('ann');
  await edit(retitle('r1', 'One'));
  await ann.pull();
  read.mockClear();
  await edit(retitle('r1', 'Two'));
  expect(await ann.pull()).toEqual({ updated: ['r1'] });
  expect(new Set(read.mock.calls.map(([{ oldValues }]) => oldValues.id))).toEqual(new Set(['r1']));
});

describe('live clients', () => {
  const following = async (teams, user) => {
    const client = await teams.reader(user);
    const heard = [];
    client.listen(async () => heard.push(await client.pull()));
    await vi.waitFor(() => expect(teams.requests).toContain(`${user} events`));
    await client.pull();
    return Object.assign(client, { heard });
  };

  test('are woken only by what they may read, and the next push still leads on', async () => {
    const teams = await startTeams();
    const [ann, bob] = [await following(teams, 'ann'), await following(teams, 'bob')];
    teams.requests.length = 0;
    await teams.edit(retitle('b1', 'One'));
    await vi.waitFor(() => expect(bob.heard).toEqual([{ updated: ['b1'] }]));
    await teams.edit(retitle('r1', 'Two'));
    await vi.waitFor(() => expect(ann.heard).toEqual([{ updated: ['r1'] }]));
    expect([bob.base.revision, teams.requests]).toEqual([2, []]);

    await bob.pull();
    await teams.edit(retitle('r1', 'Three'));
    await teams.edit(leave('blue', 'bob'));
    await vi.waitFor(() => expect(bob.heard.at(-1)).toEqual({ left: ['b1', 'blue'] }));
    expect(teams.requests).toEqual(['bob changes']);
  });

  test('learn the revision with the heartbeat', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const teams = await startTeams();
    const [ann, bob] = [await following(teams, 'ann'), await following(teams, 'bob')];
    teams.requests.length = 0;
    await teams.edit(retitle('b1', 'One'));
    await vi.waitFor(() => expect(bob.base.revision).toBe(2));
    vi.advanceTimersByTime(15_000);
    await vi.waitFor(() => expect(ann.base.revision).toBe(2));
    expect([ann.heard, teams.requests]).toEqual([[{}], []]);
  });

  test('store a repeated commit once, even if they see nothing of it', async () => {
    const rules = withRules({ Issue: { ...access.models.Issue, create: 'auth' } });
    const teams = await startTeams(rules);
    const ann = await following(teams, 'ann');
    const { base } = ann;
    for (const _ of [1, 2]) {
      ann.base = base;
      const { commit, news } = await ann.commit(issue('b2', { team: 'blue' }), { id: 'once' });
      expect([commit.revision, outline(news.steps)]).toEqual([2, { left: ['b2'] }]);
    }
  });
});

describe('a commit', () => {
  test('is refused alike for what is unreadable and what is missing, on any base', async () => {
    const open = withRules({ Issue: { ...access.models.Issue, write: 'auth' } });
    const { reader, edit } = await startTeams(open);
    const ann = await reader('ann');
    await edit(retitle('b1', 'Changed'));
    const refusal = (id, changes) =>
      ann.commit(changes).catch((error) => [error.name, error.message.replace(id, 'it')]);
    const missing = await refusal('b9', removal('Issue', 'b9'));
    expect(missing).toEqual(['AccessError', expect.stringContaining('or is not readable')]);
    expect(await refusal('b1', removal('Issue', 'b1'))).toEqual(missing);
    expect(await refusal('b1', change('Issue', 'b1', 'title', 'Guess', 'x'))).toEqual(missing);
  });

  test('cannot write a hidden field, or confirm a guess at one', async () => {
    const ann = await (await startTeams()).reader('ann');
    for (const guess of ['kept', 'other'])
      await expect(ann.commit(change('Issue', 'r1', 'note', guess, guess))).rejects.toThrow(
        'hidden',
      );
    await expect(ann.commit(issue('r2', { note: 'x' }))).rejects.toThrow('hidden');
  });

  test('is judged on all the data, and told nothing of it', async () => {
    const ann = await (await startTeams()).reader('ann');
    for (const changes of [
      issue('r2', { slug: 'taken' }),
      issue('b1'),
      issue('r2', { blocker: 'x' }),
    ]) {
      const error = await ann.commit(changes).catch((thrown) => thrown);
      expect([error.name, error.message]).toEqual([
        'IntegrityError',
        expect.not.stringMatching(/b1|blue/i),
      ]);
    }
  });

  test('cascades to what its writer cannot see, and is undone with its hidden values', async () => {
    const { reader, stage } = await startTeams();
    const ann = await reader('ann');
    const { commit, news } = await ann.commit(removal('Issue', 'r1'));
    expect(commit.counts).toEqual({ added: 0, updated: 0, removed: 1 });
    expect(outline(news.steps)).toEqual({ removed: ['r1'] });
    expect([stage.count(Comment), stage.get(Issue, 'b1').blocker]).toEqual([0, null]);
    await ann.commit({ added: news.steps[0].removed }, { terms: { isExact: false, lastOrder: 9 } });
    expect(stage.all(Issue).map(({ id, note }) => [id, note])).toEqual([
      ['r1', 'kept'],
      ['b1', ''],
    ]);
  });

  test('puts new instances last', async () => {
    const { reader, stage } = await startTeams();
    const ann = await reader('ann');
    await ann.commit(issue('r2'));
    await ann.commit(issue('r3'), { terms: { isExact: false, lastOrder: 3 } });
    await ann.commit(issue('r4', {}, 1 - 2 ** 49));
    expect(stage.all(Issue).map(({ id }) => id)).toEqual(['r1', 'b1', 'r2', 'r3', 'r4']);
  });

  test('lands on an old base unless what it touches has changed, even if it is exact', async () => {
    const { reader, edit } = await startTeams();
    const ann = await reader('ann');
    await edit(retitle('b1', 'Unseen'));
    const { news } = await ann.commit(change('Issue', 'r1', 'title', 'Red', 'Mine'), {
      terms: undefined,
    });
    expect([news.revision, outline(news.steps)]).toEqual([3, { updated: ['r1'] }]);
    await edit(retitle('r1', 'Theirs'));
    expect(await ann.commit(change('Issue', 'r1', 'title', 'Mine', 'Again'))).toBe('stale');
  });
});

describe('history', () => {
  test("is filtered by today's rights, and names only wholly readable commits", async () => {
    const { reader, edit } = await startTeams();
    const ann = await reader('ann');
    await edit(retitle('b1', 'Blue again'), { message: 'blue', author: 'bob' });
    await edit(retitle('r1', 'Red again'), { message: 'red', author: 'cat' });
    await ann.pull();
    await ann.commit(removal('Issue', 'r1'), { id: 'mine', message: 'gone' });
    const log = async (query = {}) =>
      (await ann.repo.history.log(query)).map(({ revision, message, author, counts }) => [
        revision,
        message,
        author,
        Object.values(counts).join(''),
      ]);
    expect(await log()).toEqual([
      [4, 'gone', 'ann', '001'],
      [3, 'red', 'cat', '010'],
      [1, null, null, '500'],
    ]);
    expect(await log({ after: 3 })).toHaveLength(1);
    expect(await log({ instance: { model: 'Issue', id: 'b1' } })).toEqual([]);
    expect(outline([(await ann.repo.history.diff(1, 3)).changes])).toEqual({ updated: ['r1'] });

    await edit(leave('red', 'ann'));
    await edit(join('blue', 'ann'));
    expect(outline([(await ann.repo.history.diff(1, 3)).changes])).toEqual({ updated: ['b1'] });
    expect(JSON.stringify(await ann.repo.history.since({ revision: 0 }, 3))).not.toContain('Red');
    expect((await ann.repo.history.log({ before: 5, limit: 1 }))[0].id).toBe('mine');
  });

  test('is not opened by giving a new instance the id of a removed one', async () => {
    const { reader, edit } = await startTeams();
    await edit((draft) => draft.remove(draft.get(Team, 'blue')));
    const ann = await reader('ann');
    const team = { model: 'Team', id: 'blue', order: 6, values: { name: '', members: ['ann'] } };
    await ann.commit({ added: [team] }, { terms: { isExact: false, lastOrder: 99 } });
    expect(JSON.stringify(await ann.repo.history.diff(0, 1))).not.toContain('Blue');
  });
});

test('a log is held to limits.work, but a stage still finds its own commits', async () => {
  const { reader, edit } = await startTeams({ limits: { work: 200 } });
  const ann = await reader('ann');
  await ann.commit(issue('r2'), { id: 'own' });
  for (let count = 0; count < 10; count++) await edit(retitle('b1', `Title ${count}`));
  await expect(ann.repo.history.log({})).rejects.toThrow('limits.work');
  expect(await ann.repo.history.log({ before: 3 })).toHaveLength(2);
  expect(await ann.repo.history.log({ after: 1 })).toMatchObject([{ id: 'own' }]);
});

describe('select', () => {
  const picked = async ({ repo }, ask, base?) =>
    (await repo.select({ base, asks: [ask] })).picked[0];

  test('treats what is unreadable or hidden as absent', async () => {
    const { reader } = await startTeams({ readOnly: true });
    const [bob, cat] = [await reader('bob'), await reader('cat')];
    const ask = {
      model: 'Issue',
      where: { 'blocker.title': 'Red' },
      include: ['blocker.comments'],
    };
    expect(idsIn(await cat.repo.select({ asks: [ask] }))).toEqual(['b1', 'c1', 'r1']);
    expect(await picked(bob, ask)).toEqual([]);
    expect(idsIn(await bob.repo.select({ asks: [{ ...ask, where: {} }] }))).toEqual(['b1']);
    expect(await picked(bob, { model: 'Person', where: { salary: 7 } })).toEqual([]);
    expect(await picked(cat, { model: 'Issue', where: {}, orderBy: [{ note: 'asc' }] })).toEqual([
      'r1',
      'b1',
    ]);
  });

  test('answers as of a base, unless a row that was readable then is not now', async () => {
    const { reader, edit } = await startTeams();
    const cat = await reader('cat');
    await edit(retitle('r1', 'Later'));
    const ask = { model: 'Issue', where: { title: { ne: 'Later' } } };
    expect(await picked(cat, ask, cat.base)).toEqual(['r1', 'b1']);
    await edit(leave('blue', 'cat'));
    expect(await cat.repo.select({ base: cat.base, asks: [ask] })).toBe('pruned');
    expect(await picked(cat, ask)).toEqual([]);
    expect(await cat.repo.select({ base: { ...cat.base, revision: 2 }, asks: [] })).toBe('lost');
  });

  test('serves a client that may read everything', async () => {
    const { reader, stage } = await startTeams({ access: { sync: 'auth' } });
    const found = await (await reader('ann')).repo.select({
      asks: [{ model: 'Issue', where: {}, limit: 1 }],
    });
    expect(found).toMatchObject({ ...backRepoKit.baseOf(stage), lastOrder: 8, picked: [['r1']] });
  });

  test.each([
    ['asks', 1],
    ['rows', 2],
    ['work', 101],
  ])('is refused past limits.%s', async (name, limit) => {
    const { repo } = await (await startTeams({ limits: { [name]: limit } })).reader('ann');
    const ask = { model: 'Person', where: {} };
    const error = await repo.select({ asks: [ask, ask] }).catch((thrown) => thrown);
    expect([error.name, error.message]).toEqual([
      'LimitError',
      expect.stringContaining(`limits.${name}`),
    ]);
  });

  test.each([
    [null],
    [{ model: 'Nothing' }],
    [{ model: 'Issue', where: { size: 1 } }],
    [{ model: 'Issue', include: 5 }],
  ])('refuses the ask %j', async (ask) => {
    const { repo } = await (await startTeams()).reader('ann');
    await expect(repo.select({ asks: [ask] })).rejects.toMatchObject({ code: 'FORMAT' });
  });
});

test('read hooks see only what is sent', async () => {
  const items = [];
  const hooks = { Issue: { afterRead: (read) => items.push(...read.items) } };
  const { reader, edit } = await startTeams({ hooks });
  const ann = await reader('ann');
  await edit(retitle('b1', 'Unseen'));
  await edit(retitle('r1', 'Seen'));
  await ann.pull();
  expect(items).toEqual([
    { id: 'r1', title: 'Red', slug: null, team: 'red', blocker: null },
    { id: 'r1', title: 'Seen' },
  ]);
});
