import { array, map, set, tuple } from '../../schema/fields/collections.js';
import type { FieldDescription, TypeDescription } from '../../schema/fields/description.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import { json } from '../../schema/fields/json-value.js';
import { bigint, decimal, int, number } from '../../schema/fields/numbers.js';
import { object, union } from '../../schema/fields/objects.js';
import { bytes } from '../../schema/fields/opaque.js';
import { boolean, enumeration, type StringOptions, string } from '../../schema/fields/text.js';
import { date, day, duration } from '../../schema/fields/time.js';
import { mapValues } from '../../schema/json.js';

const made = new WeakMap<TypeDescription, AnyField>();

/**
 * A field type that holds stored forms to all the rules that a description has. It has no checks
 * and no default, a ref is just text, and a custom value is any JSON.
 */
export function describedField(type: TypeDescription): AnyField {
  let field = made.get(type);
  if (!field) {
    field = type.optional ? required(type).optional() : required(type);
    made.set(type, field);
  }
  return field;
}

function byName(fields: readonly FieldDescription[] = []): Record<string, AnyField> {
  return Object.fromEntries(fields.map((field) => [field.name, describedField(field)]));
}

function required(type: TypeDescription): AnyField {
  const { minLength, maxLength, pattern, patternFlags } = type;
  const length = { minLength, maxLength };
  const range = <T>(read: (bound: number | string) => T): { min?: T; max?: T } => ({
    ...(type.min !== undefined && { min: read(type.min) }),
    ...(type.max !== undefined && { max: read(type.max) }),
  });
  const part = (inner: TypeDescription | undefined): AnyField =>
    describedField(inner as TypeDescription);
  switch (type.kind) {
    case 'string':
      return string({
        ...length,
        pattern: pattern === undefined ? undefined : new RegExp(pattern, patternFlags),
        format: type.format as StringOptions['format'],
      });
    case 'int':
      return int(range(Number));
    case 'number':
      return number({ ...range(Number), nonFinite: type.nonFinite });
    case 'bigint':
      return bigint(range(BigInt));
    case 'decimal':
      return decimal({ ...range(String), scale: type.scale });
    case 'boolean':
      return boolean();
    case 'date':
      return date(range((bound) => new Date(bound)));
    case 'day':
      return day(range(String));
    case 'duration':
      return duration(range(Number));
    case 'bytes':
      return bytes(length);
    case 'enum':
      return enumeration(type.values ?? []);
    case 'json':
      return json();
    case 'custom':
      return json().check((value) => value !== null, 'is required');
    case 'object':
      return object(byName(type.fields));
    case 'array':
      return array(part(type.item), length);
    case 'tuple':
      return tuple((type.items ?? []).map(part));
    case 'set':
      return set(part(type.item), length);
    case 'map':
      return map(part(type.key), part(type.item), length);
    case 'union':
      return union(type.tag as string, mapValues(type.variants ?? {}, byName));
    case 'ref':
      return string();
    case 'refs':
    case 'inverse':
      return array(string(), length);
  }
}
