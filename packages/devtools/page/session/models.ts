// The page has no user code, so it makes models that store what the real ones do.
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
import { namingField } from '../../src/shared/questions.js';

/** A model as the views need it. */
export interface Shape extends ModelDescription {
  readonly modelClass: ModelClass;
  /** The hue that marks the model in every view. */
  readonly hue: number;
  /** It has rules that only the host can run. */
  readonly needsHost: boolean;
}

/** Text in a JSON editor that does not parse yet. */
export class Unparsed {
  constructor(readonly text: string) {}
}

type Find = (name: string | undefined) => ModelClass;

const GOLDEN_ANGLE = 137.5;

const wordUnparsed = (value: unknown): string | undefined =>
  value instanceof Unparsed ? 'is not valid JSON' : undefined;

function rangeOf<T>({ min, max }: TypeDescription, read: (bound: string | number) => T) {
  return {
    ...(min !== undefined && { min: read(min) }),
    ...(max !== undefined && { max: read(max) }),
  };
}

function fieldsOf(fields: readonly FieldDescription[], find: Find): Fields {
  return Object.fromEntries(fields.map((field) => [field.name, typeOf(field, find)]));
}

function bareTypeOf(type: TypeDescription, find: Find): AnyField {
  const { minLength, maxLength, onDelete, pattern } = type;
  const length = { minLength, maxLength };
  const part = (inner: TypeDescription | undefined): AnyField =>
    typeOf(inner as TypeDescription, find);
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
      return t.object(fieldsOf(type.fields ?? [], find));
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
      const made = variants.map(([name, fields]) => [name, fieldsOf(fields, find)]);
      return t.union(type.tag as string, Object.fromEntries(made));
    }
    case 'ref':
      return t.ref(() => find(type.target), { onDelete });
    case 'refs':
      return t.refs(() => find(type.target), { ...length, onDelete });
    case 'inverse':
      return t.inverse(() => find(type.target), type.of as string);
  }
}

/** A function cannot travel, so what it would have joined is a conflict, for a person to decide. */
function withMergeRule(field: AnyField, { merge }: TypeDescription): AnyField {
  if (merge === undefined) return field;
  const rule = merge === 'custom' ? () => undefined : merge;
  // The real field took this rule, so it fits.
  return field.merge(rule as 'last');
}

/** Defaults are left out: the host makes those of a new instance. */
function typeOf(type: TypeDescription, find: Find): AnyField {
  const bare = withMergeRule(bareTypeOf(type, find), type);
  const field = type.optional ? bare.optional() : bare;
  return type.unique ? field.unique({ ignoreCase: type.ignoreCase }) : field;
}

/** Whether the model's `timestamps` option made this field. */
export function isStamp({ timestamps }: ModelDescription, { name }: FieldDescription): boolean {
  return timestamps === true && (name === 'createdAt' || name === 'updatedAt');
}

/** The models, by stored name. One without a `label` is named by its name or title, if it has one. */
export function shapesOf(descriptions: readonly ModelDescription[]): Map<string, Shape> {
  const shapes = new Map<string, Shape>();
  const find: Find = (name) => shapes.get(name ?? '')?.modelClass as ModelClass;
  for (const description of descriptions) {
    const { name, fields, timestamps, unique, indexes } = description;
    const label = namingField(description);
    const declared = fields.filter((field) => !isStamp(description, field));
    const options = { label, timestamps, unique, indexes };
    shapes.set(name, {
      ...description,
      label,
      modelClass: model(name, fieldsOf(declared, find), options) as ModelClass,
      hue: hueAt(shapes.size),
      needsHost: /"checked":true|"kind":"custom"/.test(JSON.stringify(description)),
    });
  }
  return shapes;
}

/** Hues that stay apart however many there are. */
export function hueAt(index: number): number {
  return (280 + index * GOLDEN_ANGLE) % 360;
}

/** The field type of a description that holds no relation. */
export function plainType(type: TypeDescription): AnyField {
  return typeOf(type, () => {
    throw new SchemaError(`A ${type.kind} needs the model that it refers to.`);
  });
}
