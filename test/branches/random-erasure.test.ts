import { backRepoKit, branches, erase, model, t } from 'stagekit';
import { describe, expect, test } from 'vitest';
import { told } from '../erasure/models.js';
import { dice, seeds } from '../queries/random.js';
import { storages } from './storages.js';

const STEPS = 30;
const RUNS = { memory: 15, SQLite: 2, PostgreSQL: 1, http: 1 };

const Node = model('Node', {
  text: t.string(),
  parent: t.ref(() => Node, { onDelete: 'cascade' }).optional(),
  needs: t.refs(() => Node, { onDelete: 'cascade' }),
  friend: t.ref(() => Node).optional(),
  likes: t.refs(() => Node),
});

const stateOf = (stage) => Object.fromEntries(stage.records().map((one) => [one.id, one.values]));
const refsIn = ({ parent, needs, friend, likes }) =>
  [parent ?? [], needs, friend ?? [], likes].flat();
const dangling = (state) =>
  Object.values(state)
    .flatMap(refsIn)
    .filter((id) => !state[id]);

/** Every text of an instance starts with its id in angle brackets. */
function edit(d, stage, id) {
  const [node, other] = [d.pick(stage.all(Node)), d.pick(stage.all(Node))];
  const add = () => stage.add(new Node({ id, text: `<${id}>`, parent: d.oneIn(2) ? other : null }));
  if (stage.count(Node) < 6) return add();
  const toggle = (list) => (list.includes(other) ? list.splice(0) : list.push(other));
  d.pick([
    add,
    () => stage.remove(node),
    () => Object.assign(node, { text: `${node.text}+` }),
    () => Object.assign(node, { parent: other }),
    () => Object.assign(node, { parent: null }),
    () => Object.assign(node, { friend: other }),
    () => toggle(node.needs),
    () => toggle(node.likes),
  ])();
}

describe.each(storages())('on %s', (kind, storage) => {
  test.each(seeds(RUNS[kind]))('erasures leave branches whole: seed %i', async (seed) => {
    const d = dice(seed);
    const main = await storage().open({ Node });
    const all = branches(main);
    const [ids, erased] = [[], []];
    let horizon = 0;
    const commit = async (stage) => {
      for (let edits = 2 + d.below(4); edits > 0; edits--) {
        ids.push(`n${ids.length}`);
        edit(d, stage, ids.at(-1));
      }
      await stage.commit();
    };
    await commit(main);
    await commit(main);
    const open = async (name) => ({ name, origin: main.revision, stage: await all.open(name) });
    const [plan, idle] = [await open('plan'), await open('idle')];
    /** What the branch has removed by its own commits. */
    const removed = new Set();

    const eraseOne = async () => {
      const { keys } = await erase(main, { model: 'Node', id: d.pick(ids) });
      erased.push(...keys.map(({ id }) => `<${id}>`));
      for (const { name, origin, stage } of [plan, idle]) {
        await stage.pull();
        const again = await all.open(name);
        expect(stateOf(again)).toEqual(stateOf(stage));
        expect(dangling(stateOf(again))).toEqual([]);
        await again.close();
        const { rows } = await backRepoKit.branchStorageOf(main).read(name);
        const text = JSON.stringify(rows) + (await told(stage, Math.min(horizon, origin)));
        expect(erased.filter((tag) => text.includes(tag))).toEqual([]);
      }
      const changes = { added: [], updated: [], removed: [] };
      expect(await all.preview('idle')).toEqual({ changes, conflicts: [], issues: [] });
      const { changes: planned } = await all.preview('plan', { onConflict: 'theirs' });
      expect(planned.removed.filter(({ id }) => !removed.has(id))).toEqual([]);
    };
    const onBranch = async () => {
      const before = Object.keys(stateOf(plan.stage));
      await commit(plan.stage);
      for (const id of before) if (!plan.stage.get(Node, id)) removed.add(id);
    };
    const update = async () => {
      const { name, stage } = d.pick([plan, idle]);
      await all.update(name, { onConflict: 'theirs' });
      await stage.pull();
      expect(dangling(stateOf(stage))).toEqual([]);
      if (name === 'idle') expect(stateOf(stage)).toEqual(stateOf(main));
    };
    const prune = async () => {
      horizon += d.below(main.revision + 1 - horizon);
      await main.prune({ before: horizon + 1 });
    };
    const onMain = () => commit(main);
    for (let step = 0; step < STEPS; step++)
      await d.pick([
        onMain,
        onMain,
        onMain,
        onBranch,
        onBranch,
        eraseOne,
        eraseOne,
        update,
        prune,
      ])();
    await all.merge('plan', { onConflict: d.pick(['ours', 'theirs']) });
    expect(dangling(stateOf(main))).toEqual([]);
    const text = await told(main, horizon);
    expect(erased.filter((tag) => text.includes(tag))).toEqual([]);
  });
});
