import { holdsKeys, isMap, isSet } from './built-ins.js';
import { misuse } from './errors.js';
import { show } from './fields/refusal.js';
import { isPlainObject } from './json.js';
import type { Rule } from './option-rules.js';

/** The options of a call by name, each with its rule, or with `null` if the call tests it itself. */
export type OptionRules = Readonly<Record<string, Rule | null>>;

/**
 * The options that were given. A misspelt one would be dropped in silence, so it is refused, and so
 * is one that breaks its rule. For an option with a rule, `null` means that it was left out.
 */
export function knownOptions<T extends object>(
  call: string,
  options: T,
  known: readonly string[] | OptionRules,
): T {
  const isList = Array.isArray(known);
  const names: readonly string[] = isList ? known : Object.keys(known);
  if (!holdsKeys(options) || Symbol.iterator in options) {
    throw misuse(`${call} takes an object of options (${names.join(', ')}), not ${show(options)}.`);
  }
  const given: Record<string, unknown> = {};
  for (const name of new Set([...Object.keys(options), ...names])) {
    const value: unknown = Reflect.get(options, name);
    if (value === undefined) continue;
    if (!names.includes(name)) {
      throw misuse(`${call} has no option "${name}". It takes ${names.join(', ')}.`);
    }
    const rule = isList ? null : (known as OptionRules)[name];
    if (!rule) given[name] = value;
    else if (value !== null) given[name] = obeying(rule, `"${name}" of ${call}`, value);
  }
  return given as T;
}

/** The value, if it passes the rule. `what` names it in the refusal. */
export function obeying<T>([wanted, test]: Rule, what: string, value: T): T {
  if (test(value)) return value;
  throw misuse(`${what} must be ${wanted}, not ${show(value)}.`);
}

/**
 * Refuses arguments past those that a call takes, unless they say nothing, or are only what `map`,
 * `forEach` and the like pass to every callback.
 */
export function takesAtMost(call: string, most: number, args: ArrayLike<unknown>): void {
  if (args.length <= most) return;
  const all = Array.from(args);
  const surplus = all.slice(most).find((value) => !saysNothing(value));
  if (surplus === undefined || isFromCallback(all, most)) return;
  const count = `${most || 'no'} argument${most === 1 ? '' : 's'}`;
  throw misuse(`${call} takes ${count}, and would ignore ${show(surplus)}.`);
}

function saysNothing(value: unknown): boolean {
  return (value ?? null) === null || (isPlainObject(value) && Object.keys(value).length === 0);
}

function isFromCallback(args: readonly unknown[], most: number): boolean {
  const [last, key, item] = args.toReversed();
  // A handler of a DOM event.
  if (most === 0 && 'preventDefault' in Object(last)) return true;
  // `Array.from` and iterators pass an index alone.
  if (most > 0 && args.length === most + 1) return Number.isInteger(last);
  if (args.length < 3 || typeof last !== 'object' || last === null) return false;
  return isMap(last) || isSet(last) ? last.has(key) : Reflect.get(last, key as string) === item;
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
