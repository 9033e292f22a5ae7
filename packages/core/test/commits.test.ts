import { BackRepoError, backRepoKit, IntegrityError, memory } from '@stagekit/core';
import { expect, test } from 'vitest';
import { Author, heard, intercepted, NOTHING, open, Post, Tag } from './blog.js';

const pause = () => new Promise((resolve) => setTimeout(resolve, 2));

async function setUp(commit = (store) => store()) {
  const backRepo = memory();
  const stage = await open({ backRepo: intercepted(backRepo, commit) });
  return { stage, reopen: () => open({ backRepo }) };
}

test('the status is the net change', async () => {
  const { stage } = await setUp();
  const tag = stage.add(new Tag({ id: 't', name: 'a' }));
  await stage.commit();
  tag.name = 'b';
  tag.name = 'a';
  stage.remove(stage.add(new Tag({ name: 'brief' })));
  expect([stage.status(), await stage.commit()]).toEqual([NOTHING, null]);
  stage.remove(tag);
  expect(stage.isDirty(tag)).toBe(true);
  stage.add(new Tag({ id: 't', name: 'c' }));
  expect(stage.status()).toMatchObject({
    added: [],
    removed: [],
    updated: [{ fields: { name: { oldValue: 'a', newValue: 'c' } } }],
  });
});

test('an edit made during a slow commit stays dirty, and the next commit stores it', async () => {
  const { stage, reopen } = await setUp((store) => pause().then(store));
  const [post, brief] = ['a', 'b'].map((title) => stage.add(new Post({ title })));
  post.words.push('x');
  const commit = stage.commit();
  post.words.push('y');
  stage.remove(brief);
  await commit;
  expect((await reopen()).all(Post).map(({ words }) => words)).toEqual([['x'], []]);
  expect((await stage.commit()).counts).toEqual({ added: 0, updated: 1, removed: 1 });
  expect((await reopen()).records()).toEqual(stage.records());
});

test('50 commits that are not awaited each resolve once their changes are stored', async () => {
  const { stage, reopen } = await setUp((store) => pause().then(store));
  const commits = Array.from({ length: 50 }, async () => {
    const { id } = stage.add(new Tag({ name: 't' }));
    await stage.commit();
    return (await reopen()).get(Tag, id) !== undefined;
  });
  expect(await Promise.all(commits)).toEqual(Array(50).fill(true));
});

test('uniqueness is judged on what is committed', async () => {
  const { stage, reopen } = await setUp();
  const [a, b] = ['x', 'x'].map((name) => stage.add(new Author({ name })));
  await expect(stage.commit()).rejects.toThrow(IntegrityError);
  b.name = 'y';
  await stage.commit();
  [a.name, b.name] = [b.name, a.name];
  expect((await stage.commit({ only: [a] })).counts.updated).toBe(2);
  expect((await reopen()).query(Author).pluck('name')).toEqual(['y', 'x']);
});

test('only takes along what the instances need, and leaves the rest', async () => {
  const { stage } = await setUp();
  const post = stage.add(new Post({ title: 'p', tags: [new Tag({ name: 'needed' })] }));
  const other = stage.add(new Tag({ name: 'other' }));
  expect((await stage.commit({ only: [post] })).counts.added).toBe(2);
  const [needed] = post.tags;
  stage.remove(needed);
  expect((await stage.commit({ only: [needed] })).counts).toEqual({
    added: 0,
    updated: 1,
    removed: 1,
  });
  expect(stage.isDirty(other)).toBe(true);
});

test('a failed commit leaves the stage ready to retry', async () => {
  let failures = 1;
  const { stage } = await setUp((store) =>
    failures-- ? Promise.reject(new Error('full')) : store(),
  );
  stage.add(new Tag({ name: 'a' }));
  const before = stage.status();
  await expect(stage.commit()).rejects.toMatchObject({
    name: 'BackRepoError',
    cause: { message: 'full' },
  });
  expect(stage.status()).toEqual(before);
  expect((await stage.commit()).revision).toBe(1);
});

test('a commit whose reply was lost is applied once', async () => {
  let lost = 0;
  const { stage, reopen } = await setUp(async (store) => {
    const result = await store();
    return lost-- > 0 ? Promise.reject(new Error('gone')) : result;
  });
  const post = stage.add(new Post({ title: 'p' }));
  await stage.commit();
  lost = 1;
  post.words.push('once');
  await expect(stage.commit()).rejects.toThrow(BackRepoError);
  expect((await stage.commit()).revision).toBe(2);
  expect([(await reopen()).all(Post)[0].words, stage.isDirty()]).toEqual([['once'], false]);
});

test('beforeCommit may edit or veto, and can be skipped', async () => {
  const { stage } = await setUp();
  const post = stage.add(new Post({ title: 'p' }));
  stage.beforeCommit(async () => post.views++);
  stage.beforeCommit(({ removed }) => {
    if (removed.length > 0) throw new Error('vetoed');
  });
  await stage.commit();
  expect([post.views, stage.isDirty()]).toEqual([1, false]);
  stage.remove(post);
  await expect(stage.commit()).rejects.toThrow('vetoed');
  expect((await stage.commit({ hooks: false })).counts.removed).toBe(1);
});

test('checkout drops edits in place, for all or for some', async () => {
  const { stage, reopen } = await setUp();
  const post = stage.add(new Post({ title: 'p', tags: [new Tag({ name: 'a' })] }));
  const [tag] = post.tags;
  await stage.commit();
  const other = await reopen();
  other.all(Post)[0].views = 7;
  await other.commit();
  post.title = 'edited';
  stage.remove(tag);
  const kept = stage.add(new Tag({ name: 'kept' }));
  const events = heard(stage, 'change', 'Post.title');
  await stage.checkout({ only: [post] });
  expect([post.views, post.tags, stage.has(kept), events.length]).toEqual([7, [tag], true, 1]);
  await stage.checkout();
  expect([stage.all(Tag)[0] === tag, stage.status()]).toEqual([true, NOTHING]);
});

test('close waits for commits and their hooks, and then refuses edits', async () => {
  const { stage } = await setUp((store) => pause().then(store));
  const done = [];
  stage.afterCommit(({ revision }) => pause().then(() => done.push(revision)));
  const tag = stage.add(new Tag({ name: 'a' }));
  void stage.commit();
  await stage[Symbol.asyncDispose]();
  expect(done).toEqual([1]);
  expect(() => Object.assign(tag, { name: 'b' })).toThrow(/closed/);
});

test('a removed instance that is added again has not changed', async () => {
  const { stage } = await setUp();
  const [first] = ['a', 'b'].map((name) => stage.add(new Tag({ name })));
  await stage.commit();
  stage.remove(first);
  stage.add(first);
  expect([stage.status(), stage.all(Tag)[0]]).toEqual([NOTHING, first]);
});

test('a change set cannot be used to edit the stage', async () => {
  const { stage } = await setUp();
  const post = stage.add(new Post({ title: 'p', comments: [{ title: 'a' }] }));
  const { comments } = stage.status().added[0].values;
  expect(() => comments.push(5)).toThrow(TypeError);
  expect(() => Object.assign(comments[0], { title: 5 })).toThrow(TypeError);
  post.comments.push({ title: 'b' });
  expect([comments.length, post.comments.length]).toEqual([1, 2]);
});

test("a veto undoes earlier hooks' edits, and a hook may wait for a pull", async () => {
  const { stage } = await setUp();
  const post = stage.add(new Post({ title: 'bad' }));
  stage.beforeCommit(() => post.views++);
  stage.beforeCommit(() => expect(post.title).toBe('good'));
  stage.beforeCommit(async () => stage.pull());
  await expect(stage.commit()).rejects.toThrow();
  post.title = 'good';
  await stage.commit();
  expect([post.views, stage.isDirty()]).toEqual([1, false]);
});

test('hooks see an edit that joins a commit while it catches up', async () => {
  const { stage, reopen } = await setUp((store) => pause().then(store));
  const other = await reopen();
  other.add(new Tag({ name: 'theirs' }));
  await other.commit();
  const post = stage.add(new Post({ title: 'good' }));
  stage.beforeCommit(({ added }) => {
    if (added[0].values.title === 'bad') throw new Error('vetoed');
  });
  const commit = stage.commit();
  post.title = 'bad';
  await expect(commit).rejects.toThrow('vetoed');
});

test.each([
  ['discard', []],
  ['discard', { onyl: [] }],
  ['checkout', { only: null }],
  ['commit', { onConflict: 'our' }],
  ['pull', null],
  ['log', { limt: 1 }],
  ['prune', undefined],
  ['batch', 5],
  ['transaction', 5],
  ['beforeCommit', 5],
  ['watch', 5],
])('%s(%j) is refused, and drops no edit', async (call, argument) => {
  const { stage } = await setUp();
  stage.add(new Tag({ name: 'a' }));
  await expect((async () => stage[call](argument))()).rejects.toMatchObject({ code: 'USAGE' });
  expect(stage.isDirty()).toBe(true);
});

test('committedState is what a load gives, and no edit to it reaches the stage', async () => {
  const backRepo = memory();
  const stage = await open({ backRepo });
  const [edited, removed] = ['a', 'b', 'c'].map((id) =>
    stage.add(new Post({ id, title: id, words: [id] })),
  );
  await stage.commit();
  edited.words.push('more');
  stage.remove(removed);
  stage.add(new Post({ title: 'new' }));
  const before = stage.status();

  const { revision, rows } = backRepoKit.committedState(stage);
  expect(revision).toBe(1);
  expect(rows.get('Post').toSorted()).toEqual((await backRepo.load()).rows.get('Post').toSorted());
  for (const row of rows.get('Post')) {
    for (const part of row.filter(Array.isArray)) expect(() => part.push('x')).toThrow(TypeError);
    row.fill(null);
  }
  expect(stage.status()).toEqual(before);
});
