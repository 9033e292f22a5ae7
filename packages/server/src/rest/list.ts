import {
  type AnyField,
  type FieldDescription,
  FormatError,
  type Instance,
  type JsonObject,
  type QueryOptions,
  type Stage,
  type TypeDescription,
  t,
  ValidationError,
} from '@stagekit/core';
import type { Permit } from '../guards/access.js';
import { wholeNumber } from '../guards/body.js';
import { valuesOf } from '../service.js';
import { single } from './request.js';

/** One page of a list. */
export interface Page {
  readonly items: JsonObject[];
  readonly total: number;
  readonly offset: number;
  readonly limit: number;
}

export const DEFAULT_PAGE = 100;
export const LIST_PARAMETERS = ['sort', 'q', 'offset', 'limit'];
export const ID_FIELD: FieldDescription = { name: 'id', kind: 'string' };

const MOST_WORDS = 16;
const EQUALITY = ['eq', 'ne', 'in', 'notIn'];
const ORDERED = [...EQUALITY, 'gt', 'gte', 'lt', 'lte'];
const NUMBER = t.number({ nonFinite: true });

/** What a field is compared with need not pass its rules: an int may be over 1.5. */
const OPERANDS: Record<string, AnyField> = {
  string: t.string(),
  int: NUMBER,
  number: NUMBER,
  duration: t.duration(),
  bigint: t.bigint(),
  decimal: t.decimal(),
  date: t.date(),
  boolean: t.boolean(),
};

/** The operators by which a field can be filtered. */
export function operatorsOf({ kind, item, optional }: TypeDescription): string[] {
  const absent = optional ? ['null'] : [];
  if (kind === 'string') return [...ORDERED, 'contains', 'startsWith', 'endsWith', ...absent];
  if (kind === 'boolean' || kind === 'enum' || kind === 'ref') return [...EQUALITY, ...absent];
  if (OPERANDS[kind]) return [...ORDERED, ...absent];
  const isList = (kind === 'array' || kind === 'set') && item && operatorsOf(item).includes('eq');
  return isList || kind === 'refs' ? ['contains', ...absent] : absent;
}

/** Filters, searches, sorts and pages what the caller may read. */
export function list(permit: Permit, view: Stage, search: URLSearchParams): Page {
  const most = permit.call.service.limits.page;
  const offset = wholeNumber('offset', single(search, 'offset')) ?? 0;
  const limit = Math.min(wholeNumber('limit', single(search, 'limit')) ?? DEFAULT_PAGE, most);
  const options = { where: conditions(permit, search), orderBy: order(permit, search) };
  const run = (page = {}): ReturnType<Stage['query']> =>
    view.query(permit.model.modelClass, { ...options, ...page } as QueryOptions<Instance>);
  const pageOf = (rows: readonly Instance[], total: number): Page => {
    const items = rows.map((row) => permit.visible(valuesOf(row)));
    return { items, total, offset, limit };
  };

  const matches = searcher(permit, single(search, 'q') ?? '');
  if (!matches && permit.isBlanket('read')) {
    const isAll = Object.keys(options.where).length === 0;
    const query = run({ offset, limit });
    return pageOf(query.rows, isAll ? view.count(permit.model.modelClass) : query.total);
  }
  const rows = run().rows.filter(
    (row) => (!matches || matches(row)) && permit.mayRead(view, valuesOf(row)),
  );
  return pageOf(rows.slice(offset, offset + limit), rows.length);
}

/** A hidden field is refused in just the words that a missing one is. */
function fieldNamed({ model, hidden }: Permit, name: string): FieldDescription {
  const field = name === 'id' ? ID_FIELD : model.fields.get(name);
  if (field && !hidden.has(name)) return field;
  throw new FormatError(`${model.name} has no field ${JSON.stringify(name)} to filter or sort by.`);
}

function conditions(permit: Permit, search: URLSearchParams): Record<string, object> {
  const where = new Map<string, Record<string, unknown>>();
  for (const key of new Set(search.keys())) {
    if (LIST_PARAMETERS.includes(key)) continue;
    const [, name = key, operator = 'eq'] = /^(.+)\[(\w+)\]$/.exec(key) ?? [];
    const field = fieldNamed(permit, name);
    const tests = where.get(name) ?? {};
    const [test, value] = condition(permit, field, operator, search.getAll(key));
    if (test in tests) throw new FormatError(`${key} repeats another test of ${name}. Drop one.`);
    where.set(name, { ...tests, [test]: value });
  }
  return Object.fromEntries(where);
}

function condition(
  permit: Permit,
  field: FieldDescription,
  operator: string,
  texts: readonly string[],
): [operator: string, value: unknown] {
  const key = `${field.name}[${operator}]`;
  const known = operatorsOf(field);
  if (!known.includes(operator))
    throw new FormatError(`${key} is no filter. This field takes: ${known.join(', ') || 'none'}.`);
  const type = operator === 'null' ? ({ kind: 'boolean' } as const) : (field.item ?? field);
  const values = texts.map((text) => operand(permit, type, key, text));
  if (operator === 'in' || operator === 'notIn') return [operator, values];
  if (values.length > 1) throw new FormatError(`${key} is repeated. Use ${field.name}[in].`);
  return operator === 'null' ? [values[0] ? 'eq' : 'ne', null] : [operator, values[0]];
}

function operand(permit: Permit, type: TypeDescription, key: string, text: string): unknown {
  try {
    if (type.target) return permit.call.service.model(type.target).modelClass.ref(text);
    const parser = OPERANDS[type.kind] ?? t.enum(type.values ?? []);
    return parser.decode(parser.parse(text));
  } catch (cause) {
    if (!(cause instanceof ValidationError)) throw cause;
    throw new FormatError(`The filter ${key} is refused: ${cause.issues[0]?.message}.`);
  }
}

function order(permit: Permit, search: URLSearchParams): object[] {
  const keys = search.getAll('sort').flatMap((text) => text.split(','));
  const torn = keys.find((key) => key && keys.includes(`-${key}`));
  if (torn) throw new FormatError(`sort has ${torn} both ways. Drop one.`);
  return [...new Set(keys.filter(Boolean))].map((key) => {
    const isDescending = key.startsWith('-');
    const { name } = fieldNamed(permit, isDescending ? key.slice(1) : key);
    return { [name]: isDescending ? 'desc' : 'asc' };
  });
}

/** Each word must be in one of the visible string fields, in any case. */
function searcher({ model, hidden }: Permit, text: string): ((row: Instance) => boolean) | null {
  const words = [...new Set(text.toLowerCase().split(/\s+/).filter(Boolean))];
  if (words.length === 0) return null;
  if (words.length > MOST_WORDS) throw new FormatError(`q may have up to ${MOST_WORDS} words.`);
  const fields = model.description.fields.filter(
    ({ name, kind }) => kind === 'string' && !hidden.has(name),
  );
  return (row) => {
    const all = fields.map(({ name }) => Reflect.get(row, name) ?? '').join('\n');
    const lower = all.toLowerCase();
    return words.every((word) => lower.includes(word));
  };
}
