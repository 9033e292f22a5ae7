import { type Json, type TypeDescription, ValidationError } from '@stagekit/core';
import { plainType } from '../session/models.js';

/** A value inside a field, ready to be shown. */
export interface Part {
  readonly type: TypeDescription;
  readonly value: Json;
}

/** There may be several: a map's key may hold dots, and a union's variants may share a name. */
function typesAt(type: TypeDescription, keys: readonly string[]): TypeDescription[] {
  const [key, ...rest] = keys;
  const { kind, item, items, fields = [], variants = {} } = type;
  if (key === undefined || kind === 'json') return [type];
  if (kind === 'map' && item) return keys.flatMap((_, at) => typesAt(item, keys.slice(at + 1)));
  const named = [fields, ...Object.values(variants)].flat().filter(({ name }) => name === key);
  return [items?.[Number(key)] ?? item ?? named].flat().flatMap((each) => typesAt(each, rest));
}

/** The type and the stored form of a value that lies at these keys within a field. */
export function partAt(
  field: TypeDescription,
  keys: readonly string[],
  held: unknown,
): Part | undefined {
  for (const type of new Set(typesAt(field, keys))) {
    try {
      return { type, value: plainType(type).encode(held) };
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
    }
  }
  return undefined;
}
