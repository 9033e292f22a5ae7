// What a binding for a UI framework needs from core.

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
