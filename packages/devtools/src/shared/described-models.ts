// Without the user's code, these make models that store what the real ones do.
import {
  type AnyField,
  type FieldDescription,
  type Fields,
  type ModelClass,
  type ModelDescription,
  model,
  SchemaError,
  type TypeDescription,
  t,
} from '@stagekit/core';

/** Text in a JSON editor that does not parse yet. */
export class Unparsed {
  constructor(readonly text: string) {}
}

/** What making a field needs besides its description. */
interface Maker {
  find(name: string | undefined): ModelClass;
  finish: Finish;
}

/** Adds to a field, at any depth, what its description cannot give. */
type Finish = (field: AnyField, type: TypeDescription) => AnyField;

const asItIs: Finish = (field) => field;

const wordUnparsed = (value: unknown): string | undefined =>
  value instanceof Unparsed ? 'is not valid JSON' : undefined;

function rangeOf<T>({ min, max }: TypeDescription, read: (bound: string | number) => T) {
  return {
    ...(min !== undefined && { min: read(min) }),
    ...(max !== undefined && { max: read(max) }),
  };
}

function fieldsOf(fields: readonly FieldDescription[], maker: Maker): Fields {
  return Object.fromEntries(fields.map((field) => [field.name, typeOf(field, maker)]));
}

function bareTypeOf(type: TypeDescription, maker: Maker): AnyField {
  const { minLength, maxLength, onDelete, pattern } = type;
  const length = { minLength, maxLength };
  const part = (inner: TypeDescription | undefined): AnyField =>
    typeOf(inner as TypeDescription, maker);
  switch (type.kind) {
    case 'string':
      return t.string({
        ...length,
        format: type.format as 'email' | undefined,
        pattern: pattern === undefined ? undefined : new RegExp(pattern, type.patternFlags),
      });
    case 'int':
    case 'duration':
      return t[type.kind](rangeOf(type, Number));
    case 'number':
      return t.number({ ...rangeOf(type, Number), nonFinite: type.nonFinite });
    case 'bigint':
      return t.bigint(rangeOf(type, BigInt));
    case 'decimal':
      return t.decimal({ ...rangeOf(type, String), scale: type.scale });
    case 'date':
      return t.date(rangeOf(type, (bound) => new Date(bound)));
    case 'day':
      return t.day(rangeOf(type, String));
    case 'boolean':
      return t.boolean();
    case 'bytes':
      return t.bytes(length);
    case 'enum':
      return t.enum(type.values ?? []);
    case 'json':
      return t.json().message(wordUnparsed);
    case 'custom':
      return t
        .custom({ encode: (value) => value, decode: (stored) => stored })
        .message(wordUnparsed);
    case 'object':
      return t.object(fieldsOf(type.fields ?? [], maker));
    case 'array':
      return t.array(part(type.item), length);
    case 'set':
      return t.set(part(type.item), length);
    case 'tuple':
      return t.tuple((type.items ?? []).map(part));
    case 'map':
      return t.map(part(type.key), part(type.item), length);
    case 'union': {
      const variants = Object.entries(type.variants ?? {});
      const made = variants.map(([name, fields]) => [name, fieldsOf(fields, maker)]);
      return t.union(type.tag as string, Object.fromEntries(made));
    }
    case 'ref':
      return t.ref(() => maker.find(type.target), { onDelete });
    case 'refs':
      return t.refs(() => maker.find(type.target), { ...length, onDelete });
    case 'inverse':
      return t.inverse(() => maker.find(type.target), type.of as string);
  }
}

/** A function cannot travel, so what it would have joined is a conflict, for a person to decide. */
function withMergeRule(field: AnyField, { merge }: TypeDescription): AnyField {
  if (merge === undefined) return field;
  const rule = merge === 'custom' ? () => undefined : merge;
  // The real field took this rule, so it fits.
  return field.merge(rule as 'last');
}

function typeOf(type: TypeDescription, maker: Maker): AnyField {
  const bare = withMergeRule(bareTypeOf(type, maker), type);
  const field = type.optional ? bare.optional() : bare;
  return maker.finish(type.unique ? field.unique({ ignoreCase: type.ignoreCase }) : field, type);
}

/** Whether the model's `timestamps` option made this field. */
export function isStamp({ timestamps }: ModelDescription, { name }: FieldDescription): boolean {
  return timestamps === true && (name === 'createdAt' || name === 'updatedAt');
}

/** A class for each description, by stored name. None has defaults, checks or codecs. */
export function describedModels(
  descriptions: readonly ModelDescription[],
  finish: Finish = asItIs,
): Map<string, ModelClass> {
  const classes = new Map<string, ModelClass>();
  const maker: Maker = { find: (name) => classes.get(name ?? '') as ModelClass, finish };
  for (const description of descriptions) {
    const { name, fields, label, timestamps, unique, indexes } = description;
    const declared = fields.filter((field) => !isStamp(description, field));
    const options = { label, timestamps, unique, indexes };
    classes.set(name, model(name, fieldsOf(declared, maker), options) as ModelClass);
  }
  return classes;
}

/** The field type of a description that holds no relation. */
export function plainType(type: TypeDescription): AnyField {
  const find = (): never => {
    throw new SchemaError(`A ${type.kind} needs the model that it refers to.`);
  };
  return typeOf(type, { find, finish: asItIs });
}
