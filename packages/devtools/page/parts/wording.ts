import type { FieldDescription, Json, TypeDescription } from '@stagekit/core';
import { withControls } from './advice.js';

const numbers = new Intl.NumberFormat('en-US', { maximumFractionDigits: 2 });
const relative = new Intl.RelativeTimeFormat('en', { numeric: 'auto' });

const SPANS = [
  ['day', 'd', 86_400_000],
  ['hour', 'h', 3_600_000],
  ['minute', 'm', 60_000],
  ['second', 's', 1000],
] as const;

export function amount(value: number): string {
  return numbers.format(value);
}

/** A count with its noun, such as `3,503 instances`. */
export function counted(count: number, noun: string): string {
  return `${amount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** How long ago something was, such as `5 minutes ago`. */
export function ago(time: Date): string {
  const passed = Date.now() - +time;
  const [unit, , length] = SPANS.find(([, , ms]) => passed >= ms) ?? SPANS[3];
  return unit === 'second' ? 'just now' : relative.format(-Math.floor(passed / length), unit);
}

/** Milliseconds in the form that a duration field reads, such as `5m 43s 719ms`. */
export function durationText(ms: number): string {
  let rest = Math.abs(ms);
  const parts: string[] = [];
  for (const [, unit, length] of SPANS) {
    if (rest >= length) parts.push(`${Math.floor(rest / length)}${unit}`);
    rest %= length;
  }
  if (rest > 0 || parts.length === 0) parts.push(`${Number(rest.toFixed(6))}ms`);
  return (ms < 0 ? '-' : '') + parts.join(' ');
}

/** A stored date, in UTC, without the parts that are zero at its end. */
export function dateText(stored: string): string {
  return stored.replace(/(T00:00:00)?\.000Z$|Z$/, '').replace('T', ' ');
}

/** The name of an enum's member, or else its value. */
export function memberText({ values = [], names }: TypeDescription, value: Json): string {
  return names?.[values.indexOf(value as string)] ?? String(value);
}

export function fieldLabel({ name, meta }: FieldDescription): string {
  return meta?.label ?? name;
}

/** A type in a word or two, such as `string[]` or `Album?`. */
export function typeText(type: TypeDescription): string {
  const { kind, item, target, optional } = type;
  let text: string = target ?? kind;
  if (kind === 'refs') text += '[]';
  if (kind === 'array' && item) text = `${typeText(item)}[]`;
  return optional ? `${text}?` : text;
}

export function isNumeric({ kind }: TypeDescription): boolean {
  return ['int', 'number', 'bigint', 'decimal', 'duration'].includes(kind);
}

/** Whether a type's values lie on the calendar. */
export function isDated({ kind }: TypeDescription): boolean {
  return kind === 'date' || kind === 'day';
}

/** How a field is unique by itself, if it is. */
export function uniqueText({ unique, ignoreCase }: TypeDescription): string | undefined {
  return unique && (ignoreCase ? 'unique in any case' : 'unique');
}

/** An issue as it reads under its field. One that starts with a path keeps the path's case. */
export function sentence(issue: string): string {
  const text = withControls(issue);
  return /^\S+: /.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
}
