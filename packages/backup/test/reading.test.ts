import { marshal, unmarshal } from '@stagekit/backup';
import { model, Stage, t } from '@stagekit/core';
import { expect, test } from 'vitest';
import { Country, emptyStage, FRANCE, france, Hello, IMPORTS, moduleOf } from './models.js';

const FR = "new Country({ id: 'fr', name: 'France', hello: Hello.ref('h1') })";
const H1 = "new Hello({ id: 'h1', text: 'Bonjour' })";

test.for(
  Object.entries({
    'a formatter': `\ufeff${IMPORTS}// Countries\r\nexport default () => [\r\n\tnew Country({\r\n"id": "fr", /* ! */\r\nname: \`Fran\\u0063e\`,\r\nhello: Hello.ref("h1",),\r\n},), ${H1}]`,
    'aliased imports': `import { Country as Hello, Hello as H } from 'x'; export default () => [new Hello({ id: 'fr', name: 'France', hello: H.ref('h1') }), new H({ id: 'h1', text: 'Bonjour' })]`,
    'a namespace import': `import * as m from 'x'; export default () => [${`${FR}, ${H1}`.replace(/Country|Hello/g, 'm.$&')}]`,
    'type syntax': `${IMPORTS}import type { Instance } from 'stagekit'; type A = 1; export default (): readonly Instance[] => [(${FR})!, <Hello>${H1} satisfies Hello] as const;`,
    'a function': `${IMPORTS}export default function data() { return [${FR}, ${H1}]; }`,
    'a named export': `${IMPORTS}export const data = () => [${FR}, ${H1}]; export default data;`,
    'a nested instance': moduleOf(FR.replace("Hello.ref('h1')", H1)),
    'constants and shorthand': `${IMPORTS}const name = 'France'; export default () => { const hello = ${H1}; return [new Country({ id: 'fr', name, hello, extra: undefined }), hello]; };`,
  }),
)('reads a file with %s', async ([, source]) => {
  const stage = await emptyStage();
  unmarshal(stage, source);
  expect(marshal(stage)).toBe(FRANCE);
});

test('gives an id to an instance without one', async () => {
  const stage = await emptyStage();
  unmarshal(stage, moduleOf("new Hello({ text: 'a' }), new Hello({ text: 'a' })"));
  expect(new Set(stage.all(Hello).map(({ id }) => id)).size).toBe(2);
});

test('arrives in place, as only the uncommitted changes that it makes', async () => {
  const stage = await france();
  const country = stage.get(Country, 'fr');
  await stage.commit();
  unmarshal(stage, FRANCE);
  expect(stage.isDirty()).toBe(false);
  unmarshal(stage, FRANCE.replace('France', 'Gaul'));
  expect(country.name).toBe('Gaul');
  expect(stage.status()).toMatchObject({ added: [], updated: [{ id: 'fr' }], removed: [] });
});

test('reads the spellings that people use for numbers, bytes and enums', async () => {
  class Item extends model('Item', {
    numbers: t.array(t.number({ nonFinite: true })),
    big: t.bigint(),
    bytes: t.bytes(),
    colours: t.set(t.enum({ Red: 'red' })),
  }) {}
  const stage = await Stage.open({ Item });
  unmarshal(
    stage,
    `import { Colour, Item } from 'x';
    export default [new Item({ numbers: [1_000, 0xff, +.5, -Infinity, NaN], big: -0x1_0n,
      bytes: new Uint8Array([0, 255]), colours: new globalThis.Set([Colour.Red]) })];`,
  );
  expect(stage.records()[0].values).toEqual({
    numbers: [1000, 255, 0.5, '-Infinity', 'NaN'],
    big: '-16',
    bytes: 'AP8=',
    colours: ['red'],
  });
});

test('follows renamedFrom on models, fields and nested fields', async () => {
  const size = t.union('kind', { box: { width: t.int().renamedFrom('w') } });
  const fields = { title: t.string().renamedFrom('name'), sizes: t.map(t.array(size)) };
  const Nation = model('Nation', fields, { renamedFrom: 'Country' });
  const stage = await Stage.open({ Nation });
  const sizes = "sizes: new Map([['w', [{ w: 1, kind: 'box' }]]])";
  unmarshal(stage, moduleOf(`new Country({ name: 'France', ${sizes} })`));
  expect(stage.records()[0].values).toEqual({
    title: 'France',
    sizes: [['w', [{ kind: 'box', width: 1 }]]],
  });
  const both = moduleOf(`new Country({ name: 'a', title: 'b', ${sizes} })`);
  expect(() => unmarshal(stage, both)).toThrow(/"title" a second value/);
});

/** A backup with this value at line 4, column 8. */
const withExtra = (value) => moduleOf(`new Country({ name: 'x',\nextra: ${value} })`);

test.for([
  [withExtra('(globalThis.ran = true)'), 'FORMAT', /:4:9: .* is not data/],
  [withExtra('Math.random()'), 'FORMAT', /:4:8: `Math.random\(\)` is not data/],
  [withExtra(`\`a$${'{1}'}\``), 'FORMAT', /:4:12: `1` is not data/],
  [withExtra('1 + 1'), 'FORMAT', /:4:8: /],
  [withExtra('process.env'), 'FORMAT', /:4:8: /],
  [withExtra('[...[1]]'), 'FORMAT', /:4:9: /],
  [withExtra('[1,,2]'), 'FORMAT', /:4:8: .* two commas/],
  [withExtra('{ get a() { return 1; } }'), 'FORMAT', /:4:10: /],
  [withExtra('{ a: 1, a: 2 }'), 'FORMAT', /:4:16: .* second value/],
  [withExtra('{ __proto__: {} }'), 'FORMAT', /:4:10: .* would set a prototype/],
  [withExtra("new Function('')"), 'FORMAT', /:4:12: `Function` is not data/],
  [withExtra('new Date()'), 'FORMAT', /:4:8: .* real date/],
  [withExtra("new Date('2024-02-30')"), 'FORMAT', /real date/],
  [withExtra("new Date('2024-02-01T10:00')"), 'FORMAT', /with its zone/],
  [withExtra('new Map([[1, 1], [1, 2]])'), 'FORMAT', /key twice/],
  [withExtra('new Uint8Array([256])'), 'FORMAT', /0 to 255/],
  [withExtra('{ a: }'), 'FORMAT', /:4:13: Unexpected token/],
  [`${FRANCE}console.log(1);`, 'FORMAT', /:7:1: `console.log\(1\);` is not data/],
  [`const unused = alert(1);\n${FRANCE}`, 'FORMAT', /:1:16: /],
  [`${FRANCE}const lost = new Hello({ text: 'a' });`, 'FORMAT', /:7:14: .* never used/],
  [`import './setup.js';\n${FRANCE}`, 'FORMAT', /:1:1: .* only runs code/],
  [FRANCE.slice(0, -3), 'FORMAT', /:6:1: .* cut short/],
  ['', 'FORMAT', /:1:1: there is no `export default/],
  [`// stagekit-format: 2\n${FRANCE}`, 'FORMAT', /format 2, which is newer/],
  [FRANCE.replaceAll('Hello', 'Hi'), 'FORMAT', /:4:50: `Hi` is not among .*Country, Hello/],
  [FRANCE.replace(', Hello }', ' }'), 'FORMAT', /`Hello` is not imported/],
  [moduleOf("{ text: 'a' }"), 'FORMAT', /:3:1: .* not an instance/],
  [moduleOf("Hello.ref('h1')"), 'FORMAT', /:3:1: .* not an instance/],
  [FRANCE.replace("'Bonjour'", '1'), 'VALIDATION', /:5:25: Hello "h1" .* text: expected a string/],
  [FRANCE.replace('hello:', 'hi:'), 'VALIDATION', /:4:43: .* hi: is not a field of Country/],
  [moduleOf(FR), 'INTEGRITY', /:3:48: Hello "h1" is referred to, but is not in the backup/],
  [moduleOf(`${H1},\n${H1}`), 'INTEGRITY', /:4:1: Hello "h1" is already at <source>:3:1/],
  [withExtra('['.repeat(500) + ']'.repeat(500)), 'LIMIT', /nests too deeply/],
  [withExtra('['.repeat(100_000)), 'LIMIT', /nests too deeply/],
  [`const a = [a];\n${withExtra('a')}`, 'LIMIT', /contains itself/],
])('refusal %# names its place and changes nothing', async ([source, code, message]) => {
  const stage = await france();
  expect(() => unmarshal(stage, source)).toThrow(expect.objectContaining({ code }));
  expect(() => unmarshal(stage, source)).toThrow(message);
  expect(marshal(stage)).toBe(FRANCE);
  expect(globalThis.ran).toBeUndefined();
});
