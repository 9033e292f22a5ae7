import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { describe as describeModels, fromStored, model, t, ValidationError } from 'stagekit';
import { toJsonSchema } from 'stagekit/json-schema';
import { describe, expect, test } from 'vitest';
import { instancesOf, plans } from '../every-type/arbitraries.js';
import { Containers, Links, Scalars } from '../every-type/models.js';

const ajv = addFormats(new Ajv2020({ strict: true, ownProperties: true }));

function accepts(M, { id, ...values }) {
  try {
    return Boolean(fromStored(M, id, values));
  } catch (error) {
    if (error instanceof ValidationError) return false;
    throw error;
  }
}

const TYPES = {
  string: t.string(),
  bounded: t.string({ minLength: 2, maxLength: 3 }),
  pattern: t.string({ pattern: /^a+\d?$/ }),
  email: t.string({ format: 'email', pattern: '^a' }),
  url: t.string({ format: 'url' }),
  uuid: t.string({ format: 'uuid' }),
  color: t.string({ format: 'color' }),
  multiline: t.string({ format: 'multiline' }),
  markdown: t.string({ format: 'markdown' }),
  password: t.string({ format: 'password' }),
  int: t.int(),
  boundedInt: t.int({ min: -1, max: 2 }),
  number: t.number({ min: 0.5, max: Infinity }),
  nonFinite: t.number({ nonFinite: true }),
  positiveNonFinite: t.number({ nonFinite: true, min: 0 }),
  bigint: t.bigint(),
  decimal: t.decimal(),
  money: t.decimal({ scale: 2 }),
  whole: t.decimal({ scale: 0 }),
  boolean: t.boolean(),
  date: t.date(),
  day: t.day(),
  duration: t.duration({ max: 2 }),
  bytes: t.bytes(),
  twoToFourBytes: t.bytes({ minLength: 2, maxLength: 4 }),
  oneByteOrMore: t.bytes({ minLength: 1 }),
  enum: t.enum(['a', 'ab']),
  mixedEnum: t.enum(['1', 2]),
  json: t.json(),
  custom: t.custom({ encode: (value) => value, decode: (stored) => stored }),
  object: t.object({ a: t.int().default(1), b: t.string().optional() }),
  array: t.array(t.int().optional(), { minLength: 1, maxLength: 2 }),
  tuple: t.tuple([t.string(), t.int()]),
  emptyTuple: t.tuple([]),
  set: t.set(t.int(), { maxLength: 2 }),
  map: t.map(t.int(), { maxLength: 1 }),
  union: t.union('kind', { dot: {}, box: { a: t.int() } }),
  ref: t.ref(() => Links),
  refs: t.refs(() => Links, { maxLength: 2 }),
};

const EDGES = [
  ...[undefined, null, true, 0, 1, -1, -2, 2, 3, 0.5, 0.4, 2 ** 53 - 1, 2 ** 53, -(2 ** 53)],
  ...['', 'a', 'ab', 'aa1', 'abcd', '😀', '😀😀😀', 'x'.repeat(512), 'x'.repeat(513)],
  ...['NaN', 'Infinity', '-Infinity', '0', '-0', '1', '-12', '01', '+1', '1e3', '1.', '.5'],
  ...['1.50', '1.505', '-0.00', '-0.01', '9223372036854775807', '10000000000000000000'],
  ...['a@b.co', 'b@b.co', 'a@b', 'https://example.com/a?b', '#fff', '#ABCDEF00', '#fffff'],
  ...['123e4567-E89B-12d3-a456-426614174000', 'urn:uuid:123e4567-e89b-12d3-a456-426614174000'],
  ...['2024-02-29T23:59:59.999Z', '2023-02-29T00:00:00.000Z', '0000-01-01T00:00:00.000Z'],
  ...['2024-01-01T00:00:00Z', '2024-01-01T00:00:00.000+01:00', '2016-12-31T23:59:60.000Z'],
  ...['2024-02-29', '2023-02-29', '0000-01-01', '2024-1-1', '20240101'],
  ...['AA==', 'AB==', 'AA', 'AAE=', 'AAB=', 'AAAA', 'AAAAAA==', 'AAAAAAA=', 'AA AA', '-_-_'],
  ...[[], [1], [1, 1], [1, 2], [1, 2, 3], [null], ['a'], ['a', 'a'], [''], ['a', 1], ['a', 1, 1]],
  ...[[['a', 1]], [['a']], [['a', 1, 1]], [[1, 1]], [['a', null]]],
  ...[{}, { a: 1 }, { b: null }, { a: 1, b: null }, { a: 1, b: 'b', c: 1 }, { id: 'a' }],
  ...[{ kind: 'dot' }, { kind: 'dot', a: 1 }, { kind: 'box' }, { kind: 'box', a: 1 }],
];

describe.each(Object.entries(TYPES))('Ajv agrees with the model on %s', (name, plain) => {
  const types = name === 'refs' ? { plain } : { plain, optional: plain.optional() };
  test.each(Object.entries(types))('%s', (_, type) => {
    const M = model('M', { value: type });
    const validate = ajv.compile(toJsonSchema(M));
    // URL parsers differ on odd text, as the manual says, so only the listed URLs are compared.
    const random = fc.sample(fc.jsonValue({ maxDepth: 2 }), { seed: 4, numRuns: 200 });
    const values = [...EDGES, ...random.filter((v) => name !== 'url' || typeof v !== 'string')];
    const verdicts = values.map((value) => {
      const data = JSON.parse(JSON.stringify({ value }));
      expect(validate(data), JSON.stringify(data)).toBe(accepts(M, data));
      return validate(data);
    });
    expect(verdicts).toContain(true);
    if (!['json', 'custom'].includes(name)) expect(verdicts).toContain(false);
  });
});

test('Ajv agrees on random instances of every type, whole and with one key spoiled', () => {
  const models = { Scalars, Containers, Links };
  const compiled = (name, io) => ajv.compile(toJsonSchema(models[name], { io }));
  const names = Object.keys(models);
  const input = Object.fromEntries(names.map((name) => [name, compiled(name, 'input')]));
  const output = Object.fromEntries(names.map((name) => [name, compiled(name, 'output')]));
  const spoil = (plan, at, value) => {
    for (const instance of instancesOf(plan)) {
      const M = instance.constructor;
      const { id, ...values } = JSON.parse(JSON.stringify(instance));
      expect(output[M.modelName]({ id, ...values })).toBe(true);
      expect(output[M.modelName](values)).toBe(false);
      const keys = ['id', 'unknown', ...Object.keys(M.fields).filter((key) => key !== 'custom')];
      const data = JSON.parse(JSON.stringify({ id, ...values, [keys[at % keys.length]]: value }));
      expect(input[M.modelName](data), JSON.stringify(data)).toBe(accepts(M, data));
    }
  };
  fc.assert(fc.property(plans, fc.nat(), fc.constantFrom(...EDGES), spoil), { seed: 4 });
});

test('defaults and notes are carried, and rules without a keyword are named', () => {
  const M = model(
    'M',
    {
      state: t.enum(['new']).default('new').meta({ label: 'State', help: 'Where it stands' }),
      code: t.string({ pattern: /^a$/i }).unique(),
      price: t.decimal({ min: '0' }).check(() => true),
    },
    { check: () => true },
  );
  const schema = toJsonSchema(M);
  expect(schema).toMatchObject({
    title: 'M',
    required: ['code', 'price'],
    $comment: 'The model also has a check across fields.',
    properties: {
      state: { default: 'new', title: 'State', description: 'Where it stands' },
      code: { $comment: 'The model also checks that this matches /^a$/i, is unique.' },
      price: { $comment: 'The model also checks that this is at least 0, passes its check.' },
    },
  });
  expect(ajv.validate(schema, { code: 'A', price: '1' })).toBe(true);
  expect(toJsonSchema(describeModels({ M })[0])).toEqual(schema);
  expect(() => toJsonSchema({ M })).toThrow('takes one model class');
});
