import { createRequire } from 'node:module';
import { Ajv } from 'ajv';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import Ajv04 from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { fromStored, LimitError, model, SchemaError, Stage, t, ValidationError } from 'stagekit';
import { fromJsonSchema, toJsonSchema } from 'stagekit/json-schema';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, test } from 'vitest';
import { instancesOf, plans } from '../every-type/arbitraries.js';
import { Containers, Links, Scalars } from '../every-type/models.js';
import { scratchFolder } from '../support/scratch-folder.js';

const require = createRequire(import.meta.url);
const one = (value, rest = {}) => ({ properties: { value }, required: ['value'], ...rest });

function accepts(M, data) {
  try {
    return Boolean(new M(data));
  } catch (error) {
    if (error instanceof ValidationError) return false;
    throw error;
  }
}

const DRAFTS = {
  4: [Ajv04, 'http://json-schema.org/draft-04/schema#'],
  7: [Ajv, 'http://json-schema.org/draft-07/schema#'],
  2019: [Ajv2019, 'https://json-schema.org/draft/2019-09/schema'],
  2020: [Ajv2020, 'https://json-schema.org/draft/2020-12/schema'],
};

test.each([
  [4, { type: 'number', minimum: 1, exclusiveMinimum: true }, [1, 2]],
  [4, { type: 'number', maximum: 1, exclusiveMaximum: false }, [1, 2]],
  [4, { allOf: [{ id: '#n', type: 'integer' }, { $ref: '#n' }] }, [1, 'a']],
  [7, { type: 'array', items: [{ type: 'string' }], additionalItems: false }, [['a'], ['a', 1]]],
  [7, { dependencies: { a: ['b'], c: { required: ['a'] } } }, [{ a: 1 }, { c: 1 }, { b: 1 }]],
  [7, { type: 'string', nullable: true }, [null, 1]],
  [7, { type: ['string', 'integer'] }, [null, 1]],
  [7, { type: 'string', format: 'date-time' }, ['2024-02-29T10:00:00+02:00', '2023-02-29']],
  [7, { type: 'string', format: 'email' }, ['a@example.com', 'a']],
  [7, { type: 'integer', format: 'int32' }, [2 ** 31 - 1, 2 ** 31]],
  [7, { required: ['toString', '__proto__'] }, [{}, JSON.parse('{"toString":1,"__proto__":1}')]],
  [2019, { contains: { const: 1 }, minContains: 2, maxContains: 2 }, [[1], [1, 1], [1, 1, 1]]],
  [2019, { $defs: { n: { $anchor: 'n', minimum: 1 } }, $ref: '#n', maximum: 2 }, [0, 1, 3]],
  [2020, { allOf: [{ prefixItems: [{}] }], unevaluatedItems: false }, [[1], [1, 2]]],
  [
    2020,
    { anyOf: [one({ const: 1 }), { properties: { a: {} } }], unevaluatedProperties: false },
    [{ value: 1 }, { value: 2 }, { a: 1 }, { b: 1 }],
  ],
])('agrees with Ajv on draft %i: %j', (draft, value, samples) => {
  const [Validator, $schema] = DRAFTS[draft];
  const schema = one(value, { $schema });
  const validate = addFormats(new Validator({ strict: false, ownProperties: true })).compile(
    schema,
  );
  const { Root } = fromJsonSchema(schema);
  const verdicts = samples.map((sample) => validate({ value: sample }));
  expect(samples.map((sample) => accepts(Root, { value: sample }))).toEqual(verdicts);
  expect(new Set(verdicts).size).toBe(2);
});

test("the draft 7 meta-schema makes a model that tells schemas from what aren't", () => {
  const meta = require('ajv/dist/refs/json-schema-draft-07.json');
  const { Schema } = fromJsonSchema(meta, { name: 'Schema' });
  expect(new Schema(meta).definitions).toEqual(meta.definitions);
  expect(Schema.validate({ properties: { a: { properties: { b: { minLength: -1 } } } } })).toEqual([
    { path: 'properties.a.properties.b.minLength', message: 'must be at least 0' },
  ]);
});

test('multipleOf divides numbers as they are written', () => {
  const { Root } = fromJsonSchema(one({ type: 'number', multipleOf: 0.01 }));
  const values = [19.99, 0, -0.07, 1e21, 19.991, 1e-7];
  expect(values.filter((value) => accepts(Root, { value }))).toEqual([19.99, 0, -0.07, 1e21]);
});

test('up to draft 7, rules beside a $ref do not count', () => {
  const schema = one({ $ref: '#/$defs/n', maximum: 1 }, { $defs: { n: { type: 'integer' } } });
  expect(accepts(fromJsonSchema(schema).Root, { value: 2 })).toBe(false);
  const old = fromJsonSchema({ ...schema, $schema: DRAFTS[7][1] });
  expect(accepts(old.Root, { value: 2 })).toBe(true);
});

const category = {
  title: 'Product category',
  type: 'object',
  required: ['name'],
  properties: {
    name: { type: 'string', minLength: 1, description: 'As shown in the shop' },
    rank: { type: 'integer', default: 0 },
    tags: { type: 'array', items: { type: 'string' }, uniqueItems: true, default: [] },
    owner: { $ref: '#/$defs/Person' },
    children: { type: 'array', items: { $ref: '#' }, maxItems: 2 },
  },
  $defs: {
    Person: {
      type: 'object',
      required: ['name'],
      properties: { name: { type: 'string' }, role: { enum: ['buyer', 'boss'], default: 'buyer' } },
    },
  },
};

describe('a recursive schema', () => {
  test('gives defaults, and validates edits at any depth', () => {
    const { ProductCategory } = fromJsonSchema(category);
    const children = [{ name: 'b', children: [{ name: 'c' }] }];
    const top = new ProductCategory({ name: 'a', owner: { name: 'o' }, children });
    expect(top).toMatchObject({ rank: 0, tags: [], owner: { role: 'buyer' } });
    expect(ProductCategory.fields.name.describe().meta).toEqual({ help: 'As shown in the shop' });
    expect(() => {
      top.children[0].children[0].name = '';
    }).toThrow('children.0.children.0.name: must have at least 1 character');
    expect(() => top.children.push(null)).toThrow('expected object, got null');
    expect(() => top.tags.push('x', 'x')).toThrow('must not repeat an item');
    expect(top.children).toEqual(children);
  });

  test('gives relations on request, which are stored and loaded', async () => {
    const folder = scratchFolder();
    const open = () => {
      const models = fromJsonSchema(category, { relations: ['ProductCategory', 'Person'] });
      return Promise.all([models, Stage.open(models, { backRepo: sqlite(folder('shop.db')) })]);
    };
    const [first, stage] = await open();
    const loose = { id: 'a', name: 'a', owner: { name: 'o' }, children: [{ name: 'b' }] };
    const top = stage.add(first.ProductCategory.from(loose));
    expect(() => top.children.push(top, top)).toThrow('children: must have at most 2 items');
    await stage.commit();
    await stage.close();
    const [{ ProductCategory, Person }, again] = await open();
    expect(again.get(ProductCategory, 'a').children[0]).toMatchObject({ name: 'b', rank: 0 });
    expect(again.get(ProductCategory, 'a').owner).toBe(again.all(Person)[0]);
    await again.close();
  });
});

test('definitions alone, as in OpenAPI, each make a model, and other documents can be given', () => {
  const Pet = {
    properties: { id: { type: 'integer', minimum: 1 }, home: { $ref: 'a.json#/x~1y' } },
  };
  const api = { openapi: '3.1.0', components: { schemas: { Pet, Name: { type: 'string' } } } };
  const models = fromJsonSchema(api, { schemas: { 'a.json': { 'x/y': { type: 'string' } } } });
  expect(Object.keys(models)).toEqual(['Pet']);
  expect(models.Pet.from({ id: 7, home: 'here' }).toJSON()).toEqual({ id: '7', home: 'here' });
  expect(models.Pet.validate({})).toEqual([]);
  expect(models.Pet.validate({ id: 0 })).toEqual([{ path: 'id', message: 'must be at least 1' }]);
});

test('null is absence, and rules across fields hold on every edit', () => {
  const { Root } = fromJsonSchema({
    properties: { card: { type: 'string' }, address: { type: 'string' } },
    dependentRequired: { card: ['address'] },
  });
  const order = new Root({ card: null });
  expect(() => Object.assign(order, { card: '1' })).toThrow('address: is required with card');
  expect(Object.assign(order, { address: 'a', card: '1' }).card).toBe('1');
});

test('errorMessage gives the words', () => {
  const { Root } = fromJsonSchema({
    required: ['name', 'age'],
    properties: {
      name: { type: 'string', minLength: 2, errorMessage: { minLength: 'Too short' } },
      age: { type: 'integer', multipleOf: 2, errorMessage: 'An even age, please' },
      home: { type: 'object', properties: { zip: { type: 'string', pattern: '^\\d+$' } } },
      tags: { type: 'array', maxItems: 1, errorMessage: { maxItems: 'One tag' } },
    },
    errorMessage: { required: { name: 'Who?' }, properties: { home: 'Bad address' } },
  });
  const messages = (loose) => Root.validate(loose).map((issue) => issue.message);
  expect(messages({})).toEqual(['Who?', 'is required']);
  expect(messages({ name: 'a', age: 'x' })).toEqual(['Too short', 'An even age, please']);
  expect(messages({ name: [], age: 1, home: { zip: 'x' } })).toEqual([
    'expected a string, got an array',
    'An even age, please',
    'Bad address',
  ]);
  expect(() => new Root({ name: 'ab', age: 2, tags: [1] }).tags.push(2)).toThrow('One tag');
});

describe('what cannot be enforced', () => {
  test.each([
    ['minLenght', 1],
    ['$dynamicRef', '#a'],
    ['$ref', 'other.json'],
    ['$ref', '#/constructor'],
    ['format', 'isbn'],
    ['pattern', '(?P<a>b)'],
    ['pattern', '\\Aa\\z'],
    ['minimum', { $data: '1/a' }],
    ['required', true],
    ['type', 'text'],
    ['default', 'a'],
    ['errorMessage', ['a']],
  ])('is refused by name and place, unless ignored: %s %j', (keyword, given) => {
    const schema = one({ type: 'integer', [keyword]: given });
    const location = `#/properties/value/${keyword}`;
    expect(() => fromJsonSchema(schema)).toThrow(SchemaError);
    expect(() => fromJsonSchema(schema)).toThrow(`"${keyword}" at ${location} `);
    expect(accepts(fromJsonSchema(schema, { ignore: [location] }).Root, { value: 1 })).toBe(true);
  });

  test('is listed all at once, and a format can be defined', () => {
    const schema = one({ format: 'isbn', foo: 1, 'x-foo': 1 });
    expect(() => fromJsonSchema(schema)).toThrow(/"format" at .*\n- "foo" at .*\nMend/);
    const formats = { isbn: (text) => text.length === 13 };
    expect(
      fromJsonSchema(schema, { formats, ignore: ['foo'] }).Root.validate({ value: '1' }),
    ).toEqual([{ path: 'value', message: 'must be a valid isbn' }]);
  });

  test.each([
    ['{}', 'takes a schema object'],
    [{ type: 'array', items: category.$defs.Person }, '# cannot be a model'],
    [{ properties: { 'a.b': {} } }, '# cannot be a model. "a.b" cannot name a field'],
    [one({ allOf: [{ $ref: '#/properties/value' }] }), 'straight back to it'],
  ])('includes %j', (schema, message) => {
    expect(() => fromJsonSchema(schema)).toThrow(message);
  });

  test('includes schemas that unfold without bound, though nested ones are held as JSON', () => {
    const doubling = (pair) => {
      const levels = Array.from({ length: 60 }, (_, at) => pair({ $ref: `#/$defs/${at + 1}` }));
      return one({ $ref: '#/$defs/0' }, { $defs: { ...levels, 60: { type: 'string' } } });
    };
    expect(() => fromJsonSchema(doubling((next) => ({ allOf: [next, next] })))).toThrow(LimitError);
    const nested = doubling((next) => ({
      type: 'object',
      properties: { a: next, b: { ...next } },
    }));
    expect(JSON.stringify(toJsonSchema(fromJsonSchema(nested).Root)).length).toBeLessThan(1e6);
    const deep = Array.from({ length: 10_000 }).reduce((inner) => one(inner), {});
    expect(() => fromJsonSchema(deep)).toThrow(LimitError);
  });
});

test('a model of toJsonSchema holds every instance of the original, and its types', () => {
  const copies = Object.assign(
    ...[Scalars, Containers, Links].map((M) => fromJsonSchema(toJsonSchema(M))),
  );
  const same = 'string int number bigint decimal boolean date bytes listed json optional defaulted';
  for (const name of same.split(' ')) {
    const { checked: _, ...copy } = copies.Scalars.fields[name].describe();
    expect(copy).toEqual(Scalars.fields[name].describe());
  }
  expect(copies.Containers.fields.union.describe()).toMatchObject({ kind: 'union', tag: 'kind' });
  const roundTrip = (plan) => {
    for (const instance of instancesOf(plan)) {
      const { id, ...values } = instance.toJSON();
      const copy = fromStored(copies[instance.constructor.modelName], id, values);
      expect(JSON.stringify(copy)).toBe(JSON.stringify(instance));
    }
  };
  fc.assert(fc.property(plans, roundTrip), { seed: 5, numRuns: 50 });
});

test("a day comes back as one, and anyone else's format date stays checked text", () => {
  const Task = model(
    'Task',
    { team: t.string(), due: t.day({ min: '2020-01-01' }) },
    { unique: [['team', 'due']] },
  );
  const schema = toJsonSchema(Task);
  expect(schema).toMatchObject({
    properties: {
      due: { format: 'date', $comment: expect.stringContaining('at least 2020-01-01') },
    },
    $comment: 'The model also checks that team and due are unique together.',
  });
  expect(fromJsonSchema(schema).Task.fields.due.describe().kind).toBe('day');

  const { Root } = fromJsonSchema({ properties: { due: { type: 'string', format: 'date' } } });
  expect(Root.fields.due.describe().kind).toBe('string');
  expect(Root.validate({ due: '2024-02-29' })).toEqual([]);
  expect(Root.validate({ due: '2023-02-29' })).toHaveLength(1);
});
