import { inspect } from 'node:util';
import {
  describe as describeModels,
  LimitError,
  labelOf,
  memory,
  model,
  SchemaError,
  Stage,
  snapshot,
  t,
  ValidationError,
} from '@stagekit/core';
import { describe, expect, test } from 'vitest';
import { Author, models, open, Post, Tag } from './blog.js';

describe('instances', () => {
  test('behave as plain objects', () => {
    const mentor = new Author({ id: 'm', name: 'Mentor' });
    const author = new Author({ id: 'a', name: 'First', mentor });
    expect(Object.keys(author)).toEqual(['id', 'name', 'age', 'mentor']);
    expect({ ...author }).toEqual({ id: 'a', name: 'First', age: null, mentor });
    expect(mentor).toEqual({ id: 'm', name: 'Mentor', age: null, mentor: null });
    expect(JSON.stringify(author)).toBe('{"id":"a","name":"First","age":null,"mentor":"m"}');
    expect(inspect(mentor)).toBe("Author { id: 'm', name: 'Mentor', age: null, mentor: null }");
    expect([author.greet(), labelOf(author)]).toEqual(['Hello, First', 'First']);
    mentor.mentor = author;
    expect(inspect(author, { depth: null })).toContain('[Author "a"]');
  });

  test('get unique ids in time order, which cannot be changed', () => {
    const ids = Array.from({ length: 70_000 }, () => new Tag({ name: 'x' }).id);
    expect(ids.every((id, at) => at === 0 || id > ids[at - 1])).toBe(true);
    expect(ids[0]).toMatch(/^[\da-f]{8}-[\da-f]{4}-7[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
    expect(() => Object.assign(new Tag({ name: 'x' }), { id: 'y' })).toThrow(/read-only/);
  });

  test('may use any ordinary field name', async () => {
    const names = ['name', 'on', 'order', 'type', 'model', 'stage', 'ref', 'select', 'valueOf'];
    const Odd = model('Odd', Object.fromEntries(names.map((name) => [name, t.int().default(1)])));
    const stage = await Stage.open({ Odd });
    const odd = stage.add(new Odd({ id: 'o', order: 2 }));
    expect(names.map((name) => odd[name])).toEqual([1, 1, 2, 1, 1, 1, 1, 1, 1]);
  });

  test('report every issue with its path, and refuse unknown fields', () => {
    const make = () => new Post({ id: 'p', views: 1.5, comments: [{ title: 1 }], colour: 'red' });
    expect(make).toThrow(ValidationError);
    expect(make).toThrow(
      'Post "p" is not valid: title: is required; views: expected a safe integer, got 1.5; ' +
        'comments.0.title: expected a string, got 1; colour: is not a field of Post',
    );
  });

  test('keep their value when an assignment is refused', () => {
    const post = new Post({ title: 'a', words: ['x'] });
    expect(() => Object.assign(post, { title: null })).toThrow(ValidationError);
    expect(() => post.words.push('y', 3)).toThrow('words.2: expected a string');
    expect(() => Object.assign(post, { author: new Tag({ name: 't' }) })).toThrow(/of Author/);
    expect([post.title, post.words, post.author]).toEqual(['a', ['x'], null]);
  });

  test('have a snapshot that is frozen, and the same until they change', () => {
    const post = new Post({ title: 'a', words: ['x'], author: new Author({ id: 'a', name: 'n' }) });
    const first = snapshot(post);
    expect(snapshot(post)).toBe(first);
    expect([Object.isFrozen(first.words), first.author]).toEqual([true, 'a']);
    expect(() => first.scores.set('a', 1)).toThrow(/frozen/);
    post.words.push('y');
    expect([first.words, snapshot(post).words]).toEqual([['x'], ['x', 'y']]);
  });
});

enum Level {
  Low,
  High,
}

const url = t.custom({ encode: (value: URL) => value.href, decode: (text) => new URL(text) });
const shape = t.union('kind', { dot: {}, box: t.object({ side: t.int() }) });

describe('field types', () => {
  test.each([
    ['NUL', t.string(), 'a\0b'],
    ['half a pair', t.string(), '\ud83d'],
    ['a long string', t.string({ maxLength: 1 }), 'ab'],
    ['a pattern', t.string({ pattern: /^a/g }), 'b'],
    ['an email', t.string({ format: 'email' }), 'a@b'],
    ['an unsafe int', t.int(), 2 ** 53],
    ['NaN', t.number(), Number.NaN],
    ['65 bits', t.bigint(), 2n ** 63n],
    ['a float for a decimal', t.decimal(), 1.5],
    ['a scale', t.decimal({ scale: 1 }), '1.25'],
    ['a decimal bound', t.decimal({ max: '0.1' }), '0.10000000000000000000001'],
    ['an invalid date', t.date(), new Date(Number.NaN)],
    ['an enum name', t.enum(Level), 'Low'],
    ['a date in JSON', t.json(), { when: new Date() }],
    ['a hole', t.array(t.int()), new Array(1)],
    ['a short tuple', t.tuple([t.int(), t.int()]), [1]],
    ['a variant', shape, { kind: 'ring' }],
    ["another variant's field", shape, { kind: 'dot', side: 1 }],
    ['a custom value', url, 5],
    ['a check', t.int().check((n) => n % 2 === 0, 'must be even'), 1],
    [
      'a Standard Schema',
      t.int().check({ '~standard': { validate: () => ({ issues: [{ message: 'no' }] }) } }),
      1,
    ],
  ])('refuse %s', (_name, type, value) => {
    expect(() => type.encode(value)).toThrow(ValidationError);
  });

  test.each([
    [t.string({ maxLength: 1 }), '😀', '😀'],
    [t.int(), ' 13 ', 13],
    [t.int().optional(), '', null],
    [t.int().default(4), '', 4],
    [t.number({ nonFinite: true }), '-Infinity', -Infinity],
    [t.number(), -0, 0],
    [t.bigint(), '9223372036854775807', 2n ** 63n - 1n],
    [t.decimal(), '+01.50', '1.50'],
    [t.boolean(), 'Yes', true],
    [t.date(), '2024-02-29 10:00', new Date('2024-02-29T10:00Z')],
    [t.duration(), '1h30m', 5_400_000],
    [t.duration(), 'PT0.5S', 500],
    [t.bytes(), 'AQI=', new Uint8Array([1, 2])],
    [t.enum(Level), 'high', Level.High],
    [t.set(t.int()), '["1", 2]', new Set([1, 2])],
    [t.map(t.int(), t.boolean()), { 1: 'no' }, new Map([[1, false]])],
    [shape, { kind: 'box', side: '2', other: 1 }, { kind: 'box', side: 2 }],
    [url, 'https://example.com/', new URL('https://example.com/')],
  ])('convert loose values (%#)', (type, loose, value) => {
    const M = model('M', { value: type });
    const made = M.from({ value: loose, unknown: 1 });
    expect(made.value).toEqual(value);
    expect(M.from(JSON.parse(JSON.stringify(made)))).toEqual(made);
  });

  test('do not guess at loose values', () => {
    const M = model('M', { day: t.date(), size: t.int(), on: t.boolean() });
    const paths = (loose) => M.validate(loose).map(({ path }) => path);
    expect(paths({ day: '03/04/2025', size: '1,5', on: 'maybe' })).toEqual(['day', 'size', 'on']);
    expect(paths({ day: '2025-02-30', size: '', on: 'on' })).toEqual(['day', 'size']);
    expect(paths(new URLSearchParams('day=2025-02-03&size=1&on=on'))).toEqual([]);
  });

  test('treat __proto__ and constructor as data', () => {
    const post = new Post({ title: 'a', extra: JSON.parse('{"__proto__":{"a":1}}') });
    post.extra.constructor = 2;
    post.scores.set('__proto__', 3);
    expect(JSON.stringify(post.extra)).toBe('{"__proto__":{"a":1},"constructor":2}');
    expect([...post.scores]).toEqual([['__proto__', 3]]);
  });

  test('refuse JSON that nests too deeply or contains itself', () => {
    const loop = [];
    loop.push(loop);
    expect(() => new Post({ title: 'a', extra: loop })).toThrow(LimitError);
  });
});

describe('models', () => {
  const Span = model(
    'Span',
    { from: t.int(), to: t.int() },
    { check: (span) => span.from <= span.to || 'ends before it starts' },
  );

  test('check across fields after each edit, or at the end of a batch', async () => {
    expect(() => new Span({ from: 2, to: 1 })).toThrow('ends before it starts');
    const stage = await Stage.open({ Span });
    const span = stage.add(new Span({ from: 1, to: 2 }));
    expect(() => Object.assign(span, { from: 5 })).toThrow(ValidationError);
    expect(span.from).toBe(1);
    stage.batch(() => Object.assign(span, { from: 5, to: 6 }));
    expect(span.from).toBe(5);
  });

  test('set updatedAt when a change is committed', async () => {
    const Note = model('Note', { text: t.string() }, { timestamps: true });
    const stage = await Stage.open({ Note });
    const note = stage.add(new Note({ text: 'a', createdAt: new Date(0), updatedAt: new Date(0) }));
    await stage.commit();
    note.text = 'b';
    const { time } = await stage.commit();
    expect([note.createdAt, note.updatedAt, stage.isDirty()]).toEqual([new Date(0), time, false]);
  });

  test('are described as plain data', () => {
    const described = describeModels({ ...models, other: 5 });
    expect(JSON.parse(JSON.stringify(described))).toEqual(described);
    expect(described[0].fields[2]).toEqual({
      name: 'mentor',
      kind: 'ref',
      target: 'Author',
      optional: true,
      onDelete: 'clear',
    });
  });

  test.each([
    ['a reserved name', () => model('M', { id: t.int() })],
    ['a dotted name', () => model('M', { 'a.b': t.int() })],
    ['an uncalled type', () => model('M', { a: t.int })],

    ['a nested ref', () => t.object({ a: t.ref(() => Tag) })],
    ['a missing target', () => describeModels({ Post })],
    ['a bad default', () => describeModels([model('M', { a: t.int().default('x') })])],
    [
      'a bad inverse',
      () => describeModels({ ...models, M: model('M', { a: t.inverse(() => Post, 'tags') }) }),
    ],
    ['a name used twice', () => describeModels({ ...models, Other: model('Tag', {}) })],
  ])('refuse %s', (_name, declare) => {
    expect(declare).toThrow(SchemaError);
  });

  test('refuse a misspelt option', () => {
    expect(() => t.string({ minlength: 1 })).toThrow('t.string has no option "minlength"');
  });

  test('keep stored values when a constructor assigns, and name one that throws', async () => {
    class Odd extends model('Odd', { text: t.string() }) {
      static fails = false;
      constructor(init) {
        super(init);
        this.text = init?.text ?? 'new';
        if (Odd.fails) throw new TypeError('no argument');
      }
    }
    const backRepo = memory();
    const stage = await Stage.open({ Odd }, { backRepo });
    stage.add(new Odd({ text: 'mine' }));
    await stage.commit();
    expect((await Stage.open({ Odd }, { backRepo })).all(Odd)[0].text).toBe('mine');
    Odd.fails = true;
    await expect(Stage.open({ Odd }, { backRepo })).rejects.toThrow(SchemaError);
  });

  test('must belong to the stage that they are added to', async () => {
    const stage = await open();
    expect(() => stage.add(new Span({ from: 1, to: 1 }))).toThrow(SchemaError);
  });
});
