import type { ModelDescription, TypeDescription } from '@stagekit/core';

/**
 * What a version of Stagekit must have to work on a database whose models use it. A version without
 * one would misread the tables, or write to them without keeping a rule. The names are stored.
 */
const FEATURES: Readonly<Record<string, (model: ModelDescription) => boolean>> = {
  'unique-lists': ({ unique }) => unique !== undefined,
  'ignore-case': ({ fields }) => fields.some(({ ignoreCase }) => ignoreCase),
  days: ({ fields }) => fields.some(hasDay),
};

function hasDay({ kind, item, key, items = [], fields = [], variants }: TypeDescription): boolean {
  const parts = [item ?? [], key ?? [], items, fields, ...Object.values(variants ?? {})].flat();
  return kind === 'day' || parts.some(hasDay);
}

/** The feature of a database that has the tables of branches, which pruning has to keep up. */
export const BRANCHES = 'branches';

/** The features that a database with these models uses, as they are stored. */
export function featuresOf(
  schema: readonly ModelDescription[],
  hasBranches: boolean,
): string | null {
  const used = Object.entries(FEATURES).filter(([, isUsed]) => schema.some(isUsed));
  return [...used.map(([name]) => name), ...(hasBranches ? [BRANCHES] : [])].join(', ') || null;
}

/** Those of the stored features that this version lacks. */
export function unknownFeatures(stored: readonly string[]): string[] {
  return stored.filter((name) => name !== BRANCHES && !Object.hasOwn(FEATURES, name));
}
