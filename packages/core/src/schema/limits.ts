import { knownOptions, obeying } from './arguments.js';
import { COUNT } from './option-rules.js';

/** The limits as core reads them. */
export const limits = {
  /** How deeply a JSON value, or a graph given to `from`, may nest. */
  depth: 200,
  /** How many times in a row listeners may answer an edit with another edit. */
  listenerRounds: 1000,
  /** How deeply `$and`, `$or` and `$not` may nest, and how many parts a path may have. */
  conditionDepth: 16,
  /** How many keys and branches a condition may have in all. */
  conditionSize: 1000,
};

/** Limits that hold for the whole process. Assign to one to change it. */
export const settableLimits: typeof limits = new Proxy(limits, {
  set(target, name: string, value) {
    knownOptions('limits', { [name]: value }, Object.keys(target));
    return Reflect.set(target, name, Number(obeying(COUNT, `limits.${name}`, value)));
  },
});
