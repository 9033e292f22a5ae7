import { isPlainObject } from './json.js';

/** What a value must be, in words and as a test. */
export type Rule = readonly [what: string, test: (value: unknown) => boolean];

/** Bounds are only ever compared, so digits in a string or a bigint serve as well as a number. */
function isNumeric(value: unknown): boolean {
  const mayBe = ['number', 'bigint', 'string'].includes(typeof value);
  return mayBe && String(value).trim() !== '' && !Number.isNaN(Number(value));
}

/** A bound on a number. */
export const NUMBER: Rule = ['a number', isNumeric];
/** A length, or some other amount. */
export const COUNT: Rule = [
  'a number from 0 up',
  (value) => isNumeric(value) && Number(value) >= 0,
];
/** A switch that is off unless it is given. */
export const FLAG: Rule = ['true or false', (value) => value === !!value || value === +!!value];
/** Text. */
export const TEXT: Rule = ['a string', (value) => typeof value === 'string'];
/** Notes, such as `meta`. */
export const RECORD: Rule = ['a plain object', isPlainObject];
/** A rule about a field or a model. */
export const CHECK: Rule = [
  'a function or a Standard Schema',
  (value) => typeof value === 'function' || '~standard' in Object(value),
];
