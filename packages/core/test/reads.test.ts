import { bindingKit } from '@stagekit/core';
import { expect, test, vi } from 'vitest';
import { open, Post } from './blog.js';

const { Reads, STANDS_FOR } = bindingKit;

test('reads know of a change that came before anyone listened', async () => {
  const post = (await open()).add(new Post({ title: 'a' }));
  const reads = new Reads();
  reads.run(() => post.title);
  expect(reads.changed).toBe(false);
  post.title = 'b';
  reads.listen(() => {});
  expect(reads.changed).toBe(true);
});

test('a listener hears once per operation of what was read, until it stops', async () => {
  const stage = await open();
  const post = stage.add(new Post({ title: 'a' }));
  const [reads, listener] = [new Reads(), vi.fn()];
  reads.listen(listener);
  reads.run(() => post.title);
  post.words.push('other');
  expect(reads.changed).toBe(false);
  stage.batch(() => {
    post.title = 'b';
    post.title = 'c';
  });
  reads.stop();
  post.title = 'd';
  expect(listener).toHaveBeenCalledTimes(1);
});

test('what stands for an instance is taken for it', async () => {
  const stage = await open();
  const post = stage.add(new Post({ title: 'a' }));
  stage.remove({ id: post.id, [STANDS_FOR]: post });
  expect(stage.has(post)).toBe(false);
});
