import type { OptionRules } from '../arguments.js';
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
