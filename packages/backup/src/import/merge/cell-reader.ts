import { isDate } from 'node:util/types';
import { type AnyField, type FieldDescription, type Json, ValidationError } from '@stagekit/core';
import { asJson } from '../infer/value-type.js';
import { type Column, keyText, quoted, type Table } from '../source/table.js';
import { dayOf } from '../spelling/dates.js';
import { readNumber } from '../spelling/numbers.js';
import type { Spelling } from '../spelling/spelling.js';
import { meansNothing, readBoolean } from '../spelling/words.js';

type Convert = (value: unknown) => unknown;

const CLOCK = /^(-?)(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/;

/** Refuses one cell. */
export function refuse(message: string): never {
  throw new ValidationError('The cell', [{ path: '', message }]);
}

/** The items of a list in one cell: as JSON, or between line ends, semicolons, bars or commas. */
export function itemsOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (typeof value !== 'string') return [value];
  if (value.startsWith('[')) {
    try {
      return JSON.parse(value);
    } catch {
      refuse(`expected a list in JSON, got ${quoted(value)}`);
    }
  }
  const separator = ['\n', ';', '|'].find((sign) => value.includes(sign)) ?? ',';
  return value
    .split(separator)
    .map((item) => item.trim())
    .filter(Boolean);
}

function numberConverter(
  { kind, scale }: FieldDescription,
  column: Column,
  spelling: Spelling,
): Convert {
  const read = spelling.numbers(column);
  return (value) => {
    if (typeof value === 'string' && /^-?Infinity$|^NaN$/.test(value)) return value;
    if (typeof value === 'number' && kind !== 'decimal') return value;
    // A formula's 0.30000000000000004 is the 0.3 that a spreadsheet shows.
    const isRough = typeof value === 'number' && !Number.isInteger(value) && scale !== undefined;
    const plain = keyText(isRough ? Number(value.toPrecision(15)) : value) ?? '';
    const numeral = typeof value === 'string' ? read(value) : readNumber(plain, '.');
    if (numeral === undefined) refuse(`expected a number, got ${quoted(value)}`);
    if (kind !== 'decimal') return numeral.replace(/\.0+$/, '');
    if (scale === undefined) return numeral;
    // A spreadsheet saves 12.50 as 12.5, which must not count as a change.
    const [whole, fraction = ''] = numeral.split('.');
    return `${whole}.${fraction.replace(/0+$/, '').padEnd(scale, '0')}`;
  };
}

function dateConverter(column: Column, spelling: Spelling): Convert {
  const read = spelling.dates(column);
  return (value) => {
    if (isDate(value)) return value;
    const text = (keyText(value) ?? '').replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, '$1-$2-$3');
    const advice = /^[\d.]+$/.test(text)
      ? ', which may count days or seconds. Format it as a date'
      : '';
    return (
      read(text) ?? refuse(`expected a date such as 2025-12-31, got ${quoted(value)}${advice}`)
    );
  };
}

function dayConverter(column: Column, spelling: Spelling): Convert {
  const convert = dateConverter(column, spelling);
  return (value) => {
    const moment = convert(value);
    const day = dayOf(isDate(moment) ? moment.toJSON() : moment);
    // An evening in New York is midnight in UTC, but of another day.
    const hasOffset = typeof value === 'string' && /:.*[+-](?!00:?00|00$)\d/.test(value);
    if (day && !hasOffset) return day;
    return refuse(`expected a day, but ${quoted(value)} has a time. Remove it, or use a t.date()`);
  };
}

function durationOf(value: unknown): unknown {
  const [, sign, hours, minutes, seconds] = CLOCK.exec(keyText(value) ?? '') ?? [];
  if (sign === undefined) return value;
  const total = Math.round((Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * 1000);
  return sign ? -total : total;
}

function jsonOf(value: unknown): unknown {
  try {
    return typeof value === 'string' ? JSON.parse(value) : value;
  } catch {
    return /^[[{]/.test(value as string) ? refuse(`expected JSON, got ${quoted(value)}`) : value;
  }
}

function converter(
  field: FieldDescription,
  table: Table,
  column: Column,
  spelling: Spelling,
): Convert {
  const isSpelled = table.origin === 'cells' || /JSON/i.test(column.declared?.type ?? '');
  switch (field.kind) {
    case 'int':
    case 'number':
    case 'bigint':
    case 'decimal':
      return numberConverter(field, column, spelling);
    case 'date':
      return dateConverter(column, spelling);
    case 'day':
      return dayConverter(column, spelling);
    case 'boolean':
      return (value) => readBoolean(keyText(value) ?? '') ?? value;
    case 'duration':
      return durationOf;
    case 'string':
      return (value) => (isDate(value) ? keyText(value) : value);
    case 'array':
    case 'set':
      return itemsOf;
    case 'json':
    case 'custom':
      return (value) => (isSpelled ? jsonOf(value) : value);
    default:
      return (value) => value;
  }
}

/** Whether a value stands for none in this field. Only text can mean `''` or `n/a` literally. */
export function isBlank(
  value: unknown,
  { kind, values, optional, nonFinite }: FieldDescription,
): boolean {
  if (value === null) return true;
  if (kind === 'string' || kind === 'json' || values?.includes(value as string)) return false;
  return (
    value === '' || (optional === true && kind !== 'enum' && !nonFinite && meansNothing(value))
  );
}

/** The function that gives the stored form of each cell of a column, or a `ValidationError`. */
export function cellReader(
  field: FieldDescription,
  type: AnyField,
  source: { readonly table: Table; readonly column: Column; readonly spelling: Spelling },
): (value: unknown) => Json {
  const convert = converter(field, source.table, source.column, source.spelling);
  const exact = (value: unknown): unknown =>
    typeof value === 'object' || field.kind === 'json' ? asJson(value, () => {}) : value;
  return (value) => type.parse(convert(exact(value)));
}
