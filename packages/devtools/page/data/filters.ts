import type { Json, TypeDescription } from '@stagekit/core';
import type { Operator } from '../../src/shared/questions.js';
import { isDated, isNumeric } from '../parts/wording.js';
import { plainType } from '../session/models.js';
import type { Subject } from './subjects.js';

/** How each operator reads. */
export const OPERATORS: Readonly<Record<Operator, string>> = {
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

/** A test of one field. The operand is in stored form. */
export interface Test {
  readonly subject: Subject;
  readonly operator: Operator;
  readonly operand: Json;
}

/** Tests of which an instance must pass any one. */
export type Filter = readonly Test[];

/** It parts the tests of a filter in the URL. JSON never has one of its own. */
const OR = '\n';

export function operatorsFor(type: TypeDescription): Operator[] {
  const { kind, optional } = type;
  const presence: Operator[] = ['empty', 'present'];
  if (kind === 'string') return ['contains', 'eq', 'ne', 'starts', ...presence];
  if (kind === 'refs') return ['has', ...presence];
  if (kind === 'bytes') return presence;
  const ifOptional = optional ? presence : [];
  if (isNumeric(type) || isDated(type))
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

/** A filter of one test as the URL holds it, such as `total.gt.10` or `team.name.eq."Web"`. */
export function filterText(path: string, operator: Operator, operand: Json = null): string {
  return `${path}.${operator}.${JSON.stringify(operand)}`;
}

/** The text of the filter that lets through what either of these does. */
export function eitherText(first: string, second: string): string {
  return first + OR + second;
}

function parseTest(subjects: readonly Subject[], text: string): Test | undefined {
  for (const subject of subjects.filter(({ path }) => text.startsWith(`${path}.`))) {
    const [, given, json = ''] = /^([^.]+)\.(.*)$/s.exec(text.slice(subject.path.length + 1)) ?? [];
    const operator = operatorsFor(subject.field).find((each) => each === given);
    if (!operator) continue;
    const type = operandType(subject.field, operator);
    try {
      const loose: unknown = JSON.parse(json || 'null');
      return { subject, operator, operand: type ? readOperand(type, loose) : null };
    } catch {
      // What looked like the operator may be a field behind this ref.
    }
  }
  return undefined;
}

/** The filter that text from the URL stands for, unless it makes no sense for these subjects. */
export function parseFilter(subjects: readonly Subject[], text: string): Filter | undefined {
  const tests = text.split(OR).map((each) => parseTest(subjects, each));
  return tests.every((test) => test !== undefined) ? tests : undefined;
}

/** The stored form of what was typed as an operand. It throws if the type refuses that. */
export function readOperand(type: TypeDescription, loose: unknown): Json {
  return plainType(type.kind === 'ref' ? { kind: 'string', minLength: 1 } : type).parse(loose);
}
