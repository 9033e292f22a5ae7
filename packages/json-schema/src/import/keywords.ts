import type { Json } from '@stagekit/core';
import { type Place, placeAt } from './documents.js';
import { formatNamed } from './formats.js';
import type { FromJsonSchemaOptions } from './options.js';
import { isObject, type Messages, type Rules, type SchemaNode } from './schema-node.js';

/** Thrown for a keyword that cannot be enforced. The reason follows its name in a sentence. */
export class Unenforceable {
  constructor(readonly reason: string) {}
}

/** What reading one keyword can ask for. */
export interface Reading {
  /** The schema object that holds the keyword. */
  readonly siblings: Readonly<Record<string, unknown>>;
  readonly formats: FromJsonSchemaOptions['formats'];
  node(place: Place): SchemaNode;
  follow(ref: string): SchemaNode;
}

type Reader<T> = (place: Place, reading: Reading) => T;

function refuse(reason: string): never {
  throw new Unenforceable(reason);
}

const text = ({ value }: Place): string =>
  typeof value === 'string' ? value : refuse('must be a string');

const flag = ({ value }: Place): boolean =>
  typeof value === 'boolean' ? value : refuse('must be true or false');

const number = ({ value }: Place): number =>
  Number.isFinite(value) ? (value as number) : refuse('must be a number');

const count = (place: Place): number =>
  Number.isInteger(place.value) && number(place) >= 0
    ? number(place)
    : refuse('must be a whole number, 0 or more');

const names = ({ value }: Place): string[] =>
  Array.isArray(value) && value.every((name) => typeof name === 'string')
    ? value
    : refuse('must be an array of strings');

const schema: Reader<SchemaNode> = (place, reading) =>
  isObject(place.value) || typeof place.value === 'boolean'
    ? reading.node(place)
    : refuse(`must hold a schema at ${place.location}`);

const schemas: Reader<SchemaNode[]> = (place, reading) =>
  Array.isArray(place.value)
    ? place.value.map((_, at) => schema(placeAt(place, String(at)), reading))
    : refuse('must be an array of schemas');

function byName<T>(read: Reader<T>): Reader<Map<string, T>> {
  return (place, reading) => {
    const keys = isObject(place.value) ? Object.keys(place.value) : refuse('must be an object');
    return new Map(keys.map((key) => [key, read(placeAt(place, key), reading)]));
  };
}

/** Many published patterns have escapes, such as `\_`, that only work without the `u` flag. */
function regExp(source: string): RegExp {
  for (const flags of ['u', '']) {
    // Without the flag, these escapes from other languages would match a plain letter.
    if (!flags && /(?<!\\)(\\\\)*\\[AZzpPhQ]/.test(source)) break;
    try {
      return new RegExp(source, flags);
    } catch {}
  }
  return refuse(`has ${JSON.stringify(source)}, which is not a JavaScript regular expression`);
}

const TYPES = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];

const type: Reader<Rules> = ({ value }, { siblings }) => {
  const types = [value].flat() as string[];
  if (!types.every((name) => TYPES.includes(name))) refuse(`must be among ${TYPES.join(', ')}`);
  return { type: siblings.nullable === true ? [...types, 'null'] : types };
};

/** In draft 4 the exclusive keyword is a flag on the inclusive one. */
function bounds(inclusive: string, exclusive: string): Record<string, Reader<Rules>> {
  return {
    [inclusive]: (place, { siblings }) => ({
      [siblings[exclusive] === true ? exclusive : inclusive]: number(place),
    }),
    [exclusive]: (place) =>
      typeof place.value === 'boolean' ? {} : { [exclusive]: number(place) },
  };
}

function each(keywords: string, read: Reader<unknown>): Record<string, Reader<Rules>> {
  const entry = (keyword: string): [string, Reader<Rules>] => [
    keyword,
    (place, reading) => ({ [keyword]: read(place, reading) }),
  ];
  return Object.fromEntries(keywords.split(' ').map(entry));
}

const dependencies: Reader<Rules> = (place, reading) => {
  const dependentRequired = new Map<string, string[]>();
  const dependentSchemas = new Map<string, SchemaNode>();
  for (const [name, part] of byName((same) => same)(place, reading)) {
    if (Array.isArray(part.value)) dependentRequired.set(name, names(part));
    else dependentSchemas.set(name, schema(part, reading));
  }
  if ('dependentRequired' in reading.siblings || 'dependentSchemas' in reading.siblings) {
    refuse('cannot stand beside the keywords that replace it');
  }
  return { dependentRequired, dependentSchemas };
};

const dynamic = (): never => refuse('depends on the route to it; write a $ref');

/** How each keyword that refuses values is read. */
export const KEYWORDS: Readonly<Record<string, Reader<Rules>>> = {
  ...each('minLength maxLength minItems maxItems minContains maxContains', count),
  ...each('minProperties maxProperties', count),
  ...each('not if then else contains propertyNames additionalProperties', schema),
  ...each('unevaluatedItems unevaluatedProperties', schema),
  ...each('allOf anyOf oneOf prefixItems', schemas),
  ...each('properties dependentSchemas', byName(schema)),
  ...each('dependentRequired', byName(names)),
  ...each('required', names),
  ...bounds('minimum', 'exclusiveMinimum'),
  ...bounds('maximum', 'exclusiveMaximum'),
  type,
  dependencies,
  $ref: (place, reading) => ({ $ref: reading.follow(text(place)) }),
  $dynamicRef: dynamic,
  $recursiveRef: dynamic,
  $schema: (place) => (/draft-0[0-3]/.test(text(place)) ? refuse('names a draft before 4') : {}),
  const: ({ value }) => ({ const: value as Json }),
  enum: ({ value }) => ({ enum: Array.isArray(value) ? value : refuse('must be an array') }),
  multipleOf: (place) => ({
    multipleOf: number(place) > 0 ? number(place) : refuse('must be more than 0'),
  }),
  pattern: (place) => ({ pattern: regExp(text(place)) }),
  uniqueItems: (place) => (flag(place) ? { uniqueItems: true } : {}),
  items: (place, reading) =>
    Array.isArray(place.value)
      ? { prefixItems: schemas(place, reading) }
      : { items: schema(place, reading) },
  additionalItems: (place, reading) =>
    Array.isArray(reading.siblings.items) ? { items: schema(place, reading) } : {},
  patternProperties(place, reading) {
    const entries = [...byName(schema)(place, reading)];
    return { patternProperties: new Map(entries.map(([key, node]) => [regExp(key), node])) };
  },
  format(place, { formats }) {
    const name = text(place);
    const accepts =
      formatNamed(name, formats) ??
      refuse(`is ${JSON.stringify(name)}, which is unknown; define it in the formats option`);
    return accepts === true ? {} : { format: { name, accepts } };
  },
};

const NOTES = `$id id $anchor $dynamicAnchor $recursiveAnchor $vocabulary $comment $defs definitions
  title description default examples deprecated readOnly writeOnly
  contentEncoding contentMediaType contentSchema
  components nullable discriminator example externalDocs xml
  markdownDescription enumDescriptions markdownEnumDescriptions deprecationMessage defaultSnippets
  doNotSuggest allowComments allowTrailingCommas enumNames tsType`.split(/\s+/);

/** Whether a keyword only annotates, so that there is nothing to enforce. */
export function isNote(keyword: string): boolean {
  return keyword.startsWith('x-') || NOTES.includes(keyword);
}

const words = (place: Place): string =>
  text(place).includes('${') ? refuse('has a template; write plain text') : text(place);

export const readMessages: Reader<Messages> = (place, reading) => {
  const keywords = new Map<string, string>();
  const parts = new Map<string, string>();
  let required = new Map<string, string>();
  const given = isObject(place.value) ? byName((same) => same)(place, reading) : [];
  if (!isObject(place.value)) keywords.set('_', words(place));
  for (const [keyword, part] of given) {
    if (typeof part.value === 'string') keywords.set(keyword, words(part));
    else if (keyword === 'required') required = byName(words)(part, reading);
    else if (keyword === 'properties' || keyword === 'items') {
      for (const key of Object.keys(Object(part.value))) parts.set(key, words(placeAt(part, key)));
    } else refuse(`must have a string for ${keyword}`);
  }
  return { keywords, required, parts };
};
