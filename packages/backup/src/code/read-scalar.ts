import type { Node } from '@babel/types';
import { t, ValidationError } from '@stagekit/core';
import type { Source } from './source.js';

/** The globals that are values. */
export const GLOBAL_VALUES: ReadonlyMap<string, number | undefined> = new Map([
  ['undefined', undefined],
  ['NaN', Number.NaN],
  ['Infinity', Number.POSITIVE_INFINITY],
]);

const SHORTEST_SLICE = 13;

/** A time without a zone would differ from one machine to the next. */
const UNAMBIGUOUS_DATE = /^\d{4}-\d\d-\d\d(T[\d:.]+(Z|[+-]\d\d:\d\d))?$/;
const date = t.date();

/** V8 keeps a longer substring as a view, which would hold the whole file in memory for good. */
export function detached(text: string): string {
  return text.length < SHORTEST_SLICE ? text : ` ${text}`.slice(1);
}

/** What `new Date(given)` gives, where that is the same at any time and place. */
export function readDate(given: unknown, node: Node, source: Source): Date {
  if (typeof given === 'number') return new Date(given);
  try {
    if (typeof given === 'string' && UNAMBIGUOUS_DATE.test(given)) {
      return date.decode(date.parse(given));
    }
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
  }
  return source.refuse(
    node,
    "is not a real date with its zone. Write new Date('2024-05-31T09:30:00Z'), or the day alone.",
  );
}
