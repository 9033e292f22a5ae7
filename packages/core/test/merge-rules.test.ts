import { ConflictError, memory, model, SchemaError, Stage, t, undoStack } from '@stagekit/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { altered } from '../../../test/support/altered.js';

async function open(models, options) {
  const stage = await Stage.open(models, options);
  onTestFinished(() => stage.close());
  return stage;
}

/** Two stages on one instance, whose field `v` has this type and value. */
async function pair(type, v, options = {}) {
  class Doc extends model('Doc', { v: type }, options) {}
  const backRepo = memory();
  const we = await open({ Doc }, { backRepo });
  const ours = we.add(new Doc({ id: 'd', v }));
  await we.commit();
  const they = await open({ Doc }, { backRepo });
  return { Doc, backRepo, we, they, ours, theirs: they.get(Doc, 'd') };
}

/** What our commit stores after theirs, or else the paths of its conflicts. */
async function merged(type, [base, mine, other], onConflict?, options?) {
  const { we, they, ours, theirs } = await pair(type, base, options);
  theirs.v = other;
  await they.commit();
  ours.v = mine;
  try {
    await we.commit({ onConflict });
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error;
    expect(ours.v).toEqual(mine);
    return { paths: error.conflicts.map(({ path }) => path) };
  }
  await they.pull();
  expect(theirs.v).toEqual(ours.v);
  return ours.v;
}

const at = (...paths) => ({ paths });
const text = t.string().merge('parts');
const list = t.array(t.string()).merge('parts');
const json = t.json().merge('parts');
const votes = t.int({ min: 0 }).merge('sum');

test.each([
  () => t.string().merge('sum'),
  () => t.int().merge('parts'),
  () => t.date().merge('parts'),
  () => t.ref(() => Object).merge('parts'),
  () => t.inverse(() => Object, 'a').merge('last'),
  () => t.int().merge('first'),
  () => t.int().merge(),
  () => t.array(t.object({ votes })),
  () => t.set(votes),
  () => t.map(votes, t.int()),
  () => t.object({ votes }).merge('last'),
  () => t.union('kind', { a: t.object({}).merge('last') }),
])('refuses %s', (declare) => {
  expect(declare).toThrow(SchemaError);
});

describe('sums', () => {
  const big = Number.MAX_SAFE_INTEGER;
  test.each([
    [t.int(), [5, 6, 6], 7],
    [t.int(), [-big, big - 1, -big + 1], big],
    [t.int(), [0, big, 1], at('v')],
    [t.int({ min: 0 }), [1, 0, 0], at('v')],
    [t.int().check((n) => n !== 13), [11, 12, 12], at('v')],
    [t.int().optional(), [null, 1, 2], 3],
    [t.int().optional(), [1, null, 2], at('v')],
    [t.bigint(), [2n ** 62n, 2n ** 62n + 1n, 2n ** 62n + 2n], 2n ** 62n + 3n],
    [t.decimal(), ['0', '0.1', '0.20'], '0.30'],
    [t.decimal(), ['1', '0.5', '0.45'], '-0.05'],
    [t.decimal(), ['0', '-0.5', '0.5'], '0.0'],
    [t.number(), [1, 1.5, 1.25], 1.75],
    [t.number({ nonFinite: true }), [1, Infinity, 2], at('v')],
    [t.duration(), [1000, 3000, 500], 2500],
  ])('case %#', async (type, values, expected) => {
    expect(await merged(type.merge('sum'), values)).toEqual(expected);
  });
});

describe('text', () => {
  test.each([
    [['a\nb\n', 'A\nb\n', 'a\nB\n'], 'A\nB\n'],
    [['one  two\tthree', 'ONE  two\tthree', 'one  two\tTHREE'], 'ONE  two\tTHREE'],
    [['a\r\nb', 'a\r\nB', 'a\r\nb\r\nc'], 'a\r\nB\r\nc'],
    [['a\nb\nc\n', 'a\nc\n', 'a\nb\nC\n'], 'a\nC\n'],
    [['x 😀 y', 'x 😁 y', 'x 😀 z'], 'x 😁 z'],
    [['😀', '😁', '🈀'], at('v')],
    [['今天天气很好', '明天天气很好', '今天天气很差'], '明天天气很差'],
    [['__proto__ a constructor', 'toString a constructor', '__proto__ a b'], 'toString a b'],
    [['a b c', 'a B c', 'a B c d'], 'a B c d'],
    [['a b c', 'x y z', 'a b new c'], at('v')],
    [['a\nb\n', 'a\nb', 'a\nb\nc\n'], at('v')],
    [['', 'mine', 'yours'], at('v')],
  ])('%j', async (values, expected) => {
    expect(await merged(text, values)).toEqual(expected);
  });

  test('a decision takes one side of the overlap, and keeps the rest of both', async () => {
    const values = ['a\nb\nc', 'A\nmine\nc', 'a\nyours\nC'];
    expect(await merged(text, values, 'ours')).toBe('A\nmine\nC');
    expect(await merged(text, values, 'theirs')).toBe('A\nyours\nC');
    expect(await merged(text, values, () => 'new')).toBe('new');
  });

  test('is a conflict if the result is too long', async () => {
    const short = t.string({ maxLength: 4 }).merge('parts');
    expect(await merged(short, ['a b', 'aa b', 'a bb'])).toEqual(at('v'));
    expect(await merged(short, ['a b', 'aa b', 'a bb'], 'theirs')).toBe('a bb');
  });

  test('merges scattered edits to a long text, and gives up on one that is all rewritten', async () => {
    const long = (word) => Array.from({ length: 40_000 }, (_, n) => word(n)).join(' ');
    const edited = (...offsets) => long((n) => (offsets.includes(n % 2000) ? 'new' : `w${n}`));
    expect(await merged(text, [edited(), edited(0), edited(1000)])).toBe(edited(0, 1000));
    const noise = (seed) => long((n) => Math.floor(Math.abs(Math.sin(n * seed)) * 1e6) % 2);
    expect(await merged(text, [noise(1), noise(2), noise(3)])).toEqual(at('v'));
  });
});

describe('lists', () => {
  test.each([
    [['abc', 'Abc', 'aBc'], 'ABc'],
    [['ab', 'abx', 'aby'], 'abyx'],
    [['ab', 'abx', 'abx'], 'abxx'],
    [['abc', 'c', 'acd'], 'cd'],
    [['000', '101', '010'], '111'],
    [['abcd', 'bcda', 'aBcd'], 'Bcda'],
    [['abc', 'aXc', 'aYc'], at('v.1')],
    [['abc', 'ac', 'aYc'], at('v')],
    [['abcd', 'bcda', 'bcad'], at('v')],
    [['abcd', 'bcda', 'bcd'], at('v')],
  ])('%j', async (values, expected) => {
    const result = await merged(
      list,
      values.map((one) => [...one]),
    );
    expect(result.paths ? result : result.join('')).toEqual(expected);
  });

  test('merges inside an item, unless another has taken its place', async () => {
    const base = [{ id: 1, a: 'a', b: 'b' }];
    const edit = (values) => [{ ...base[0], ...values }];
    expect(await merged(json, [base, edit({ a: 'A' }), edit({ b: 'B' })])).toEqual(
      edit({ a: 'A', b: 'B' }),
    );
    expect(await merged(json, [base, edit({ id: 2 }), edit({ b: 'B' })])).toEqual(at('v.0'));
  });
});

describe('keys and members', () => {
  test('a conflict names each overlap, and each is decided by itself', async () => {
    const values = [
      { a: { x: 0, y: 0 }, b: 0, c: 0, gone: 0 },
      { a: { x: 1, y: 1 }, b: 1, c: 0 },
      { a: { x: 2, y: 0 }, b: 2, c: 2, gone: 2 },
    ];
    expect(await merged(json, values)).toEqual(at('v.a.x', 'v.b', 'v.gone'));
    const decide = ({ path, ours, theirs }) =>
      ({ 'v.a.x': ours + theirs, 'v.b': 'theirs' })[path] ?? 'ours';
    expect(await merged(json, values, decide)).toEqual({ a: { x: 3, y: 1 }, b: 2, c: 2 });
  });

  test('equal numbers overlap, and equal choices do not', async () => {
    expect(
      await merged(json, [
        { n: 0, s: 'a' },
        { n: 1, s: 'b' },
        { n: 1, s: 'b' },
      ]),
    ).toEqual(at('v.n'));
  });

  test('`__proto__` is a key like any other', async () => {
    const result = await merged(json, [{}, JSON.parse('{"__proto__":1}'), { b: 2 }]);
    expect(Object.entries(result)).toEqual([
      ['b', 2],
      ['__proto__', 1],
    ]);
  });

  test('rules inside containers apply', async () => {
    const type = t.object({ tally: t.map(votes), at: t.tuple([t.int().merge('last'), text]) });
    const value = (tally, ...at) => ({ tally: new Map(Object.entries(tally)), at });
    const values = [
      value({ a: 1 }, 0, 'a b'),
      value({ a: 2, b: 1 }, 1, 'A b'),
      value({ a: 2, b: 1 }, 2, 'a B'),
    ];
    expect(await merged(type, values)).toEqual(value({ a: 3, b: 2 }, 1, 'A B'));
  });

  test('a union merges within one variant', async () => {
    const type = t.union('kind', { dot: {}, box: { w: t.int(), h: t.int() } }).merge('parts');
    const box = (w, h) => ({ kind: 'box', w, h });
    expect(await merged(type, [box(1, 1), box(2, 1), box(1, 2)])).toEqual(box(2, 2));
    expect(await merged(type, [box(1, 1), box(2, 1), { kind: 'dot' }])).toEqual(at('v'));
  });

  test('a set merges by member, within its length', async () => {
    const sets = ['ab', 'bcd', 'ade'].map((one) => new Set(one));
    expect(await merged(t.set(t.string()).merge('parts'), sets)).toEqual(new Set('cde'));
    const small = t.set(t.string(), { maxLength: 1 }).merge('parts');
    expect(await merged(small, [new Set(), new Set('a'), new Set('b')])).toEqual(at('v'));
  });

  test('refs merge by member, and keep one new order', async () => {
    class Label extends model('Label', {}) {}
    class Card extends model('Card', { labels: t.refs(() => Label).merge('parts') }) {}
    const stage = await open({ Label, Card }, {});
    const card = stage.add(new Card({ id: 'c' }));
    for (const id of 'abcde') stage.add(new Label({ id }));
    const set = (on, ids) => {
      on.get(Card, 'c').labels = [...ids].map((id) => on.get(Label, id));
    };
    const result = async (mine, other) => {
      set(stage, 'abc');
      const fork = stage.fork();
      set(fork, mine);
      set(stage, other);
      await fork.commit().finally(() => fork.close());
      return card.labels.map(({ id }) => id).join('');
    };
    expect(await result('bcd', 'abcde')).toBe('bcde');
    expect(await result('cab', 'abdc')).toBe('cabd');
    await expect(result('cab', 'bac')).rejects.toThrow(ConflictError);
  });
});

test('the later commit wins, or a function decides', async () => {
  expect(await merged(t.string().merge('last'), ['a', 'b', 'c'])).toBe('b');
  const latest = t.date().merge((_base, ours, theirs) => new Date(Math.max(ours, theirs)));
  expect(await merged(latest, [new Date(1), new Date(2), new Date(3)])).toEqual(new Date(3));
  expect(
    await merged(
      t.int().merge(() => undefined),
      [1, 2, 3],
    ),
  ).toEqual(at('v'));
  expect(
    await merged(
      t.int().merge(() => 0.5),
      [1, 2, 3],
    ),
  ).toEqual(at('v'));
});

test("a result that fails the model's check is a conflict", async () => {
  const options = { check: ({ v }) => v <= 10 };
  expect(await merged(votes, [0, 6, 7], undefined, options)).toEqual(at('v'));
  expect(await merged(votes, [0, 6, 7], 'ours', options)).toBe(6);
  const { we, ours } = await pair(votes, 0, options);
  ours.v = 6;
  const changes = we.status();
  expect(() => we.apply(changes)).toThrow(ConflictError);
  expect(ours.v).toBe(6);
});

test('an open conflict follows later edits of both writers', async () => {
  const { we, they, ours, theirs, Doc } = await pair(votes, 1);
  const commit = (v) =>
    we.transaction((draft) => {
      draft.get(Doc, 'd').v = v;
    });
  ours.v = 0;
  await commit(0);
  expect(we.conflicts).toMatchObject([{ path: 'v', base: 1, ours: 0, theirs: 0 }]);
  await commit(10);
  expect([we.conflicts, ours.v]).toEqual([[], 9]);
  await we.commit();
  await they.pull();
  expect(theirs.v).toBe(9);
});

test('undo and revert take back only their own part', async () => {
  const { we, they, ours, theirs } = await pair(t.object({ votes, text }), {
    votes: 0,
    text: 'a b',
  });
  const history = undoStack(we);
  ours.v = { votes: 1, text: 'A b' };
  const { revision } = await we.commit();
  theirs.v = { votes: 5, text: 'a B' };
  await they.commit();
  await we.pull();
  history.undo();
  expect(ours.v).toEqual({ votes: 5, text: 'a B' });
  history.redo();
  expect(ours.v).toEqual({ votes: 6, text: 'A B' });
  await we.revert(revision);
  expect(ours.v).toEqual({ votes: 5, text: 'a B' });
});

describe('transactions', () => {
  const race = async (type, value, edit, options?) => {
    const { we, ours, Doc } = await pair(type, value);
    let runs = 0;
    const run = () =>
      we.transaction((draft) => {
        runs++;
        return edit(draft.get(Doc, 'd'));
      }, options);
    const results = await Promise.all([run(), run()]);
    return { results, runs, value: ours.v };
  };

  test('add to a sum without running again, unless they are serializable', async () => {
    const add = (doc) => ++doc.v;
    expect(await race(votes, 0, add)).toMatchObject({ runs: 2, value: 2 });
    expect(await race(votes, 0, add, { serializable: true })).toMatchObject({
      results: [1, 2],
      value: 2,
    });
  });

  test('never take the same job', async () => {
    expect((await race(list, ['a', 'b'], ({ v }) => v.shift())).results).toEqual(['a', 'b']);
    const taken = await race(t.set(t.string()).merge('parts'), new Set('a'), ({ v }) =>
      v.delete('a'),
    );
    expect(taken.results).toEqual([true, false]);
    const claim = ({ v }) => !v.taken && Reflect.set(v, 'taken', true);
    expect((await race(json, {}, claim)).results).toEqual([true, false]);
  });
});

test.each([
  [
    'text',
    text,
    (items) => items.join(' ').replaceAll(/(5) /g, '$1\n'),
    (v) => v.split(/\s+/).filter(Boolean),
  ],
  ['a list', list, (items) => items, (v) => [...v]],
])('seeded edits to %s all hold, or are a conflict', async (_name, type, write, read) => {
  let state = 7;
  const random = (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
  const base = Array.from({ length: 18 }, (_, n) => `b${n}`);
  const edited = (mark) => {
    const items = [...base];
    for (let n = random(3); n >= 0; n--) {
      const place = random(items.length);
      const removed = items.splice(place, random(3), ...(random(2) ? [`${mark}${n}`] : []));
      if (type === list && random(4) === 0) items.splice(random(items.length), 0, ...removed);
    }
    return items;
  };
  const { we, ours, Doc } = await pair(type, write(base));
  let clean = 0;
  for (let run = 0; run < 1000; run++) {
    const [mine, other] = [edited('m'), edited('o')];
    ours.v = write(base);
    const fork = we.fork();
    fork.get(Doc, 'd').v = write(mine);
    ours.v = write(other);
    const onConflict = vi.fn(() => 'ours');
    await fork.commit({ onConflict });
    await fork.close();
    const result = read(ours.v);
    expect(result).toEqual(expect.arrayContaining(mine.filter((item) => !base.includes(item))));
    if (onConflict.mock.calls.length > 0) continue;
    clean++;
    const holds = (item) => !base.includes(item) || (mine.includes(item) && other.includes(item));
    expect(result.sort(), `${mine} | ${other}`).toEqual(
      [...new Set([...mine, ...other])].filter(holds).sort(),
    );
  }
  expect(clean).toBeGreaterThan(400);
});

test.each([
  ['pruned', 10],
  ['pruned', -1],
  ['no history', 10],
])('a sum whose reply is lost is a conflict: %s, and %i added since', async (how, added) => {
  const { Doc, backRepo, they, theirs } = await pair(votes, 0);
  const inner = backRepo.forModels({ Doc }) ?? backRepo;
  let loses = true;
  const commit = async (request) => {
    const result = await inner.commit(request);
    if (loses) throw new Error('No reply');
    return result;
  };
  const members = {
    commit,
    forModels: undefined,
    ...(how === 'no history' && { history: undefined }),
  };
  const we = await open({ Doc }, { backRepo: altered(inner, members) });
  we.get(Doc, 'd').v++;
  await expect(we.commit()).rejects.toThrow('No reply');
  loses = false;
  await they.pull();
  theirs.v += added;
  await they.commit();
  await they.prune({ before: they.revision });
  await expect(we.commit()).rejects.toThrow(ConflictError);
  await we.commit({ onConflict: 'theirs' });
  expect(we.get(Doc, 'd').v).toBe(1 + added);
});
