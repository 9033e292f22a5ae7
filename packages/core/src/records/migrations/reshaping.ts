import type { FieldDescription, TypeDescription } from '../../schema/fields/description.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import { isPlainObject, type Json, own, setOwn } from '../../schema/json.js';
import { matchNames } from './matching.js';
import { partOf } from './stand-ins.js';
import { initialValue } from './value-projection.js';

type Values = Readonly<Record<string, unknown>>;
type Direction = 'forward' | 'back';
type Reshape = (value: unknown) => unknown;

/** Today's type of a value, both as data and as the field that validates it. */
export interface Typed {
  readonly type: TypeDescription;
  readonly field: AnyField;
}

/** Today's type of a value, for a build that may have only its description. */
export interface Shaped {
  readonly type: TypeDescription;
  readonly field?: AnyField;
}

/** Moves values from their stored names to today's, or back. Those of other fields stay if they can. */
export function fieldRenamer(
  from: readonly FieldDescription[],
  to: readonly FieldDescription[],
  direction: Direction = 'forward',
): (values: Values) => Record<string, unknown> {
  const moves = new Map<string, readonly [string, Reshape]>();
  for (const [field, source] of matchNames(from, to)) {
    const [leaving, arriving] = direction === 'forward' ? [source, field] : [field, source];
    moves.set(leaving.name, [arriving.name, valueRenamer(source, field, direction)]);
  }
  const taken = new Set((direction === 'forward' ? to : from).map(({ name }) => name));
  return (values) => {
    const renamed: Record<string, unknown> = {};
    for (const [name, value] of Object.entries(values)) {
      const move = moves.get(name);
      if (move) setOwn(renamed, move[0], move[1](value));
      else if (!taken.has(name)) setOwn(renamed, name, value);
    }
    return renamed;
  };
}

function valueRenamer(from: TypeDescription, to: TypeDescription, direction: Direction): Reshape {
  const present =
    <T>(reshape: (value: T) => unknown): Reshape =>
    (value) =>
      value === null ? null : reshape(value as T);
  if (from.kind !== to.kind) return (value) => value;
  if (from.fields && to.fields) return present(fieldRenamer(from.fields, to.fields, direction));
  if (from.variants && to.variants) {
    const variants = new Map(
      Object.entries(from.variants).map(([name, fields]) => [
        name,
        fieldRenamer(fields, own(to.variants ?? {}, name) ?? fields, direction),
      ]),
    );
    return present((value: Values) => variants.get(value[from.tag as string] as string)?.(value));
  }
  if (from.items && to.items) {
    const places = from.items.map((item, at) =>
      valueRenamer(item, to.items?.[at] ?? item, direction),
    );
    return present((value: unknown[]) => places.map((reshape, at) => reshape(value[at])));
  }
  if (!from.item || !to.item) return (value) => value;
  const item = valueRenamer(from.item, to.item, direction);
  if (to.kind !== 'map') return present((items: unknown[]) => items.map(item));
  return present((pairs: unknown[][]) => pairs.map(([key, part]) => [key, item(part)]));
}

/**
 * A copy of a container with each part replaced, or left out where `edit` gives `undefined`. Items
 * have the key `*`, and a key that today's type lacks has no `typed`. Other values stay as they are.
 */
export function editParts<T extends Shaped>(
  { type, field }: T,
  value: unknown,
  edit: (part: unknown, key: string, typed: T | undefined) => unknown,
): unknown {
  const visit = (part: unknown, key: string, inner: TypeDescription | undefined): unknown => {
    const found = inner && field && partOf(field, key, value as Json);
    const typed = inner && (found || !field) ? { type: inner, field: found } : undefined;
    return edit(part, key, typed as T | undefined);
  };
  if (Array.isArray(value)) {
    if (type.items) return value.map((part, at) => visit(part, String(at), type.items?.[at]));
    if (!type.item) return value;
    if (type.kind !== 'map') return value.map((part) => visit(part, '*', type.item));
    return value.map((pair) =>
      Array.isArray(pair) ? [pair[0], visit(pair[1], '*', type.item)] : pair,
    );
  }
  if (!isPlainObject(value)) return value;
  const fields = type.fields ?? own(type.variants ?? {}, String(own(value, type.tag ?? '')));
  if (!fields) return value;
  const types = new Map(fields.map((inner) => [inner.name, inner]));
  const keys = new Set([...Object.keys(value), ...types.keys()]);
  const entries = [...keys].map((key) => [key, visit(own(value, key), key, types.get(key))]);
  return Object.fromEntries(entries.filter(([, part]) => part !== undefined));
}

/** Gives whatever is missing its default, at any depth. What has no default stays missing. */
export function withDefaults(typed: Shaped, value: unknown): unknown {
  if (value === undefined) {
    const { optional, hasDefault } = typed.type;
    return optional || hasDefault ? initialValue(typed.type, typed.field, new Date()) : undefined;
  }
  return editParts(typed, value, (part, _key, inner) => (inner ? withDefaults(inner, part) : part));
}
