import { runInNewContext } from 'node:vm';
import { model, t } from 'stagekit';
import Model from 'stagekit/jpi';
import { fromJsonSchema, toJsonSchema } from 'stagekit/json-schema';
import { describe, expect, test } from 'vitest';

const TOOL = { type: 'object', properties: { name: { type: 'string' } } };
const vocab = (name) => `https://json-schema.org/draft/2020-12/vocab/${name}`;
const STANDARD = {
  [vocab('core')]: true,
  [vocab('applicator')]: true,
  [vocab('validation')]: true,
};
const UNITS = 'https://example.com/vocab/units';

describe('a vocabulary', () => {
  const META = 'https://example.com/meta';
  const under = ($vocabulary) =>
    fromJsonSchema({ $schema: META, ...TOOL }, { schemas: { [META]: { $vocabulary } } });

  test('that is required and unknown is refused, wherever it is declared', () => {
    const $vocabulary = { ...STANDARD, [UNITS]: true };
    expect(() => fromJsonSchema({ $vocabulary, ...TOOL })).toThrow(UNITS);
    expect(() => fromJsonSchema({ $vocabulary, $defs: { Tool: TOOL } })).toThrow(/#\/\$vocabulary/);
    expect(() => under($vocabulary)).toThrow(UNITS);
  });

  test('that is known, optional or ignored passes', () => {
    expect(under({ ...STANDARD, [UNITS]: false })).toHaveProperty('Root');
    const schema = { $vocabulary: { [UNITS]: true }, ...TOOL };
    expect(fromJsonSchema(schema, { ignore: ['$vocabulary'] })).toHaveProperty('Root');
  });

  test('cannot be switched off', () => {
    expect(() => under({ [vocab('applicator')]: true })).toThrow(/leaves out the validation/);
  });

  test('is not declared by a property of that name', () => {
    const properties = { $vocabulary: { type: 'string' } };
    expect(fromJsonSchema({ properties: { meta: { properties } } })).toHaveProperty('Root');
  });
});

test.for([
  ['relation', ['Root']],
  ['relations', 'Root'],
  ['name', 5],
  ['schemas', new Map()],
  ['formats', { sku: /^\d+$/ }],
  ['ignore', new Set(['format'])],
])('fromJsonSchema refuses a wrong %s by name', ([name, value]) => {
  expect(() => fromJsonSchema(TOOL, { [name]: value })).toThrow(
    expect.objectContaining({ code: 'USAGE', message: expect.stringContaining(name) }),
  );
});

test('a name is refused where no model would get it', () => {
  expect(() => fromJsonSchema({ $defs: { Tool: TOOL } }, { name: 'Saw' })).toThrow(/option name/);
});

test('an async format does not let everything through', () => {
  const schema = { properties: { sku: { type: 'string', format: 'sku' } } };
  const { Root } = fromJsonSchema(schema, { formats: { sku: async () => false } });
  expect(() => new Root({ sku: 'x' })).toThrow(/not async/);
});

test('toJsonSchema refuses what it would ignore, and can be given to map', () => {
  class Tool extends model('Tool', { name: t.string() }) {}
  expect(() => toJsonSchema(Tool, { io: 'out' })).toThrow(/io is 'input' or 'output'/);
  expect(() => toJsonSchema(Tool, { target: 'draft-7' })).toThrow(/no option "target"/);
  expect([Tool].map(toJsonSchema)).toEqual([toJsonSchema(Tool)]);
});

test('a jpi listener hears through a RegExp of another realm, and is refused if it never could', () => {
  const tool = Model(TOOL);
  const heard = [];
  tool.on('change', runInNewContext('/^na/'), ({ path }) => heard.push(path));
  tool.name = 'saw';
  expect(heard).toEqual(['name']);
  expect(() => tool.on('changed', () => {})).toThrow(/no event "changed"/);
  expect(() => tool.on('change', ['name'], () => {})).toThrow(/selector/);
});
