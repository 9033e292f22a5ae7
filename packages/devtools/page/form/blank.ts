import type { FieldDescription, TypeDescription } from '@stagekit/core';

export function blankFields(fields: readonly FieldDescription[]): Record<string, unknown> {
  return Object.fromEntries(fields.map((field) => [field.name, startOf(field)]));
}

/** What an editor holds for a value that is present but not filled in yet. */
export function blankOf(type: TypeDescription): unknown {
  switch (type.kind) {
    case 'boolean':
      return false;
    case 'enum':
      return type.values?.[0];
    case 'array':
    case 'set':
    case 'map':
    case 'refs':
      return [];
    case 'tuple':
      return type.items?.map(startOf);
    case 'object':
      return blankFields(type.fields ?? []);
    case 'union': {
      const [[name, fields] = ['', []]] = Object.entries(type.variants ?? {});
      return { [type.tag as string]: name, ...blankFields(fields) };
    }
    case 'string':
    case 'bytes':
      return '';
    default:
      return null;
  }
}

/** What an editor holds for a new value: its default, or nothing if that is allowed. */
export function startOf(type: TypeDescription): unknown {
  return type.default ?? (type.optional ? null : blankOf(type));
}
