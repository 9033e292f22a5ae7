import { marshal, unmarshal } from '@stagekit/backup';
import { model, Stage, t } from '@stagekit/core';
import { expect, test } from 'vitest';
import { Country, emptyStage, FRANCE, france, Hello } from './models.js';

test('writes a line for each instance, in insertion order', async () => {
  expect(marshal(await france(), { models: './models.js' })).toBe(FRANCE);
});

test('one edit is a one-line diff, whatever the text holds', async () => {
  const stage = await france();
  stage.get(Hello, 'h1').text = "a\nb\r\u2028'\\\u202e";
  expect(marshal(stage)).toBe(FRANCE.replace('Bonjour', String.raw`a\nb\r\u2028\'\\\u202e`));
});

test('can leave out uncommitted changes', async () => {
  const stage = await france();
  await stage.commit();
  stage.get(Country, 'fr').name = 'Gaul';
  expect(marshal(stage, { committed: true })).toBe(FRANCE);
});

test('the backup of an empty stage empties a stage', async () => {
  const stage = await france();
  unmarshal(stage, marshal(await emptyStage()));
  expect(stage.records()).toEqual([]);
});

test('gives other names to models that clash with globals, keywords or each other', async () => {
  const fields = { at: t.date(), tags: t.set(t.int()), by: t.map(t.int()) };
  const names = ['Map', 'MapModel', 'Set', 'Date', 'default', 'class', 'two words'];
  const models = Object.fromEntries(names.map((name) => [name, model(name, fields)]));
  const stage = await Stage.open(models);
  for (const Model of Object.values(models)) {
    stage.add(new Model({ at: new Date(0), tags: new Set([1]), by: new Map([['a', 1]]) }));
  }
  const source = marshal(stage);
  expect(source).toContain(
    'import { Date as DateModel, Map as MapModel_, MapModel, Set as SetModel, ' +
      "class as classModel, default as defaultModel, 'two words' as twowordsModel }",
  );
  const copy = await Stage.open(models);
  unmarshal(copy, source);
  expect(copy.records()).toEqual(stage.records());
});

test('imports each model from the module that exports it', async () => {
  const stage = await france();
  expect(marshal(stage, { models: { './a.js': { Hello }, './b.js': { Country } } })).toContain(
    "import { Hello } from './a.js';\nimport { Country } from './b.js';\n",
  );
  expect(() => marshal(stage, { models: { './a.js': { Hello } } })).toThrow(/exports Country/);
});

test('writes an absent value and an empty list where the default is something else', async () => {
  class Post extends model('Post', {
    title: t.string().optional().default('Untitled'),
    seeAlso: t.refs(() => Post).default(() => [Post.ref('home')]),
  }) {}
  const stage = await Stage.open({ Post });
  stage.add(new Post({ id: 'home', title: null, seeAlso: [] }));
  expect(marshal(stage)).toContain("{ id: 'home', title: null, seeAlso: [] }");
});
