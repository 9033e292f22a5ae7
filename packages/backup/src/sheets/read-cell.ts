import { isDate } from 'node:util/types';
import type { FieldDescription } from '@stagekit/core';
import type { RestoreOptions } from '../options.js';
import type { RawCell } from '../tables/raw-table.js';
import { inQuotes, unquoted } from './quoting.js';

/** Refuses the cell that is being read, for a reason that says what to do. */
export type Refuse = (reason: string) => never;

type Filled = NonNullable<RawCell>;
type Reader = (cell: Filled, refuse: Refuse) => unknown;

const NUMERAL = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const WITH_COMMA = /^[+-]?\d+,\d+(?:e[+-]?\d+)?$/i;
const MAYBE_THOUSANDS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** How Excel saves a long whole number to CSV, without its last digits. */
const ROUNDED = /^-?\d(?:[.,]\d{1,5})?E\+\d\d$/;

/** A cell as text, whatever type a spreadsheet gave it. */
export function textOf(cell: Filled, refuse: Refuse): string {
  if (typeof cell === 'string') return unquoted(cell);
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  if (typeof cell === 'number') return String(cell);
  return refuse('this is a date, where none belongs. Format the cell as text, and type it again');
}

/** A cell as an id. Spaces around it count only inside quotes. */
export function idOf(cell: Filled, refuse: Refuse): string {
  return textOf(typeof cell === 'string' ? cell.trim() : cell, refuse);
}

/** A cell as digits with a decimal point, if it spells a number. */
function numeralOf(cell: Filled, refuse: Refuse, { decimal }: RestoreOptions): string {
  const text = idOf(cell, refuse);
  if (!text.includes(',') || decimal === '.' || !WITH_COMMA.test(text)) return text;
  if (decimal === undefined && MAYBE_THOUSANDS.test(text)) {
    refuse(
      `the comma in ${text} may mark decimals or thousands. ` +
        "For decimals pass { decimal: ',' }, and for thousands remove it",
    );
  }
  return text.replace(',', '.');
}

function numberReader({ kind }: FieldDescription, options: RestoreOptions): Reader {
  return (cell, refuse) => {
    if (typeof cell === 'number') return cell;
    const text = numeralOf(cell, refuse, options);
    if (kind === 'int' && (ROUNDED.test(text) || MAYBE_THOUSANDS.test(text))) {
      refuse(`${cell} is rounded or has a separator. Write the whole number in plain digits`);
    }
    return NUMERAL.test(text) ? Number(text) : text;
  };
}

const readJson: Reader = (cell, refuse) => {
  if (typeof cell === 'number' || typeof cell === 'boolean') return cell;
  const text = typeof cell === 'string' ? cell : textOf(cell, refuse);
  if (text === 'TRUE' || text === 'FALSE') return text === 'TRUE';
  try {
    return JSON.parse(text);
  } catch (error) {
    return refuse(
      `this is not JSON (${(error as Error).message}). Text needs double quotes, as in ["a", "b"]`,
    );
  }
};

const readRefs: Reader = (cell, refuse) => {
  const text = idOf(cell, refuse);
  if (text.startsWith('[')) return readJson(text, refuse);
  return text.split(/[,;\n]/).flatMap((id) => id.trim() || []);
};

const readDate: Reader = (cell, refuse) => {
  if (isDate(cell)) return cell.toISOString();
  const text = idOf(cell, refuse);
  if (/^\d{4}-\d\d-\d\d/.test(text)) return text;
  return refuse(`write the date ${JSON.stringify(text)} as in 2024-05-31 or 2024-05-31T09:30:00Z`);
};

/** A moment that is not midnight is passed on whole, for the field to refuse. */
const readDay: Reader = (cell, refuse) => {
  if (isDate(cell)) return cell.toISOString().replace('T00:00:00.000Z', '');
  const text = idOf(cell, refuse);
  if (/^\d{4}-\d\d-\d\d/.test(text)) return text;
  return refuse(`write the day ${JSON.stringify(text)} as in 2024-05-31`);
};

function enumReader({ values = [] }: FieldDescription): Reader {
  const numbers = new Map(values.filter(Number.isFinite).map((value) => [String(value), value]));
  return (cell, refuse) => {
    const text = textOf(cell, refuse);
    return (typeof cell === 'string' ? inQuotes(cell) : undefined) ?? numbers.get(text) ?? text;
  };
}

function readerOfKind(field: FieldDescription, options: RestoreOptions): Reader {
  switch (field.kind) {
    case 'string':
    case 'bytes':
      return textOf;
    case 'ref':
      return idOf;
    case 'refs':
      return readRefs;
    case 'int':
    case 'number':
    case 'duration':
      return numberReader(field, options);
    case 'bigint':
    case 'decimal':
      return (cell, refuse) => numeralOf(cell, refuse, options);
    case 'boolean':
      return (cell) => cell === 'true' || (cell !== 'false' && cell);
    case 'date':
      return readDate;
    case 'day':
      return readDay;
    case 'enum':
      return enumReader(field);
    default:
      return readJson;
  }
}

/** Whether a cell looks empty. */
export function isBlank(cell: RawCell | undefined): boolean {
  return cell === null || cell === undefined || (typeof cell === 'string' && cell.trim() === '');
}

/**
 * Gives the stored form of each cell of a field, or something that the field can convert or refuse.
 * An empty cell of a required field gives `undefined`, so that its default applies.
 */
export function cellReader(
  field: FieldDescription,
  options: RestoreOptions,
): (cell: RawCell, refuse: Refuse) => unknown {
  const read = readerOfKind(field, options);
  return (cell, refuse) => {
    if (cell !== null && !isBlank(cell)) return read(cell, refuse);
    if (field.kind === 'refs') return [];
    return field.optional ? null : undefined;
  };
}
