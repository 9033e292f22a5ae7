import Database from 'better-sqlite3';
import { erase, memory } from 'stagekit';
import { http } from 'stagekit/http';
import { createServer, serve } from 'stagekit/server';
import { sqlite } from 'stagekit/sqlite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Issue, startTeams, Team, access as teamAccess } from '../../packages/server/test/teams.js';
import { open, scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { releases } from '../release/releases.js';
import { ADA, idsIn, models, Person, POST, SECRET, seed, told } from './models.js';

const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

/** `answers` has the text of every answer but the stream's. */
async function start(backRepo = memory(), options = {}) {
  const stage = await open(models, backRepo);
  const server = createServer(stage, options);
  onTestFinished(server.close);
  const answers = [];
  const net = { pass: (response) => response };
  const fetch = async (url, init) => {
    const response = await server(new Request(url, init));
    if (!url.includes('/events')) answers.push(await response.clone().text());
    return net.pass(response, url);
  };
  const connect = (more) => open(models, http('http://localhost', { fetch }), more);
  return { stage, connect, answers, net };
}

test('whole, live and partial clients end without it, and nothing served has its values', async () => {
  const { stage, connect, answers } = await start();
  const [behind, twin, live] = [await connect(), await connect(), await connect({ live: true })];
  await seed(stage);
  await twin.pull();
  const [eraser, partial] = [await connect(), await connect({ partial: true })];
  await partial.load(Person);
  await until(() => expect(live.revision).toBe(3));
  for (const client of [live, partial, twin]) client.get(Person, 'ada').bio = 'SECRET edit';
  const heard = vi.fn();
  eraser.afterCommit(heard);

  expect(await erase(eraser, ADA, { dryRun: true })).toEqual({
    keys: [ADA, POST],
    found: true,
    commit: null,
  });
  answers.length = 0;
  const { keys, commit } = await erase(eraser, ADA, { message: 'Request 7' });
  expect([keys, commit.revision, commit.message]).toEqual([[ADA, POST], 4, 'Request 7']);
  expect(heard.mock.calls).toEqual([[commit]]);
  await Promise.all([behind.pull(), partial.pull(), twin.commit()]);
  await until(() => expect(live.revision).toBe(4));
  for (const client of [eraser, behind, live, twin]) {
    expect(idsIn(client).sort()).toEqual(['bob', 'club']);
    expect(await told(client)).not.toContain(SECRET);
  }
  expect([partial.get(Person, 'ada'), partial.isDirty()]).toEqual([undefined, false]);
  expect(answers.join()).not.toContain(SECRET);
});

test('an erasure whose reply is lost is made once', async () => {
  const { stage, connect, net } = await start();
  await seed(stage);
  const client = await connect();
  const pass = net.pass;
  net.pass = (response, url) => {
    if (!url.includes('/erase?')) return response;
    net.pass = pass;
    throw new TypeError('fetch failed');
  };
  expect(await erase(client, ADA)).toMatchObject({ keys: [ADA, POST], commit: { revision: 4 } });
  expect([net.pass, stage.revision]).toEqual([pass, 4]);
});

test("a client is told when the server's files could not be wiped", async () => {
  const [file, onError] = [scratchFile(), vi.fn()];
  const { stage, connect } = await start(sqlite(file, { timeout: 50 }), { onError });
  await seed(stage);
  const reader = new Database(file);
  onTestFinished(() => reader.close());
  reader.exec('begin; select count(*) from Person');
  const client = await connect();
  await expect(erase(client, ADA)).rejects.toThrow(/is committed, but/);
  expect([client.get(Person, 'ada'), onError.mock.calls.length]).toEqual([undefined, 1]);
});

test('with auth it needs access.erase, and the right to remove', async () => {
  const key = { model: 'Issue', id: 'r1' };
  const closed = await startTeams();
  await expect(erase(await closed.connect('root'), key)).rejects.toThrow(
    'You may not erase from this stage.',
  );
  const { connect, stage } = await startTeams({ access: { ...teamAccess, erase: 'auth' } });
  const bob = await connect('bob');
  for (const dryRun of [true, false])
    await expect(erase(bob, key, { dryRun })).rejects.toMatchObject({ code: 'ACCESS' });
  expect(stage.revision).toBe(1);
  expect((await erase(await connect('ann'), key, { author: 'forged' })).commit.author).toBe('ann');
});

test('a client that reads by rights loses it, and what it could read only through it', async () => {
  const { connect, stage } = await startTeams({ access: { ...teamAccess, erase: 'admin' } });
  const [ann, live] = [await connect('ann'), await connect('ann', { live: true })];
  const cat = await connect('cat');
  cat.get(Issue, 'r1').title = 'Edited';
  await erase(stage, { model: 'Person', id: 'ann' });
  await ann.pull();
  await until(() => expect(live.revision).toBe(2));
  for (const client of [ann, live]) expect(idsIn(client).sort()).toEqual(['bob', 'cat']);
  await erase(await connect('root'), { model: 'Team', id: 'red' });
  await cat.pull();
  expect([cat.get(Team, 'red'), cat.get(Issue, 'r1'), cat.isDirty()]).toEqual([
    undefined,
    undefined,
    false,
  ]);
});

test('an erasure does not show a reader the message of a commit that was beyond their rights', async () => {
  const { connect, stage, edit } = await startTeams();
  const rename = (draft) => {
    for (const id of ['r1', 'b1']) draft.get(Issue, id).title = 'Renamed';
  };
  await edit(rename, { message: 'About the blue issue' });
  await erase(stage, { model: 'Issue', id: 'b1' });
  expect(await (await connect('ann')).log({ before: 3, limit: 1 })).toMatchObject([
    { revision: 2, message: null },
  ]);
});

test.for(releases)('pages of $version end without it', async (release) => {
  const [old, { http }] = [
    await release.load('frozen/core.js'),
    await release.load('frozen/http.js'),
  ];
  const { model, t } = old;
  class OldPerson extends model('Person', {
    name: t.string().default('').index(),
    bio: t.string().default(''),
  }) {}
  const stage = await open({ Person }, memory());
  for (const id of ['ada', 'bob']) stage.add(new Person({ id }));
  await stage.commit();
  const { url, close } = await serve(stage, { port: 0 });
  onTestFinished(close);
  const pages = [];
  for (const live of [false, true]) {
    const backRepo = http(url);
    const page = await old.Stage.open({ OldPerson }, { backRepo, live });
    onTestFinished(() => page.close());
    if (live) await until(() => expect(backRepo.connection.value).toBe('online'));
    pages.push(page);
  }
  await erase(stage, ADA);
  await pages[0].pull();
  await until(() => expect(pages.map(idsIn)).toEqual([['bob'], ['bob']]));
});
