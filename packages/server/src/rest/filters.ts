import {
  type AnyField,
  type FieldDescription,
  FormatError,
  type Json,
  queryKit,
  StageError,
  type TypeDescription,
  t,
  ValidationError,
} from '@stagekit/core';
import type { Permit } from '../guards/access.js';
import { wholeNumber } from '../guards/body.js';
import { permittedPath } from '../guards/paths.js';
import { single } from './request.js';

export const DEFAULT_PAGE = 100;
export const LIST_PARAMETERS = ['sort', 'q', 'offset', 'limit'];
export const ID_FIELD: FieldDescription = { name: 'id', kind: 'string' };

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
  day: t.day(),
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

/** The name of a parameter that gives way to a field of the same name. With a `$` it never does. */
export function nameFor({ model, hidden }: Permit, parameter: 'where' | 'locale'): string {
  return model.fields.has(parameter) && !hidden.has(parameter) ? `$${parameter}` : parameter;
}

/** What the parameters of a list ask for: the whole of it, and one page. */
export function selectionsIn(
  permit: Permit,
  given: URLSearchParams,
): { all: queryKit.Selection; page: queryKit.Selection } {
  const search = new URLSearchParams(given);
  const [json, locale] = (['where', 'locale'] as const).map((parameter) => {
    const name = search.has(`$${parameter}`) ? `$${parameter}` : nameFor(permit, parameter);
    const value = single(search, name);
    search.delete(name);
    return value;
  });
  const most = permit.call.service.limits.page;
  const offset = wholeNumber('offset', single(search, 'offset')) ?? 0;
  const limit = Math.min(wholeNumber('limit', single(search, 'limit')) ?? DEFAULT_PAGE, most);
  const filters = conditions(permit, search);
  const parsed = json === undefined ? filters : parsedWhere(json);
  const isBoth = parsed !== filters && Object.keys(filters).length > 0;
  const where = isBoth ? { $and: [filters, parsed] } : parsed;
  const selection = (page = {}): queryKit.Selection =>
    new queryKit.Selection(
      permit.model.info,
      { where, orderBy: order(search), locale, ...page },
      { spelling: 'json', pathOf: ({ name }, text) => permittedPath(permit.call, name, text) },
    );
  try {
    return { all: selection(), page: selection({ offset, limit }) };
  } catch (cause) {
    if (!(cause instanceof StageError) || !['VALIDATION', 'USAGE'].includes(cause.code))
      throw cause;
    throw new FormatError(cause.message);
  }
}

function parsedWhere(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new FormatError(`where is not JSON: ${(cause as Error).message}`);
  }
}

function fieldNamed({ call, model }: Permit, name: string): FieldDescription {
  return { name, ...permittedPath(call, model.name, name).type.describe() };
}

function conditions(permit: Permit, search: URLSearchParams): Record<string, object> {
  const where = new Map<string, Record<string, unknown>>();
  for (const key of new Set(search.keys())) {
    if (LIST_PARAMETERS.includes(key)) continue;
    const [, name = key, operator = 'eq'] = /^(.+)\[(\w+)\]$/.exec(key) ?? [];
    const field = fieldNamed(permit, name);
    const tests = where.get(name) ?? {};
    const [test, value] = condition(field, operator, search.getAll(key));
    if (test in tests) throw new FormatError(`${key} repeats another test of ${name}. Drop one.`);
    where.set(name, { ...tests, [test]: value });
  }
  return Object.fromEntries(where);
}

function condition(
  field: FieldDescription,
  operator: string,
  texts: readonly string[],
): [operator: string, value: unknown] {
  const key = `${field.name}[${operator}]`;
  const known = operatorsOf(field);
  if (!known.includes(operator))
    throw new FormatError(`${key} is no filter. This field takes: ${known.join(', ') || 'none'}.`);
  const type = operator === 'null' ? ({ kind: 'boolean' } as const) : (field.item ?? field);
  const values = texts.map((text) => operand(type, key, text));
  if (operator === 'in' || operator === 'notIn') return [operator, values];
  if (values.length > 1) throw new FormatError(`${key} is repeated. Use ${field.name}[in].`);
  return operator === 'null' ? [values[0] ? 'eq' : 'ne', null] : [operator, values[0]];
}

function operand(type: TypeDescription, key: string, text: string): Json {
  try {
    return type.target ? text : (OPERANDS[type.kind] ?? t.enum(type.values ?? [])).parse(text);
  } catch (cause) {
    if (!(cause instanceof ValidationError)) throw cause;
    throw new FormatError(`The filter ${key} is refused: ${cause.issues[0]?.message}.`);
  }
}

function order(search: URLSearchParams): object[] {
  const keys = search.getAll('sort').flatMap((text) => text.split(','));
  const torn = keys.find((key) => key && keys.includes(`-${key}`));
  if (torn) throw new FormatError(`sort has ${torn} both ways. Drop one.`);
  return [...new Set(keys.filter(Boolean))].map((key) => {
    const isDescending = key.startsWith('-');
    return isDescending ? { [key.slice(1)]: 'desc' } : { [key]: 'asc' };
  });
}
