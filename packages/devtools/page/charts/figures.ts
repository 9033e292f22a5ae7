import type { FieldDescription } from '@stagekit/core';
import type { Spread } from '../../src/shared/questions.js';
import { amount, durationText, isDated } from '../parts/wording.js';

/** One bar of a histogram, in words. */
export interface Bar {
  readonly label: string;
  /** The span that it covers, in full. */
  readonly title: string;
  readonly count: number;
}

const compact = new Intl.NumberFormat('en-US', {
  notation: 'compact',
  maximumSignificantDigits: 4,
});
const precise = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });

function figureText(field: FieldDescription, value: number): string {
  if (isDated(field)) return new Date(value).toISOString().slice(0, 10);
  if (field.kind === 'duration') return durationText(value).split(' ').slice(0, 2).join(' ');
  if (Math.abs(value) >= 1e6) return compact.format(value);
  return Math.abs(value) < 1 ? precise.format(value) : amount(value);
}

export function figuresOf(field: FieldDescription, { figures }: Spread): [string, string][] {
  if (!figures) return [];
  const { least, median, mean, most, sum } = figures;
  const named = isDated(field)
    ? { Earliest: least, Median: median, Latest: most }
    : { Min: least, Median: median, Mean: mean, Max: most, Sum: sum };
  // JSON has made a sum that overflowed null.
  return Object.entries(named).map(([name, value]) => [name, figureText(field, value ?? Infinity)]);
}

export function barsOf(field: FieldDescription, { bins }: Spread): Bar[] {
  return bins.map(({ start, end, count }) => {
    const label =
      typeof start === 'string' ? start.replace(/T(\d\d)/, ' $1:00') : figureText(field, start);
    const title = end === undefined ? label : `${label} to ${figureText(field, end)}`;
    return { label, title, count };
  });
}
