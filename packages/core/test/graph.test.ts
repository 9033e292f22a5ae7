import { IntegrityError, model, Stage, StageError, t } from '@stagekit/core';
import { expect, test } from 'vitest';
import { Author, NOTHING, open, Post, Review, Tag } from './blog.js';

const ids = (instances) => instances.map(({ id }) => id);

test('adding stages all that is reached, and so does assigning', async () => {
  const stage = await open();
  const post = stage.add(new Post({ title: 'p', author: new Author({ name: 'a' }) }));
  post.author.mentor = new Author({ name: 'b' });
  post.tags.push(new Tag({ name: 't' }));
  expect([stage.count(Author), stage.has(post.tags[0])]).toEqual([2, true]);
});

test('a duplicate id, a missing target or a foreign instance stages nothing', async () => {
  const [stage, other] = [await open(), await open()];
  stage.add(new Tag({ id: 't', name: 'a' }));
  const foreign = other.add(new Tag({ name: 'b' }));
  for (const tag of [new Tag({ id: 't', name: 'c' }), Tag.ref('none'), foreign]) {
    expect(() => stage.add(new Post({ title: 'p', tags: [tag] }))).toThrow(IntegrityError);
  }
  expect(() => stage.remove(foreign)).toThrow(/another stage/);
  expect(stage.records()).toHaveLength(1);
});

test('required refs can form a cycle through ref()', async () => {
  class Twin extends model('Twin', { other: t.ref(() => Twin) }) {}
  const stage = await Stage.open({ Twin });
  const first = new Twin({ id: 'a', other: Twin.ref('b') });
  const second = stage.add(new Twin({ id: 'b', other: first }));
  expect(first.other).toBe(second);
  expect((await stage.commit()).counts.added).toBe(2);
});

test('reverse maps are right inside a batch, in the order of the referrers', async () => {
  const stage = await open();
  const author = stage.add(new Author({ name: 'a' }));
  const [first, second] = ['1', '2'].map((id) => stage.add(new Post({ id, title: id })));
  stage.add(new Author({ id: '3', name: 'b', mentor: author }));
  stage.batch(() => {
    second.author = author;
    first.author = author;
    expect(ids(author.posts)).toEqual(['1', '2']);
  });
  expect(ids(stage.referrers(author))).toEqual(['1', '2', '3']);
  expect(ids(stage.referrers(author, Author, 'mentor'))).toEqual(['3']);
  expect(() => author.posts.push(first)).toThrow(TypeError);
});

test('removing restricts, clears or cascades', async () => {
  const stage = await open();
  const [tag, author] = [new Tag({ name: 't' }), new Author({ name: 'a' })];
  const post = new Post({ title: 'p', author, tags: [tag, tag] });
  const review = stage.add(new Review({ post }));
  stage.remove(tag);
  expect(post.tags).toEqual([]);
  expect(() => stage.remove(author)).toThrow(/cannot be removed while Review/);
  stage.remove(review);
  stage.remove(author);
  expect([stage.status(), review.post.author]).toEqual([NOTHING, author]);
});

test('removeBranch keeps what others reach, and copyBranch keeps cycles and sharing', async () => {
  const stage = await open();
  const [shared, own] = [new Tag({ id: 's', name: 's' }), new Tag({ name: 'o' })];
  const post = stage.add(
    new Post({ title: 'p', tags: [shared, own, own], author: new Author({ name: 'a' }) }),
  );
  post.author.mentor = post.author;
  stage.add(new Post({ id: 'q', title: 'q', tags: [shared] }));
  const copy = stage.copyBranch(post);
  expect(copy.tags[1]).toBe(copy.tags[2]);
  expect(copy.author.mentor).toBe(copy.author);
  expect([stage.has(copy), copy.tags[0].id === 's']).toEqual([false, false]);
  stage.removeBranch(post);
  expect(ids(stage.records())).toEqual(['s', 'q']);
});

test('replace updates in place, and changes only what differs', async () => {
  const stage = await open();
  const tags = (names) => [...names].map((id) => new Tag({ id, name: id }));
  stage.replace(tags('acd'));
  await stage.commit();
  const held = stage.get(Tag, 'a');
  stage.replace(tags('abc'));
  expect(ids(stage.all(Tag))).toEqual(['a', 'b', 'c']);
  expect(stage.all(Tag)[0]).toBe(held);
  expect(stage.status()).toMatchObject({
    added: [{ id: 'b' }],
    updated: [],
    removed: [{ id: 'd' }],
  });
  expect(() => stage.replace([new Post({ title: 'p', tags: [Tag.ref('a')] })])).toThrow(/Tag "a"/);
  stage.replace(tags('acd'));
  expect(stage.status()).toEqual(NOTHING);
});

test('replace takes one instance twice, and refuses two with one id', async () => {
  const stage = await open();
  const [tag, twin] = ['first', 'second'].map((name) => new Tag({ id: 't', name }));
  expect(() => stage.replace([tag, twin])).toThrow(/twice/);
  expect(() => stage.replace([tag, new Post({ title: 'p', tags: [twin] })])).toThrow(/twice/);
  stage.replace([tag, tag]);
  expect(stage.all(Tag)).toEqual([tag]);
});

test('replace follows its list across models, and leaves what is only reached in place', async () => {
  const stage = await open();
  const [author, tag] = [new Author({ id: 'a', name: 'a' }), new Tag({ id: 't', name: 't' })];
  const post = new Post({ id: 'p', title: 'p', author, tags: [tag] });
  stage.replace([author, tag, post]);
  await stage.commit();
  stage.replace([post]);
  expect(stage.status()).toEqual(NOTHING);
  stage.replace([tag, new Author({ id: 'b', name: 'b' }), post, author]);
  expect(ids(stage.records())).toEqual(['t', 'b', 'p', 'a']);
});

test('queries filter, sort, page and summarise', async () => {
  const stage = await open();
  const ages = [30, null, 20, 30, 40];
  const authors = ages.map((age, at) =>
    stage.add(new Author({ id: `${at}`, name: `n${at}`, age })),
  );
  const rows = (options) => ids(stage.query(Author, options).rows).join('');
  expect(rows({ where: { age: { gt: 20.5, lte: 40 } }, orderBy: { age: 'desc' } })).toBe('403');
  expect(rows({ where: { age: null } })).toBe('1');
  expect(rows({ where: { id: { in: ['3', '0'] }, name: { startsWith: 'n' } } })).toBe('03');
  expect(rows({ orderBy: 'age', offset: 1, limit: 2 })).toBe('20');
  const all = stage.query(Author);
  expect(all.distinct('age')).toEqual([30, null, 20, 40]);
  expect([all.countBy('age').get(30), all.indexBy('name').get('n2')]).toEqual([2, authors[2]]);
  expect(stage.find(Author, { age: 30 })).toBe(authors[0]);
  expect(() => stage.find(Author, { name: undefined })).toThrow(/undefined/);
  expect(() => stage.find(Author, { nmae: 'x' })).toThrow(/no stored field/);
});

test('a live predicate is asked again only about what changed, across refs too', async () => {
  const stage = await open();
  const author = new Author({ name: 'a' });
  for (let at = 0; at < 100; at++)
    stage.add(new Post({ title: 'p', author: at < 2 ? author : null }));
  let asked = 0;
  const sizes = [];
  const where = (post) => ++asked && post.author?.name === 'b';
  stage.query(Post, { where }).subscribe((rows) => sizes.push(rows.length));
  author.name = 'b';
  stage.all(Post)[50].views++;
  expect([sizes, asked]).toEqual([[0, 2], 103]);
});

test('arguments that would be ignored are refused', async () => {
  const stage = await open();
  const [a, b] = ['a', 'b'].map((name) => new Tag({ name }));
  const calls = [
    () => stage.add(a, b),
    () => stage.remove(a, b),
    () => stage.count(Tag, { name: 'a' }),
    () => stage.all(Tag, (tag) => tag.name === 'a'),
    () => stage.get(Tag, 1),
    () => new Stage({ Tag }),
    () => t.enum('ab', 'c'),
    () => model({ name: t.string() }),
  ];
  for (const call of calls) expect(call).toThrow(StageError);
  [a, b].forEach(stage.add, stage);
  expect([...stage.query(Tag)]).toEqual([a, b]);
});
