import { memory, model, Stage, undoStack } from '@stagekit/core';
import { describe, expect, test, vi } from 'vitest';
import { Author, NOTHING, open, Post, Tag } from './blog.js';

async function pair(options = {}) {
  const backRepo = memory();
  const theirs = await open({ backRepo });
  theirs.add(new Post({ id: 'p', title: 'post', tags: [new Tag({ id: 't', name: 'tag' })] }));
  await theirs.commit();
  const ours = await open({ backRepo, ...options });
  /** Puts a new instance with just the same values in the place of the tag. */
  const replace = async (stage = theirs) => {
    await stage.transaction((draft) => draft.remove(draft.get(Tag, 't')));
    await stage.transaction((draft) => {
      draft.get(Post, 'p').tags.push(new Tag({ id: 't', name: 'tag' }));
    });
  };
  return { backRepo, ours, theirs, replace };
}

describe("an instance that took a removed one's id", () => {
  test.for([
    ['an edit', (stage) => Object.assign(stage.get(Tag, 't'), { name: 'ours' })],
    ['a removal', (stage) => stage.remove(stage.get(Tag, 't'))],
    ['a new ref', (stage) => stage.add(new Post({ title: 'new', tags: [stage.get(Tag, 't')] }))],
  ])('conflicts with %s of the old one, also behind a prune', async ([, edit]) => {
    const { ours, theirs, replace } = await pair();
    edit(ours);
    await replace();
    const conflict = { conflicts: [expect.objectContaining({ model: 'Tag', id: 't', path: '' })] };
    await expect(ours.commit()).rejects.toMatchObject(conflict);
    await theirs.prune({ before: 4 });
    await expect(ours.commit()).rejects.toMatchObject(conflict);
  });

  test.for(['pull', 'checkout'])('is another object after a %s', async (call) => {
    const { ours, theirs, replace } = await pair();
    const [old, { tags }] = [ours.get(Tag, 't'), ours.get(Post, 'p')];
    await replace();
    await ours[call]();
    old.name = 'stray';
    expect([ours.has(old), ours.status()]).toEqual([false, NOTHING]);
    expect(tags[0]).toBe(ours.get(Tag, 't'));
    expect(ours.records()).toEqual(theirs.records());
  });

  test('has a transaction that edited the old one run again', async () => {
    const { ours, replace } = await pair();
    const handler = vi.fn(async (draft) => {
      draft.get(Tag, 't').name += '!';
      if (handler.mock.calls.length === 1) await replace();
    });
    await ours.transaction(handler);
    expect(handler).toHaveBeenCalledTimes(2);
  });

  test("conflicts with a fork's edit of the old one", async () => {
    const { ours, replace } = await pair();
    const fork = ours.fork();
    fork.get(Tag, 't').name = 'forked';
    await replace(ours);
    await expect(fork.commit()).rejects.toMatchObject({ code: 'CONFLICT' });
  });

  test('is left alone by an undo or a revert of what was done to the old one', async () => {
    const { ours, replace } = await pair();
    const history = undoStack(ours);
    const tag = ours.get(Tag, 't');
    tag.name = 'first';
    await ours.commit();
    tag.name = 'tag';
    const { revision } = await ours.commit();
    await replace();
    await ours.pull();
    history.undo();
    await expect(ours.revert(revision)).rejects.toMatchObject({ code: 'CONFLICT' });
    expect([ours.get(Tag, 't').name, ours.status()]).toEqual(['tag', NOTHING]);
  });
});

test('a live stage agrees with the same choice, and not with the same count', async () => {
  const { ours, theirs } = await pair({ live: true });
  for (const stage of [ours, theirs]) stage.get(Post, 'p').title = 'same';
  await theirs.commit();
  await vi.waitFor(() => expect(ours.revision).toBe(2));
  expect([ours.isDirty(), ours.conflicts]).toEqual([false, []]);
  ours.add(new Author({ name: 'later' }));
  await ours.commit();

  for (const stage of [ours, theirs]) stage.get(Post, 'p').views++;
  await theirs.commit();
  await vi.waitFor(() => expect(ours.conflicts).toHaveLength(1));
  await ours.commit({ onConflict: ({ base, ours, theirs }) => ours + theirs - base });
  expect(ours.get(Post, 'p').views).toBe(2);
  await ours.close();
});

test('a transaction that fails hands back what it added, as it was', async () => {
  const stage = await open();
  const post = new Post({ title: 'made outside', author: new Author({ name: 'with it' }) });
  const place = (draft) => void draft.add(post).views++;
  const failing = stage.transaction((draft) => {
    place(draft);
    throw new Error('Not yet.');
  });
  await expect(failing).rejects.toThrow('Not yet.');
  await stage.transaction(place);
  const stored = stage.get(Post, post.id);
  expect([stored.views, stored.author.name]).toEqual([1, 'with it']);
});

test('pruning by time keeps a commit that an older time follows', async () => {
  const { ours } = await pair();
  vi.useFakeTimers({ toFake: ['Date'], now: 0 });
  ours.get(Post, 'p').views++;
  await ours.commit().finally(() => vi.useRealTimers());
  await ours.prune({ before: new Date(1000) });
  expect(await ours.log()).toHaveLength(2);
  await ours.prune({ before: new Date(Date.now() + 1000) });
  expect(await ours.log()).toEqual([]);
});

test('models in an array are all taken, even if their classes share a name', async () => {
  const classes = ['A', 'B'].map((name) => class Made extends model(name, {}) {});
  expect(Object.keys((await Stage.open(classes)).models)).toEqual(['A', 'B']);
});
