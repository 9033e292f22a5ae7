// A spreadsheet copies what a cell shows, such as `$1,234.50` or `5/31/2024`, and not its value.
// Text that has no sure meaning is left as it is, so that its field refuses it by name.
import type { FieldDescription } from '@stagekit/core';

type Respell = (cell: string) => string;

const WHOLE = ['int', 'bigint'];
const FRACTIONAL = ['number', 'decimal'];
/** How a number is written, by its decimal sign. */
const NUMERALS = {
  '.': /^[+-]?(\d+|[1-9]\d{0,2}([,\s'’]\d{3})+)(\.\d+)?$/,
  ',': /^[+-]?(\d+|[1-9]\d{0,2}([.\s'’]\d{3})+)(,\d+)?$/,
} as const;
const DATE = /^(\d{1,4})([./-])(\d\d?)\2(\d{1,4})(?:,? (\d\d?)(:\d\d(?::\d\d)?)\s?([ap]m)?)?$/i;

/** Without its currency, and with a minus for an accountant's brackets. */
function bare(cell: string): string {
  return cell
    .replace(/\s*\p{Sc}\s*/u, '')
    .trim()
    .replace(/^\((.+)\)$/, '-$1')
    .replace('−', '-');
}

/** `1,234` goes by the column's other cells, or else by the browser's language. */
function numbersIn(column: readonly string[], isWhole: boolean): Respell {
  const texts = column.map(bare);
  const needs = (sign: '.' | ',', other: '.' | ','): boolean =>
    texts.some((text) => NUMERALS[sign].test(text) && !NUMERALS[other].test(text));
  const [hasPoint, hasComma] = [needs('.', ','), needs(',', '.')];
  const usual = (0.5).toLocaleString().includes(',');
  // The table itself copies a fraction with a point, in every language.
  const mayBeOwn = !isWhole && texts.some((text) => text.includes('.'));
  const sign = (hasPoint === hasComma ? usual && !mayBeOwn : hasComma) ? ',' : '.';
  return (cell) => {
    const text = bare(cell);
    if (!NUMERALS[sign].test(text)) return cell;
    return text
      .split(sign)
      .map((part) => part.replace(/[^\d-]/g, ''))
      .join('.');
  };
}

/** `03/04/2025` is read only if another cell of the column shows which part is the day. */
function datesIn(column: readonly string[]): Respell {
  const yearLast = column.map((cell) => DATE.exec(cell.trim())).filter((m) => m?.[4]?.length === 4);
  const isDayFirst = yearLast.some((parts) => parts?.[2] === '.' || Number(parts?.[1]) > 12);
  const isMonthFirst = yearLast.some((parts) => Number(parts?.[3]) > 12);
  const two = (part: string | number): string => String(part).padStart(2, '0');
  return (cell) => {
    const [, first = '', , middle = '', last = '', hours, rest, half] =
      DATE.exec(cell.trim()) ?? [];
    const isSure = isDayFirst !== isMonthFirst || Number(first) === Number(middle);
    if (first.length !== 4 && !(last.length === 4 && isSure)) return cell;
    if (half && Number(hours) > 12) return cell;
    const monthAndDay = isDayFirst ? [middle, first] : [first, middle];
    const day = first.length === 4 ? [first, middle, last] : [last, ...monthAndDay];
    const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : hours;
    return day.map(two).join('-') + (hour === undefined ? '' : ` ${two(hour)}${rest}`);
  };
}

/** Pasted rows, with their numbers and dates spelt as the fields read them. */
export function respelled(
  rows: readonly (readonly string[])[],
  fields: readonly FieldDescription[],
): string[][] {
  const columns = fields.map(({ kind }, at): Respell | undefined => {
    const column = rows.map((row) => row[at] ?? '');
    if (kind === 'date' || kind === 'day') return datesIn(column);
    const isWhole = WHOLE.includes(kind);
    return isWhole || FRACTIONAL.includes(kind) ? numbersIn(column, isWhole) : undefined;
  });
  return rows.map((row) => row.map((cell, at) => columns[at]?.(cell) ?? cell));
}
