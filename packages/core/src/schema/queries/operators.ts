import { misuse } from '../errors.js';
import type { AnyField } from '../fields/field-type.js';
import { expected, refuse } from '../fields/refusal.js';
import { isPlainObject, type Json } from '../json.js';
import {
  type Comparison,
  leavesOutKeys,
  likeness,
  NUMBER,
  operand,
  operandType,
  type Spelling,
  TEXT,
} from './operands.js';
import type { Path } from './path.js';

const RANGES: Record<string, (order: number) => boolean> = {
  gt: (order) => order > 0,
  gte: (order) => order >= 0,
  lt: (order) => order < 0,
  lte: (order) => order <= 0,
};

const PARTIAL = ['contains', 'startsWith', 'endsWith'];
const NAMES = ['eq', 'ne', 'in', 'notIn', ...PARTIAL, ...Object.keys(RANGES)];

/** What a bare object that leaves out keys means. No program can name it. */
export const BY_KEYS = 'byKeys';

/** One operator of a condition, such as `gt`, with what it was given. */
export interface Operator extends Comparison {
  readonly name: string;
}

/** The operators that a condition gives for one path. A bare value stands for one. */
export function operatorsOf(path: Path, given: unknown, spelling: Spelling): Operator[] {
  return Object.entries(spelledOut(path.type, given)).map(([name, value]) => ({
    name,
    ...comparison(path, name, value, spelling),
  }));
}

function spelledOut(type: AnyField, given: unknown): Record<string, unknown> {
  const { relation, parts } = type.codec;
  if (!isPlainObject(given) || (relation && 'id' in given)) {
    const isItem = relation?.kind === 'refs' && given !== null && !Array.isArray(given);
    return { [isItem ? 'contains' : 'eq']: given };
  }
  const names = Object.keys(given);
  const unknown = names.find((name) => !NAMES.includes(name));
  if (parts && (unknown !== undefined || names.length === 0))
    return { [leavesOutKeys(type, given) ? BY_KEYS : 'eq']: given };
  if (names.length === 0) refuse('has no operator, so it would match everything; leave it out');
  if (unknown === undefined) return given;
  throw misuse(`There is no operator "${unknown}". The operators are ${NAMES.join(', ')}.`);
}

function comparison(path: Path, name: string, value: unknown, spelling: Spelling): Comparison {
  const type = operandType(path.type);
  if (name === BY_KEYS) return likeness(type, value, spelling);
  if (PARTIAL.includes(name)) return partial(path, name, value, spelling);
  const inRange = RANGES[name];
  if (inRange) {
    const bound = operand(type, value ?? undefined, spelling);
    const { kind } = type.codec.describe();
    if (typeof bound === 'object' || kind === 'bytes')
      refuse(`is of the type ${kind}, whose values have no order to test with ${name}`);
    const comparable = (stored: Json): boolean =>
      type === NUMBER ? stored !== 'NaN' : kind === 'enum' || typeof stored === typeof bound;
    return {
      operand: bound,
      holds: (stored) =>
        stored !== null && comparable(stored) && inRange(type.compare(stored, bound)),
    };
  }
  const isList = name === 'in' || name === 'notIn';
  if (isList && !Array.isArray(value)) expected('an array', value);
  const items = (isList ? (value as unknown[]) : [value]).map((item) =>
    operand(type, item, spelling),
  );
  const keys = new Set(items.map((item) => type.keyOf(item)));
  const wanted = name === 'eq' || name === 'in';
  return {
    operand: isList ? items : (items[0] as Json),
    holds: (stored) => keys.has(type.keyOf(stored)) === wanted,
  };
}

function partial(
  { type, inner }: Path,
  name: string,
  value: unknown,
  spelling: Spelling,
): Comparison {
  const { kind } = type.codec.describe();
  if (kind === 'string' || kind === 'enum' || (kind === 'json' && inner.length > 0)) {
    const text = operand(TEXT, value ?? undefined, spelling) as string;
    const method = name === 'contains' ? 'includes' : (name as 'startsWith' | 'endsWith');
    return {
      operand: text,
      holds: (stored) =>
        (kind === 'json' ? typeof stored === 'string' : stored !== null) &&
        String(stored)[method](text),
    };
  }
  if (name !== 'contains' || !['array', 'set', 'refs'].includes(kind))
    refuse(`is a ${kind}, which cannot be tested with ${name}`);
  const item = type.codec.member ?? (type.codec.parts?.typeAt([], 0) as AnyField);
  const like = likeness(item, value, spelling);
  return { ...like, holds: (stored) => (stored as Json[] | null)?.some(like.holds) ?? false };
}
