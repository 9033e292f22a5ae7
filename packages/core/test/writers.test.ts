import { ConflictError, memory, undoStack } from '@stagekit/core';
import { describe, expect, test, vi } from 'vitest';
import { Author, NOTHING, open, Post, Review, Tag } from './blog.js';

async function pair(options = {}) {
  const backRepo = memory();
  const ours = await open({ backRepo, ...options });
  ours.add(new Post({ id: 'p', title: 'base', views: 5 }));
  ours.add(new Tag({ id: 't', name: 'tag' }));
  await ours.commit();
  const theirs = await open({ backRepo });
  return { ours, theirs, mine: ours.get(Post, 'p'), other: theirs.get(Post, 'p') };
}

describe('merging', () => {
  test('joins different fields and appends, with our additions last', async () => {
    const { ours, theirs, mine, other } = await pair();
    mine.title = 'ours';
    mine.tags.push(new Tag({ id: 'a', name: 'ours' }));
    other.views = 6;
    other.tags.push(new Tag({ id: 'z', name: 'theirs' }));
    await theirs.commit();
    await ours.pull();
    expect([mine.views, ours.isDirty(mine)]).toEqual([6, true]);
    await ours.commit();
    await theirs.pull();
    expect([other.title, other.tags.map(({ id }) => id)]).toEqual(['ours', ['z', 'a']]);
    expect(theirs.query(Tag).pluck('id')).toEqual(['t', 'z', 'a']);
  });

  test.for([
    ['we', 'they'],
    ['they', 'we'],
  ])('removes an instance that %s remove and %s only move', async ([remover]) => {
    const { ours, theirs } = await pair();
    ours.add(new Tag({ id: 'u', name: 'other' }));
    await ours.commit();
    await theirs.pull();
    const [removing, moving] = remover === 'we' ? [ours, theirs] : [theirs, ours];
    moving.replace([moving.get(Tag, 'u'), moving.get(Post, 'p'), moving.get(Tag, 't')]);
    const [{ id, order }] = moving.status().updated;
    expect(order).toBeDefined();
    removing.remove(removing.get(Tag, id));
    await theirs.commit();
    await ours.commit();
    await theirs.pull();
    expect([ours.get(Tag, id), ours.isDirty()]).toEqual([undefined, false]);
    expect(theirs.records()).toEqual(ours.records());
  });

  test('refuses equal writes to one field, until told how to settle them', async () => {
    const { ours, theirs, mine, other } = await pair();
    mine.views++;
    other.views++;
    other.title = 'theirs';
    await theirs.commit();
    await expect(ours.commit()).rejects.toMatchObject({
      conflicts: [{ model: 'Post', id: 'p', path: 'views', base: 5, ours: 6, theirs: 6 }],
    });
    expect([mine.title, ours.revision, ours.isDirty()]).toEqual(['base', 1, true]);
    await ours.commit({ onConflict: ({ base, ours, theirs }) => ours + theirs - base });
    expect([mine.views, ours.isDirty()]).toEqual([7, false]);
  });

  const edit = (stage) => Object.assign(stage.get(Post, 'p'), { title: 'edited' });
  const refer = (stage) => stage.get(Post, 'p').tags.push(stage.get(Tag, 't'));
  const remove = (M, id) => (stage) => stage.remove(stage.get(M, id));
  const cases = [
    ['edit', edit, remove(Post, 'p')],
    ['ref', refer, remove(Tag, 't')],
  ].flatMap(([name, keep, remove]) =>
    ['ours', 'theirs'].flatMap((side) => [
      [`our ${name}, their removal`, side, keep, remove],
      [`our removal, their ${name}`, side, remove, keep],
    ]),
  );
  test.each(cases)('settles %s as %s', async (_name, side, ourEdit, theirEdit) => {
    const { ours, theirs } = await pair();
    ourEdit(ours);
    theirEdit(theirs);
    await theirs.commit();
    const wanted = { ours, theirs }[side].records();
    await expect(ours.commit()).rejects.toThrow(ConflictError);
    await ours.commit({ onConflict: side });
    await theirs.pull();
    expect([ours.records(), theirs.records()]).toEqual([wanted, wanted]);
  });

  test.each([
    ['checkout', ({ ours, mine }) => ours.checkout({ only: [mine] })],
    ['undo', ({ history }) => history.undo()],
    ['theirs', ({ ours }) => ours.pull({ onConflict: 'theirs' })],
  ])(
    'a removal that their ref restricts cannot win, and %s gives all back',
    async (_name, takeBack) => {
      const { ours, theirs, mine, other } = await pair({ live: true });
      const history = undoStack(ours);
      ours.remove(mine);
      theirs.add(new Review({ post: other }));
      await theirs.commit();
      await vi.waitFor(() => expect(ours.revision).toBe(2));
      await expect(ours.commit({ onConflict: 'ours' })).rejects.toThrow(
        /cannot be removed while Review/,
      );
      await takeBack({ ours, mine, history });
      expect(await ours.commit({ onConflict: 'ours' })).toBeNull();
      expect(ours.records()).toEqual(theirs.records());
    },
  );

  test('a deferred conflict outlives values that meet, and commits of other instances', async () => {
    const { ours, theirs, mine, other } = await pair({ live: true });
    mine.views++;
    other.views += 2;
    await theirs.commit();
    await vi.waitFor(() => expect(ours.revision).toBe(2));
    mine.views++;
    await ours.commit({ only: [ours.add(new Tag({ name: 'unrelated' }))] });
    await expect(ours.commit()).rejects.toThrow(ConflictError);
  });

  test('an item that a pull replaced refuses edits, which would be lost', async () => {
    const { ours, theirs, mine, other } = await pair();
    mine.comments.push({ title: 'a' });
    await ours.commit();
    await theirs.pull();
    const [held] = mine.comments;
    other.comments = [{ title: 'b' }, { title: 'c' }];
    await theirs.commit();
    await ours.pull();
    expect(() => held.likes++).toThrow(/Read it again/);
  });

  test('live, keeps a local edit and saves the conflict for the commit', async () => {
    const { ours, theirs, mine, other } = await pair({ live: true });
    mine.views++;
    Object.assign(other, { views: 6, title: 'theirs' });
    await theirs.commit();
    await vi.waitFor(() => expect(mine.title).toBe('theirs'));
    other.views = 9;
    await theirs.commit();
    await vi.waitFor(() => expect(ours.revision).toBe(3));
    expect([mine.views, ours.conflicts]).toMatchObject([6, [{ base: 5, ours: 6, theirs: 9 }]]);
    await expect(ours.commit()).rejects.toThrow(ConflictError);
    await ours.pull({ onConflict: 'theirs' });
    expect([mine.views, ours.conflicts, ours.isDirty()]).toEqual([9, [], false]);
  });

  test('reloads behind a prune, and keeps its edits', async () => {
    const { ours, theirs, mine, other } = await pair();
    mine.title = 'ours';
    theirs.remove(theirs.get(Tag, 't'));
    await theirs.commit();
    other.views++;
    await theirs.commit();
    await theirs.prune({ before: 3 });
    await ours.pull();
    expect([ours.count(Tag), mine.views, mine.title]).toEqual([0, 6, 'ours']);
    await expect(ours.at(1)).rejects.toMatchObject({ code: 'HISTORY' });
  });
});

describe('transactions', () => {
  test('1,000 at once add up to 1,000', async () => {
    const { ours, mine } = await pair();
    const addOne = async (draft) => {
      const post = draft.get(Post, 'p');
      const views = await post.views;
      post.views = views + 1;
    };
    await Promise.all(Array.from({ length: 1000 }, () => ours.transaction(addOne)));
    expect([mine.views, ours.revision]).toEqual([1005, 1001]);
  });

  test('on different fields never conflict', async () => {
    const { ours, mine } = await pair();
    const edits = [{ title: 'a' }, { views: 1 }, { words: ['w'] }];
    await Promise.all(
      edits.map((edit) =>
        ours.transaction((draft) => Object.assign(draft.get(Post, 'p'), edit), { retries: 0 }),
      ),
    );
    expect(mine).toMatchObject(Object.assign({}, ...edits));
  });

  test("see the committed state as of their start, and nobody's half-made edits", async () => {
    const { ours, mine } = await pair();
    mine.title = 'uncommitted';
    const seen = await ours.transaction(async (draft) => {
      await ours.transaction((inner) => inner.remove(inner.get(Tag, 't')));
      return [draft.get(Post, 'p').title, draft.count(Tag), draft.all(Tag).length];
    });
    expect([seen, ours.count(Tag)]).toEqual([['base', 1, 1], 0]);
  });

  test('cannot both consume one instance', async () => {
    const { ours } = await pair();
    const consume = (draft) => {
      const token = draft.get(Tag, 't');
      if (token) draft.remove(token);
      return { made: token ? [draft.add(new Post({ title: 'made' }))] : [] };
    };
    const [first] = await Promise.all([ours.transaction(consume), ours.transaction(consume)]);
    expect([ours.count(Post), ours.has(first.made[0])]).toEqual([2, true]);
  });

  test('that throw leave no trace', async () => {
    const { ours } = await pair();
    const failing = ours.transaction((draft) => {
      draft.clear();
      throw new Error('stop');
    });
    await expect(failing).rejects.toThrow('stop');
    expect([ours.count(Post), ours.revision]).toEqual([1, 1]);
  });

  test('run again when they race for a unique value, and give back the staged instance', async () => {
    const { ours } = await pair();
    const findOrAdd = (draft) =>
      draft.find(Author, { name: 'a' }) ?? draft.add(new Author({ name: 'a' }));
    const [first, second] = await Promise.all([
      ours.transaction(findOrAdd),
      ours.transaction(findOrAdd),
    ]);
    expect([first === second, ours.has(first), ours.count(Author)]).toEqual([true, true, 1]);
  });

  test('do not deadlock when a rerun waits for another commit', async () => {
    const { ours, mine } = await pair();
    let runs = 0;
    await ours.transaction(async (draft) => {
      draft.get(Post, 'p').views++;
      const edit = ++runs === 1 ? { views: 10 } : { title: 'inner' };
      await ours.transaction((inner) => Object.assign(inner.get(Post, 'p'), edit));
    });
    expect([mine.views, mine.title, runs]).toEqual([11, 'inner', 2]);
  });
});

describe('forks and history', () => {
  test('a fork is private until it commits into its parent', async () => {
    const { ours, mine } = await pair();
    mine.title = 'uncommitted';
    const fork = ours.fork();
    mine.views = 8;
    const draft = fork.get(Post, 'p');
    draft.tags.push(new Tag({ name: 'new' }));
    expect([draft.title, draft.views, mine.tags]).toEqual(['uncommitted', 5, []]);
    await fork.commit();
    expect([mine.tags[0].name, draft.views, fork.status(), ours.revision]).toEqual([
      'new',
      8,
      NOTHING,
      1,
    ]);
    [draft.title, mine.title] = ['a', 'b'];
    await expect(fork.commit()).rejects.toThrow(ConflictError);
  });

  test('log, diff, at and revert', async () => {
    const { ours, mine } = await pair();
    mine.title = 'second';
    await ours.commit({ message: 'Retitle', author: 'editor' });
    ours.remove(ours.get(Tag, 't'));
    await ours.commit();
    expect(await ours.log({ instance: mine })).toMatchObject([
      { message: 'Retitle', author: 'editor' },
      { revision: 1 },
    ]);
    expect((await ours.diff(3, 1)).added).toMatchObject([{ id: 't' }]);
    const past = await ours.at(1);
    expect([past.get(Post, 'p').title, past.count(Tag)]).toEqual(['base', 1]);
    expect(() => past.clear()).toThrow(/read-only/);
    await ours.revert(2);
    expect([mine.title, ours.count(Tag)]).toEqual(['base', 0]);
    await expect(ours.revert(2)).rejects.toThrow(ConflictError);
  });

  test("undo brings back the same objects, and leaves others' work alone", async () => {
    const { ours, theirs, mine, other } = await pair();
    const history = undoStack(ours);
    const tag = ours.get(Tag, 't');
    ours.on('change', 'Post.title', ({ origin }) => origin === 'local' && mine.views++);
    ours.remove(tag);
    mine.title = 'ours';
    await ours.commit();
    await theirs.pull();
    other.title = 'theirs';
    await theirs.commit();
    await ours.pull();
    expect([history.undo(), mine.title, mine.views]).toEqual([true, 'theirs', 5]);
    expect([history.undo(), ours.has(tag), history.canUndo]).toEqual([true, true, false]);
    expect([history.redo(), ours.has(tag), history.canRedo]).toEqual([true, false, true]);
  });

  test('undo takes an append out from under a later one', async () => {
    const { ours, theirs, mine, other } = await pair();
    const history = undoStack(ours);
    mine.views = 1;
    mine.words.push('ours');
    await ours.commit();
    other.words.push('theirs');
    await theirs.commit();
    await ours.pull();
    history.undo();
    expect([mine.words, mine.views]).toEqual([['theirs'], 1]);
  });

  test('prune takes a date, and no timestamp for a revision', async () => {
    const { ours } = await pair();
    await expect(ours.prune({ before: Date.now() })).rejects.toThrow(/pass a Date/);
    await ours.prune({ before: new Date(0) });
    expect(await ours.log()).toHaveLength(1);
    await ours.prune({ before: new Date(Date.now() + 1000) });
    expect(await ours.log()).toEqual([]);
  });

  test('apply validates a change set from elsewhere', async () => {
    const { ours } = await pair();
    const update = (fields) => ({ ...NOTHING, updated: [{ model: 'Post', id: 'p', fields }] });
    expect(() => ours.apply({ added: 1 })).toThrow(/not a change set/);
    expect(() => ours.apply(update({ views: { oldValue: 5, newValue: '6' } }))).toThrow(/views/);
    expect(() => ours.apply(update({ nope: { oldValue: 1, newValue: 2 } }))).toThrow(/not a field/);
    expect(() => ours.apply(update({ tags: { oldValue: [], newValue: ['x'] } }))).toThrow(
      ConflictError,
    );
    expect(ours.isDirty()).toBe(false);
  });
});

describe('giving up a removal', () => {
  test('brings back what it cascaded from, with the rest of that cascade', async () => {
    const { ours, theirs, mine } = await pair();
    mine.author = new Author({ name: 'Ann' });
    ours.add(new Post({ id: 'sibling', title: 's', author: mine.author }));
    await ours.commit();
    await theirs.pull();
    ours.remove(mine.author);
    theirs.get(Post, 'p').title = 'edited';
    await theirs.commit();
    await ours.pull({ onConflict: 'theirs' });
    expect([ours.records(), ours.status()]).toEqual([theirs.records(), NOTHING]);
  });

  test('puts only that instance back into a list that we also edited', async () => {
    const { ours, theirs, mine } = await pair();
    const [a, b, c, d] = [...'abcd'].map((id) => new Tag({ id, name: id }));
    mine.tags = [a, b, c, a];
    await ours.commit();
    await theirs.pull();
    ours.remove(a);
    ours.remove(b);
    mine.tags.push(d);
    theirs.get(Tag, 'a').name = 'edited';
    await theirs.commit();
    await ours.commit({ onConflict: 'theirs' });
    expect([mine.tags.map(({ id }) => id).join(''), ours.get(Tag, 'b')]).toEqual([
      'acad',
      undefined,
    ]);
  });
});

describe('bringing back the end of a list', () => {
  async function popped() {
    const { ours, mine } = await pair();
    mine.words = ['a', 'b'];
    await ours.commit();
    const history = undoStack(ours);
    mine.words.pop();
    return { ours, mine, history };
  }

  test('by undo leaves an item that is already back', async () => {
    const { ours, mine, history } = await popped();
    ours.discard();
    history.undo();
    expect([...mine.words]).toEqual(['a', 'b']);
  });

  test('by revert conflicts the second time', async () => {
    const { ours, mine } = await popped();
    const { revision } = await ours.commit();
    await ours.revert(revision);
    await expect(ours.revert(revision)).rejects.toThrow(ConflictError);
    expect([...mine.words]).toEqual(['a', 'b']);
  });
});

test('a commit that the stage has not pulled cannot be reverted', async () => {
  const { ours, theirs } = await pair();
  theirs.add(new Tag({ id: 'u', name: 'u' }));
  const { revision } = await theirs.commit();
  await expect(ours.revert(revision)).rejects.toMatchObject({ code: 'HISTORY' });
  await ours.pull();
  await ours.revert(revision);
  expect(ours.status().removed).toMatchObject([{ id: 'u' }]);
});
