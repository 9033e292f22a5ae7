import { BackRepoError, memory } from '@stagekit/core';
import { expect, test } from 'vitest';
import { intercepted, NOTHING, open, Post, Tag } from './blog.js';

/** A stage whose next commit can be made to fail: before it is stored, or after. */
async function setUp(members = {}) {
  const backRepo = memory();
  const fate = { next: undefined, late: undefined };
  const commit = async (store) => {
    const { next } = fate;
    fate.next = undefined;
    if (!next) {
      await fate.late?.();
      fate.late = undefined;
      return store();
    }
    if (next === 'reply lost') await store();
    if (next === 'late') fate.late = store;
    throw new Error('The connection was reset.');
  };
  const stage = await open({ backRepo: { ...intercepted(backRepo, commit), ...members } });
  const post = stage.add(new Post({ id: 'p', title: 'old' }));
  await stage.commit();
  const fail = async (how, options) => {
    fate.next = how;
    await expect(stage.commit(options)).rejects.toThrow(BackRepoError);
  };
  const stored = async () => (await open({ backRepo })).records();
  return { stage, post, fail, stored, backRepo, fate };
}

test.for(['in flight', 'unanswered'])(
  'a discard does not undo a commit that is %s',
  async (state) => {
    const { stage, post, fail, stored } = await setUp();
    post.title = 'saved';
    stage.add(new Tag({ id: 't', name: 'new' }));
    const committing = state === 'in flight' ? stage.commit() : await fail('reply lost');
    post.views = 5;
    stage.discard();
    await committing;
    await stage.pull();
    expect([post.title, post.views, stage.count(Tag), stage.status()]).toEqual([
      'saved',
      0,
      1,
      NOTHING,
    ]);
    expect(stage.records()).toEqual(await stored());
  },
);

test('a discard of one instance in flight leaves the later edits of others', async () => {
  const { stage, post } = await setUp();
  post.title = 'saved';
  const tag = stage.add(new Tag({ name: 'sent' }));
  const committing = stage.commit();
  tag.name = 'later';
  stage.discard({ only: [post] });
  post.views = 1;
  await committing;
  expect([post.title, post.views, tag.name, stage.conflicts]).toEqual(['saved', 1, 'later', []]);
  expect((await stage.commit()).counts).toEqual({ added: 0, updated: 2, removed: 0 });
});

test.for(['reply lost', 'late', 'dropped'])(
  'a retry under the same id is stored once: %s',
  async (how) => {
    const { stage, post, fail, stored } = await setUp();
    post.words.push('once');
    await fail(how, { id: 'mine' });
    expect(await stage.commit({ id: 'mine' })).toMatchObject({ id: 'mine', revision: 2 });
    expect((await stored())[0].values.words).toEqual(['once']);
    expect([stage.revision, stage.status()]).toEqual([2, NOTHING]);
  },
);

test('an addition that lands late, after a pull has moved it on, leaves nothing to commit', async () => {
  const { stage, fail, stored, backRepo, fate } = await setUp({ takesGroups: true });
  const other = await open({ backRepo });
  const addTheirs = (id) => other.transaction((draft) => void draft.add(new Tag({ id, name: id })));
  stage.add(new Tag({ id: 'ours', name: 'ours' }));
  await fail('late');
  await addTheirs('first');
  await stage.pull();
  await addTheirs('second');
  await fate.late();
  await stage.pull();
  expect(stage.status()).toEqual(NOTHING);
  expect(stage.records()).toEqual(await stored());
});

test('an id whose commit may yet land is refused for other changes', async () => {
  const { stage, post, fail } = await setUp();
  post.words.push('a');
  await fail('late', { id: 'mine' });
  post.words.push('b');
  await expect(stage.commit({ id: 'mine' })).rejects.toThrow(/another id/);
  await stage.commit();
  expect([[...post.words], stage.revision]).toEqual([['a', 'b'], 3]);
});

test('a value that is set back after a lost reply is stored', async () => {
  const { stage, post, fail, stored } = await setUp();
  post.views = 7;
  await fail('reply lost');
  post.views = 0;
  expect((await stage.commit()).revision).toBe(3);
  expect((await stored())[0].values.views).toBe(0);
});

test.for(['commit', 'checkout', 'pull'])(
  'after hooks hear of a commit that %s finds',
  async (call) => {
    const { stage, post, fail } = await setUp();
    const heard = [];
    stage.afterCommit(({ revision }) => heard.push(revision));
    post.views = 1;
    await fail('reply lost');
    post.title = 'more';
    await stage[call](call === 'checkout' ? { only: [] } : {});
    await stage.commit();
    expect(heard).toEqual([2, 3]);
  },
);

test('an after hook for a commit that a pull finds may use the stage', async () => {
  const { stage, post, fail } = await setUp();
  post.views = 1;
  await fail('reply lost');
  const stop = stage.afterCommit(async () => {
    stop();
    await stage.transaction((draft) => void draft.get(Post, 'p').views++);
  });
  await stage.pull();
  expect(post.views).toBe(2);
});
