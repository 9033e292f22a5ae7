import type { FieldDescription, FieldKind, Json, Meta, TypeDescription } from '@stagekit/core';
import type { JsonSchema } from '../json-schema.js';
import {
  BIGINT_PATTERN,
  base64Pattern,
  DATE_PATTERN,
  DAY_PATTERN,
  decimalPattern,
  hasPortablePattern,
  stringSchema,
} from './text-schemas.js';

const ANY: TypeDescription = { kind: 'json' };

export const idSchema = (): JsonSchema => ({ type: 'string', minLength: 1, maxLength: 512 });

/** The keywords whose values JSON can hold: an infinite bound is no bound. */
export function present(keywords: Record<string, Json | undefined>): JsonSchema {
  const held = (value: unknown): boolean =>
    typeof value === 'number' ? Number.isFinite(value) : value !== undefined;
  const entries = Object.entries(keywords).filter(([, value]) => held(value));
  return Object.fromEntries(entries) as JsonSchema;
}

export function annotations(meta: Meta | undefined): JsonSchema {
  return present({ title: meta?.label, description: meta?.help });
}

function numberSchema({ min, max, nonFinite }: TypeDescription): JsonSchema {
  const finite = present({ type: 'number', minimum: min, maximum: max });
  const words = ['NaN', 'Infinity', '-Infinity'].filter(
    (word) =>
      (min === undefined || Number(word) >= Number(min)) &&
      (max === undefined || Number(word) <= Number(max)),
  );
  return nonFinite && words.length > 0
    ? { anyOf: [finite, { type: 'string', enum: words }] }
    : finite;
}

function enumSchema({ values = [] }: TypeDescription): JsonSchema {
  const [type, other] = new Set(values.map((value) => typeof value));
  return present({ type: other ? undefined : type, enum: [...new Set(values)] });
}

function listSchema({ minLength, maxLength }: TypeDescription, items: JsonSchema): JsonSchema {
  return present({ type: 'array', items, minItems: minLength, maxItems: maxLength });
}

function tupleSchema(items: readonly TypeDescription[]): JsonSchema {
  const prefixItems = items.length > 0 ? items.map(typeSchema) : undefined;
  return present({ type: 'array', prefixItems, minItems: items.length, maxItems: items.length });
}

/** The stored form of a nested object has every key, even those that have a default. */
function objectSchema(fields: readonly FieldDescription[], tag: JsonSchema = {}): JsonSchema {
  const properties = {
    ...tag,
    ...Object.fromEntries(fields.map((field) => [field.name, typeSchema(field)])),
  };
  const required = Object.keys(properties);
  return { type: 'object', properties, required, additionalProperties: false };
}

const SCHEMAS: Readonly<Record<FieldKind, (type: TypeDescription) => JsonSchema>> = {
  string: (type) => ({
    ...present({ type: 'string', minLength: type.minLength, maxLength: type.maxLength }),
    ...stringSchema(type),
  }),
  int: ({ min = -Infinity, max = Infinity }) => ({
    type: 'integer',
    minimum: Math.max(Number(min), Number.MIN_SAFE_INTEGER),
    maximum: Math.min(Number(max), Number.MAX_SAFE_INTEGER),
  }),
  number: numberSchema,
  duration: numberSchema,
  bigint: () => ({ type: 'string', pattern: BIGINT_PATTERN }),
  decimal: (type) => ({ type: 'string', pattern: decimalPattern(type) }),
  boolean: () => ({ type: 'boolean' }),
  date: () => ({ type: 'string', format: 'date-time', pattern: DATE_PATTERN }),
  day: () => ({ type: 'string', format: 'date', pattern: DAY_PATTERN }),
  bytes: (type) => ({ type: 'string', contentEncoding: 'base64', pattern: base64Pattern(type) }),
  enum: enumSchema,
  json: () => ({}),
  custom: ({ optional }) => present({ not: optional ? undefined : { type: 'null' } }),
  object: ({ fields = [] }) => objectSchema(fields),
  array: (type) => listSchema(type, typeSchema(type.item ?? ANY)),
  tuple: ({ items = [] }) => tupleSchema(items),
  set: (type) => ({ ...listSchema(type, typeSchema(type.item ?? ANY)), uniqueItems: true }),
  map: (type) => listSchema(type, tupleSchema([type.key ?? ANY, type.item ?? ANY])),
  union: ({ tag = '', variants = {} }) => ({
    oneOf: Object.entries(variants).map(([name, fields]) =>
      objectSchema(fields, { [tag]: { type: 'string', const: name } }),
    ),
  }),
  ref: ({ target }) => ({ ...idSchema(), description: `The id of one ${target}.` }),
  refs: (type) => ({ ...listSchema(type, idSchema()), description: `Ids of ${type.target}.` }),
  inverse: () => ({ not: {} }),
};

function orNull(schema: JsonSchema): JsonSchema {
  const { type, enum: values } = schema;
  if (Object.keys(schema).length === 0) return schema;
  if (typeof type !== 'string' && !values) return { anyOf: [schema, { type: 'null' }] };
  return {
    ...schema,
    ...(typeof type === 'string' && { type: [type, 'null'] }),
    ...(Array.isArray(values) && { enum: [...values, null] }),
  };
}

/** The rules of a type that no keyword can state. */
function unstatedRules(type: TypeDescription): string[] {
  const inText = ['bigint', 'decimal', 'date', 'day'].includes(type.kind);
  return [
    !hasPortablePattern(type) && `matches /${type.pattern}/${type.patternFlags}`,
    type.kind === 'bigint' && 'fits in 64 bits',
    inText && type.min !== undefined && `is at least ${type.min}`,
    inText && type.max !== undefined && `is at most ${type.max}`,
    type.kind === 'map' && 'repeats no key',
    type.kind === 'custom' && 'can be decoded',
    type.unique && (type.ignoreCase ? 'is unique whatever its case' : 'is unique'),
    type.checked && 'passes its check',
  ].filter((rule) => typeof rule === 'string');
}

/** The schema of a type's stored form. */
export function typeSchema(type: TypeDescription): JsonSchema {
  const schema = SCHEMAS[type.kind](type);
  const unstated = unstatedRules(type).join(', ');
  return present({
    ...(type.optional ? orNull(schema) : schema),
    ...annotations(type.meta),
    default: structuredClone(type.default),
    $comment: unstated ? `The model also checks that this ${unstated}.` : undefined,
  });
}
