import {
  backRepoKit,
  type FieldDescription,
  type Json,
  type ModelDescription,
} from '@stagekit/core';

/** One field or several, whose values no two instances have all alike. */
export type Key = readonly FieldDescription[];

/** A model's unique fields, and then its keys of several. */
export function keysOf({ fields, unique = [] }: ModelDescription): Key[] {
  return [
    ...fields.filter((field) => field.unique).map((field) => [field]),
    ...unique.map((names) => names.flatMap((name) => fields.filter((each) => each.name === name))),
  ];
}

/** How messages name a key. */
export function keyName(key: Key): string {
  return key.map(({ name }) => name).join(' and ');
}

/** A text that is the same for stored values that count as equal. */
export function sameness({ kind }: FieldDescription, stored: Json): string {
  const isPadded = kind === 'decimal' && String(stored).includes('.');
  return JSON.stringify(isPadded ? String(stored).replace(/\.?0*$/, '') : stored);
}

/** A text that is the same for instances that a key cannot tell apart, unless a value is absent. */
export function keyValue(key: Key, read: (field: FieldDescription) => Json): string | undefined {
  const parts = key.map((field) => {
    const stored = read(field);
    if (stored === null) return undefined;
    const isBlind = field.ignoreCase && key.length === 1;
    return sameness(field, isBlind ? backRepoKit.foldCase(stored as string) : stored);
  });
  return parts.includes(undefined) ? undefined : parts.join();
}
