import type { AnyField, FieldDescription, Json, TypeDescription } from '@stagekit/core';
import { isNumeric } from '../parts/wording.js';
import { plainType, type Shape } from '../session/models.js';

/** How each operator reads. */
export const OPERATORS = {
  contains: 'contains',
  eq: 'is',
  ne: 'is not',
  starts: 'starts with',
  gt: '>',
  gte: '≥',
  lt: '<',
  lte: '≤',
  has: 'includes',
  empty: 'is empty',
  present: 'is not empty',
};
export type Operator = keyof typeof OPERATORS;

/** A test of one field. The operand is in stored form. */
export interface Filter {
  readonly field: FieldDescription;
  readonly operator: Operator;
  readonly operand: Json;
}

export function operatorsFor(type: TypeDescription): Operator[] {
  const { kind, optional } = type;
  const presence: Operator[] = ['empty', 'present'];
  if (kind === 'string') return ['contains', 'eq', 'ne', 'starts', ...presence];
  if (kind === 'refs') return ['has', ...presence];
  if (kind === 'bytes') return presence;
  const ifOptional = optional ? presence : [];
  if (isNumeric(type) || kind === 'date')
    return ['eq', 'ne', 'gt', 'gte', 'lt', 'lte', ...ifOptional];
  return ['ref', 'enum', 'boolean'].includes(kind)
    ? ['eq', 'ne', ...ifOptional]
    : ['contains', ...presence];
}

/** The type of an operator's operand, if it takes one. The field's own bounds do not apply. */
export function operandType(
  field: TypeDescription,
  operator: Operator,
): TypeDescription | undefined {
  const { kind, target, values, names, nonFinite } = field;
  if (operator === 'empty' || operator === 'present') return undefined;
  if (operator === 'contains' || operator === 'starts') return { kind: 'string' };
  return { kind: kind === 'refs' ? 'ref' : kind, target, values, names, nonFinite };
}

/** A filter as the URL holds it, such as `total.gt.10`. */
export function filterText(field: string, operator: Operator, operand: Json = null): string {
  return `${field}.${operator}.${JSON.stringify(operand)}`;
}

/** The filter that text from the URL stands for, unless it makes no sense for this model. */
export function parseFilter({ fields }: Shape, text: string): Filter | undefined {
  const [, name, given, json = ''] = /^([^.]+)\.([^.]+)\.(.*)$/s.exec(text) ?? [];
  const field = fields.find((each) => each.name === name);
  const operator = field && operatorsFor(field).find((each) => each === given);
  if (!field || !operator) return undefined;
  const type = operandType(field, operator);
  try {
    return { field, operator, operand: type ? readOperand(type, JSON.parse(json)) : null };
  } catch {
    return undefined;
  }
}

/** The stored form of what was typed as an operand. It throws if the type refuses that. */
export function readOperand(type: TypeDescription, loose: unknown): Json {
  return plainType(type.kind === 'ref' ? { kind: 'string', minLength: 1 } : type).parse(loose);
}

/** All the text in a stored value, in lower case, without the names of its keys. */
export function searchable(value: Json | undefined): string {
  if (typeof value !== 'object') return String(value ?? '').toLowerCase();
  return Object.values(value ?? {})
    .map(searchable)
    .join('\n');
}

function isEmpty(value: Json): boolean {
  return value === null || value === '' || (Array.isArray(value) && value.length === 0);
}

export function passes({ operator, operand }: Filter, type: AnyField, value: Json): boolean {
  switch (operator) {
    case 'empty':
      return isEmpty(value);
    case 'present':
      return !isEmpty(value);
    case 'contains':
      return searchable(value).includes(searchable(operand));
    case 'starts':
      return searchable(value).startsWith(searchable(operand));
    case 'has':
      return (value as Json[]).includes(operand);
    default: {
      if (value === null) return operator === 'ne';
      const by = type.compare(value, operand);
      return { eq: !by, ne: !!by, gt: by > 0, gte: by >= 0, lt: by < 0, lte: by <= 0 }[operator];
    }
  }
}
