import { type backRepoKit, describe, model, Stage, t } from '@stagekit/core';
import { type Access, bearer, createServer, type ServerOptions } from '@stagekit/server';
import { http } from '@stagekit/server/http';
import { onTestFinished } from 'vitest';

export class Person extends model('Person', {
  name: t.string().default(''),
  salary: t.int().default(0).index(),
}) {}

export class Team extends model('Team', {
  name: t.string().default(''),
  members: t.refs(() => Person),
}) {}

export class Issue extends model('Issue', {
  title: t.string().default(''),
  slug: t.string().unique().optional(),
  team: t.ref(() => Team, { onDelete: 'cascade' }),
  blocker: t.ref(() => Issue).optional(),
  note: t.string().default(''),
  comments: t.inverse(() => Comment, 'issue'),
}) {}

export class Comment extends model('Comment', {
  text: t.string().default(''),
  issue: t.ref(() => Issue, { onDelete: 'cascade' }),
  author: t.ref(() => Person),
  isPrivate: t.boolean().default(false),
}) {}

export const models = { Person, Team, Issue, Comment };

const member = (path) => ({
  where: ({ user, cause }) =>
    user.admin === true || cause !== undefined || { [`${path}members.*.id`]: user.id },
});

export const access: Access<typeof models> = {
  sync: 'readable',
  models: {
    Person: { read: 'auth', hidden: (user) => (user?.admin ? [] : ['salary']) },
    Team: { read: member(''), write: member('') },
    Issue: {
      read: member('team.'),
      write: member('team.'),
      hidden: (user) => (user?.admin ? [] : ['note']),
    },
    Comment: {
      read: {
        where: ({ user }) =>
          user.admin === true || {
            'issue.team.members.*.id': user.id,
            $or: [{ isPrivate: false }, { author: user.id }],
          },
      },
      write: { where: ({ user, cause }) => cause !== undefined || { author: user.id } },
    },
  },
};

/** Ann is in the red team and Bob in the blue, and Cat is in both. Each team has an issue. */
export async function startTeams(options: ServerOptions = {}, backRepo?) {
  const stage = await Stage.open(models, { backRepo });
  const [ann, bob, cat] = ['ann', 'bob', 'cat'].map((id) => new Person({ id, salary: 7 }));
  const red = new Team({ id: 'red', members: [ann, cat] });
  const blue = new Team({ id: 'blue', members: [bob, cat] });
  const r1 = stage.add(new Issue({ id: 'r1', title: 'Red', team: red, note: 'kept' }));
  stage.add(new Issue({ id: 'b1', title: 'Blue', slug: 'taken', team: blue, blocker: r1 }));
  stage.add(new Comment({ id: 'c1', issue: r1, author: cat, isPrivate: true }));
  await stage.commit({ message: 'Seed', author: 'root' });
  const auth = bearer((id) => ({ id, admin: id === 'root' }));
  const server = createServer(stage, { auth, access, ...options });
  const closers: (() => unknown)[] = [() => stage.close(), server.close];
  onTestFinished(async () => {
    for (const close of closers.reverse()) await close();
  });
  const requests: string[] = [];
  const headersOf = (user) => (user ? { authorization: `Bearer ${user}` } : {});
  const repoOf = (user, more = {}) =>
    http('http://localhost', {
      headers: headersOf(user),
      fetch: (url, init) => {
        requests.push(`${user} ${new URL(url).pathname.split('/').at(-1)}`);
        return server(new Request(url, init));
      },
      ...more,
    });

  /** A user's back repo by itself, which follows its own place. */
  const reader = async (user, more = {}) => {
    const repo = repoOf(user, more);
    await repo.open({ schema: describe(models), models: Object.values(models), migrations: [] });
    const state = await repo.load();
    const own = {
      repo,
      state,
      base: { revision: state.revision, mark: state.mark },
      async pull(most?) {
        const news = await repo.history.since(own.base, undefined, most);
        if (typeof news === 'string') return news;
        own.base = { revision: news.revision, mark: news.mark };
        return outline(news.steps);
      },
      async commit(changes, details = {}) {
        const all = { added: [], updated: [], removed: [], ...changes };
        const terms = { group: { size: 1 }, isExact: false, reads: [], lastOrder: 0 };
        const { revision: parent, mark: parentMark } = own.base;
        const request = { id: crypto.randomUUID(), parent, parentMark, changes: all, terms };
        const result = await repo.commit({ ...request, ...details });
        if (result.news) own.base = { revision: result.news.revision, mark: result.news.mark };
        return result;
      },
      listen(notify) {
        closers.push(repo.subscribe(notify));
      },
    };
    return own;
  };
  const connect = async (user, more = {}) => {
    const client = await Stage.open(models, { backRepo: repoOf(user), ...more });
    closers.push(() => client.close());
    return client;
  };
  const send = async (user, method, path, body?) => {
    const headers = { 'content-type': 'application/json', ...headersOf(user) };
    const init = { method, headers, body: JSON.stringify(body) };
    const response = await server(new Request(`http://localhost/api${path}`, init));
    const text = await response.text();
    return { status: response.status, body: text && JSON.parse(text) };
  };
  const edit = (work, details = {}) => stage.transaction(work, details);
  return { stage, server, requests, repoOf, reader, connect, send, edit };
}

/** Steps as `{ added: ['r1'] }`, with only the lists that have something. */
export function outline(steps: readonly backRepoKit.PackedChanges[]) {
  const lists = {};
  for (const [name, entries] of steps.flatMap(Object.entries))
    for (const { id } of entries) lists[name] = [...(lists[name] ?? []), id].sort();
  return lists;
}

export const idsIn = ({ rows }) =>
  [...rows.values()].flatMap((own) => own.map(([id]) => id)).sort();

export const change = (model, id, field, oldValue, newValue) => ({
  updated: [{ model, id, fields: { [field]: { oldValue, newValue } } }],
});

export const removal = (model, id) => ({ removed: [{ model, id, order: 0, values: {} }] });

export const join = (team, person) => (draft) =>
  void draft.get(Team, team).members.push(draft.get(Person, person));

export const leave = (team, person) => (draft) => {
  const { members } = draft.get(Team, team);
  members.splice(members.indexOf(draft.get(Person, person)), 1);
};

export const retitle = (id, title) => (draft) => {
  draft.get(Issue, id).title = title;
};
