import { runInNewContext as elsewhere } from 'node:vm';
import { memory, model, Stage, snapshot, t } from 'stagekit';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Author, open, Post } from './blog.js';

afterEach(() => vi.unstubAllGlobals());

describe('built-ins of another realm', () => {
  test('are values of fields and of conditions', async () => {
    const stage = await open();
    const values = elsewhere(`({
      title: 'a', published: new Date(5), labels: new Set(['x']),
      scores: new Map([['x', 1]]), image: new Uint8Array([1, 2]),
    })`);
    const post = stage.add(new Post(values));
    const stored = { labels: ['x'], scores: [['x', 1]], image: 'AQI=' };
    expect(post.toJSON()).toMatchObject({ ...stored, published: '1970-01-01T00:00:00.005Z' });
    const image = elsewhere('new Uint8Array([1, 2]).buffer');
    expect(Post.from({ ...values, image }).toJSON()).toMatchObject(stored);
    expect(stage.find(Post, { published: { gte: values.published } })).toBe(post);
  });

  test('select events, and are compared by content in a watch', async () => {
    const stage = await open();
    const post = stage.add(new Post({ title: 'a' }));
    const [onTitle, onParity] = [vi.fn(), vi.fn()];
    stage.on('change', elsewhere('/title$/'), onTitle);
    stage.watch(() => elsewhere(`new Set([new Date(${post.views % 2}).getTime()])`), onParity);
    post.title = 'b';
    post.views = 2;
    expect([onTitle.mock.calls.length, onParity.mock.calls.length]).toEqual([1, 0]);
  });

  test.each([
    ['a promise', () => elsewhere('Promise.resolve(false)')],
    // biome-ignore lint/suspicious/noThenProperty: the subject of the test
    ['a thenable', () => ({ then: (resolve) => resolve(false) })],
  ])('%s is refused where nothing can wait', async (_name, later) => {
    const stage = await open();
    expect(() => stage.batch(later)).toThrow('must be synchronous');
    expect(() => t.int().check(later).encode(1)).toThrow('must be synchronous');
  });

  test('an error lends its message to a check', () => {
    const type = t.int().check(() => elsewhere('throw new Error("is odd")'));
    expect(() => type.encode(1)).toThrow('not valid: is odd');
  });
});

test('toJSON and migrations copy values where there is no structuredClone', async () => {
  vi.stubGlobal('structuredClone', undefined);
  const backRepo = memory();
  const List = model('List', { items: t.array(t.int()) });
  const first = await Stage.open({ List }, { backRepo });
  const list = first.add(new List({ id: 'l', items: [1] }));
  list.toJSON().items.push(9);
  await first.commit();
  await first.close();
  const migrations = [{ name: 'more', run: (data) => data.get('List', 'l').items.push(2) }];
  const second = await Stage.open({ List }, { backRepo, migrations });
  expect(second.get(List, 'l').items).toEqual([1, 2]);
});

test('an inspector that passes no printer is given the fields, even in a cycle', () => {
  const ann = new Author({ id: 'a', name: 'Ann' });
  ann.mentor = ann;
  expect(ann[Symbol.for('nodejs.util.inspect.custom')](2, {})).toBe(
    'Author {"id":"a","name":"Ann","age":null,"mentor":"a"}',
  );
});

describe('proxies', () => {
  test('what a program holds carries the mark that keeps Vue from wrapping it', async () => {
    const stage = await open();
    const post = new Post({ title: 'a' });
    const held = [stage, post, stage.query(Post), stage.watch(() => 1), Post.fields.title];
    expect(held.map((value) => value.__v_skip)).toEqual(held.map(() => true));
    expect(Object.keys(post)).not.toContain('__v_skip');
  });

  test('a proxy of an instance is refused as one', () => {
    const wrapped = new Proxy(new Post({ title: 'a' }), {});
    expect(() => wrapped.title).toThrow('a proxy or a clone of a Post');
    expect(() => snapshot(wrapped)).toThrow('a proxy or a clone of a Post');
  });
});

describe('code that was loaded twice', () => {
  const declare = () => {
    class Node extends model('Node', { next: t.ref(() => Node).optional() }) {}
    return Node;
  };

  test('a model from before a hot reload is told from the one after', async () => {
    const [Before, After] = [declare(), declare()];
    const stage = await Stage.open({ Before });
    const said = /Node was declared twice.*open the stage again/;
    expect(() => stage.add(new After())).toThrow(said);
    expect(() => stage.all(After)).toThrow(said);
    expect(() => new Before({ next: new After() })).toThrow(said);
    const Edge = model('Edge', { to: t.ref(() => Before) });
    await expect(Stage.open({ Edge, After })).rejects.toThrow(said);
  });

  test('what another copy of the library made is named as that', async () => {
    vi.resetModules();
    const other = await import('stagekit');
    const stage = await other.Stage.open({ Note: other.model('Note', {}) });
    const said = /loaded twice.*only by import/;
    await expect(other.Stage.open({ Post })).rejects.toThrow(said);
    expect(() => stage.all(Post)).toThrow(said);
    expect(() => stage.add(new Post({ title: 'a' }))).toThrow(said);
    expect(() => model('Mixed', { name: other.t.string() })).toThrow(said);
    const here = await open();
    expect(() => other.undoStack(here)).toThrow(said);
  });
});
