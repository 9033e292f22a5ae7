import { backRepoKit, describe, queryKit, Stage, StageError } from 'stagekit';
import { bearer, createServer } from 'stagekit/server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Oracle } from '../queries/oracle.js';
import {
  dice,
  edit,
  models,
  populate,
  seeds,
  someId,
  someInclude,
  someQuery,
} from '../queries/random.js';
import { lineTo } from './network.js';

const STEPS = 60;
const { Issue, Team, User } = models;

const READ = {
  User: () => ({}),
  Team: (id) => ({ 'members.*.id': id }),
  Project: (id) => ({ $or: [{ 'team.members': { contains: id } }, { team: null }] }),
  Issue: (id) => ({ $or: [{ 'project.team.members.*.id': id }, { 'comments.*.author': id }] }),
  Comment: (id) => ({ 'issue.project.team.members.*.id': id, $not: { 'issue.urgent': true } }),
};
const HIDDEN = { Issue: ['cost', 'assignee'] };

/** The rule of comments again, as a function. */
function mayReadComment({ user, stage, oldValues }) {
  const { urgent, project } = stage.get(Issue, oldValues.issue);
  return !urgent && (project?.team?.members.some(({ id }) => id === user.id) ?? false);
}

function accessFor(seed) {
  const rules = Object.entries(READ).map(([name, where]) => {
    const byFunction = name === 'Comment' && seed % 3 === 0;
    const read = byFunction ? mayReadComment : { where: ({ user }) => where(user.id) };
    return [name, { read, write: 'auth', hidden: HIDDEN[name] }];
  });
  return { sync: 'readable', models: Object.fromEntries(rules) };
}

function readable(records, user) {
  const oracle = new Oracle(records);
  return records
    .filter((record) => oracle.holds(record, READ[record.model](user)))
    .map((record) => {
      const hidden = (HIDDEN[record.model] ?? []).map((name) => [name, null]);
      return { ...record, values: { ...record.values, ...Object.fromEntries(hidden) } };
    });
}

/** The paths in a query, without the last step to an id that a ref holds itself. */
function pathsIn({ where, orderBy }) {
  const inCondition = (condition) =>
    Object.entries(condition).flatMap(([key, inner]) =>
      key.startsWith('$') ? [inner].flat().flatMap(inCondition) : key,
    );
  return [...inCondition(where), ...orderBy.flatMap(Object.keys)];
}

/** The records on a path from one. With `isPath`, a ref at the end is read and not followed. */
function along(oracle, record, [name, ...rest], isPath) {
  const { model, value } = oracle.related(record, name);
  if (!model) return [];
  const next = rest.filter((segment, at) => at > 0 || !/^(\*|\d)$/.test(segment));
  const isRef = name in record.values;
  if (isPath && isRef && (next.length === 0 || next[0] === 'id')) return [];
  const found = [value ?? []].flat().flatMap((id) => oracle.get(model, id) ?? []);
  return [...found, ...found.flatMap((one) => along(oracle, one, next, isPath))];
}

function heldBy(oracle, loads) {
  const held = loads.flatMap(({ model, options }) => {
    const { offset = 0, limit = Infinity, include } = options;
    const rows = oracle.rows(model, { ...options, offset: 0, limit: offset + limit });
    const reach = (paths, isPath) =>
      rows.flatMap((row) => paths.flatMap((path) => along(oracle, row, path.split('.'), isPath)));
    return [...rows, ...reach(include, false), ...reach(pathsIn(options), true)];
  });
  return oracle.records.filter((record) => held.includes(record));
}

/** What a stage holds, with `null` for hidden values. A partial one refuses `records()`. */
function recordsOn(stage) {
  const view = new queryKit.RowView(stage);
  return Object.values(models).flatMap((model) =>
    Array.from(view.candidates(queryKit.infoOf(model), { kind: 'and', parts: [] }), (row) =>
      backRepoKit.recordOfRow(
        describe(model),
        row.map((value) => value ?? null),
      ),
    ),
  );
}

const sorted = (records) => records.toSorted((a, b) => (a.id < b.id ? -1 : 1));

test.each(seeds(6))('each client holds what its user may read, with the seed %i', async (seed) => {
  const d = dice(seed);
  const stage = await Stage.open(models);
  populate(d, stage);
  await stage.commit();
  const failures = [];
  const auth = bearer((id) => ({ id }));
  const onError = (error) => failures.push(error);
  const server = createServer(stage, { auth, access: accessFor(seed), onError });
  const clients = [];
  for (const [user, partial, live] of [
    ['u0', false, true],
    ['u1', false, false],
    ['u1', true, true],
    ['u2', true, true],
    ['u3', true, false],
  ]) {
    const line = lineTo(server, user);
    const own = await Stage.open(models, { backRepo: line.backRepo(), partial, live });
    own.on('error', (error) => error.code === 'BACK_REPO' || failures.push(error));
    clients.push({ user, partial, live, line, stage: own, loads: [], everReadable: '' });
  }
  onTestFinished(async () => {
    for (const client of clients) await client.stage.close();
    server.close();
    await stage.close();
  });

  let stamps = 0;
  const onServer = async (work) => {
    work();
    await stage.commit();
  };
  const changeMembership = () => {
    const [team, user] = [stage.get(Team, someId(d, 'Team')), stage.get(User, someId(d, 'User'))];
    if (!team || !user) return;
    const others = team.members.filter((member) => member !== user);
    team.members = others.length < team.members.length ? others : [...others, user];
  };
  const stamp = () => {
    const issue = stage.get(Issue, someId(d, 'Issue'));
    if (issue) Object.assign(issue, { title: `stamp${++stamps}!`, cost: '424242' });
  };
  const onClient = async ({ stage: own }) => {
    try {
      edit(d, own, { refs: stage, newId: `n${++stamps}` });
      await own.commit();
    } catch (error) {
      const refusals = ['NOT_LOADED', 'ACCESS', 'INTEGRITY'];
      if (!(error instanceof StageError && refusals.includes(error.code))) throw error;
      own.discard();
    }
  };
  const load = async (client) => {
    const [model, query] = someQuery(d);
    const options = { ...query, include: d.some(2, () => someInclude(d, model)) };
    client.loads.push({ model, options, query: await client.stage.load(models[model], options) });
  };
  const act = (client) => {
    const choice = d.below(12);
    if (choice < 2) return onServer(changeMembership);
    if (choice < 3) return onServer(stamp);
    if (choice < 5) return onServer(() => d.some(3, () => edit(d, stage)));
    if (client.line.isCut) {
      client.line.isCut = false;
      client.hasReturned = true;
    } else if (choice < 6) client.line.cut();
    else if (choice < 9 || !client.partial) return onClient(client);
    else if (choice < 11 || client.loads.length === 0) return load(client);
    else client.stage.release(client.loads.splice(d.below(client.loads.length), 1)[0].query);
  };

  for (let step = 0; step < STEPS; step++) {
    const before = stage.records();
    await act(d.pick(clients));
    for (const client of clients) {
      const { user, line, stage: own, loads } = client;
      const oracle = new Oracle(readable(stage.records(), user));
      client.everReadable += JSON.stringify([oracle.records, readable(before, user)]);
      if (line.isCut) continue;
      // Until its stream is back, a client that has returned hears nothing by itself.
      if (!client.live || client.hasReturned) await own.pull();
      const place = `${user} at step ${step}`;
      await vi.waitFor(
        () => {
          const expected = client.partial ? heldBy(oracle, loads) : oracle.records;
          expect(sorted(recordsOn(own)), place).toEqual(sorted(expected));
          for (const { model, options, query } of loads)
            expect(query.pluck('id'), place).toEqual(oracle.ids(model, options));
        },
        { interval: 2, timeout: 3000 },
      );
    }
  }
  for (const { line, everReadable } of clients) {
    const texts = line.received.match(/stamp\d+!|"424242"/g) ?? [];
    expect(texts.filter((text) => !everReadable.includes(text))).toEqual([]);
  }
  expect(failures).toEqual([]);
});
