import { IntegrityError, memory, model, NotLoadedError, Stage, t, undoStack } from 'stagekit';
import { expect, onTestFinished, test, vi } from 'vitest';
import * as models from './tracker.js';
import { Comment, Issue, Project, Team, User } from './tracker.js';

const ids = (rows) => [...rows].map(({ id }) => id).join();

/** Six issues in one project, ranked by their numbers, each with a comment. */
async function start(options = {}) {
  const backRepo = memory();
  const writer = await Stage.open(models, { backRepo });
  const ada = new User({ id: 'ada', name: 'Ada' });
  const project = new Project({
    id: 'p',
    name: 'Site',
    team: new Team({ id: 'web', name: 'Web' }),
  });
  for (let rank = 0; rank < 6; rank++) {
    const issue = new Issue({
      id: `i${rank}`,
      title: '',
      status: 'open',
      rank,
      project,
      assignee: ada,
    });
    writer.add(new Comment({ id: `c${rank}`, text: 'Hello', issue, author: ada }));
  }
  await writer.commit();
  const stage = await Stage.open(models, { backRepo, partial: true, ...options });
  onTestFinished(() => stage.close());
  const events = [];
  stage.on('update', ({ event, instance, origin }) =>
    events.push(`${origin} ${event} ${instance.id}`),
  );
  const commit = async (edit) => {
    await writer.pull();
    writer.batch(() => edit((id) => writer.get(Issue, id)));
    await writer.commit();
  };
  const stored = async (M) => {
    await writer.pull();
    return writer.all(M);
  };
  return { stage, writer, backRepo, events, commit, stored };
}

const page = { where: { status: 'open' }, orderBy: 'rank', limit: 2 };

test('what is not loaded is refused, with the load to write', async () => {
  const { stage } = await start();
  const issue = await stage.load(Issue, 'i0');
  const refusals = [
    [() => stage.get(Issue, 'i1'), 'stage.load(Issue, "i1")'],
    [() => stage.all(Issue), 'stage.load(Issue)'],
    [() => stage.count(Issue), 'stage.load(Issue)'],
    [() => stage.records(), 'is not loaded'],
    [
      () => stage.find(Issue, { status: 'done' }),
      'stage.load(Issue, {where: {status: {eq: "done"}},limit: 1})',
    ],
    [() => issue.comments, 'stage.load(Issue, "i0", {include: ["comments"]})'],
    [() => stage.referrers(issue), 'include: ["comments"]'],
    [() => issue.assignee.name, 'stage.load(User, "ada")'],
    [() => Object.assign(issue.assignee, { name: 'Al' }), 'stage.load(User, "ada")'],
    [() => stage.remove(issue.assignee), 'stage.load(User, "ada")'],
    [
      () =>
        stage.apply({
          added: [],
          updated: [],
          removed: [{ model: 'User', id: 'ada', order: 1, values: {} }],
        }),
      '"ada"',
    ],
    [() => stage.clear(), 'needs all the data'],
    [() => stage.replace([]), 'needs all the data'],
  ];
  for (const [ask, words] of refusals) {
    expect(ask).toThrow(NotLoadedError);
    expect(ask).toThrow(words);
  }
  expect([issue.assignee.id, stage.isLoaded(issue.assignee), stage.isLoaded(issue)]).toEqual([
    'ada',
    false,
    true,
  ]);
});

test('a load answers the questions that it implies', async () => {
  const { stage } = await start();
  await stage.load(Issue, { where: { status: { ne: 'done' } }, include: ['comments'] });
  expect(ids(stage.query(Issue, { where: { status: 'open', rank: { gt: 3 } } }))).toBe('i4,i5');
  expect(ids(stage.query(Comment, { where: { issue: stage.get(Issue, 'i1') } }))).toBe('c1');
  expect(() => stage.query(Issue, { where: { rank: 1 } }).rows).toThrow(NotLoadedError);
  expect(
    () => stage.query(Issue, { where: { status: 'open', 'project.name': 'Site' } }).rows,
  ).toThrow(NotLoadedError);
  await stage.load(User);
  expect([stage.get(User, 'nobody'), stage.count(User)]).toEqual([undefined, 1]);
});

test('an instance is one object while any load holds it, and a stale copy refuses edits', async () => {
  const { stage, events, stored } = await start();
  const [board, issue] = await Promise.all([stage.load(Issue, page), stage.load(Issue, 'i1')]);
  expect(board.rows[1]).toBe(issue);
  stage.release(board);
  expect(events).toEqual(['load add i0', 'load add i1', 'load remove i0']);
  stage.release(issue);
  expect([stage.has(issue), stage.isLoaded(issue), issue.rank]).toEqual([false, false, 1]);
  for (const use of [
    () => (issue.title = 'Lost'),
    () => issue.tags.add('lost'),
    () => stage.add(issue),
    () => stage.remove(issue),
    () => issue.comments,
  ])
    expect(use).toThrow(NotLoadedError);
  stage.add(new Comment({ id: 'new', text: '', issue }));
  await stage.commit();
  expect((await stored(Comment)).at(-1).issue.id).toBe('i1');
});

test('a full page stays full, and going cascades nothing and is no undo step', async () => {
  const { stage, events, commit, stored } = await start({ live: true });
  const undo = undoStack(stage);
  const board = await stage.load(Issue, { ...page, include: ['comments'] });
  const pages = [];
  board.subscribe((rows) =>
    pages.push(rows.map(({ id, comments }) => `${id}:${ids(comments)}`).join()),
  );
  events.length = 0;
  await commit((issue) => (issue('i0').status = 'done'));
  await vi.waitFor(() => expect(pages).toEqual(['i0:c0,i1:c1', 'i1:c1,i2:c2']));
  expect(events.toSorted()).toEqual([
    'load add c2',
    'load add i2',
    'load remove c0',
    'load remove i0',
    'remote change i0',
  ]);
  expect([undo.canUndo, stage.isDirty(), await stage.commit()]).toEqual([false, false, null]);
  expect(await stored(Comment)).toHaveLength(6);
});

test('our own edit that takes a row off a full page brings in the next', async () => {
  const { stage } = await start();
  const board = await stage.load(Issue, page);
  const [first] = board.rows;
  first.rank = 10;
  expect(ids(board)).toBe('i1');
  const refusal = await (async () => stage.query(Issue, page).rows)().catch((error) => error);
  await refusal.loading;
  expect([ids(board), ids(stage.query(Issue, page)), stage.has(first)]).toEqual([
    'i1,i2',
    'i1,i2',
    true,
  ]);
  await stage.commit();
  expect(stage.has(first)).toBe(false);
});

test('a row that is edited while its load is under way ends with the latest values', async () => {
  const { stage, backRepo, commit } = await start({ live: true });
  const select = backRepo.select.bind(backRepo);
  backRepo.select = async (request) => {
    backRepo.select = select;
    const answer = await select(request);
    await commit((issue) => (issue('i0').title = 'Latest'));
    return answer;
  };
  const board = await stage.load(Issue, page);
  await vi.waitFor(() => expect(board.rows[0].title).toBe('Latest'));
});

test('an edit of another field costs a load no request', async () => {
  const { stage, backRepo, commit } = await start();
  await stage.load(Issue, {
    where: { status: 'open' },
    orderBy: 'rank',
    include: ['assignee', 'comments'],
  });
  const select = vi.spyOn(backRepo, 'select');
  await commit((issue) => Object.assign(issue('i0'), { title: 'New', rank: 9 }));
  await commit((issue) => (issue('i2').status = 'done'));
  await stage.pull();
  stage.add(new Comment({ text: '', issue: stage.get(Issue, 'i1') }));
  await stage.commit();
  expect(select).not.toHaveBeenCalled();
});

test('a removal reaches what is not loaded, and undo brings all of it back', async () => {
  const { stage, stored } = await start();
  const undo = undoStack(stage);
  const board = await stage.load(Issue, page);
  stage.remove(board.rows[0]);
  stage.remove(await stage.load(User, 'ada'));
  await stage.commit();
  expect((await stored(Comment)).map(({ id, author }) => author ?? id)).toEqual([
    'c1',
    'c2',
    'c3',
    'c4',
    'c5',
  ]);
  undo.undo();
  undo.undo();
  await stage.commit();
  expect((await stored(Comment)).map(({ author }) => author.id)).toEqual(Array(6).fill('ada'));
  expect(ids(board)).toBe('i0,i1');
});

test('undo reaches a row that our edit took out of its load', async () => {
  const { stage } = await start();
  const undo = undoStack(stage);
  const board = await stage.load(Issue, page);
  board.rows[0].status = 'done';
  await stage.commit();
  undo.undo();
  await stage.commit();
  expect(ids(board)).toBe('i0,i1');
});

test('a commit is checked against all the data', async () => {
  class Shelf extends model('Shelf', { code: t.string().unique() }) {}
  class Book extends model('Book', { shelf: t.ref(() => Shelf) }) {}
  const backRepo = memory();
  const writer = await Stage.open({ Shelf, Book }, { backRepo });
  writer.add(new Book({ id: 'b', shelf: new Shelf({ id: 's', code: 'A' }) }));
  await writer.commit();
  const stage = await Stage.open({ Shelf, Book }, { backRepo, partial: true });
  for (const edit of [
    () => stage.add(new Shelf({ code: 'A' })),
    () => stage.add(new Shelf({ id: 's', code: 'B' })),
    () => stage.add(new Book({ shelf: Shelf.ref('none') })),
    async () => stage.remove(await stage.load(Shelf, 's')),
  ]) {
    await edit();
    await expect(stage.commit()).rejects.toThrow(IntegrityError);
    stage.discard();
  }
  await writer.pull();
  expect(writer.revision).toBe(1);
});

test('a comment that another writer adds is not cascaded away unseen', async () => {
  const { stage, writer, commit } = await start();
  stage.remove(await stage.load(Issue, 'i0', { include: ['comments'] }));
  await commit((issue) => writer.add(new Comment({ text: 'Wait', issue: issue('i0') })));
  await expect(stage.commit()).rejects.toMatchObject({ code: 'CONFLICT' });
});

test('a draft reads one revision, whenever it loads', async () => {
  const { stage, commit } = await start({ live: true });
  const fork = stage.fork();
  const seen = await stage.transaction(async (draft) => {
    const first = await draft.load(Issue, 'i0');
    await commit((issue) => Object.assign(issue('i1'), { rank: 7, status: 'done' }));
    await stage.pull();
    return [first.rank, ids(await draft.load(Issue, page)), (await draft.load(Issue, 'i1')).rank];
  });
  expect(seen).toEqual([0, 'i0,i1', 1]);
  expect(ids(await fork.load(Issue, page))).toBe('i0,i1');
  expect(ids(await (await stage.at(1)).load(Issue, page))).toBe('i0,i1');
  const board = await fork.load(Issue, page);
  await fork.pull();
  expect(ids(board)).toBe('i0,i2');
});

test('transactions on rows that the stage does not hold lose no update', async () => {
  const { stage, backRepo, events, stored } = await start();
  const other = await Stage.open(models, { backRepo, partial: true });
  const add = (on, id) =>
    on.transaction(async (draft) => {
      (await draft.load(Issue, id)).views += 1n;
    });
  await Promise.all(
    Array.from({ length: 40 }, (_, at) => add(at % 2 ? stage : other, `i${at % 5 ? 0 : 1}`)),
  );
  expect((await stored(Issue)).map(({ views }) => views)).toEqual([32n, 8n, 0n, 0n, 0n, 0n]);
  expect(events).toEqual([]);
});

test('revert loads what it has to change', async () => {
  const { stage, commit, stored } = await start();
  await commit((issue) => (issue('i3').title = 'Wrong'));
  await stage.pull();
  await stage.revert(2);
  await stage.commit();
  expect((await stored(Issue))[3].title).toBe('');
});

test('edits and loads outlast pruned history and a checkout drops the edits alone', async () => {
  const { stage, writer, commit } = await start();
  const board = await stage.load(Issue, page);
  const far = await stage.load(Issue, 'i5');
  far.title = 'Ours';
  stage.release(far);
  await commit((issue) => writer.remove(issue('i0')));
  await commit((issue) => (issue('i5').urgent = true));
  await writer.prune({ before: 4 });
  await stage.pull();
  expect([ids(board), far.title, far.urgent]).toEqual(['i1,i2', 'Ours', true]);
  await stage.checkout();
  expect([ids(board), stage.has(far)]).toEqual(['i1,i2', false]);
});

test('a whole stage answers the same calls from memory', async () => {
  const { writer } = await start();
  const board = await writer.load(Issue, { ...page, include: ['comments.author'] });
  writer.release(board);
  expect([ids(board), await writer.load(Issue, 'none')]).toEqual(['i0,i1', undefined]);
});

test.each([
  [[undefined], 'not undefined'],
  [[5], 'not 5'],
  [[{ where: () => true }], 'predicate'],
  [[{ include: ['title'] }], 'no relation "title"'],
  [[{ include: 'comments' }], 'list of paths'],
  [[{ includes: [] }], 'no option "includes"'],
  [['i0', { where: {} }], 'no option "where"'],
])('load refuses %j on any stage', async (args, words) => {
  const { stage, writer } = await start();
  for (const one of [stage, writer]) await expect(one.load(Issue, ...args)).rejects.toThrow(words);
});
