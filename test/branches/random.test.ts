import { branches, describe as describeModel } from 'stagekit';
import { describe, expect, test } from 'vitest';
import { dice, seeds } from '../queries/random.js';
import { mergeStates, stateOf } from './oracle.js';
import { shop } from './shop.js';
import { storages } from './storages.js';

const STEPS = 70;
const NAMES = ['a', 'b', 'c'];
const RUNS = { memory: 25, SQLite: 6, PostgreSQL: 2, http: 2 };

/** Makes an edit that is valid by itself. */
function edit(d, stage, newId) {
  const { Product, Shelf } = stage.models;
  const has = (field) => describeModel(Product).fields.some(({ name }) => name === field);
  const product = d.pick(stage.all(Product));
  const shelf = d.pick(stage.all(Shelf));
  const price = has('cost') ? 'cost' : 'price';
  const name = `name ${d.below(25)}`;
  const isFree = !stage.find(Product, { name });
  const add = () => {
    const given = { id: newId(), name, [price]: 1, shelf, note: 'A long note. '.repeat(30) };
    if (isFree) stage.add(new Product(given));
  };
  if (!product) return add();
  d.pick([
    add,
    add,
    () => stage.add(new Shelf({ id: newId(), name })),
    () => d.oneIn(2) && stage.remove(product),
    () => shelf && d.oneIn(3) && stage.remove(shelf),
    () => isFree && Object.assign(product, { name }),
    () => Object.assign(product, { [price]: d.below(4) }),
    () => Object.assign(product, { stock: product.stock + 1 + d.below(5) }),
    () => Object.assign(product, { low: product.high - d.below(2) }),
    () => Object.assign(product, { high: product.low + d.below(2) }),
    () => Object.assign(product, { note: product.note + d.below(100) }),
    () => Object.assign(product, { shelf }),
    () => has('colour') && Object.assign(product, { colour: name }),
  ])();
}

describe.each(storages())('on %s', (kind, storage) => {
  test.each(seeds(RUNS[kind]))('branches agree with full copies: seed %i', async (seed) => {
    const d = dice(seed);
    const { open, closeAll } = storage();
    let [version, count] = [1, 0];
    const newId = () => `i${count++}`;
    const start = async () => {
      const models = shop(version);
      return [await open(models), await open(models)];
    };
    let mains = await start();
    /** Every state of the main line and of each branch, by revision. */
    const line = [{}];
    const kept = new Map();
    let stages = new Map();
    let horizon = 0;

    const stageOn = async (name) => {
      const which = d.below(2);
      const key = `${name} ${which}`;
      if (!stages.has(key)) stages.set(key, await branches(mains[which]).open(name));
      if (!kept.has(name))
        kept.set(name, { origin: line.length - 1, base: line.at(-1), states: line.slice() });
      await stages.get(key).pull();
      return stages.get(key);
    };
    const forget = async (name) => {
      kept.delete(name);
      for (const key of [`${name} 0`, `${name} 1`]) {
        await stages.get(key)?.close();
        stages.delete(key);
      }
    };
    const commit = async (stage, states) => {
      await stage.pull();
      expect(stateOf(stage)).toEqual(states.at(-1));
      for (let edits = 1 + d.below(3); edits > 0; edits--) edit(d, stage, newId);
      const state = stateOf(stage);
      if (await stage.commit()) states.push(state);
      expect(stage.revision).toBe(states.length - 1);
    };

    /** Checks a preview against the oracle, and then that `call` does as it foretold. */
    const combine = async (name, call) => {
      const main = d.pick(mains);
      const all = branches(main);
      const branch = kept.get(name);
      const onConflict = d.pick([undefined, 'ours', 'theirs']);
      const expected = mergeStates(branch.base, branch.states.at(-1), line.at(-1), onConflict);
      const { changes, conflicts, issues } = await all.preview(name, { onConflict });
      const kinds = issues.map((issue) => issue.kind);
      const isRefused = conflicts.length + issues.length > 0;
      // An instance that a merge has put back counts as another, which conflicts with any edit of it.
      const between = line.slice(line.lastIndexOf(branch.base));
      const isBack = (id) => line.at(-1)[id] && between.some((state) => !state[id]);
      const isExact = !expected.breaksRef && !Object.keys(branch.base).some(isBack);
      if (expected.breaksRef) expect(isRefused || onConflict !== undefined).toBe(true);
      if (isExact) {
        const places = conflicts.map(({ id, path }) => `${id} ${path.replace('cost', 'price')}`);
        expect(places.sort()).toEqual(onConflict ? [] : expected.conflicts.sort());
        expect(kinds.includes('unique')).toBe(expected.repeatsName);
        expect(kinds.includes('check')).toBe(expected.failsCheck);
        expect(kinds.filter((one) => one !== 'unique' && one !== 'check')).toEqual([]);
      }
      const doing = all[call](name, { onConflict });
      if (isRefused) {
        const code = conflicts[0] ? 'CONFLICT' : expect.stringMatching(/INTEGRITY|VALIDATION/);
        return expect(doing).rejects.toMatchObject({ code });
      }
      const done = await doing;
      const result = stateOf(call === 'merge' ? main : await stageOn(name));
      if (isExact) expect(result).toEqual(expected.merged);
      expect(Object.values(result).filter(({ shelf }) => shelf && !result[shelf])).toEqual([]);
      if (call === 'update') {
        if (done) branch.states.push(result);
        branch.base = line.at(-1);
        return;
      }
      const { revision } = main;
      expect(Boolean(done)).toBe(JSON.stringify(changes).includes('"id"'));
      if (done) {
        const sorted = (set) => Object.values(set).map((list) => list.map((one) => one.id).sort());
        const stored = await main.diff(revision - 1);
        expect(sorted(stored)).toEqual(sorted(changes));
        expect(stored.updated).toEqual(expect.arrayContaining(changes.updated));
        line.push(result);
      }
      expect(revision).toBe(line.length - 1);
      await forget(name);
    };

    const lookBack = async (name) => {
      const stage = await stageOn(name);
      const { states, origin } = kept.get(name);
      const first = Math.min(horizon, origin);
      const revision = first + d.below(states.length - first);
      const past = await stage.at(revision);
      expect(stateOf(past)).toEqual(states[revision]);
      await past.close();
      const revisions = (await stage.log({ limit: states.length - 1 - first })).map(
        (c) => c.revision,
      );
      expect(revisions).toEqual([...states.keys()].slice(first + 1).reverse());
    };

    for (let step = 0; step < STEPS; step++) {
      const name = d.pick(NAMES);
      const onMain = () => commit(d.pick(mains), line);
      const onBranch = async () => commit(await stageOn(name), kept.get(name).states);
      await d.pick([
        ...[onMain, onBranch].flatMap((action) => Array(5).fill(action)),
        () => kept.has(name) && combine(name, 'merge'),
        () => kept.has(name) && combine(name, 'update'),
        () => kept.has(name) && combine(name, d.pick(['merge', 'update'])),
        () => lookBack(name),
        () => lookBack(name),
        async () => {
          horizon += d.below(line.length - horizon);
          await d.pick(mains).prune({ before: horizon + 1 });
        },
        async () => {
          if (!kept.has(name) || !d.oneIn(3)) return;
          await branches(d.pick(mains)).delete(name);
          await forget(name);
        },
        async () => {
          await closeAll();
          version = Math.min(4, version + d.below(2));
          [mains, stages] = [await start(), new Map()];
        },
      ])();
    }
    await mains[0].pull();
    expect(stateOf(mains[0])).toEqual(line.at(-1));
    const listed = await branches(mains[0]).list();
    expect(listed.map(({ name }) => name)).toEqual([...kept.keys()].sort());
    for (const [name, { states }] of kept)
      expect(stateOf(await branches(mains[0]).open(name))).toEqual(states.at(-1));
  });
});
