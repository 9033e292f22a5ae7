import type { FieldDescription, TypeDescription } from '@stagekit/core';

type Fields = readonly FieldDescription[];

/** The field that a key stands for, by its name or else by an earlier one. */
export function fieldNamed(fields: Fields, key: string): FieldDescription | undefined {
  return (
    fields.find(({ name }) => name === key) ??
    fields.find(({ renamedFrom }) => renamedFrom?.includes(key))
  );
}

/** The fields of an object, or of the variant of a union that `tag` names. */
export function fieldsOf(type: TypeDescription | undefined, tag: unknown): Fields {
  const { fields = [], variants = {} } = type ?? {};
  return (typeof tag === 'string' && Object.hasOwn(variants, tag) && variants[tag]) || fields;
}

/** The type at an index of the array that spells a collection. For a map, that is a pair. */
export function itemOf(type: TypeDescription | undefined, at: number): TypeDescription | undefined {
  if (type?.kind !== 'map' || !type.item) return type?.items?.[at] ?? type?.item;
  return { kind: 'tuple', items: [type.key ?? { kind: 'string' }, type.item] };
}
