import type { FieldDescription, Json } from '@stagekit/core';
import { FIRST_SURE_DAY, serialOf, timeOf } from '../tables/number-formats.js';
import { type Medium, quoted, safeJson } from './quoting.js';

/** A number that a workbook shows as a date or a day, or with a fixed number of decimal places. */
export interface Formatted {
  readonly value: number;
  readonly format: 'date' | 'day' | number;
}

/** What is written to a cell. Only a workbook is given formatted numbers. */
export type Cell = string | number | boolean | Formatted | null;

/** The most decimal places for which a workbook has a format. */
export const MOST_PLACES = 10;

/** Excel shows a longer number rounded, and saves to CSV what it shows. */
const SHOWN_LENGTH = 11;

/** Spreadsheets keep 15 digits. */
function isKept(value: number): boolean {
  const text = String(value);
  return !text.includes('e') && (text.length <= 15 || text.replace(/\D/g, '').length <= 15);
}

function numberCell(value: number, medium: Medium): Cell {
  return medium === 'text' || isKept(value) ? value : String(value);
}

function exactCell(digits: string, medium: Medium): Cell {
  if (medium === 'text') return digits.length > SHOWN_LENGTH ? safeJson(digits) : digits;
  const value = Number(digits);
  const places = digits.split('.')[1]?.length ?? 0;
  const fits = places <= MOST_PLACES && isKept(value) && value.toFixed(places) === digits;
  return fits ? { value, format: places } : digits;
}

function dateCell(iso: string, format: 'date' | 'day'): Cell {
  const time = Date.parse(iso);
  const value = Number(serialOf(time).toPrecision(15));
  return value >= FIRST_SURE_DAY && timeOf(value) === time ? { value, format } : iso;
}

/** `true` is text here, since LibreOffice makes 1 of a boolean in a column of text. */
function jsonCell(stored: Json, medium: Medium): Cell {
  return typeof stored === 'number' ? numberCell(stored, medium) : safeJson(stored);
}

function writerOfKind(field: FieldDescription, medium: Medium): (stored: Json) => Cell {
  switch (field.kind) {
    case 'string':
    case 'ref':
    case 'bytes':
    case 'number':
      return (stored) =>
        typeof stored === 'string' ? quoted(stored, medium) : jsonCell(stored, medium);
    case 'enum': {
      const numerals = field.values?.filter((value) => typeof value === 'number').map(String);
      return (stored) =>
        typeof stored === 'string' && !numerals?.includes(stored)
          ? quoted(stored, medium)
          : jsonCell(stored, medium);
    }
    case 'bigint':
    case 'decimal':
      return (stored) => exactCell(stored as string, medium);
    case 'boolean':
      return (stored) => stored as boolean;
    case 'date':
      return (stored) =>
        medium === 'text' ? (stored as string) : dateCell(stored as string, 'date');
    case 'day':
      // A spreadsheet would save a bare day to CSV in its own spelling, which may have two meanings.
      return (stored) => (medium === 'text' ? safeJson(stored) : dateCell(stored as string, 'day'));
    case 'refs':
      return (stored) => ((stored as Json[]).length === 0 ? null : safeJson(stored));
    default:
      return (stored) => jsonCell(stored, medium);
  }
}

/** Gives the cell for each stored value of a field. Only an absent value or no refs is empty. */
export function cellWriter(field: FieldDescription, medium: Medium): (stored: Json) => Cell {
  const write = writerOfKind(field, medium);
  return (stored) => (stored === null && field.optional ? null : write(stored));
}
