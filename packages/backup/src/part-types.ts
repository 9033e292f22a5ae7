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

/** The earlier name of a field that another of these fields has now. */
export function reusedName(fields: Fields, field: FieldDescription): string | undefined {
  return field.renamedFrom?.find(
    (old) => old !== field.name && fields.some(({ name }) => name === old),
  );
}

/** Whether some name is reused among these fields, at any depth. */
export function reusesNames({
  fields = [],
  variants = {},
  item,
  items = [],
}: TypeDescription): boolean {
  const groups = [fields, ...Object.values(variants)];
  return (
    groups.some((group) => group.some((field) => reusedName(group, field))) ||
    [...groups, items, item ?? []].flat().some(reusesNames)
  );
}

/** Values that give a reused name without the field that had it may be from before the rename. */
export function nameInDoubt(
  fields: Fields,
  values: object,
): { path: string; message: string } | undefined {
  for (const field of fields) {
    const old = reusedName(fields, field);
    if (!old || !Object.hasOwn(values, old) || Object.hasOwn(values, field.name)) continue;
    const message = `may be from before "${old}" was renamed to "${field.name}". Rename it here too, or give both`;
    return { path: old, message };
  }
  return undefined;
}
