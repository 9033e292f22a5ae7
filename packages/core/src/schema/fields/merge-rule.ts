import { SchemaError } from '../errors.js';
import type { Codec } from './codec.js';
import { show } from './refusal.js';

/** Joins two writers' values of a field that both changed from `base`. `undefined` is a conflict. */
export type MergeFunction<T> = (base: T, ours: T, theirs: T) => T | undefined;

/** What `.merge` was given. */
export type MergeRule = 'parts' | 'sum' | 'last' | MergeFunction<unknown>;

const KINDS = {
  sum: /^(int|bigint|decimal|number|duration)$/,
  parts: /^(string|json|object|union|array|tuple|set|map|refs)$/,
};

/** Refuses a rule that does not fit a type, or that would leave a rule inside it unused. */
export function checkMergeRule(codec: Codec, rule: MergeRule): void {
  const kind = codec.relation?.kind ?? codec.describe().kind;
  const fits =
    rule === 'sum' || rule === 'parts'
      ? KINDS[rule].test(kind)
      : kind !== 'inverse' && (rule === 'last' || typeof rule === 'function');
  if (fits && (rule === 'parts' || !codec.holdsRule)) return;
  throw new SchemaError(
    `t.${kind}() cannot take .merge(${show(rule)}). ${
      fits
        ? "It holds a rule of its own, so it merges by 'parts'."
        : "Use 'sum' for numbers, 'parts' for text and containers, or else 'last' or a function."
    }`,
  );
}
