import type { Json, Row } from '@stagekit/core';
import type { Bin, Spread, Tally } from '../../shared/questions.js';
import type { Column } from './snapshot.js';

const COUNTED = ['enum', 'boolean', 'ref', 'refs'];
const NUMERIC = ['int', 'number', 'bigint', 'decimal', 'duration'];
const DATED = ['date', 'day'];
const MOST_BARS = 8;
/** Text is charted if it has at most this many values, and they repeat. */
const FEW = 30;
const BINS = 40;
const DAY = 86_400_000;
/** The longest span that each calendar unit is used for, and the length of its ISO prefix. */
const CALENDAR = [
  { unit: 'Hours', most: 3 * DAY, length: 13 },
  { unit: 'Date', most: 90 * DAY, length: 10 },
  { unit: 'Month', most: 2200 * DAY, length: 7 },
  { unit: 'FullYear', most: Infinity, length: 4 },
] as const;

/** How often each value occurs, unless there are too many. A list counts for each of its members. */
function tallyOf({ name, slot }: Column, rows: readonly Row[], most = Infinity): Tally | undefined {
  const counts = new Map<Json, number>();
  for (const row of rows) {
    const value = row[slot] as Json;
    for (const member of Array.isArray(value) ? new Set(value) : [value])
      counts.set(member, (counts.get(member) ?? 0) + 1);
    if (counts.size > most) return undefined;
  }
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MOST_BARS);
  return { kind: 'tally', field: name, distinct: counts.size, commonest };
}

function tallyOfText(column: Column, rows: readonly Row[]): Tally | undefined {
  const tally = column.format === 'password' ? undefined : tallyOf(column, rows, FEW);
  return tally?.commonest.some(([value, count]) => value && count > 1) ? tally : undefined;
}

/** Bins of a round width: 1, 2 or 5 times a power of ten. */
function numberBins(sorted: Float64Array): Bin[] {
  const [least = 0, most = 0] = [sorted[0], sorted.at(-1)];
  if (least === most) return [{ start: least, count: sorted.length }];
  const isWhole = sorted.every(Number.isInteger);
  const rough = Math.max(most / BINS - least / BINS || 1, isWhole ? 1 : 1e-300);
  const power = 10 ** Math.floor(Math.log10(rough));
  const width = power * ([1, 2, 5].find((step) => step * power >= rough) ?? 10);
  const indexOf = (value: number): number => Math.floor(value / width + 1e-9);
  const bins = Array.from({ length: indexOf(most) - indexOf(least) + 1 }, (_, at): Bin => {
    const start = (indexOf(least) + at) * width;
    return { start, end: isWhole && width === 1 ? undefined : start + width, count: 0 };
  });
  for (const value of sorted) (bins[indexOf(value) - indexOf(least)] as Bin).count++;
  return bins;
}

function dateBins(sorted: Float64Array, hasTimes: boolean): Bin[] {
  const [least = 0, most = 0] = [sorted[0], sorted.at(-1)];
  const units = CALENDAR.slice(hasTimes ? 0 : 1);
  const { unit, length } = units.find((each) => most - least <= each.most) ?? CALENDAR[3];
  const prefixOf = (time: number | Date): string => new Date(time).toISOString().slice(0, length);
  const cursor = new Date(prefixOf(least) + '0000-01-01T00:00:00Z'.slice(length));
  const bins: Bin[] = [];
  for (let at = 0; +cursor <= most; ) {
    const bin: Bin = { start: prefixOf(cursor), count: 0 };
    const end = cursor[`setUTC${unit}`](cursor[`getUTC${unit}`]() + 1);
    for (; (sorted[at] ?? Infinity) < end; at++) bin.count++;
    bins.push(bin);
  }
  return bins;
}

function spreadOf({ name, kind, slot }: Column, rows: readonly Row[]): Spread {
  const isDated = DATED.includes(kind);
  const present = rows.map((row) => row[slot]).filter((value) => value !== null);
  const numbers = present.map((value) => (isDated ? Date.parse(value as string) : Number(value)));
  const sorted = Float64Array.from(numbers.filter(Number.isFinite)).sort();
  const { length } = sorted;
  const spread = { kind: 'spread', field: name, absent: rows.length - present.length } as const;
  if (length === 0) return { ...spread, bins: [] };
  const at = (index: number): number => sorted.at(index) as number;
  const sum = sorted.reduce((total, value) => total + value, 0);
  const median = at((length - 1) >> 1) / 2 + at(length >> 1) / 2;
  return {
    ...spread,
    figures: { least: at(0), median, mean: sum / length, most: at(-1), sum },
    bins: isDated ? dateBins(sorted, kind === 'date') : numberBins(sorted),
  };
}

/** What a chart of a field shows, if the field has one. */
export function summaryOf(column: Column, rows: readonly Row[]): Tally | Spread | undefined {
  const { kind } = column;
  if (COUNTED.includes(kind)) return tallyOf(column, rows);
  if (kind === 'string') return tallyOfText(column, rows);
  return NUMERIC.includes(kind) || DATED.includes(kind) ? spreadOf(column, rows) : undefined;
}
