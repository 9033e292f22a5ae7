import type {
  FieldDescription,
  ModelDescription,
  TypeDescription,
} from '../../schema/fields/description.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import { equalJson, type Json, mapValues } from '../../schema/json.js';
import type { ModelClass } from '../../schema/model-types.js';
import { describedField } from './described-fields.js';

// An earlier build has to give a value to a field that it has never heard of, and cannot call the
// function that makes its default. So the build that adds the field stores what the function does.

/** What a default's function was seen to give: one value, a time from now, or ever other values. */
type StandIn = { readonly always: Json } | { readonly fromNow: number } | { readonly like: Json };

type Noted = TypeDescription & { readonly standIn?: StandIn };

const MINUTE = 60_000;

/** Whether a function makes the default, so that the description lacks it. */
function isMadeByFunction(type: TypeDescription): boolean {
  return type.hasDefault === true && type.default === undefined;
}

/** A schema to store, with a stand-in for each default that a function makes at a `wanted` path. */
export function withStandIns(
  schema: readonly ModelDescription[],
  models: readonly ModelClass[],
  wanted: (path: readonly string[]) => boolean,
): ModelDescription[] {
  function note<T extends TypeDescription>(type: T, field: AnyField, path: string[]): T {
    const inner = <U extends TypeDescription>(part: U, key: string, within: Json = null): U =>
      note(part, partOf(field, key, within) as AnyField, [...path, key]);
    const each = (fields: readonly FieldDescription[], within?: Json): FieldDescription[] =>
      fields.map((part) => inner(part, part.name, within));
    const { item, items, fields, variants, tag = '' } = type;
    const standIn = isMadeByFunction(type) && !type.target && wanted(path) && observe(type, field);
    return {
      ...type,
      ...(standIn && { standIn }),
      ...(item && { item: inner(item, '*') }),
      ...(items && { items: items.map((part, at) => inner(part, String(at))) }),
      ...(fields && { fields: each(fields) }),
      ...(variants && {
        variants: mapValues(variants, (parts, name) => each(parts, { [tag]: name })),
      }),
    };
  }
  return schema.map((model, at) => ({
    ...model,
    fields: model.fields.map((type) =>
      note(type, models[at]?.fields[type.name] as AnyField, [model.name, type.name]),
    ),
  }));
}

/** The type of a part of a container. `within` has the tag, for a union. */
export function partOf(field: AnyField, key: string, within: Json): AnyField | undefined {
  return field.codec.parts?.typeAt(within, key) ?? field.codec.member;
}

function observe({ kind }: TypeDescription, field: AnyField): StandIn | undefined {
  try {
    const start = Date.now();
    const first = field.encode(undefined);
    if (kind === 'date' && first !== null) {
      const ahead = Date.parse(first as string) - start;
      const fromNow = Math.floor(ahead / MINUTE) * MINUTE;
      if (ahead - fromNow <= Date.now() - start) return { fromNow };
    }
    return equalJson(first, field.encode(undefined)) ? { always: first } : { like: first };
  } catch {
    // A function may work only inside a request. The field then gets what fits its type.
    return undefined;
  }
}

/** The stored form to give a field that a writer does not know, if there is one that fits. */
export function standInFor(type: Noted, now: Date): Json | undefined {
  if (type.kind === 'refs') return [];
  if (!isMadeByFunction(type)) return type.default ?? null;
  const { standIn } = type;
  if (standIn && 'always' in standIn) return standIn.always;
  if (standIn && 'fromNow' in standIn) return new Date(+now + standIn.fromNow).toISOString();
  if (type.optional) return null;
  if (type.target) return undefined;
  return candidates(type, standIn?.like, now).find((value) => {
    try {
      describedField(type).accept(value);
      return true;
    } catch {
      return false;
    }
  });
}

/** Text that varies may be a key or a secret, so no two instances get the same. */
function candidates(type: TypeDescription, like: Json | undefined, now: Date): Json[] {
  if (type.kind === 'string') {
    const sample = typeof like === 'string' ? like : '';
    const uuid = [digits(8), digits(4), `4${digits(3)}`, `8${digits(3)}`, digits(12)].join('-');
    const alike = sample.replace(/\d/g, () => String(Number(`0x${digits(4)}`) % 10));
    return [uuid, digits(Math.min(type.maxLength ?? 64, 64)), digits(sample.length), alike];
  }
  if (type.kind === 'bytes' && typeof like === 'string') {
    const random = Array.from(atob(like), () => String.fromCharCode(Number(`0x${digits(2)}`)));
    return [btoa(random.join(''))];
  }
  if (type.kind === 'date') return [now.toISOString(), like ?? null];
  if (type.kind === 'day') return [like ?? null, now.toISOString().slice(0, 10)];
  if (!type.unique) return like === undefined ? [[], {}, 0, '0', false] : [like];
  const [min, max] = [Number(type.min ?? 0), Number(type.max ?? Number.MAX_SAFE_INTEGER)];
  const whole = Math.ceil(min + Math.random() * (max - min));
  return [whole, String(whole)];
}

function digits(length: number): string {
  const random = crypto.getRandomValues(new Uint8Array(length));
  return Array.from(random, (byte) => (byte % 16).toString(16)).join('');
}
