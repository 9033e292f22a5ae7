import { knownOptions, type OptionRules } from '../arguments.js';
import { misuse } from '../errors.js';
import { COUNT, NUMBER } from '../option-rules.js';
import { refuse } from './refusal.js';

/** Inclusive bounds on a length. */
export interface LengthOptions {
  readonly minLength?: number;
  readonly maxLength?: number;
}

/** Inclusive bounds on a value. */
export interface RangeOptions<T> {
  readonly min?: T;
  readonly max?: T;
}

export const LENGTH_OPTIONS: OptionRules = { minLength: COUNT, maxLength: COUNT };
export const RANGE_OPTIONS: OptionRules = { min: NUMBER, max: NUMBER };

/** The options of a type that has bounds, which must leave room for some value. */
export function boundedOptions<T extends object>(call: string, options: T, known: OptionRules): T {
  const given = knownOptions(call, options, known);
  for (const ending of ['', 'Length']) {
    const [min, max] = ['min', 'max'].map((end) => Number(Reflect.get(given, end + ending)));
    if ((min as number) > (max as number)) {
      throw misuse(`"min${ending}" of ${call} is above its "max${ending}", so no value would do.`);
    }
  }
  return given;
}

export function checkLength(length: number, options: LengthOptions, unit: string): void {
  const { minLength = 0, maxLength = Infinity } = options;
  if (length >= minLength && length <= maxLength) return;
  const [word, bound] = length < minLength ? ['least', minLength] : ['most', maxLength];
  refuse(`must have at ${word} ${bound} ${unit}${bound === 1 ? '' : 's'}`);
}

export function checkRange<T>(value: T, min: T | undefined, max: T | undefined): void {
  if (min !== undefined && !(value >= (min as T))) refuse(`must be at least ${min}`);
  if (max !== undefined && !(value <= (max as T))) refuse(`must be at most ${max}`);
}
