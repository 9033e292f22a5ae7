import assert from 'node:assert/strict';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { describe, model, Stage, t } from 'stagekit';
import { http } from 'stagekit/http';
import { bearer, type Listening, serve, type WhereRule } from 'stagekit/server';
import { sqlite } from 'stagekit/sqlite';
import type { Row } from '../lib/row.js';
import { sample, time } from '../lib/sampling.js';

const TEAMS = 100;
const TEAM_SIZE = 10;
const BOARD = 200;
const BOARD_BUDGET = 100_000;

class Person extends model('Person', { name: t.string() }) {}

class Team extends model('Team', { members: t.refs(() => Person) }) {}

class Issue extends model(
  'Issue',
  {
    title: t.string(),
    text: t.string(),
    rank: t.int(),
    team: t.ref(() => Team),
    assignee: t.ref(() => Person),
  },
  { timestamps: true },
) {}

const models = { Person, Team, Issue };

const member = (path: string): WhereRule => ({ where: ({ user }) => ({ [path]: user.id }) });
const signedIn = (user: number): { headers: HeadersInit } => ({
  headers: { authorization: `Bearer user-${user}` },
});

/** Text that compresses no better than prose does. */
function words(count: number): string {
  const word = (): string => Math.floor(Math.random() * 2000 * 7919).toString(36);
  return Array.from({ length: count }, word).join(' ');
}

/** A server of 100 teams, each with 10 members and 200 issues. */
async function startServer(): Promise<Listening> {
  const stage = await Stage.open(models, { backRepo: sqlite('teams.db') });
  for (let at = 0; at < TEAMS; at++) {
    const members = Array.from(
      { length: TEAM_SIZE },
      (_, place) => new Person({ id: `user-${at * TEAM_SIZE + place}`, name: words(2) }),
    );
    const team = new Team({ id: `team-${at}`, members });
    for (let rank = 0; rank < BOARD; rank++) {
      const assignee = members[rank % TEAM_SIZE] as Person;
      stage.add(new Issue({ title: words(6), text: words(40), rank, team, assignee }));
    }
  }
  await stage.commit();
  const inTeam = member('team.members.*.id');
  return serve(stage, {
    port: 0,
    auth: bearer((id) => ({ id })),
    access: {
      sync: 'readable',
      models: {
        Person: { read: 'auth' },
        Team: { read: member('members.*.id') },
        Issue: { read: inTeam, write: inTeam },
      },
    },
  });
}

/** A member of the first team commits, until each of its members has the news. */
async function commitMs(clients: number): Promise<number> {
  const server = await startServer();
  const stops: (() => unknown)[] = [server.close];
  let awaited = 0;
  let onHeard = (): void => {};
  const heard = (count: number): Promise<void> => {
    awaited = count;
    return new Promise((resolve) => {
      onHeard = resolve;
    });
  };
  // A whole stage for each would measure the clients, so these are the back repo alone.
  const follow = async (user: number): Promise<void> => {
    const backRepo = http(server.url, signedIn(user));
    await backRepo.open({ schema: describe(models), models: [], migrations: [] });
    const opened = await backRepo.select?.({ asks: [] });
    assert(typeof opened === 'object');
    let base = { revision: opened.revision, mark: opened.mark };
    let isOpen = false;
    const pull = async (): Promise<void> => {
      const news = await backRepo.history.since?.(base);
      assert(typeof news === 'object');
      base = { revision: news.revision, mark: news.mark };
      const hasNews = news.steps.length > 0;
      assert(!hasNews || user < TEAM_SIZE);
      if ((hasNews || !isOpen) && --awaited === 0) onHeard();
      isOpen = true;
    };
    stops.unshift(backRepo.subscribe?.(pull) as () => void);
  };
  const allOpen = heard(clients);
  for (let user = 0; user < clients; user++) await follow(user);
  await allOpen;

  const writer = await Stage.open(models, {
    backRepo: http(server.url, signedIn(0)),
    partial: true,
  });
  const [issue] = (await writer.load(Issue, { limit: 1 })).rows as [Issue];
  const ms = await sample({ warmUp: 200, samples: 200 }, (turn) => {
    issue.rank = -turn;
    return time(() => Promise.all([heard(TEAM_SIZE), writer.commit()]));
  });
  await writer.close();
  for (const stop of stops) await stop();
  return ms;
}

/** Counts what crosses the socket in both directions, headers included. */
async function boardBytes(): Promise<number> {
  const server = await startServer();
  let bytes = 0;
  const meter = createServer((near) => {
    const far = connect(Number(new URL(server.url).port), '127.0.0.1');
    for (const socket of [near, far]) {
      socket.on('data', ({ length }) => {
        bytes += length;
      });
      socket.on('error', () => {}).unref();
    }
    near.pipe(far).pipe(near);
  });
  await once(meter.listen(0, '127.0.0.1'), 'listening');
  const backRepo = http(`http://127.0.0.1:${(meter.address() as AddressInfo).port}`, signedIn(0));
  const page = await Stage.open(models, { backRepo, partial: true, live: true });
  const board = await page.load(Issue, {
    where: { team: Team.ref('team-0') },
    orderBy: 'rank',
    limit: BOARD,
    include: ['assignee'],
  });
  assert.equal(board.count, BOARD);
  const figure = bytes;
  await page.close();
  meter.close();
  await server.close();
  return figure;
}

/** Server and clients share a process, on loopback. */
export const rows: Row[] = [
  {
    name: 'rights-commit',
    title: "A client's commit reaches its team of 10, among 1,000 live clients in 100 teams",
    unit: 'ms',
    target: 2,
    floor: ['that team alone', () => commitMs(TEAM_SIZE)],
    stagekit: () => commitMs(TEAMS * TEAM_SIZE),
  },
  {
    name: 'rights-board',
    title: 'Opening a board of 200 issues out of 20,000, on the wire',
    unit: 'bytes',
    target: 1,
    floor: ['budget', async () => BOARD_BUDGET],
    stagekit: boardBytes,
  },
];
