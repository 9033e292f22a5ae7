import { Stage } from 'stagekit';
import { migration, modelsOf } from './models.js';

const times = (length, make) => Array.from({ length }, (_, at) => make(at));

const PLAIN = {
  string: 'plain',
  int: 1,
  number: 0.5,
  nonFinite: 2,
  bigint: 3n,
  decimal: '12.50',
  boolean: true,
  date: new Date('2024-02-29T12:30:00.123Z'),
  duration: 90_000,
  bytes: new Uint8Array([1, 2]),
  word: 'red',
  level: 2,
  mixed: '1',
  json: { b: 1, a: [null] },
  object: { when: new Date(0), big: 1n },
  array: [1, 2],
  tuple: ['a', new Uint8Array([7])],
  set: new Set(['z', 'a']),
  map: new Map([['k', { deep: true }]]),
  keyed: new Map([[5n, [new Date(1)]]]),
  union: { kind: 'dot' },
  custom: new URL('https://example.com/'),
};

const AWKWARD = {
  string: '=1+1 It\'s "é"\r\n\\\u2028😀',
  int: Number.MIN_SAFE_INTEGER,
  number: 0.1 + 0.2,
  nonFinite: Number.NaN,
  bigint: 2n ** 63n - 1n,
  decimal: '-0.000000000000000000001',
  boolean: false,
  date: new Date('0099-12-31T23:59:59.999Z'),
  duration: 0.5,
  bytes: new Uint8Array([0, 255, 39]),
  word: "it's",
  level: -1,
  mixed: 1,
  json: JSON.parse('{"__proto__":[1e-320],"constructor":{},"":"null"}'),
  object: { when: new Date(-1), big: null },
  array: [-Infinity, null, Number.NaN],
  tuple: ['', new Uint8Array()],
  set: new Set(['']),
  map: new Map([['__proto__', []]]),
  keyed: new Map([[-(2n ** 63n), []]]),
  union: { kind: 'box', side: 1e300 },
  custom: new URL('https://example.com/?q=%27'),
};

/** Whichever of a field's names the era has. */
const nameIn = (object, ...names) => names.find((name) => name in object);

/** Opens a stage on the models of an era. */
export async function openEra(backRepo, era, { isMigrated = false, ...options } = {}) {
  const models = modelsOf(era, { isMigrated });
  const migrations = isMigrated ? [migration] : [];
  return { ...models, stage: await Stage.open(models, { backRepo, migrations, ...options }) };
}

/** Commits small edits to each large value, at its start, middle and end. */
async function editInSteps({ stage, Doc }, mark) {
  const doc = stage.get(Doc, 'large');
  const [text, lines] = [nameIn(doc, 'text', 'body'), nameIn(doc, 'lines', 'rows')];
  doc[text] = `${doc[text].slice(0, 2000)}${mark}😀${doc[text].slice(2003)}`;
  doc[lines].push(mark);
  doc.counts.set(mark, 1);
  await stage.commit({ message: `Grow ${mark}` });
  doc[text] += mark;
  doc[lines].splice(100, 2, mark);
  doc.counts.delete(doc.counts.keys().next().value);
  doc.tags.add(mark);
  doc.tree.branches[20].leaf = mark;
  doc.comments[30][nameIn(doc.comments[30], 'who', 'by')] = mark;
  await stage.commit();
  doc[lines].unshift(doc[lines].pop());
  doc.tags.delete(doc.tags.values().next().value);
  doc.comments.splice(5, 1);
  doc[nameIn(doc, 'readers', 'audience')].reverse();
  await stage.commit({ author: mark });
}

/** Commits the first era, which needs no migration. */
export async function firstEra(opened) {
  const { stage, Author, Doc, Sample, Strict, Scrap } = opened;
  const author = (id, name) =>
    stage.add(new Author({ id, name, address: { street: `${name} Road` }, left: 1, right: 2 }));
  const [ann, bob, cy] = [author('ann', 'Ann'), author('bob', 'Bob'), author("c'y 😀", 'Cy')];
  const small = { text: '', lines: [], counts: new Map(), tags: new Set(), tree: null };
  const comments = [{ who: 'Bob', says: 'Short' }];
  stage.add(new Doc({ id: 'small', ...small, comments, price: '$1', owner: bob, readers: [bob] }));
  const plain = stage.add(new Sample({ id: 'plain', ...PLAIN }));
  const awkward = stage.add(new Sample({ id: 'awkward', ...AWKWARD }));
  const absent = stage.add(new Sample({ id: 'absent' }));
  stage.add(new Scrap({ id: 'plain', note: 'Shares an id with a sample' }));
  await stage.commit({ message: "It's the first\ncommit", author: 'ann' });

  const values = Sample.from({ ...PLAIN }).toJSON();
  const ring = (id, order, next) => ({
    model: 'Strict',
    id,
    order,
    values: {
      ...Object.fromEntries(Object.keys(PLAIN).map((key) => [key, values[key]])),
      'order by': next,
    },
  });
  stage.apply({ added: [ring('r1', 20, 'r2'), ring('r2', 21, 'r1')], updated: [], removed: [] });
  stage.add(
    new Doc({
      id: 'large',
      text: times(600, (at) => `Sentence ${at}.`).join(' '),
      lines: times(500, (at) => `line ${at}`),
      counts: new Map(times(300, (at) => [`key ${at}`, at])),
      tags: new Set(times(300, (at) => `tag ${at}`)),
      tree: { branches: times(150, (at) => ({ at, leaf: 'green' })) },
      comments: times(100, (at) => ({ who: `reader ${at}`, says: 'Fine' })),
      owner: ann,
      readers: [ann, cy, ann, bob],
      price: '$12.50',
      legacy: 4,
    }),
  );
  await stage.commit();

  Object.assign(plain, AWKWARD);
  Object.assign(absent, PLAIN);
  Object.assign(stage.get(Strict, 'r2'), AWKWARD);
  for (const name of Object.keys(AWKWARD)) awkward[name] = null;
  [ann.name, bob.name] = ['Bob', 'Ann'];
  ann.address.street = 'High Street';
  ann.left = 10;
  await stage.commit({ message: 'Change every type' });
  await editInSteps(opened, 'one');

  stage.remove(bob);
  stage.remove(plain);
  await stage.commit({ message: 'Remove' });
  author('bob', 'Another Bob');
  stage.add(new Sample({ id: 'plain', int: 2 }));
  await stage.commit({ message: 'Use ids again' });
}

/** Moves the first sample to the end of the insertion order. */
async function move({ stage }) {
  const records = stage.records();
  const { model, id, order } = records.find((record) => record.model === 'Sample');
  const moved = { oldValue: order, newValue: records.at(-1).order + 1 };
  stage.apply({ added: [], updated: [{ model, id, fields: {}, order: moved }], removed: [] });
  await stage.commit({ message: 'Move' });
}

async function laterEra(opened, mark) {
  const { stage, Author, Doc, Sample, Label } = opened;
  await editInSteps(opened, mark);
  stage.remove(stage.get(Sample, 'plain'));
  const small = stage.get(Doc, 'small');
  small.comments.push({ ...small.comments[0], by: mark });
  if (Label) stage.add(new Label({ id: mark, text: mark }));
  await stage.commit();
  await stage.revert(stage.revision);
  await stage.commit({ message: 'Revert' });
  stage.remove(stage.get(Sample, 'plain'));
  stage.add(new Sample({ id: 'plain', ...AWKWARD, string: mark }));
  await stage.commit({ message: 'Replace within one commit' });
  await move(opened);
  return stage.get(Author, 'ann');
}

/** How each database differs from the whole story. Each ends in era 3. */
export const databases = {
  whole: {},
  migrated: { isMigrated: true },
  pruned: { pruneBefore: 6 },
  'migrated-pruned': { isMigrated: true, pruneBefore: 8 },
  'pruned-entirely': { pruneBefore: Infinity },
};

/** Writes one of the `databases`. */
export async function write(connect, { isMigrated, pruneBefore }) {
  const first = await openEra(connect(), 1);
  await firstEra(first);
  await first.stage.close();

  const second = await openEra(connect(), 2);
  const ann = await laterEra(second, 'two');
  Object.assign(ann, { rank: 1, left: 20 });
  ann.address.country = 'DE';
  await second.stage.commit();
  await second.stage.close();

  if (isMigrated) {
    const migrated = await openEra(connect(), 2, { isMigrated });
    await editInSteps(migrated, 'migrated');
    await migrated.stage.close();
  }

  const third = await openEra(connect(), 3, { isMigrated });
  await laterEra(third, 'three');
  if (pruneBefore) {
    await third.stage.prune({ before: Math.min(pruneBefore, third.stage.revision + 1) });
  }
  await third.stage.close();
}

/** Opens a database with the models that it was left with. */
export async function reopen(backRepo, { isMigrated }, options) {
  return (await openEra(backRepo, 3, { isMigrated, ...options })).stage;
}

/** What may happen to a database next. Each gives an open stage, and stamps no instance. */
export const sequels = {
  async commits(connect, { isMigrated }) {
    const opened = await openEra(connect(), 3, { isMigrated });
    await laterEra(opened, 'sequel');
    return opened.stage;
  },
  async 'an automatic migration and a prune'(connect, { isMigrated }) {
    const opened = await openEra(connect(), 4, { isMigrated });
    await editInSteps(opened, 'sequel');
    await opened.stage.prune({ before: 11 });
    return opened.stage;
  },
  async 'an explicit migration'(connect) {
    const opened = await openEra(connect(), 3, { isMigrated: true });
    await editInSteps(opened, 'sequel');
    return opened.stage;
  },
};
