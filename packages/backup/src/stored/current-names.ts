import { type Issue, type TypeDescription, ValidationError } from '@stagekit/core';
import { fieldNamed, fieldsOf, itemOf, nameInDoubt } from '../part-types.js';

/** Whether a parsed value is a JSON object. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function refuse(issue: Issue): never {
  throw new ValidationError('The value', [issue]);
}

/** A stored value with its keys as the type names them today. A key that it lacks is refused. */
export function withCurrentNames(
  type: TypeDescription | undefined,
  value: unknown,
  path: readonly (string | number)[] = [],
): unknown {
  if (!type) return value;
  if (Array.isArray(value)) {
    return value.map((item, at) => withCurrentNames(itemOf(type, at), item, [...path, at]));
  }
  if (!isObject(value)) return value;
  if (type.kind === 'map') return withCurrentNames(type, Object.entries(value), path);
  const tag = type.tag === undefined ? undefined : value[type.tag];
  if (!type.fields && !Object.hasOwn(type.variants ?? {}, String(tag))) return value;
  const renamed = new Map<string, unknown>();
  for (const [key, part] of Object.entries(value)) {
    const field = fieldNamed(fieldsOf(type, tag), key);
    const name = field?.name ?? key;
    const at = [...path, name];
    if (!field && key !== type.tag) refuse({ path: at.join('.'), message: 'is not a field' });
    if (renamed.has(name)) refuse({ path: at.join('.'), message: 'is given under two names' });
    renamed.set(name, withCurrentNames(field, part, at));
  }
  const current = Object.fromEntries(renamed);
  const doubt = nameInDoubt(fieldsOf(type, tag), current);
  return doubt ? refuse({ ...doubt, path: [...path, doubt.path].join('.') }) : current;
}
