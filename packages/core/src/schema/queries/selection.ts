import { isAsync, knownOptions, wholeNumber } from '../arguments.js';
import { holdsKeys } from '../built-ins.js';
import { LimitError, misuse } from '../errors.js';
import type { AnyField } from '../fields/field-type.js';
import { show } from '../fields/refusal.js';
import { isPlainObject, type Json, type JsonObject } from '../json.js';
import { limits } from '../limits.js';
import type { ModelInfo } from '../model-info.js';
import type { Instance } from '../model-types.js';
import { TEXT } from '../option-rules.js';
import { type Condition, parseCondition, pathIn, type Reading, testsOf } from './condition.js';

import type { Path } from './path.js';

/** One key of an order. */
export interface SortKey {
  readonly path: Path;
  readonly sign: 1 | -1;
  /** Orders two stored values upwards. */
  readonly compare: (a: Json, b: Json) => number;
}

/** The options of a query, before they are checked. */
export interface GivenSelection {
  readonly where?: unknown;
  readonly orderBy?: unknown;
  readonly locale?: string | undefined;
  readonly offset?: number | undefined;
  readonly limit?: number | undefined;
}

const OPTIONS = { where: null, orderBy: null, locale: TEXT, offset: null, limit: null };

/** Which rows of a model a query picks, and in what order. It knows nothing of where they are kept. */
export class Selection {
  readonly condition: Condition;
  /** The condition as plain JSON. */
  readonly where: JsonObject;
  readonly predicate: ((instance: Instance) => unknown) | undefined;
  readonly sorts: readonly SortKey[];
  readonly locale: string | undefined;
  readonly start: number;
  readonly end: number;
  readonly #collator: Intl.Collator | undefined;

  constructor(
    readonly model: ModelInfo,
    options: GivenSelection,
    reading: Reading = {},
  ) {
    const known = knownOptions('query', options, OPTIONS);
    const { where = {}, orderBy, locale, offset = 0, limit = Infinity } = known;
    if (typeof where !== 'function' && !isPlainObject(where))
      throw misuse(`"where" is an object of conditions or a function, not ${show(where)}.`);
    if (typeof where === 'function' && isAsync(where))
      throw misuse('"where" must be synchronous. An async function would match everything.');
    this.predicate = typeof where === 'function' ? (where as Selection['predicate']) : undefined;
    [this.condition, this.where] = parseCondition(model, this.predicate ? {} : where, reading);
    this.locale = locale;
    this.#collator = locale === undefined ? undefined : collatorFor(locale);
    const keys = [orderBy ?? []].flat().flatMap(directionsOf);
    if (keys.length > limits.conditionSize)
      throw new LimitError(`An order has more than ${limits.conditionSize} keys.`);
    this.sorts = keys.map(([text, direction]) => {
      const path = pathIn(model, text, reading);
      if (path.isMany) throw misuse(`"${text}" has many values for a row, so it gives no order.`);
      return { path, sign: signOf(direction), compare: this.comparing(path.type) };
    });
    this.start = wholeNumber('An offset', offset);
    this.end = this.start + wholeNumber('A limit', limit);
  }

  /** Every path that the condition and the order read. */
  get paths(): Path[] {
    return [...testsOf(this.condition), ...this.sorts].map(({ path }) => path);
  }

  /** How this query orders stored values of a type. Absent ones come first. */
  comparing(type: AnyField): SortKey['compare'] {
    const collator = type.codec.describe().kind === 'string' && this.#collator;
    return collator
      ? (a, b) => (a === null || b === null ? type.compare(a, b) : collator.compare(`${a}`, `${b}`))
      : (a, b) => type.compare(a, b);
  }
}

function collatorFor(locale: string): Intl.Collator {
  try {
    // An unknown language would fall back to the machine's own, which differs between machines.
    if (Intl.Collator.supportedLocalesOf(locale).length > 0) return new Intl.Collator(locale);
  } catch {}
  throw misuse(`There is no order for the locale ${show(locale)}. Give a tag such as "sv".`);
}

function directionsOf(sort: unknown): [name: string, direction: unknown][] {
  if (typeof sort === 'string') return [[sort, 'asc']];
  if (holdsKeys(sort)) return Object.entries(sort);
  // As in `[byName && 'name']`.
  if (sort === false) return [];
  throw misuse(
    `"orderBy" is a field name, { field: 'desc' } or a list of those, not ${show(sort)}.`,
  );
}

function signOf(direction: unknown): 1 | -1 {
  if (direction === 'asc' || direction === 'desc') return direction === 'asc' ? 1 : -1;
  throw misuse(`An order is 'asc' or 'desc', not ${show(direction)}.`);
}
