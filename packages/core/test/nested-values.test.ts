import assert from 'node:assert';
import { ValidationError } from '@stagekit/core';
import { expect, test } from 'vitest';
import { heard, NOTHING, open, Post, Tag } from './blog.js';

async function committed(init = {}) {
  const stage = await open();
  const comments = ['a', 'b', 'c'].map((title) => ({ title }));
  const post = stage.add(new Post({ title: 'p', comments, words: ['x', 'y'], ...init }));
  await stage.commit();
  return { stage, post, stored: (name) => stage.records()[0].values[name] };
}

test.each([
  ['an index', (list) => Object.assign(list, { 1: 'z' })],
  ['the next index', (list) => Object.assign(list, { 2: 'z' })],
  ['length', (list) => Object.assign(list, { length: 0 })],
  ['push', (list) => list.push('a', 'b')],
  ['pop', (list) => list.pop()],
  ['shift', (list) => list.shift()],
  ['unshift', (list) => list.unshift('a')],
  ['splice', (list) => list.splice(-1, 5, 'a', 'b')],
  ['splice to the end', (list) => list.splice(1)],
  ['sort', (list) => list.sort((a, b) => b.localeCompare(a))],
  ['reverse', (list) => list.reverse()],
  ['fill', (list) => list.fill('f', 1)],
  ['copyWithin', (list) => list.copyWithin(0, 1)],
  ['a borrowed method', (list) => Array.prototype.splice.call(list, 0, 1)],
])('an array edited by %s acts as a plain one, and is tracked', async (_name, edit) => {
  const { post, stored } = await committed();
  const plain = ['x', 'y'];
  expect(edit(post.words)).toEqual(edit(plain));
  assert.deepStrictEqual(post.words, plain);
  expect(stored('words')).toEqual(plain);
});

test('items from find, forEach and a spread are tracked', async () => {
  const { post, stored } = await committed();
  post.comments.find(({ title }) => title === 'b').likes = 5;
  post.comments.forEach((comment) => void comment.likes++);
  [...post.comments][0].likes = 9;
  expect(stored('comments').map(({ likes }) => likes)).toEqual([9, 6, 1]);
});

test('an item that moved has its new index, and a removed one is silent', async () => {
  const { stage, post } = await committed();
  const [first, , third] = post.comments;
  post.comments.splice(0, 1);
  const events = heard(stage, 'change', 'Post.comments.*.title');
  third.title = 'moved';
  first.title = 'removed';
  expect(events).toEqual([['comments.1.title', 'c', 'moved']]);
  expect(first.title).toBe('removed');
});

test('items stay live through a filter, a rollback and a checkout', async () => {
  const { stage, post, stored } = await committed();
  const third = post.comments[2];
  post.comments = post.comments.filter(({ title }) => title !== 'a');
  third.likes = 1;
  expect(stored('comments')[1].likes).toBe(1);
  const list = post.comments;
  const fail = () => {
    post.comments = [];
    throw new Error('stop');
  };
  expect(() => stage.batch(fail)).toThrow('stop');
  list.push({ title: 'd' });
  expect(stored('comments')).toHaveLength(3);
  await stage.checkout();
  list.pop();
  expect(stored('comments').map(({ title }) => title)).toEqual(['a', 'b']);
});

test('a value that was replaced keeps what it held, and can be put back', async () => {
  const { stage, post } = await committed();
  const words = post.words;
  post.words = [];
  expect(words).toEqual(['x', 'y']);
  post.words = words;
  expect(stage.status()).toEqual(NOTHING);
});

test('sets and maps are real ones, tracked, and safe to edit while iterating', async () => {
  const { post, stored } = await committed({
    scores: new Map([
      ['a', 1],
      ['b', 2],
      ['c', 3],
    ]),
  });
  post.labels.add('x').add('y').delete('x');
  for (const [key, value] of post.scores) {
    if (key === 'b') post.scores.delete(key);
    else post.scores.set(key, value * 10);
  }
  assert.deepStrictEqual(post.labels, new Set(['y']));
  expect(stored('scores')).toEqual([
    ['a', 10],
    ['c', 30],
  ]);
  expect(() => post.scores.set('a', 'x')).toThrow(ValidationError);
  post.labels.clear();
  expect(stored('labels')).toEqual([]);
});

test('setHours on a date is tracked, and the date that was given is not held', async () => {
  const given = new Date('2024-01-01T00:00Z');
  const { post, stored } = await committed({ published: given });
  given.setUTCHours(1);
  post.published.setUTCHours(5);
  expect(stored('published')).toBe('2024-01-01T05:00:00.000Z');
  expect(() => post.published.setTime(Number.NaN)).toThrow(ValidationError);
  assert.deepStrictEqual(post.published, new Date('2024-01-01T05:00Z'));
});

test('bytes changed in place are found by the next status or commit', async () => {
  const { stage, post, stored } = await committed({ image: new Uint8Array([1, 2]) });
  post.image[0] = 9;
  expect(await stage.commit()).not.toBeNull();
  expect(stored('image')).toBe(btoa('\x09\x02'));
});

test('objects refuse unknown keys, and JSON takes any', async () => {
  const { post, stored } = await committed({ place: { city: 'a', floor: 1 }, extra: { a: [1] } });
  expect(() => Object.assign(post.place, { town: 'b' })).toThrow('place.town: is not a field');
  delete post.place.floor;
  post.extra.b = { c: 1 };
  post.extra.b.c++;
  delete post.extra.a;
  expect([stored('place'), stored('extra')]).toEqual([{ city: 'a', floor: null }, { b: { c: 2 } }]);
});

test('100,000 pushes in a batch roll back, and leave earlier change sets alone', async () => {
  const { stage, post } = await committed();
  post.tags.push(new Tag({ name: 'first' }));
  const before = stage.status();
  const copy = structuredClone(before);
  const fill = () => {
    for (let at = 0; at < 100_000; at++) post.tags.push(new Tag({ name: 't' }));
    throw new Error('stop');
  };
  expect(() => stage.batch(fill)).toThrow('stop');
  expect([post.tags.length, stage.count(Tag), before]).toEqual([1, 1, copy]);
});

test('items that swap places stay live', async () => {
  const { post, stored } = await committed();
  const { comments } = post;
  const [first, second] = comments;
  [comments[0], comments[1]] = [comments[1], comments[0]];
  [first.likes, second.likes] = [1, 2];
  expect([comments.indexOf(second), comments.indexOf(first)]).toEqual([0, 1]);
  expect(stored('comments').map(({ likes }) => likes)).toEqual([2, 1, 0]);
});

test('a failed batch restores sets, maps and unstaged instances, in order', async () => {
  const scores = new Map([
    ['a', 1],
    ['b', 2],
  ]);
  const { stage, post } = await committed({ scores, labels: new Set(['a', 'b']) });
  const loose = new Tag({ name: 'before' });
  const fail = () => {
    post.scores.delete('a');
    post.labels.delete('a');
    loose.name = 'after';
    throw new Error('stop');
  };
  expect(() => stage.batch(fail)).toThrow('stop');
  expect([[...post.scores], [...post.labels], loose.name]).toEqual([
    [...scores],
    ['a', 'b'],
    'before',
  ]);
});
