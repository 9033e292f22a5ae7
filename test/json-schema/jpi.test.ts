import fc from 'fast-check';
import Original from 'jpi-models';
import { LimitError } from 'stagekit';
import Model from 'stagekit/jpi';
import { expect, onTestFinished, test, vi } from 'vitest';

const note = { properties: { text: { default: 'new' } } };
const schema = {
  properties: {
    name: { type: 'string', default: 'none' },
    home: { properties: { town: { type: 'string' }, at: { properties: { lat: {} } } } },
    tags: { type: 'array', items: { type: 'string' } },
    posts: { type: 'array', items: { properties: { title: {}, notes: { items: note } } } },
  },
};

/** Plain data, without the methods that the original keeps on its arrays. */
function plain(value) {
  if (Array.isArray(value)) return Array.from(value, plain);
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, plain(part)]));
}

const STEPS = [
  ({ model }, name) => (model.name = name),
  ({ model }, town) => (model.home.town = town),
  ({ model }, lat) => (model.home.at.lat = lat),
  ({ model }, tag) => model.tags.push(tag, 'z'),
  ({ model }, tag) => model.tags.unshift(tag),
  ({ model }, tag, at) => model.tags.splice(at, 1, tag),
  ({ model }, tag, at) => model.tags.set(at, tag),
  ({ model }) => model.tags.splice(),
  ...['pop', 'shift', 'sort', 'reverse'].map((method) => (state) => state.model.tags[method]()),
  ({ model, posts }) => posts.unshift(model.posts.create()),
  ({ model, posts }) => model.posts.push(posts[0]),
  ({ model, posts }, _, at) => model.posts.set(at, posts[0]) === model.posts[at],
  ({ model, posts }) => model.posts.indexOf(posts[0]),
  ({ model }) => model.posts.shift(),
  ({ posts }, title) => (posts[0].title = title),
  ({ posts }) => posts[0].notes.push(posts[0].notes.create()),
  ({ posts }, text) => Object.assign(posts[0].notes[0] ?? {}, { text }),
];

function run(make, steps) {
  const model = make(schema);
  const log = [];
  const record = (listener) =>
    function (event) {
      const isHeld = [model, model.home, model.tags, model.posts].indexOf(event.context);
      log.push(plain({ listener, event, isHeld, isRoot: this === model }));
    };
  model.on('update', record('update'));
  for (const event of ['change', 'push', 'pop', 'shift', 'unshift', 'splice', 'sort', 'reverse']) {
    for (const selector of ['name', 'home', 'tags', 'posts.title', 'posts.notes', /^home/, /t/]) {
      model.on(event, selector, record(`${event} ${selector}`));
    }
  }
  const state = { model, posts: [model.posts.create()] };
  for (const [step, value, at] of steps) log.push(plain(STEPS[step](state, value, at)));
  return { log, json: JSON.stringify(model), keys: Object.keys(model) };
}

test('random programs see the same events, results and data as with jpi-models', () => {
  const value = fc.constantFrom('a', 'b', 1, null, undefined, new Date(0), { any: ['thing'] });
  const steps = fc.array(fc.tuple(fc.nat(STEPS.length - 1), value, fc.nat(2)), { minLength: 15 });
  const agree = (program) => {
    expect(run(Model, program)).toStrictEqual(run(Original, program));
  };
  fc.assert(fc.property(steps, agree), { seed: 5 });
});

test('every handler hears every event, also with a /g pattern, until it is stopped', () => {
  const model = Model(schema);
  const [first, second, third] = [vi.fn(), vi.fn(), vi.fn()];
  const stop = model.on('change', 'name', first);
  model.on('change', 'name', second);
  model.on('change', /name/g, third);
  model.name = 'a';
  stop();
  model.name = 'b';
  model.off('change', 'name', second);
  model.name = 'c';
  expect([first, second, third].map((fn) => fn.mock.calls.length)).toEqual([1, 2, 3]);
});

test('edits that jpi-models misses or refuses are heard', () => {
  const model = Model(schema);
  const heard = [];
  model.on('update', /^(tags|home)/, ({ event, path }) => heard.push(`${event} ${path}`));
  model.tags = ['a', 'b'];
  model.tags[0] = 'c';
  model.tags.length = 1;
  model.home.at = { lat: 1 };
  model.home.at.lat = 2;
  expect(heard).toEqual([
    ...['splice tags', 'update tags', 'splice tags'],
    ...['update home.at.lat', 'update home.at.lat'],
  ]);
  expect([...model.tags]).toEqual(['c']);
  model.home = { town: 'Lyon' };
  expect(JSON.stringify(model.home)).toBe('{"town":"Lyon","at":{}}');
});

test('a listener that throws stops no other, and one that loops is stopped', () => {
  const uncaught = [];
  vi.stubGlobal('queueMicrotask', (task) => uncaught.push(task));
  onTestFinished(() => vi.unstubAllGlobals());
  const model = Model(schema);
  const later = vi.fn();
  model.on('change', 'name', () => JSON.parse('{'));
  model.on('change', 'name', later);
  model.on('push', 'tags', () => model.tags.push('again'));
  model.name = 'a';
  model.tags.push('once');
  expect(later).toHaveBeenCalledOnce();
  expect(uncaught[0]).toThrow(SyntaxError);
  expect(uncaught[1]).toThrow(LimitError);
});
