import { knownOptions } from '../arguments.js';
import { COUNT, FLAG } from '../option-rules.js';
import { checkRange, RANGE_OPTIONS, type RangeOptions } from './bounds.js';
import { FieldType } from './field-type.js';
import { expected, refuse } from './refusal.js';

const NUMERAL = /^([+-]?((\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|Infinity)|NaN)$/;

export function toNumber(loose: unknown): unknown {
  if (typeof loose === 'string') return NUMERAL.test(loose.trim()) ? Number(loose) : loose;
  return typeof loose === 'bigint' && Number.isSafeInteger(Number(loose)) ? Number(loose) : loose;
}

/** JSON and SQLite both lose the sign of zero, so it is dropped on the way in. */
export function unsignedZero(value: number): number {
  return value === 0 ? 0 : value;
}

/** A safe integer. */
export function int(options: RangeOptions<number> = {}): FieldType<number> {
  const rules = knownOptions('t.int', options, RANGE_OPTIONS);
  const { min, max } = rules;
  return new FieldType({
    describe: () => ({ kind: 'int', ...rules }),
    encode(value) {
      if (!Number.isSafeInteger(value)) expected('a safe integer', value);
      checkRange(value, min, max);
      return unsignedZero(value as number);
    },
    coerce: toNumber,
  });
}

/** Rules for `t.number`. */
export interface NumberOptions extends RangeOptions<number> {
  /** Also accept `NaN` and the infinities. */
  readonly nonFinite?: boolean;
}

/** A floating-point number, finite unless `nonFinite` is set. */
export function number(options: NumberOptions = {}): FieldType<number> {
  const { nonFinite, ...rules } = knownOptions('t.number', options, {
    ...RANGE_OPTIONS,
    nonFinite: FLAG,
  });
  const { min, max } = rules;
  return new FieldType({
    describe: () => ({ kind: 'number', ...rules, ...(nonFinite && { nonFinite }) }),
    encode(value) {
      if (typeof value !== 'number') expected('a number', value);
      checkRange(value, min, max);
      if (Number.isFinite(value)) return unsignedZero(value);
      return nonFinite ? String(value) : expected('a finite number', value);
    },
    coerce: toNumber,
    ...(nonFinite && {
      decode: Number,
      compare: (a, b) => Number(a === 'NaN') - Number(b === 'NaN') || Number(a) - Number(b),
    }),
  });
}

/** A signed 64-bit integer, which is what SQL columns hold. Use `t.decimal` for more digits. */
export function bigint(options: RangeOptions<bigint> = {}): FieldType<bigint> {
  const { min, max } = knownOptions('t.bigint', options, RANGE_OPTIONS);
  return new FieldType({
    describe: () => ({
      kind: 'bigint',
      ...(min !== undefined && { min: String(min) }),
      ...(max !== undefined && { max: String(max) }),
    }),
    encode(value) {
      if (typeof value !== 'bigint') expected('a bigint', value);
      if (BigInt.asIntN(64, value) !== value) refuse('must fit in 64 bits; t.decimal() holds more');
      checkRange(value, min, max);
      return String(value);
    },
    decode: (stored) => BigInt(stored as string),
    coerce(loose) {
      const whole = typeof loose === 'string' && /^[+-]?\d{1,40}$/.test(loose.trim());
      return whole || Number.isSafeInteger(loose) ? BigInt(loose as string) : loose;
    },
    compare: (a, b) => Number(BigInt(a as string) - BigInt(b as string)),
  });
}

/** Rules for `t.decimal`. */
export interface DecimalOptions extends RangeOptions<string> {
  /** The most digits allowed after the point. */
  readonly scale?: number;
}

const DECIMAL = /^(?!-0(\.0*)?$)-?(0|[1-9]\d{0,999})(\.\d{1,1000})?$/;

/** An exact decimal number, held as a string such as `'12.50'`. */
export function decimal(options: DecimalOptions = {}): FieldType<string> {
  const rules = knownOptions('t.decimal', options, { ...RANGE_OPTIONS, scale: COUNT });
  const { min, max, scale = Infinity } = rules;
  return new FieldType({
    describe: () => ({ kind: 'decimal', ...rules }),
    encode(value) {
      if (typeof value !== 'string' || !DECIMAL.test(value)) {
        expected('a decimal in a string, such as "12.50"', value);
      }
      if (digitsAfterPoint(value) > scale) refuse(`must have at most ${scale} decimal places`);
      if (min !== undefined && compareDecimals(value, min) < 0) refuse(`must be at least ${min}`);
      if (max !== undefined && compareDecimals(value, max) > 0) refuse(`must be at most ${max}`);
      return value;
    },
    coerce(loose) {
      if (typeof loose === 'object') return loose;
      const parts = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)$/.exec(String(loose).trim());
      if (!parts || String(loose).length > 2100) return loose;
      const [, sign, whole, fraction] = parts;
      const negative = sign === '-' && /[1-9]/.test(`${whole}${fraction}`);
      return `${negative ? '-' : ''}${BigInt(whole || 0)}${fraction ? `.${fraction}` : ''}`;
    },
    compare: (a, b) => compareDecimals(a as string, b as string),
    canonical: (stored) => (stored as string).replace(/\.0+$|(\.\d*[1-9])0+$/, '$1'),
  });
}

function digitsAfterPoint(text: string): number {
  const point = text.indexOf('.');
  return point < 0 ? 0 : text.length - point - 1;
}

function compareDecimals(a: string, b: string): number {
  // Rounding to a double keeps order, so only values that round alike need exact arithmetic.
  const rough = Number(a) - Number(b);
  if (rough) return rough;
  const scaled = (text: string, other: string): bigint =>
    BigInt(String(text).replace('.', '')) * 10n ** BigInt(digitsAfterPoint(String(other)));
  return Number(scaled(a, b) - scaled(b, a));
}
