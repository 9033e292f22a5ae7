// What a binding for a UI framework needs from core.

import { byRule } from '../commits/merging/loaded-rules.js';
import type { AnyField } from '../schema/fields/field-type.js';
import type { Json } from '../schema/json.js';
import type { Instance } from '../schema/model-types.js';
import { cellOf } from '../state/holder.js';

export { Reads } from '../objects/reactive/reads.js';
export { knownOptions, requireFunction, takesAtMost } from '../schema/arguments.js';
export { isDate, isMap, isSet, isThenable } from '../schema/built-ins.js';
export { misuse } from '../schema/errors.js';
export { isPlainObject } from '../schema/json.js';
export { STANDS_FOR } from '../state/holder.js';

/** Whether a value is an instance of some model, or stands for one. */
export function isInstance(value: unknown): value is Instance {
  return cellOf(value) !== undefined;
}

/**
 * Merges two stored values that were both made from `base`, as a stage that is open on the field's
 * model would. `side` is taken at `paths`, where the edits overlap; `''` is the value as a whole.
 */
export function mergeStored(
  type: AnyField,
  versions: { readonly base: Json; readonly ours: Json; readonly theirs: Json },
  side: 'ours' | 'theirs' = 'ours',
): { value: Json; paths: string[] } {
  if (!type.mergeRule) return { value: versions[side], paths: [''] };
  const { value, overlaps } = byRule.mergeValue(type, versions, side);
  return { value, paths: overlaps.map(({ path }) => path.join('.')) };
}
