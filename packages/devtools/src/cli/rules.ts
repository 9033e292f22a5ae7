import { type ModelDescription, SchemaError, type TypeDescription } from '@stagekit/core';

/** A rule for `stagekit check`. Export a list of them, as `rules`, from the models module. */
export interface CheckRule {
  readonly name: string;
  /** The default is `'error'`. */
  readonly level?: 'error' | 'warning';
  /** Gives a message for each fault of this model, or nothing. */
  check(
    model: ModelDescription,
    all: readonly ModelDescription[],
  ): string | readonly string[] | false | undefined;
}

/** Something that `stagekit check` found. */
export interface Finding {
  readonly level: 'error' | 'warning';
  readonly rule: string;
  readonly message: string;
}

const MONEY = /(^p|P)rice$|(^c|C)ost$|(^s|S)alary$|(^b|B)alance$/;

const listed = (names: readonly string[]): string => names.join(' and ');

function isEmptyRange(type: TypeDescription): boolean {
  const { kind, min, max, minLength = 0, maxLength = Infinity } = type;
  const sizeOf = (bound: unknown): number =>
    kind === 'date' || kind === 'day' ? Date.parse(String(bound)) : Number(bound);
  return sizeOf(min) > sizeOf(max) || minLength > maxLength;
}

const BUILT_IN: readonly CheckRule[] = [
  {
    name: 'id-without-ref',
    level: 'warning',
    check: ({ fields }, all) =>
      fields.flatMap(({ name, kind }) => {
        const stem = /^(.+?)(?:Id|ID|_id)$/.exec(name)?.[1]?.replaceAll('_', '').toLowerCase();
        const target = all.find((model) => model.name.toLowerCase() === stem);
        if (!target || (kind !== 'string' && kind !== 'int')) return [];
        return `${name} looks like the id of ${target.name}. A t.ref would keep it from dangling.`;
      }),
  },
  {
    name: 'inexact-money',
    level: 'warning',
    check: ({ fields }) =>
      fields
        .filter(({ name, kind }) => kind === 'number' && MONEY.test(name))
        .map(({ name }) => `${name} looks like money, which t.number rounds. t.decimal is exact.`),
  },
  {
    name: 'unique-default',
    level: 'warning',
    check({ fields, unique = [] }) {
      const constant = fields.filter((field) => (field.default ?? null) !== null);
      return [
        ...constant
          .filter((field) => field.unique)
          .map(({ name }) => `${name} is unique, so only one instance can take its default.`),
        ...unique
          .filter((names) => names.every((name) => constant.some((field) => field.name === name)))
          .map(
            (names) =>
              `${listed(names)} are unique together, so only one instance can take their defaults.`,
          ),
      ];
    },
  },
  {
    name: 'needless-key',
    level: 'warning',
    check({ fields, unique = [], indexes = [] }) {
      const keys = [...fields.filter((field) => field.unique).map(({ name }) => [name]), ...unique];
      const implied = unique.flatMap((names) => {
        const other = keys.find(
          (key) => key.length < names.length && key.every((name) => names.includes(name)),
        );
        return other
          ? `The key of ${listed(names)} adds no rule to that of ${listed(other)}. List it under indexes.`
          : [];
      });
      const covered = indexes.flatMap((names) => {
        const other = [...unique, ...indexes].find(
          (list) => list !== names && names.every((name, at) => list[at] === name),
        );
        return other
          ? `The index of ${listed(names)} is covered by that of ${listed(other)}. Remove it.`
          : [];
      });
      return [...implied, ...covered];
    },
  },
  {
    name: 'empty-range',
    check: ({ fields }) =>
      fields
        .filter(isEmptyRange)
        .map(({ name }) => `${name} has a minimum above its maximum, so it accepts nothing.`),
  },
];

function asRules(exported: unknown): readonly CheckRule[] {
  const isRule = (rule: CheckRule | undefined): boolean =>
    typeof rule?.name === 'string' &&
    typeof rule.check === 'function' &&
    [undefined, 'error', 'warning'].includes(rule.level);
  if (Array.isArray(exported) && exported.every(isRule)) return exported;
  throw new SchemaError(
    'The export "rules" must be a list of { name, level, check(model) }, where level is ' +
      "'error' or 'warning'.",
  );
}

function messagesOf(
  rule: CheckRule,
  model: ModelDescription,
  all: readonly ModelDescription[],
): string[] {
  let messages: unknown[];
  try {
    messages = [rule.check(model, all) || []].flat();
  } catch (cause) {
    throw new SchemaError(`The rule "${rule.name}" threw on ${model.name}: ${cause}`, { cause });
  }
  if (messages.every((message) => typeof Object(message).then !== 'function'))
    return messages.map(String);
  throw new SchemaError(
    `The rule "${rule.name}" is async. Its check must give its messages at once.`,
  );
}

/** Runs the built-in rules and the user's, which replace those of the same name. */
export function applyRules(models: readonly ModelDescription[], exported: unknown = []): Finding[] {
  const rules = asRules(exported);
  const kept = BUILT_IN.filter(({ name }) => !rules.some((rule) => rule.name === name));
  return [...kept, ...rules].flatMap((rule) =>
    models.flatMap((model) =>
      messagesOf(rule, model, models).map((message) => ({
        level: rule.level ?? 'error',
        rule: rule.name,
        message: `${model.name}: ${message}`,
      })),
    ),
  );
}
