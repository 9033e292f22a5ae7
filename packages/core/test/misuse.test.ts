import { limits, memory, model, planMigration, Stage, snapshot, t } from 'stagekit';
import { describe, expect, test } from 'vitest';
import { Author, models, open, Post } from './blog.js';

const ignore = () => {};

test.each([
  [() => t.string().unique({ sparse: true }), '.unique has no option "sparse"'],
  [() => t.string().optional(false), 'would ignore false'],
  [() => t.string().check(/a/), 'must be a function or a Standard Schema'],
  [() => t.string().check(ignore, { message: 'no' }), 'message of .check must be a string'],
  [() => t.string().renamedFrom(['old']), '.renamedFrom must be a string'],
  [() => t.string().meta('Name'), '.meta must be a plain object'],
  [() => t.string(/a/), 't.string takes an object of options'],
  [() => t.string({ maxLength: -1 }), '"maxLength" of t.string must be a number from 0 up'],
  [() => t.boolean({ default: true }), 't.boolean takes no arguments'],
  [() => t.object({}, { strict: false }), 't.object takes 1 argument'],
  [() => t.duration({ min: '1h' }), '"min" of t.duration must be a number'],
  [() => t.date({ min: '2020-01-01' }), '"min" of t.date must be a valid Date'],
  [() => t.inverse(() => Post), 't.inverse mirrors must be a string'],
  [() => model('M', {}, { timestamps: { createdAt: false } }), '"timestamps" of model'],
  [() => new (model('M', {}))(new URLSearchParams('a=1')), 'use M.from()'],
  [() => model('M', {}).from(Promise.resolve({})), 'got an instance of Promise'],
  [() => Object.assign(limits, { dept: 5 }), 'limits has no option "dept"'],
  [() => Object.assign(limits, { depth: 'deep' }), 'limits.depth must be a number'],
  [() => new Author({ name: 'Ann' }).posts.push(1), '"posts" is an inverse'],
  [() => open({ live: 'false' }), '"live" of Stage.open must be true or false'],
  [() => planMigration(models, { backRepo: memory(), migration: [] }), 'no option "migration"'],
  [(stage) => stage.clear(Post), 'clear takes no arguments'],
  [(stage) => stage.fork(ignore), 'fork takes no arguments'],
  [(stage) => stage.close({ commit: true }), 'close takes no arguments'],
  [(stage) => stage.has(Post, 'p'), 'use get(M, id)'],
  [(stage) => stage.records({ commited: true }), 'no option "commited"'],
  [(stage) => stage.commit({ hooks: 'no' }), '"hooks" of commit must be true or false'],
  [(stage) => stage.find(Post, {}, { orderBy: 'title' }), 'find takes 2 arguments'],
  [(stage) => stage.watch(ignore, ignore, { immediate: true }), 'watch takes 2 arguments'],
  [(stage) => stage.watch(async () => 1), 'needs a synchronous function'],
  [(stage) => stage.on('change', 'Post', ignore, { once: true }), 'on takes 3 arguments'],
  [(stage) => stage.off('chnage', ignore), 'There is no "chnage" event'],
  [(stage) => stage.query(Post).groupBy('title', 'views'), 'groupBy takes 1 argument'],
  [(stage) => stage.query(Post, { orderBy: ignore }), '"orderBy" is a field name'],
  [(stage) => stage.find(Post, async () => false), '"where" must be synchronous'],
  [(stage) => stage.find(Post, { title: {} }), 'title: has no operator'],
  [(stage) => stage.find(Post, { words: { gt: ['a'] } }), 'no order to test with gt'],
  [(stage) => stage.find(Post, { place: { town: 'Oslo' } }), 'place.town: is not a field'],
])('what would be ignored is refused: %s', async (call, message) => {
  const stage = await open();
  await expect((async () => call(stage))()).rejects.toThrow(message);
});

test('calls still serve as callbacks, and a bound may be any spelling of a number', async () => {
  const stage = await open();
  const posts = [{ id: 'p', title: 'a' }].map(Post.from, Post);
  posts.forEach(stage.add, stage);
  expect(['p'].map(stage.get.bind(stage, Post))).toEqual(posts);
  expect(Array.from(posts, snapshot)).toEqual(posts.map(snapshot));
  expect([['a']].map(t.enum)[0].unique(true).describe().unique).toBe(true);
  expect(() => t.decimal({ min: 0, max: '9.5' }).encode('10')).toThrow('at most 9.5');
  new Set(posts).forEach(stage.removeBranch, stage);
  expect(stage.count(Post)).toBe(0);
});

test('a check refuses by returning an error', () => {
  const type = t.int().check(() => new Error('is odd'));
  expect(() => type.encode(1)).toThrow('is odd');
});

describe('classes', () => {
  test('a stage holds only the class that it would load', async () => {
    class Draft extends Post {}
    const stage = await open();
    const said = 'loads every Post as the class Post, and Draft is another';
    expect(() => stage.add(new Draft({ title: 'a' }))).toThrow(said);
    expect(() => stage.replace([new Draft({ title: 'a' })])).toThrow(said);
    expect(() => stage.all(Draft)).toThrow(said);
    const drafts = await Stage.open({ ...models, Post: Draft });
    const draft = drafts.add(new Draft({ title: 'a' }));
    expect(drafts.all(Post)).toEqual([draft]);
  });

  test('a member may not share a name with a field or hide an inverse', async () => {
    class Loud extends Post {
      get title() {
        return 'LOUD';
      }
    }
    class Shy extends Author {
      posts = [];
    }
    expect(() => new Loud({ title: 'a' })).toThrow('the field Post.title would hide');
    await expect(Stage.open({ ...models, Post: Loud })).rejects.toThrow('Post.title would hide');
    const stage = await Stage.open({ ...models, Author: Shy });
    expect(() => stage.add(new Shy({ name: 'Ann' }))).toThrow('hides the inverse Author.posts');
  });

  test('a sealed instance refuses a misspelt field, and can be edited', () => {
    const post = Object.seal(new Post({ title: 'a' }));
    expect(() => Object.assign(post, { title: 'b', titel: 'c' })).toThrow('titel');
    expect(post.title).toBe('b');
  });
});

describe('conditions', () => {
  test('an object is matched by the keys given, and as a whole under eq', async () => {
    const stage = await open();
    stage.add(new Post({ title: 'a', place: { city: 'Oslo', floor: 2 } }));
    stage.add(new Post({ title: 'b', place: { city: 'Oslo' } }));
    stage.add(new Post({ title: 'c', comments: [{ title: 'Hi', likes: 3 }] }));
    const titles = (where) => stage.query(Post, { where }).pluck('title');
    expect(titles({ place: { city: 'Oslo' } })).toEqual(['a', 'b']);
    expect(titles({ place: { floor: 2 } })).toEqual(['a']);
    expect(titles({ place: { eq: { city: 'Oslo' } } })).toEqual(['b']);
    expect(titles({ comments: { contains: { title: 'Hi' } } })).toEqual(['c']);
  });

  test('numbers in a JSON field are ordered by amount', async () => {
    const stage = await open();
    for (const extra of [10, 9, 'text', 2]) stage.add(new Post({ title: 'a', extra }));
    const query = stage.query(Post, { where: { extra: { gt: 5 } }, orderBy: 'extra' });
    expect(query.pluck('extra')).toEqual([9, 10]);
  });
});
