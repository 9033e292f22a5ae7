import { knownOptions } from '../arguments.js';
import { isRegExp } from '../built-ins.js';
import { SchemaError } from '../errors.js';
import { TEXT } from '../option-rules.js';
import { checkLength, LENGTH_OPTIONS, type LengthOptions } from './bounds.js';
import { FieldType } from './field-type.js';
import { expected, refuse, show } from './refusal.js';

const ASTRAL = /[\u{10000}-\u{10ffff}]/gu;

/** PostgreSQL cannot hold NUL and UTF-8 cannot hold half a pair, so no back repo is given them. */
export function storableText(text: string): string {
  if (text.includes('\0') || !text.isWellFormed()) {
    refuse('must not contain NUL or half a surrogate pair; use t.bytes() for binary data');
  }
  return text;
}

const FORMATS = {
  email: (text: string): boolean => /^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/.test(text),
  url: (text: string): boolean => !/\s/.test(text) && URL.canParse(text),
  uuid: (text: string): boolean => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text),
  color: (text: string): boolean => /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(text),
  multiline: undefined,
  markdown: undefined,
  password: undefined,
};

/** Rules for `t.string`. Lengths count code points. */
export interface StringOptions extends LengthOptions {
  readonly pattern?: RegExp | string;
  /** `multiline`, `markdown` and `password` are hints for forms; the others are checked. */
  readonly format?: keyof typeof FORMATS;
}

/** Text. */
export function string(options: StringOptions = {}): FieldType<string> {
  const { pattern: given, ...rules } = knownOptions('t.string', options, {
    ...LENGTH_OPTIONS,
    pattern: ['a RegExp or a string', (value) => typeof value === 'string' || isRegExp(value)],
    format: TEXT,
  });
  const { format, minLength, maxLength } = rules;
  if (format && !Object.hasOwn(FORMATS, format)) {
    const formats = Object.keys(FORMATS).join(', ');
    throw new SchemaError(`t.string has no format "${format}". It takes ${formats}.`);
  }
  const pattern = given === undefined ? undefined : stateless(given);
  const hasFormat = format && FORMATS[format];
  const bounded = minLength !== undefined || maxLength !== undefined;
  return new FieldType({
    describe: () => ({
      kind: 'string',
      ...rules,
      ...(pattern && { pattern: pattern.source, patternFlags: pattern.flags }),
    }),
    encode(value) {
      if (typeof value !== 'string') expected('a string', value);
      storableText(value);
      if (bounded) {
        checkLength(value.length - (value.match(ASTRAL)?.length ?? 0), rules, 'character');
      }
      if (pattern && !pattern.test(value)) refuse(`must match ${pattern}`);
      if (hasFormat && !hasFormat(value)) expected(`a valid ${format}`, value);
      return value;
    },
    coerce: (loose) =>
      ['number', 'bigint', 'boolean'].includes(typeof loose) ? String(loose) : loose,
  });
}

/** A copy without the `g` and `y` flags, under which `test` remembers where it stopped. */
export function stateless(pattern: RegExp | string): RegExp {
  if (typeof pattern === 'string') return new RegExp(pattern, 'u');
  return new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));
}

const TRUE = /^(true|yes|y|on|1)$/i;
const FALSE = /^(false|no|n|off|0)$/i;

/** `true` or `false`. */
export function boolean(): FieldType<boolean> {
  return new FieldType({
    describe: () => ({ kind: 'boolean' }),
    encode: (value) => (typeof value === 'boolean' ? value : expected('a boolean', value)),
    coerce(loose) {
      if (typeof loose === 'object') return loose;
      const text = String(loose).trim();
      return TRUE.test(text) || (FALSE.test(text) ? false : loose);
    },
  });
}

type Member = string | number;

/** One of a list of strings or numbers, or a member of a TypeScript enum. */
export function enumeration<const V extends Member>(values: readonly V[]): FieldType<V>;
export function enumeration<const E extends Record<string, Member>>(
  members: E,
): FieldType<E[keyof E]>;
export function enumeration(source: readonly Member[] | Record<string, Member>): FieldType<Member> {
  if (typeof source !== 'object' || source === null) {
    throw new SchemaError("t.enum takes a list, as in t.enum(['a', 'b']), or a TypeScript enum.");
  }
  const members = source as Record<string, Member>;
  // A numeric TypeScript enum also maps each number back to its name.
  const names = Array.isArray(source)
    ? undefined
    : Object.keys(members).filter((name) => members[members[name] as string] !== Number(name));
  const values = names ? names.map((name) => members[name] as Member) : [...(source as Member[])];
  if (values.length === 0 || !values.every((v) => typeof v === 'string' || Number.isFinite(v))) {
    throw new SchemaError('t.enum takes one or more strings or finite numbers.');
  }
  const allowed = new Map<unknown, Member>(values.map((value) => [value, value]));
  return new FieldType({
    describe: () => ({ kind: 'enum', values, ...(names && { names }) }),
    encode: (value) =>
      allowed.get(value) ?? expected(`one of ${values.map(show).join(', ')}`, value),
    coerce(loose) {
      if (allowed.has(loose) || typeof loose === 'object') return loose;
      const text = String(loose).trim().toLowerCase();
      const matches = values.filter((value, index) =>
        [String(value), names?.[index]].some((spelling) => spelling?.toLowerCase() === text),
      );
      return matches.length === 1 ? matches[0] : loose;
    },
  });
}
