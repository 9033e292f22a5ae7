import fc from 'fast-check';
import { erase, memory } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { expect, test } from 'vitest';
import { open, scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { Club, models, Person, Post } from './models.js';

const STEPS = 70;
const keyOf = ({ model, id }) => `${model} ${id}`;

/** The oracle is a full copy of every revision, from which erased instances are filtered. */
async function run(backRepo, seed) {
  const numbers = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: STEPS * 12 });
  const below = (count) => numbers.pop() % count;
  const stage = await open(models, backRepo);
  const follower = backRepo && (await open(models, backRepo));
  let copies = [[]];
  let horizon = 0;
  let erasures = 0;
  const person = () => {
    const id = `p${below(4)}`;
    return stage.get(Person, id) ?? stage.add(new Person({ id, bio: 'long '.repeat(80) }));
  };
  const edits = [
    () => Object.assign(person(), { name: `n${below(99)}` }),
    () => (person().bio += below(99)),
    () => stage.add(new Post({ author: person(), text: `t${below(99)}` })),
    () => stage.add(new Club({ head: person(), members: [person()] })),
    () => stage.remove(person()),
  ];
  for (let step = 0; step < STEPS; step++) {
    const choice = below(12);
    if (choice === 0) {
      const key = { model: 'Person', id: `p${below(4)}` };
      const posts = stage.records().filter(({ values }) => values.author === key.id);
      const erased = (await erase(stage, key)).keys.map(keyOf);
      expect(erased).toEqual(expect.arrayContaining([key, ...posts].map(keyOf)));
      for (const record of copies.flat().filter((one) => erased.includes(keyOf(one))))
        expect(record.values.author ?? record.id).toBe(key.id);
      copies = copies.map((copy) => copy.filter((one) => !erased.includes(keyOf(one))));
      erasures++;
    } else if (choice === 1 && below(2) === 0) {
      horizon += below(stage.revision - horizon + 1) >> 1;
      await stage.prune({ before: horizon + 1 });
    } else if (choice === 2) await follower?.pull();
    else {
      for (let count = below(2); count < 2; count++) edits[below(edits.length)]();
      await stage.commit();
    }
    copies[stage.revision] = stage.records();
  }
  await follower?.pull();
  expect((follower ?? stage).records()).toEqual(copies.at(-1));
  for (let revision = horizon; revision <= stage.revision; revision++) {
    const past = await (follower ?? stage).at(revision);
    expect(past.records(), `revision ${revision}`).toEqual(copies[revision]);
    await past.close();
  }
  return erasures;
}

test.for([
  ['the default back repo', () => undefined],
  ['memory', memory],
  ['SQLite', () => sqlite(scratchFile())],
])('on %s, every revision is its full copy without what was erased', async ([, make]) => {
  let erasures = 0;
  for (let seed = 1; seed <= 4; seed++) erasures += await run(make(), seed);
  expect(erasures).toBeGreaterThan(10);
});
