import { limits, marshal, unmarshal } from '@stagekit/backup';
import { limits as coreLimits, LimitError } from '@stagekit/core';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { Country, emptyStage, Hello, IMPORTS, moduleOf } from './models.js';

const COUNT = 8000;
const defaults = { ...limits };
const ids = Array.from({ length: COUNT }, (_, at) => `h${at}`);
const lines = () => ids.map((id) => `  new Hello({ id: '${id}', text: 'x' }),`);

// Under this limit the whole file is refused, so whatever is read was read in pieces.
beforeEach(() => void Object.assign(limits, { codeValues: COUNT }));
afterEach(() => void Object.assign(limits, defaults));

async function read(source) {
  const stage = await emptyStage();
  unmarshal(stage, source);
  return stage;
}

test.for(
  Object.entries({
    'as written': moduleOf(lines().join('\n')),
    'with CRLF and comments': moduleOf(lines().join(' // a, b\r\n')),
    formatted: moduleOf(lines().join('\n').replaceAll('{ ', '{\n    ')),
    'in a function': `${IMPORTS}export default function () {\n return [\n${lines().join('\n')}\n];\n}`,
  }),
)('reads a large file in pieces, %s', async ([, source]) => {
  expect((await read(source)).all(Hello).map(({ id }) => id)).toEqual(ids);
});

test('takes no line in a comment, a template or a nested list for an instance', async () => {
  limits.codeValues = defaults.codeValues;
  const all = lines();
  const block = (at) => `\n${all.slice(at * 1600, (at + 1) * 1600).join('\n')}\n`;
  const stage = await read(
    moduleOf(`${block(0)}/*${block(1)}*/
  new Country({ name: \`${block(2)}\`, alternates: [${block(3)}] }),${block(4)}`),
  );
  expect(stage.all(Country)[0].name).toBe(block(2));
  expect(stage.all(Country)[0].alternates).toHaveLength(1600);
  expect(stage.count(Hello)).toBe(4800);
});

test.for([
  ["  new Hello({ text: 'x' ),", ':3003:25: Unexpected token'],
  ["  new Hello({ text: 'x }),", ':3003:21: Unterminated string'],
  ["  new Hello({ text: 'x' })", ':3004:3: Unexpected token'],
  ['  new Hello({ text: f() }),', ':3003:21: `f()` is not data'],
])('places a fault in the middle of a large file: %s', async ([line, message]) => {
  await expect(read(moduleOf(lines().with(3000, line).join('\n')))).rejects.toThrow(message);
});

test('refuses a large file that was cut short, or that ends in code', async () => {
  const source = moduleOf(lines().join('\n'));
  await expect(read(source.slice(0, -3))).rejects.toThrow(/:8003:1: .* cut short/);
  // The fault at the end is found before the one at the start, so without reading the rest.
  const inString = source.replace("'x'", '1').slice(0, -9);
  await expect(read(inString)).rejects.toThrow(/:8002:34: .* cut short/);
  await expect(read(`${source}run();`)).rejects.toThrow(/:8004:1: `run\(\);` is not data/);
});

test('refuses too many values in one piece, when writing as well as reading', async () => {
  await expect(read(moduleOf(lines().join('')))).rejects.toThrow(/limits.codeValues/);
  const stage = await emptyStage();
  stage.add(new Country({ id: 'fr', name: 'France', extra: Array(COUNT).fill(0) }));
  expect(() => marshal(stage)).toThrow(/Country "fr" .* limits.codeValues/);
});

test('refuses constants that multiply each other', async () => {
  const doublings = ids.slice(1, 60).map((id, at) => `const ${id} = [h${at}, h${at}];`);
  const source = moduleOf("new Country({ name: 'x', extra: h59 })");
  await expect(read(`const h0 = 0;${doublings.join('')}${source}`)).rejects.toThrow(LimitError);
});

test('reads back the deepest value that a field accepts', async () => {
  let extra = [];
  for (let depth = 1; depth < coreLimits.depth; depth++) extra = { a: extra };
  const stage = await emptyStage();
  stage.add(new Country({ name: 'x', extra }));
  expect((await read(marshal(stage))).records()).toEqual(stage.records());
});
