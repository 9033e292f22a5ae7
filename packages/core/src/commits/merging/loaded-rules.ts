import type { Store } from '../../state/store.js';

type ByRule = typeof import('./by-rule.js');

/**
 * What merges by `.merge` rules. Merging is synchronous, and most pages have no rule, so opening a
 * stage fetches this if its models have any.
 */
export let byRule: ByRule;

/** Supplies `byRule`. */
export function supplyRules(loaded: ByRule): void {
  byRule = loaded;
}

/** Whether any field of a store's models has a rule. */
export function hasMergeRules({ tables }: Store): boolean {
  return tables.some(({ model }) => model.fields.some(({ type }) => type.mergeRule));
}
