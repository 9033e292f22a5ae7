import { SchemaError } from '../../schema/errors.js';

/** A model or field, which may have had other names. */
export interface Named {
  readonly name: string;
  readonly renamedFrom?: readonly string[];
}

/** For each of today's models or fields, the stored one whose data it takes over. */
export function matchNames<T extends Named>(stored: readonly T[], today: readonly T[]): Map<T, T> {
  const free = new Map(stored.map((item) => [item.name, item]));
  const sources = new Map<T, T>();
  const take = (item: T, name: string): void => {
    const source = free.get(name);
    if (source) sources.set(item, source);
    free.delete(name);
  };
  for (const item of today) {
    const name = pendingRename(stored, item);
    if (name === undefined) continue;
    if (!free.has(name)) {
      throw new SchemaError(`"${name}" is in more than one renamedFrom. Keep it in just one.`);
    }
    take(item, name);
  }
  for (const item of today) if (!sources.has(item)) take(item, item.name);
  return sources;
}

/** A rename that was already made is not made again, so an old name can be put to new use. */
function pendingRename(stored: readonly Named[], item: Named): string | undefined {
  const earlier = item.renamedFrom ?? [];
  const kin = stored.filter(({ name }) => name === item.name || earlier.includes(name));
  const done = (old: string): boolean =>
    kin.some(({ name, renamedFrom }) => name !== old && renamedFrom?.includes(old));
  return earlier.findLast((old) => kin.some(({ name }) => name === old) && !done(old));
}

/** The model or field that has this name today, or else had it before. */
export function findByAnyName<T extends Named>(items: readonly T[], name: string): T | undefined {
  return (
    items.find((item) => item.name === name) ??
    items.find((item) => item.renamedFrom?.includes(name))
  );
}
