import { execFileSync } from 'node:child_process';
import { LimitError, observe, SchemaError } from '@stagekit/core';
import { expect, test } from 'vitest';
import { Author, heard, open, Post, Tag } from './blog.js';

async function staged() {
  const stage = await open();
  return { stage, post: stage.add(new Post({ title: 'a' })) };
}

test('a change has its whole payload, and an equal value is no change', async () => {
  const { stage, post } = await staged();
  const events = [];
  stage.on('change', (event) => events.push(event));
  post.title = 'b';
  post.title = 'b';
  post.words = [];
  expect(events).toEqual([
    {
      event: 'change',
      model: 'Post',
      instance: post,
      key: 'title',
      path: 'title',
      oldValue: 'a',
      newValue: 'b',
      origin: 'local',
    },
  ]);
});

test('a selector hears edits further down, and a parent being replaced', async () => {
  const { stage, post } = await staged();
  const whole = heard(stage, 'change', 'Post.place');
  const parts = heard(stage, 'change', 'Post.place.*');
  const city = heard(stage, 'change', /^Post\.place\.city$/g);
  post.place = { city: 'x', floor: 1 };
  post.place.floor = 2;
  post.place = { city: 'y', floor: 2 };
  expect(whole.map(([path]) => path)).toEqual(['place', 'place.floor', 'place']);
  expect(parts).toEqual([
    ['place.city', undefined, 'x'],
    ['place.floor', undefined, 1],
    ['place.floor', 1, 2],
    ['place.city', 'x', 'y'],
  ]);
  expect(city).toEqual([parts[0], parts[3]]);
});

test('array events give the index and the items, with instances for refs', async () => {
  const { stage, post } = await staged();
  const [a, b] = [new Tag({ name: 'a' }), new Tag({ name: 'b' })];
  const events = [];
  for (const name of ['push', 'splice', 'reverse']) {
    stage.on(name, 'Post.tags', ({ event, index, added, removed }) =>
      events.push([event, index, added, removed]),
    );
  }
  const changes = heard(stage, 'change', '*.tags');
  post.tags.push(a, b);
  post.tags.reverse();
  post.tags.splice(1, 1);
  stage.remove(b);
  expect(events).toEqual([
    ['push', 0, [a, b], []],
    ['reverse', 0, [], []],
    ['splice', 1, [], [a]],
  ]);
  expect(changes).toHaveLength(4);
  expect(changes[3][1][0]).toBe(b);
});

test('update is every change, add and remove', async () => {
  const stage = await open();
  const events = [];
  stage.on('update', 'Tag', ({ event }) => events.push(event));
  const tag = stage.add(new Tag({ name: 'a' }));
  tag.name = 'b';
  stage.remove(tag);
  tag.name = 'c';
  expect(events).toEqual(['add', 'change', 'remove']);
});

test('every handler on a selector hears, until it is taken off', async () => {
  const { stage, post } = await staged();
  const calls = [];
  const second = () => calls.push('second');
  const stop = stage.on('change', 'Post.title', () => calls.push('first'));
  stage.on('change', 'Post.title', second);
  stage.once('change', 'Post.title', () => calls.push('once'));
  post.title = 'b';
  stop();
  post.title = 'c';
  stage.off('change', 'Post.title', second);
  post.title = 'd';
  expect(calls).toEqual(['first', 'second', 'once', 'second']);
});

test('observe follows one instance before and after staging', async () => {
  const { stage, post: other } = await staged();
  const post = new Post({ title: 'a' });
  const events = heard(observe(post), 'change', 'title');
  post.title = 'b';
  stage.add(post).title = 'c';
  other.title = 'x';
  expect(events).toEqual([
    ['title', 'a', 'b'],
    ['title', 'b', 'c'],
  ]);
});

test.each([
  ['change', 'Pots'],
  ['change', 'Post.titel'],
  ['change', '*.nothing'],
  ['change', 'Post.comments.title'],
  ['change', 'Post.author.name'],
  ['push', 'Post.title'],
  ['add', 'Post.title'],
])('%s at %s is refused', async (event, selector) => {
  const { stage } = await staged();
  expect(() => stage.on(event, selector, () => {})).toThrow(SchemaError);
});

test("a batch's events wait for its end, and a failed one emits nothing", async () => {
  const { stage, post } = await staged();
  const events = heard(stage, 'change');
  stage.batch(() => {
    post.title = 'b';
    const inner = () => {
      post.views = 1;
      throw new Error('stop');
    };
    expect(() => stage.batch(inner)).toThrow('stop');
    expect(events).toEqual([]);
  });
  expect([events, post.views]).toEqual([[['title', 'a', 'b']], 0]);
  expect(() => stage.batch(async () => Object.assign(post, { views: 2 }))).toThrow(/synchronous/);
  expect(post.views).toBe(0);
});

test("a listener's own edit is delivered after the event that caused it", async () => {
  const { stage, post } = await staged();
  stage.on('change', 'Post.title', () => post.views++);
  const events = heard(stage, 'change');
  post.title = 'b';
  expect(events.map(([path]) => path)).toEqual(['title', 'views']);
});

test('a listener that throws stops no other, now or later', async () => {
  const { stage, post } = await staged();
  const errors = [];
  stage.on('error', (error) => errors.push(error.message));
  stage.on('change', () => {
    throw new Error('broken');
  });
  const events = heard(stage, 'change');
  post.title = 'b';
  post.title = 'c';
  expect([errors, events.length, post.title]).toEqual([['broken', 'broken'], 2, 'c']);
});

test('an error that nobody listens for is uncaught', () => {
  const program = `import('./packages/core/test/blog.ts').then(async ({ open, Tag }) => {
    process.on('uncaughtException', (error) => console.log('uncaught', error.message));
    const stage = await open();
    stage.on('add', () => { throw new Error('broken'); });
    stage.add(new Tag({ name: 'a' }));
    console.log('added');
  })`;
  const output = execFileSync(process.execPath, ['--import', 'tsx', '-e', program]);
  expect(String(output)).toBe('added\nuncaught broken\n');
});

test.each([1, 2])('listeners that keep making %i edits each end in an error', async (edits) => {
  const { stage, post } = await staged();
  const errors = [];
  stage.on('error', (error) => errors.push(error));
  stage.on('change', 'Post.views', () => {
    for (let at = 0; at < edits; at++) post.views++;
  });
  post.views++;
  expect(errors).toEqual([expect.any(LimitError)]);
});

test('watch follows refs, inverses and nested values, and reports only real changes', async () => {
  const { stage, post } = await staged();
  const author = stage.add(new Author({ name: 'a' }));
  const seen = [];
  const stop = stage.watch(
    () => [post.author?.name, author.posts.length, post.words],
    (value, old) => seen.push([value[0], value[1], old[2].length]),
  );
  post.author = author;
  author.name = 'b';
  post.views++;
  post.words.push('w');
  stage.batch(() => {
    author.name = 'c';
    author.name = 'b';
  });
  stop();
  author.name = 'd';
  expect(seen).toEqual([
    ['a', 1, 0],
    ['b', 1, 0],
    ['b', 1, 0],
  ]);
});

test('watch without a listener is a store, and can follow the status', async () => {
  const { stage, post } = await staged();
  const seen = [];
  stage.watch(() => [stage.isDirty(), stage.revision]).subscribe((value) => seen.push(value));
  await stage.commit();
  post.views++;
  expect(seen).toEqual([
    [true, 0],
    [false, 1],
    [true, 1],
  ]);
});

test("an async listener's failure goes to error", async () => {
  const { stage, post } = await staged();
  const reported = new Promise((resolve) => stage.on('error', resolve));
  stage.on('change', async () => {
    throw new Error('later');
  });
  post.views++;
  expect((await reported).message).toBe('later');
});

test('watching an indexed query is not disturbed by other instances', async () => {
  const { stage, post } = await staged();
  const author = stage.add(new Author({ name: 'a' }));
  const counts = [];
  stage.watch(
    () => counts.push(stage.query(Post, { where: { author } }).count),
    () => {},
  );
  stage.add(new Post({ title: 'unrelated' }));
  post.author = author;
  stage.remove(post);
  expect(counts).toEqual([0, 1, 0]);
});
