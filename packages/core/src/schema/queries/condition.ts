import { LimitError, misuse } from '../errors.js';
import { invalid, show } from '../fields/refusal.js';
import { isPlainObject, type Json, type JsonObject } from '../json.js';
import { limits } from '../limits.js';
import type { ModelInfo } from '../model-info.js';
import type { Spelling } from './operands.js';
import { BY_KEYS, type Operator, operatorsOf } from './operators.js';
import { Path } from './path.js';

/** The operators on one path. It holds if any one value on the path passes them all. */
export interface Test {
  readonly kind: 'test';
  readonly path: Path;
  readonly operators: readonly Operator[];
  /** Whether it holds for a stored value of the path's field. */
  readonly passes: (stored: Json) => boolean;
  /** Whether an absent value passes. */
  readonly passesAbsent: boolean;
}

/** A `where`, checked and with its values in stored form. `not` holds when its one part does not. */
export type Condition =
  Test | { readonly kind: 'and' | 'or' | 'not'; readonly parts: readonly Condition[] };

/** A condition, and the same as plain JSON, which reads back with the spelling `'json'`. */
export type Parsed = readonly [Condition, JsonObject];

/** How a query that comes from outside the program is read. */
export interface Reading {
  readonly spelling?: Spelling;
  /** Looks a path up, and may refuse one that the asker has no right to. */
  readonly pathOf?: (model: ModelInfo, text: string) => Path;
}

export function pathIn(model: ModelInfo, text: string, { pathOf }: Reading): Path {
  return pathOf ? pathOf(model, text) : new Path(model, text);
}

/** Reads a `where`. One past `limits.conditionDepth` or `conditionSize` is refused on the way. */
export function parseCondition(model: ModelInfo, where: unknown, reading: Reading): Parsed {
  let size = 0;
  const count = (depth: number): void => {
    const limit = depth > limits.conditionDepth ? 'conditionDepth' : 'conditionSize';
    if (depth <= limits.conditionDepth && ++size <= limits.conditionSize) return;
    const excess = limit === 'conditionDepth' ? 'levels' : 'parts';
    throw new LimitError(
      `A condition has more than ${limits[limit]} ${excess}. Raise limits.${limit} if it is real.`,
    );
  };

  const entry = (key: string, given: unknown, depth: number): readonly [Condition, Json] => {
    count(depth);
    // A model may have a field of any name.
    if (!key.startsWith('$') || Object.hasOwn(model.types, key.split('.', 1)[0] as string))
      return parseTest(model, key, given, reading);
    if (key === '$not') {
      const [part, json] = object(given, depth + 1);
      return [{ kind: 'not', parts: [part] }, json];
    }
    if (key !== '$and' && key !== '$or')
      throw misuse(`There is no "${key}". Conditions are joined by $and, $or and $not.`);
    if (!Array.isArray(given))
      throw misuse(`${key} takes a list of conditions, not ${show(given)}.`);
    const parsed = Array.from(given, (part) => {
      count(depth);
      return object(part, depth + 1);
    });
    const kind = key === '$or' ? 'or' : 'and';
    return [{ kind, parts: parsed.map(([part]) => part) }, parsed.map(([, json]) => json)];
  };

  const object = (given: unknown, depth: number): Parsed => {
    if (!isPlainObject(given))
      throw misuse(`A condition is an object of paths and their tests, not ${show(given)}.`);
    const entries = Object.keys(given).map((key) => [key, entry(key, given[key], depth)] as const);
    const parts = entries.flatMap(([, [part]]) => conjunctsOf(part));
    const json = Object.fromEntries(entries.map(([key, [, value]]) => [key, value]));
    return [parts.length === 1 ? (parts[0] as Condition) : { kind: 'and', parts }, json];
  };

  return object(where, 1);
}

function parseTest(model: ModelInfo, key: string, given: unknown, reading: Reading): [Test, Json] {
  const path = pathIn(model, key, reading);
  let operators: Operator[];
  try {
    operators = operatorsOf(path, given, reading.spelling ?? 'values');
  } catch (error) {
    throw invalid(`The query of ${model.name}`, key, error);
  }
  const [first] = operators as [Operator];
  const holds =
    operators.length === 1
      ? first.holds
      : (value: Json): boolean => operators.every((operator) => operator.holds(value));
  const passes =
    path.inner.length === 0 ? holds : (stored: Json): boolean => path.valuesIn(stored).some(holds);
  const json =
    first.name === BY_KEYS
      ? first.operand
      : Object.fromEntries(operators.map(({ name, operand }) => [name, operand]));
  return [{ kind: 'test', path, operators, passes, passesAbsent: holds(null) }, json];
}

/** The parts of a condition that must all hold. */
export function conjunctsOf(condition: Condition): readonly Condition[] {
  return condition.kind === 'and' ? condition.parts : [condition];
}

/** Every test in a condition. */
export function testsOf(condition: Condition): Test[] {
  return condition.kind === 'test' ? [condition] : condition.parts.flatMap(testsOf);
}

/** The values of which the path's field must have one, or hold one if it is a `t.refs`, if it says. */
export function wantedValues({ path, operators, passesAbsent }: Test): readonly Json[] | undefined {
  const isWhole = path.inner.length === 0;
  if (passesAbsent || !(isWhole || path.field.many)) return undefined;
  const names = isWhole && path.field.many ? ['contains'] : ['eq', 'in'];
  const found = operators.find(({ name }) => names.includes(name));
  const values = found?.name === 'in' ? (found.operand as Json[]) : found && [found.operand];
  return values?.filter((value) => value !== null);
}
