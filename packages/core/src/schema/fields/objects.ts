import { SchemaError } from '../errors.js';
import { isPlainObject, type Json, type JsonObject, mapValues, own } from '../json.js';
import type { Codec } from './codec.js';
import type { FieldDescription } from './description.js';
import { type AnyField, asNested, type Fields, FieldType } from './field-type.js';
import { keepIdentity } from './identity.js';
import type { InputOf, InputsOf, ValueOf, ValuesOf } from './infer.js';
import { fromJsonText, objectParts } from './parts.js';
import { expected, mapParts, Refusal, refuse, show } from './refusal.js';
import { enumeration } from './text.js';

type Types = Readonly<Record<string, AnyField>>;

/** The fields of each `t.object`, so that one can serve as a variant of a union. */
const declared = new WeakMap<Codec, Types>();

function nestedFields(fields: Fields, call: string): Types {
  if (!isPlainObject(fields)) throw new SchemaError(`${call} takes an object of field types.`);
  return mapValues(fields, (type, name) => asNested(type, `"${name}" in ${call}`));
}

function describeFields(types: Types): FieldDescription[] {
  return Object.entries(types).map(([name, type]) => ({ name, ...type.describe() }));
}

const holdsRule = (types: Types): boolean => Object.values(types).some((type) => type.mergeRule);

/** What objects and unions share. `typesOf` gives the fields that a value must have. */
function recordCodec(typesOf: (value: Record<string, unknown>) => Types): Omit<Codec, 'describe'> {
  return {
    encode(value) {
      if (!isPlainObject(value)) expected('a plain object', value);
      const types = typesOf(value);
      const entry = (key: string): [string, Json] => {
        const type = own(types, key) ?? refuse('is not a field');
        return [key, type.storeInitial(own(value, key))];
      };
      const entries = mapParts(Object.keys({ ...types, ...value }), entry, String);
      return keepIdentity(value, Object.fromEntries(entries));
    },
    decode: (stored) =>
      mapValues(typesOf(stored as JsonObject), (type, key) =>
        type.decode(own(stored as JsonObject, key) ?? null),
      ),
    coerce(text) {
      const loose = fromJsonText(text);
      if (!isPlainObject(loose)) return loose;
      return mapValues(typesOf(loose), (type, key) => type.coerce(own(loose, key)));
    },
    shape: () => 'object',
    parts: objectParts((stored, key) => own(typesOf(stored as JsonObject), String(key))),
  };
}

/** A nested object with these fields and no others. */
export function object<F extends Fields>(fields: F): FieldType<ValuesOf<F>, InputsOf<F>> {
  const types = nestedFields(fields, 't.object');
  const codec: Codec = {
    ...recordCodec(() => types),
    holdsRule: holdsRule(types),
    describe: () => ({ kind: 'object', fields: describeFields(types) }),
  };
  declared.set(codec, types);
  return new FieldType(codec);
}

type Variants = Readonly<Record<string, Fields | { readonly '~types': unknown }>>;

type Tagged<Tag extends string, V extends Variants, Side> = {
  [K in keyof V]: { [_ in Tag]: K } & (V[K] extends { readonly '~types': unknown }
    ? Side extends 'value'
      ? ValueOf<V[K]>
      : InputOf<V[K]>
    : V[K] extends Fields
      ? Side extends 'value'
        ? ValuesOf<V[K]>
        : InputsOf<V[K]>
      : never);
}[keyof V];

/** One of several objects, told apart by `tag`: `t.union('kind', { dot: {}, box: { … } })`. */
export function union<Tag extends string, V extends Variants>(
  tag: Tag,
  variants: V,
): FieldType<Tagged<Tag, V, 'value'>, Tagged<Tag, V, 'input'>> {
  if (typeof tag !== 'string' || !isPlainObject(variants)) {
    throw new SchemaError("t.union takes a tag and variants: t.union('kind', { name: { … } }).");
  }
  const given: Record<string, unknown> = variants;
  const bodies = mapValues(given, (variant, name) => {
    const types =
      variant instanceof FieldType
        ? declared.get(asNested(variant, `Variant "${name}"`).codec)
        : nestedFields(variant as Fields, 't.union');
    if (!types || own(types, tag)) {
      throw new SchemaError(`Variant "${name}" must be an object of fields other than "${tag}".`);
    }
    if (variant instanceof FieldType && variant.modifiers.merge) {
      throw new SchemaError(`Variant "${name}" cannot take .merge(). Give it to the union.`);
    }
    return types;
  });
  const tagged = mapValues(bodies, (types, name) => ({ [tag]: enumeration([name]), ...types }));
  const shared = recordCodec((value) => {
    const name = own(value, tag);
    const types = typeof name === 'string' && own(tagged, name);
    if (types) return types;
    const names = Object.keys(tagged).map(show).join(', ');
    throw new Refusal([{ path: tag, message: `expected one of ${names}, got ${show(name)}` }]);
  });
  return new FieldType({
    ...shared,
    holdsRule: Object.values(bodies).some(holdsRule),
    describe: () => ({ kind: 'union', tag, variants: mapValues(bodies, describeFields) }),
    verify(stored) {
      const variant = own(given, (stored as JsonObject)[tag] as string);
      if (variant instanceof FieldType) variant.verify(stored);
    },
    encode(value) {
      const stored = shared.encode(value);
      this.verify?.(stored);
      return stored;
    },
  });
}
