import type { Row } from '../../records/row.js';
import { misuse, SchemaError } from '../../schema/errors.js';
import type { Key } from '../../schema/fields/codec.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import { expected, invalid, refuse } from '../../schema/fields/refusal.js';
import { isPlainObject, type Json } from '../../schema/json.js';
import { type Field, ID, type ModelInfo } from '../../schema/model-info.js';
import {
  leavesOutKeys,
  likeness,
  NUMBER,
  operand,
  operandType,
  TEXT,
} from '../../schema/operands.js';
import { type Cell, compareCells } from '../../state/cell.js';
import { cellOf } from '../../state/holder.js';
import type { Table } from '../../state/table.js';

/** One field's tests, and how an index could narrow the search for them. */
export interface Condition {
  readonly slot: number;
  readonly test: (row: Row) => boolean;
  /** The only cells that can pass, in insertion order. A reader comes to depend on just those. */
  readonly lookUp?: () => ReadonlySet<Cell>;
  readonly scanRange?: () => Cell[];
}

const ID_FIELD: Field = {
  name: 'id',
  type: TEXT,
  slot: ID,
  target: undefined,
  many: false,
  isPlain: true,
};

const RANGES: Record<string, (order: number) => boolean> = {
  gt: (order) => order > 0,
  gte: (order) => order >= 0,
  lt: (order) => order < 0,
  lte: (order) => order <= 0,
};

const OPERATORS = [
  'eq',
  'ne',
  'in',
  'notIn',
  'contains',
  'startsWith',
  'endsWith',
  ...Object.keys(RANGES),
];

/** What a bare object that leaves out keys means. No program can name it. */
const BY_KEYS = 'byKeys';

export function fieldNamed(model: ModelInfo, name: string): Field {
  const field = name === 'id' ? ID_FIELD : model.byName.get(name);
  if (field) return field;
  const known = ['id', ...model.byName.keys()].join(', ');
  throw new SchemaError(`${model.name} has no stored field "${name}". Its fields are ${known}.`);
}

function asOperators(field: Field, given: unknown): Record<string, unknown> {
  if (field.many && cellOf(given)) return { contains: given };
  if (!isPlainObject(given)) return { eq: given };
  const names = Object.keys(given);
  const unknown = names.find((name) => !OPERATORS.includes(name));
  if (field.type.codec.parts && (unknown !== undefined || names.length === 0)) {
    return { [leavesOutKeys(field.type, given) ? BY_KEYS : 'eq']: given };
  }
  if (names.length === 0) refuse('has no operator, so it would match everything; leave it out');
  if (unknown === undefined) return given;
  throw misuse(`There is no operator "${unknown}". The operators are ${OPERATORS.join(', ')}.`);
}

export function conditionsOn(table: Table, name: string, given: unknown): Condition[] {
  const field = fieldNamed(table.model, name);
  try {
    const operators = asOperators(field, given);
    return Object.keys(operators).map((operator) => condition(table, field, operator, operators));
  } catch (error) {
    throw invalid(`The query of ${table.model.name}`, name, error);
  }
}

function condition(
  table: Table,
  field: Field,
  operator: string,
  all: Record<string, unknown>,
): Condition {
  const { slot } = field;
  const type = operandType(field.type);
  const value = all[operator];
  if (operator === BY_KEYS) {
    const isLike = likeness(type, value);
    return { slot, test: (row) => isLike(row[slot] as Json) };
  }
  const indexed = table.indexBySlot[slot] !== undefined;
  const inRange = RANGES[operator];
  if (inRange) {
    const bound = operand(type, value ?? undefined);
    const { kind } = type.codec.describe();
    if (typeof bound === 'object' || kind === 'bytes') {
      refuse(`is of the type ${kind}, whose values have no order to test with ${operator}`);
    }
    const compare = (a: Json, b: Json): number => type.compare(a, b);
    const end = (given: unknown): Key | undefined =>
      given === undefined ? undefined : (operand(type, given) as Key);
    const [low, high] = [end(all.gte ?? all.gt), end(all.lte ?? all.lt)];
    const comparable = (stored: Json): boolean =>
      type === NUMBER
        ? stored !== null && stored !== 'NaN'
        : stored !== null && (kind === 'enum' || typeof stored === typeof bound);
    const ordered =
      indexed &&
      !field.type.codec.parts &&
      !type.codec.member &&
      field.type.codec.shape?.(bound) !== 'opaque';
    return {
      slot,
      test: (row) => comparable(row[slot] as Json) && inRange(compare(row[slot] as Json, bound)),
      ...(ordered && { scanRange: () => table.between(field, low, high, compare) }),
    };
  }
  if (['contains', 'startsWith', 'endsWith'].includes(operator))
    return partial(table, field, operator, value);

  const isList = operator === 'in' || operator === 'notIn';
  if (isList && !Array.isArray(value)) expected('an array', value);
  const keys = new Set(
    (isList ? (value as unknown[]) : [value]).map((item) => type.keyOf(operand(type, item))),
  );
  const wanted = operator === 'eq' || operator === 'in';

  const findable = wanted && (slot === ID || (indexed && !field.many)) && !keys.has(null);
  return {
    slot,
    test: (row) => keys.has(type.keyOf(row[slot] as Json)) === wanted,
    ...(findable && { lookUp: () => lookUp(table, field, [...keys] as Key[]) }),
  };
}

function partial(table: Table, field: Field, operator: string, value: unknown): Condition {
  const { slot, type } = field;
  const { kind } = type.codec.describe();
  if (kind === 'string' || kind === 'enum') {
    const text = operand(TEXT, value ?? undefined) as string;
    const method = operator === 'contains' ? 'includes' : (operator as 'startsWith' | 'endsWith');
    return { slot, test: (row) => row[slot] !== null && String(row[slot])[method](text) };
  }
  if (operator !== 'contains' || !['array', 'set', 'refs'].includes(kind)) {
    refuse(`is a ${kind}, which cannot be tested with ${operator}`);
  }
  const item = operandType(type.codec.member ?? (type.codec.parts?.typeAt([], 0) as AnyField));
  const isLike = likeness(item, value);
  return {
    slot,
    test: (row) => (row[slot] as Json[] | null)?.some(isLike) ?? false,
    ...(field.many && { lookUp: () => lookUp(table, field, [operand(item, value) as Key]) }),
  };
}

function lookUp(table: Table, field: Field, keys: readonly Key[]): ReadonlySet<Cell> {
  const { signals } = table.indexBySlot[field.slot] ?? table;
  const found = keys.map((key) => {
    signals.track(key);
    return field.slot === ID
      ? new Set([table.get(key as string) ?? []].flat())
      : table.lookup(field, key);
  });
  if (found.length === 1) return found[0] as ReadonlySet<Cell>;
  return new Set(found.flatMap((cells) => [...cells]).sort(compareCells));
}
