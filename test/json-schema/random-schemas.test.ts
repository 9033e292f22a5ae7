import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { ValidationError } from 'stagekit';
import { fromJsonSchema } from 'stagekit/json-schema';
import { expect, test } from 'vitest';

const key = fc.constantFrom('a', 'b', 'c');
const keys = fc.uniqueArray(key, { minLength: 1, maxLength: 2 });
const size = fc.nat(3);
const scalar = fc.constantFrom(0, 1, 2, 3, 1.5, '', 'a', 'ab', '😀😀', true, false);
const record = (options) => fc.record(options, { noNullPrototype: true });
const dictionary = (part) => fc.dictionary(key, part, { maxKeys: 3, noNullPrototype: true });

// A model reads a property that is null as absent, so null is only drawn for items.
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    scalar,
    fc.array(fc.option(tie('value')), { maxLength: 3 }),
    dictionary(tie('value')),
  ),
}));

const merged = (base, options) =>
  fc
    .tuple(record(base), fc.array(fc.oneof(...options.map(record)), { maxLength: 2 }))
    .map(([first, rest]) => Object.assign(first, ...rest));

const { object } = fc.letrec((tie) => {
  const schema = tie('schema');
  const list = fc.array(schema, { minLength: 1, maxLength: 2 });
  const type = (...names) => ({ type: fc.constantFrom(...names) });
  const logic = [{ allOf: list }, { anyOf: list }, { oneOf: list }, { not: schema }];
  const variant = (tag) =>
    schema.map((b) => ({ type: 'object', properties: { a: { const: tag }, b }, required: ['a'] }));
  return {
    schema: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        fc.boolean(),
        fc.constant({ $ref: '#/$defs/tree' }),
        record({ enum: fc.uniqueArray(scalar, { minLength: 1 }) }),
        record({ required: keys }),
        merged(type('string', 'boolean', ['string', 'integer']), [
          ...[{ minLength: size }, { maxLength: size }, { const: scalar }],
          { pattern: fc.constantFrom('^a', 'b', '^..$') },
        ]),
        merged(type('integer', 'number'), [
          ...[{ minimum: size }, { maximum: size }, { exclusiveMinimum: size }],
          ...[{ exclusiveMaximum: size }, { multipleOf: fc.constantFrom(0.5, 2) }],
        ]),
      ),
      merged({ ...type('array'), items: schema }, [
        ...[{ minItems: size }, { maxItems: size }, { uniqueItems: fc.boolean() }],
        ...[{ contains: schema }, { prefixItems: list, minItems: size }],
      ]),
      tie('object'),
      fc.oneof(...logic.map(record), record({ oneOf: fc.tuple(variant('a'), variant('ab')) })),
    ),
    object: merged({ ...type('object'), properties: record({ a: schema, b: schema }) }, [
      ...[{ required: keys }, { required: keys }, { additionalProperties: schema }, ...logic],
      ...[{ minProperties: size }, { maxProperties: size }],
      ...[{ dependentRequired: dictionary(keys) }, { dependentSchemas: dictionary(schema) }],
      { patternProperties: record({ '[bc]': schema }) },
      { propertyNames: record({ enum: keys }) },
      Object.fromEntries(['if', 'then', 'else'].map((keyword) => [keyword, schema])),
    ]),
  };
});

const tree = {
  type: 'object',
  properties: { a: { $ref: '#/$defs/tree' }, b: { type: 'integer' } },
};

function issuesOf(M, data) {
  try {
    return new M(data) && [];
  } catch (error) {
    if (error instanceof ValidationError) return error.issues;
    throw error;
  }
}

test('models of random schemas accept what Ajv does, bar undeclared keys', () => {
  // Without allErrors, Ajv skips `contains` on an array that is shorter than its `prefixItems`.
  const ajv = new Ajv2020({
    allErrors: true,
    strict: false,
    validateSchema: false,
    code: { optimize: false },
  });
  const verdicts = { true: 0, false: 0 };
  const samples = fc.sample(dictionary(value), { seed: 5, numRuns: 150 });
  const agree = (root) => {
    const schema = { ...root, $defs: { tree } };
    const validate = ajv.compile(schema);
    let Root: unknown;
    try {
      ({ Root } = fromJsonSchema(schema));
    } catch (error) {
      // A root that must be both an object and something else has no values.
      expect(error.message).toContain('cannot be a model');
      expect(samples.filter((data) => validate(data))).toEqual([]);
      return;
    }
    for (const data of samples) {
      const issues = issuesOf(Root, data);
      if (issues.some(({ message }) => message.startsWith('is not a field'))) continue;
      const valid = validate(data);
      if (valid !== (issues.length === 0)) throw new Error(JSON.stringify({ data, valid, issues }));
      verdicts[valid]++;
    }
  };
  fc.assert(fc.property(object, agree), { seed: 5, numRuns: 200 });
  expect(verdicts.true).toBeGreaterThan(1000);
  expect(verdicts.false).toBeGreaterThan(1000);
}, 120_000);
