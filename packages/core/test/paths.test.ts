import { LimitError, model, SchemaError, Stage, t } from 'stagekit';
import { expect, test } from 'vitest';
import * as tracker from './tracker.js';
import { Comment, Issue, Project, Team, User } from './tracker.js';

class Thing extends model('Thing', {
  name: t.string().default(''),
  price: t.decimal().optional(),
  big: t.bigint().default(0n),
  at: t.date().optional(),
  scores: t.map(t.int(), t.number()).default(() => new Map()),
  pair: t.tuple([t.string(), t.int()]).optional(),
  extra: t.json().optional(),
  shape: t
    .union('kind', {
      dot: { size: t.int() },
      box: { size: t.number(), lid: t.boolean() },
      tag: { size: t.string() },
    })
    .optional(),
  $or: t.int().default(0),
}) {}

async function things(...inits) {
  const stage = await Stage.open({ Thing });
  for (const [at, init] of inits.entries()) stage.add(new Thing({ id: `${at}`, ...init }));
  return {
    stage,
    all: stage.query(Thing),
    ids: (where) => stage.query(Thing, { where }).pluck('id').join(),
  };
}

test('a path goes into maps, tuples, unions and JSON', async () => {
  const { ids, all } = await things(
    {
      scores: new Map([[7, 1.5]]),
      pair: ['a', 1],
      extra: { a: [{ b: 'deep' }] },
      shape: { kind: 'dot', size: 2 },
    },
    {
      scores: new Map([[8, 3]]),
      extra: { a: 5, constructor: 1 },
      shape: { kind: 'box', size: 3, lid: true },
    },
    { extra: [1], shape: { kind: 'tag', size: 'XL' } },
  );
  expect(ids({ 'scores.7': 1.5 })).toBe('0');
  expect(ids({ 'scores.*': { gt: 2 } })).toBe('1');
  expect(ids({ 'pair.1': null })).toBe('1,2');
  expect(ids({ 'extra.a.*.b': { startsWith: 'de' } })).toBe('0');
  expect(ids({ 'extra.a': { gt: 4 } })).toBe('1');
  expect(ids({ 'extra.constructor': { ne: null } })).toBe('1');
  expect(ids({ 'shape.kind': { in: ['box', 'tag'] } })).toBe('1,2');
  expect(ids({ 'shape.size': { gte: 2 } })).toBe('0,1');
  expect(ids({ 'shape.lid': true })).toBe('1');
  expect(all.pluck('extra.length')).toEqual([null, null, null]);
  expect(all.pluck('scores.8')).toEqual([null, 3, null]);
});

test('a field may be named like a way of joining conditions', async () => {
  expect((await things({ $or: 1 }, {})).ids({ $or: 1 })).toBe('0');
});

test('sums are exact, and the least and greatest go by the type', async () => {
  const { all, stage } = await things(
    { price: '0.1', big: 2n ** 62n, name: 'ä', at: new Date(5) },
    { price: '-10.25', big: 2n ** 62n, name: 'z' },
    { price: '9', name: 'a', at: new Date(1) },
    {},
  );
  expect([all.sum('price'), all.sum('big'), all.sum('scores.*')]).toEqual(['-1.15', 2n ** 63n, 0]);
  expect([all.min('price'), all.max('price'), all.min('at')]).toEqual(['-10.25', '9', new Date(1)]);
  expect(all.max('scores.*')).toBeUndefined();
  expect([all.max('name'), stage.query(Thing, { locale: 'de' }).max('name')]).toEqual(['ä', 'z']);
  expect(() => all.sum('name')).toThrow('not numbers');
});

test('a condition picks the same rows after a trip through JSON', async () => {
  const stage = await Stage.open(tracker);
  const assignee = new User({ name: 'Ada' });
  const mine = stage.add(new Issue({ title: '', status: 'open', assignee, seen: new Date(9) }));
  stage.add(new Issue({ title: '', status: 'open', seen: new Date(9) }));
  const where = JSON.parse(JSON.stringify({ assignee, seen: { gt: new Date(1) } }));
  expect(stage.query(Issue, { where }).rows).toEqual([mine]);
});

test.each([
  [{ where: { 'project.taem.name': 'a' } }, 'Project has no stored field "taem"'],
  [{ where: { 'comments.author': null } }, 'write "comments.*.author"'],
  [{ where: { comments: [] } }, 'write "comments.*"'],
  [{ where: { 'assignee.home.town': 'a' } }, 'User.home has no part "town"'],
  [{ where: { 'steps.text': 'a' } }, 'Issue.steps has no part "text"'],
  [{ where: { 'title.length': 1 } }, 'has no part "length"'],
  [{ where: { 'project.': 1 } }, 'no stored field ""'],
  [{ where: { 'project.name': 5 } }, 'project.name: expected a string'],
  [{ where: { $nor: [] } }, 'joined by $and, $or and $not'],
  [{ where: { $or: { title: 'a' } } }, '$or takes a list'],
  [{ where: { $or: [undefined] } }, 'not undefined'],
  [{ where: { $not: () => true } }, 'not a function'],
  [{ orderBy: 'tags.*' }, 'gives no order'],
  [{ orderBy: 'title', locale: 'not a language' }, 'no order for the locale'],
  [{ orderBy: 'title', locale: 'zz' }, 'no order for the locale'],
])('a mistake is refused by name: %j', async (options, message) => {
  const stage = await Stage.open(tracker);
  expect(() => stage.query(Issue, options)).toThrow(message);
});

test('a mistyped path is refused even where there are no rows', async () => {
  const stage = await Stage.open(tracker);
  expect(() => stage.query(Issue).pluck('project.nmae')).toThrow(SchemaError);
});

test('a condition past a limit is refused', async () => {
  const stage = await Stage.open(tracker);
  const endless = {};
  endless.$not = endless;
  const wide = { $or: new Array(1_000_000).fill({}) };
  const long = { [`${'project.issues.*.'.repeat(100_000)}title`]: '' };
  for (const where of [endless, wide, long])
    expect(() => stage.query(Issue, { where })).toThrow(LimitError);
});

test('a path that goes round and round ends', async () => {
  const stage = await Stage.open(tracker);
  const project = new Project();
  for (let at = 0; at < 300; at++) stage.add(new Issue({ title: '', status: 'open', project }));
  const where = { $not: { [`${'project.issues.*.'.repeat(5)}title`]: 'none' } };
  expect(stage.query(Issue, { where }).count).toBe(300);
});

test('a watcher of a path hears of an edit at its far end', async () => {
  const stage = await Stage.open(tracker);
  const team = new Team({ name: 'Web' });
  const issue = new Issue({ title: '', status: 'open', project: new Project({ team }) });
  stage.add(new Comment({ text: '', issue }));
  const heard = [];
  stage.watch(
    () => stage.query(Comment).pluck('issue.project.team.name').join(),
    (names) => heard.push(names),
  );
  team.name = 'Core';
  expect(heard).toEqual(['Core']);
});
