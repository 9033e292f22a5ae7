import type { FieldDescription, TypeDescription } from '../../schema/fields/description.js';
import { matchNames } from './matching.js';

// A model's own field goes from t.date to t.day without a migration, provided that each stored moment
// is midnight in UTC. No migration runs, so the log is still read, as the days of its moments in UTC.

/** Whether a field is changing from `t.date` to `t.day`. */
export function becomesDay(from: TypeDescription, to: TypeDescription): boolean {
  return from.kind === 'date' && to.kind === 'day';
}

/** The day of a stored moment that has no time of day. Anything else stays, to be refused. */
export function dayIfMidnight(value: unknown): unknown {
  return typeof value === 'string' ? value.replace(/T00:00:00\.000Z$/, '') : value;
}

/** Turns the moments of a log entry into days, in values that have the names of `to`. */
export function pastDays(
  from: readonly FieldDescription[],
  to: readonly FieldDescription[],
): (values: Record<string, unknown>) => Record<string, unknown> {
  const changed = [...matchNames(from, to)].filter(([field, source]) => becomesDay(source, field));
  return (values) => {
    for (const [{ name }] of changed) {
      const value = values[name];
      if (typeof value === 'string') values[name] = value.slice(0, 10);
    }
    return values;
  };
}
