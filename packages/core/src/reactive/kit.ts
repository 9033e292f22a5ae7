// What a binding for a UI framework needs from core.

import { cellOf } from '../model/cell.js';
import type { Instance } from '../model/model-types.js';

export { knownOptions, requireFunction, takesAtMost } from '../arguments.js';
export { isDate, isMap, isSet, isThenable } from '../built-ins.js';
export { misuse } from '../errors.js';
export { isPlainObject } from '../json.js';
export { STANDS_FOR } from '../model/cell.js';
export { Reads } from './reads.js';

/** Whether a value is an instance of some model, or stands for one. */
export function isInstance(value: unknown): value is Instance {
  return cellOf(value) !== undefined;
}
