import { copyFileSync } from 'node:fs';
import fc from 'fast-check';
import { Stage, StageError, snapshot } from 'stagekit';
import { backup, marshal, restore, unmarshal } from 'stagekit/backup';
import { sqlite } from 'stagekit/sqlite';
import { expect, test } from 'vitest';
import { compiler } from '../support/compiler.js';
import { contentsOf } from '../support/contents.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { instancesOf, plans } from './arbitraries.js';
import * as models from './models.js';

const seed = 20_240_531;

async function staged(plan, options) {
  const stage = await Stage.open(models, options);
  stage.replace(instancesOf(plan));
  return stage;
}

/** One large stage of many plans, with ids kept apart. */
const manyPlans = () =>
  fc
    .sample(plans, { seed, numRuns: 60 })
    .flatMap((plan, at) => plan.map((entry) => ({ ...entry, id: `${at}:${entry.id}` })));

function expectValuesOf(plan, stage) {
  for (const { name, id, init } of plan.filter((entry) => entry.name !== 'Links')) {
    const found = snapshot(stage.get(stage.models[name], id));
    // Not toStrictEqual, which takes a key named "constructor" for the object's class.
    expect(found).toEqual({ ...init, id });
  }
}

test('any accepted value survives SQLite', async () => {
  const file = scratchFolder();
  let run = 0;
  const survives = async (plan) => {
    const path = file(`${run++}.db`);
    const stage = await staged(plan, { backRepo: sqlite(path) });
    await stage.commit();
    const expected = contentsOf(stage);
    await stage.close();
    const reopened = await Stage.open(models, { backRepo: sqlite(path) });
    expect(contentsOf(reopened)).toEqual(expected);
    expectValuesOf(plan, reopened);
    await reopened.close();
  };
  await fc.assert(fc.asyncProperty(plans, survives), { seed, numRuns: 40 });
  await survives(manyPlans());
});

test.for(['ts', 'js'])('any accepted value survives %s code', async (language) => {
  const survives = async (plan) => {
    const stage = await staged(plan);
    const source = marshal(stage, { language });
    const copy = await Stage.open(models);
    unmarshal(copy, source);
    expect(contentsOf(copy)).toEqual(contentsOf(stage));
    expectValuesOf(plan, copy);
    expect(marshal(copy, { language })).toBe(source);
  };
  await fc.assert(fc.asyncProperty(plans, survives), { seed, numRuns: 150 });
});

test.for(['data.ts', 'data.js'])('importing %s gives the same as restoring it', async (name) => {
  const file = scratchFolder();
  const stage = await staged(manyPlans());
  await backup(stage, file(name), { models: new URL('models.ts', import.meta.url).href });
  const [imported, restored] = [await Stage.open(models), await Stage.open(models)];
  imported.replace((await import(file(name))).default());
  await restore(restored, file(name));
  expect(contentsOf(imported)).toEqual(contentsOf(stage));
  expect(contentsOf(restored)).toEqual(contentsOf(stage));
});

test('a backup of every field type passes tsc --strict, as does an empty one', async () => {
  const file = scratchFolder();
  copyFileSync(new URL('models.ts', import.meta.url), file('models.ts'));
  const stage = await staged(manyPlans());
  const shapes = Array.from({ length: 1500 }, (_, at) => ({ [`key${at}`]: at }));
  stage.all(models.Scalars)[0].json = shapes;
  stage.all(models.Containers)[0].map = new Map(Object.entries(shapes));
  await backup(stage, file('data.ts'));
  await backup(await staged([]), file('empty.ts'));
  expect(compiler(['models.ts', 'data.ts', 'empty.ts'].map(file)).errors()).toEqual([]);
});

test('a damaged backup restores, or is refused with a StageError and changes nothing', async () => {
  const stage = await staged(manyPlans().slice(0, 6));
  const source = marshal(stage);
  const damage = fc.tuple(
    fc.noBias(fc.nat(source.length)),
    fc.nat(12),
    fc.constantFrom('', ',', ',,', '[', '{', ')', "'", '`', '-', '.', 'null', '...', 'new ', '/*'),
  );
  const holds = ([at, length, inserted]) => {
    const before = contentsOf(stage);
    try {
      unmarshal(stage, source.slice(0, at) + inserted + source.slice(at + length));
    } catch (error) {
      expect(error).toBeInstanceOf(StageError);
      expect(error.message).toMatch(/^<source>:\d+:\d+: /);
      expect(contentsOf(stage)).toEqual(before);
    }
  };
  fc.assert(fc.property(damage, holds), { seed, numRuns: 1500 });
});
