import { valuesAlong } from '../../records/evaluating.js';
import { isMap, isSet } from '../../schema/built-ins.js';
import { misuse } from '../../schema/errors.js';
import { type Json, own } from '../../schema/json.js';
import type { Instance } from '../../schema/model-types.js';
import { Path } from '../../schema/queries/path.js';
import { cellOf, requireCell } from '../../state/holder.js';
import type { Plan } from './plan.js';

/** One value on a path from a row: as a program reads it, and as it is stored. */
export interface Found {
  readonly row: Instance;
  readonly value: unknown;
  readonly stored: Json;
}

/** What a segment leads to, read as a program would, so that a watcher follows it. */
function partsOf(value: unknown, segment: string): unknown[] {
  const whole = typeof value === 'object' && value !== null ? value : {};
  if (segment === '*')
    return isMap(whole) || isSet(whole) ? [...whole.values()] : Object.values(whole);
  if (cellOf(whole)) return [Reflect.get(whole, segment)];
  if (isMap(whole)) return [[...whole].find(([key]) => String(key) === segment)?.[1] ?? null];
  const isLength = Array.isArray(whole) && segment === 'length';
  return [isLength ? null : (own(whole as Record<string, unknown>, segment) ?? null)];
}

/** A path from the rows of a query, and every value on it, in the order of the rows. */
export function valuesOn(plan: Plan, rows: readonly Instance[], text: string): [Path, Found[]] {
  const path = new Path(plan.table.model, text);
  const segments = text.split('.');
  const found: Found[] = [];
  for (const row of rows) {
    let values: unknown[] = [row];
    for (const segment of segments) values = values.flatMap((value) => partsOf(value, segment));
    valuesAlong(path, requireCell(row).row, plan.follow).forEach((stored, at) => {
      found.push({ row, stored, value: values[at] ?? null });
    });
  }
  return [path, found];
}

/** The sum of the values that are present. It is exact for all but floating-point numbers. */
export function sumOf({ type, text }: Path, found: readonly Found[]): unknown {
  const { kind } = type.codec.describe();
  const values = found.flatMap(({ value }) => value ?? []);
  if (kind === 'bigint') return (values as bigint[]).reduce((sum, value) => sum + value, 0n);
  if (kind === 'decimal') return sumOfDecimals(values as string[]);
  const isNumeric = ['int', 'number', 'duration', 'json', 'enum'].includes(kind);
  if (!isNumeric || values.some((value) => typeof value !== 'number'))
    throw misuse(`"${text}" has values that are not numbers, so it has no sum.`);
  return (values as number[]).reduce((sum, value) => sum + value, 0);
}

function sumOfDecimals(values: readonly string[]): string {
  const parts = values.map((value) => value.split('.') as [string, string?]);
  const scale = parts.reduce((most, [, fraction = '']) => Math.max(most, fraction.length), 0);
  const sum = parts.reduce(
    (total, [whole, fraction = '']) => total + BigInt(whole + fraction.padEnd(scale, '0')),
    0n,
  );
  const digits = String(sum < 0n ? -sum : sum).padStart(scale + 1, '0');
  const point = digits.length - scale;
  return `${sum < 0n ? '-' : ''}${digits.slice(0, point)}${scale ? '.' : ''}${digits.slice(point)}`;
}
