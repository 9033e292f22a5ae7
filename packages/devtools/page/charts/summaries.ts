import type { FieldDescription, Json } from '@stagekit/core';
import { groupBy } from '../parts/group-by.js';
import { amount, dateText, durationText, isDated } from '../parts/wording.js';

/** One bar of a histogram. */
export interface Bin {
  readonly label: string;
  /** The span that it covers, in full. */
  readonly title: string;
  count: number;
}

/** Figures about a field of numbers or dates, and how its values are spread. */
export interface Summary {
  readonly figures: readonly (readonly [name: string, text: string])[];
  readonly bins: readonly Bin[];
}

const BINS = 40;
const DAY = 86_400_000;
/** The longest span that each calendar unit is used for, and the length of its ISO prefix. */
const CALENDAR = [
  { unit: 'Hours', most: 3 * DAY, length: 13 },
  { unit: 'Date', most: 90 * DAY, length: 10 },
  { unit: 'Month', most: 2200 * DAY, length: 7 },
  { unit: 'FullYear', most: Infinity, length: 4 },
] as const;

const compact = new Intl.NumberFormat('en-US', {
  notation: 'compact',
  maximumSignificantDigits: 4,
});
const precise = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });

/** How often each value occurs, most often first. A list counts once for each of its members. */
export function tallyOf(values: readonly Json[]): [value: Json, count: number][] {
  const members = values.flatMap((value) => (Array.isArray(value) ? [...new Set(value)] : [value]));
  const groups = [...groupBy(members, (member) => member)];
  return groups
    .map(([value, all]): [Json, number] => [value, all.length])
    .sort((a, b) => b[1] - a[1]);
}

/** Bins of a round width: 1, 2 or 5 times a power of ten. */
function numberBins(
  sorted: Float64Array,
  isWhole: boolean,
  show: (value: number) => string,
): Bin[] {
  const [least = 0, most = 0] = [sorted[0], sorted.at(-1)];
  const rough = Math.max(most / BINS - least / BINS || 1, isWhole ? 1 : 1e-300);
  const power = 10 ** Math.floor(Math.log10(rough));
  const width = power * ([1, 2, 5].find((step) => step * power >= rough) ?? 10);
  const indexOf = (value: number): number => Math.floor(value / width + 1e-9);
  const bins = Array.from({ length: indexOf(most) - indexOf(least) + 1 }, (_, at): Bin => {
    const start = (indexOf(least) + at) * width;
    const isExact = least === most || (isWhole && width === 1);
    const label = show(least === most ? least : start);
    return { label, title: isExact ? label : `${label} to ${show(start + width)}`, count: 0 };
  });
  for (const value of sorted) (bins[indexOf(value) - indexOf(least)] as Bin).count++;
  return bins;
}

function dateBins(sorted: Float64Array, hasTimes: boolean): Bin[] {
  const [least = 0, most = 0] = [sorted[0], sorted.at(-1)];
  const units = CALENDAR.slice(hasTimes ? 0 : 1);
  const { unit, length } = units.find((each) => most - least <= each.most) ?? CALENDAR[3];
  const prefixOf = (time: number | Date): string => new Date(time).toISOString().slice(0, length);
  const groups = groupBy(sorted, prefixOf);
  const cursor = new Date(prefixOf(least) + '0000-01-01T00:00:00Z'.slice(length));
  const bins: Bin[] = [];
  for (; +cursor <= most; cursor[`setUTC${unit}`](cursor[`getUTC${unit}`]() + 1)) {
    const prefix = prefixOf(cursor);
    const label = prefix.replace(/T(\d\d)/, ' $1:00');
    bins.push({ label, title: label, count: groups.get(prefix)?.length ?? 0 });
  }
  return bins;
}

/** It is `undefined` when no instance has a finite value. */
export function summaryOf(field: FieldDescription, values: readonly Json[]): Summary | undefined {
  const { kind } = field;
  const read = isDated(field) ? (value: Json) => Date.parse(value as string) : Number;
  const sorted = Float64Array.from(
    values
      .filter((value) => value !== null)
      .map(read)
      .filter(Number.isFinite),
  ).sort();
  const { length } = sorted;
  if (length === 0) return undefined;
  const at = (index: number): number => sorted.at(index) as number;
  const [least, median, most] = [at(0), at((length - 1) >> 1) / 2 + at(length >> 1) / 2, at(-1)];
  if (isDated(field)) {
    const show = (time: number): string => dateText(new Date(time).toISOString()).slice(0, 10);
    const figures = [
      ['Earliest', show(least)],
      ['Median', show(median)],
      ['Latest', show(most)],
    ] as const;
    return { figures, bins: dateBins(sorted, kind === 'date') };
  }
  const sum = sorted.reduce((total, value) => total + value, 0);
  const short = (ms: number): string => durationText(ms).split(' ').slice(0, 2).join(' ');
  const plain = (value: number): string => {
    if (Math.abs(value) >= 1e6) return compact.format(value);
    return Math.abs(value) < 1 ? precise.format(value) : amount(value);
  };
  const show = kind === 'duration' ? short : plain;
  const figures = Object.entries({
    Min: least,
    Median: median,
    Mean: sum / length,
    Max: most,
    Sum: sum,
  });
  return {
    figures: figures.map(([name, value]) => [name, show(value)]),
    bins: numberBins(sorted, sorted.every(Number.isInteger), show),
  };
}
