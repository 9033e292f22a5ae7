import type { FieldKind } from '../../schema/fields/description.js';
import type { Versions } from './stretches.js';

/** Their number plus our difference, as a value of this kind, or nothing if there is no such sum. */
export function sumOf(kind: FieldKind, { base, ours, theirs }: Versions<number | string>): unknown {
  if (kind === 'number' || kind === 'duration') {
    const sum = Number(theirs) + (Number(ours) - Number(base));
    return Number.isFinite(sum) ? sum : undefined;
  }
  const digitsOf = (value: number | string): string[] => String(value).split('.');
  const scale = Math.max(...[base, ours, theirs].map((one) => digitsOf(one)[1]?.length ?? 0));
  const scaled = (value: number | string): bigint => {
    const [whole, fraction = ''] = digitsOf(value);
    return BigInt(whole + fraction.padEnd(scale, '0'));
  };
  const sum = scaled(theirs) + scaled(ours) - scaled(base);
  if (kind !== 'decimal') return kind === 'int' ? Number(sum) : sum;
  const digits = String(sum < 0n ? -sum : sum).padStart(scale + 1, '0');
  const text = scale ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits;
  return sum < 0n ? `-${text}` : text;
}
