import { misuse } from './errors.js';
import { show } from './fields/refusal.js';

/** The options that were given. A misspelt one would be dropped in silence, so it is refused. */
export function knownOptions<T extends object>(call: string, options: T, known: string[]): T {
  if (typeof options !== 'object' || options === null || Symbol.iterator in options) {
    throw misuse(`${call} takes an object of options (${known.join(', ')}), not ${show(options)}.`);
  }
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name] of given) {
    if (!known.includes(name)) {
      throw misuse(`${call} has no option "${name}". It takes ${known.join(', ')}.`);
    }
  }
  return Object.fromEntries(given) as T;
}

export function requireFunction<T>(call: string, value: T): T {
  if (typeof value === 'function') return value;
  throw misuse(`${call} takes a function, not ${show(value)}.`);
}

export function wholeNumber(what: string, value: number): number {
  if (value === Infinity || (Number.isSafeInteger(value) && value >= 0)) return value;
  throw misuse(`${what} is a whole number from 0 up, not ${show(value)}.`);
}

export function isAsync(work: object): boolean {
  return work.constructor.name === 'AsyncFunction';
}

/** Refuses an argument that a call does not take, where ignoring it would give a wrong answer. */
export function refuseExtra(extra: unknown, advice: string): void {
  if (typeof extra === 'object' || typeof extra === 'function') throw misuse(advice);
}
