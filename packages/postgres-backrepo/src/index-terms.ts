import type { Column, CompoundIndex, IndexPart } from '@stagekit/sql-backrepo';
import { type RawBuilder, sql } from 'kysely';

// A B-tree entry holds about 2,700 bytes, and a row that needs more is refused. So a column whose
// values may not fit is indexed by their start, and in a unique index by a digest of the whole too.

type Term = RawBuilder<unknown>;

const ENTRY_BYTES = 2600;
/** Set aside for each column: a number, or a text's header and digest. */
const COLUMN_BYTES = 48;
/** The least that is left for the start of a column that is cut. */
const LEAST_START = 64;
/** 512 UTF-16 code units, of up to three bytes each. */
const ID_BYTES = 1536;

/** The most bytes that a value takes, beyond `COLUMN_BYTES`. */
function widthOf({ column, type: { kind, values, maxLength = Infinity } }: IndexPart): number {
  if (values) return Math.max(...values.map((value) => Buffer.byteLength(String(value))));
  if (kind === 'ref') return ID_BYTES;
  if (kind === 'string') return maxLength * 4;
  if (kind === 'bytes') return maxLength;
  return column.type.name === 'json' ? Infinity : 0;
}

/** The columns that are cut, the bytes that each of those keeps, and the room that the others leave. */
function fit(parts: readonly IndexPart[]): { cut: Set<IndexPart>; share: number; room: number } {
  let room = ENTRY_BYTES - COLUMN_BYTES * parts.length;
  const cut = new Set(parts);
  for (const part of parts.toSorted((a, b) => widthOf(a) - widthOf(b))) {
    if (widthOf(part) > room - LEAST_START * (cut.size - 1)) break;
    room -= widthOf(part);
    cut.delete(part);
  }
  return { cut, share: Math.floor(room / cut.size), room };
}

/** How many characters of a text column an index holds, if not all. */
export function indexedLength({ parts }: CompoundIndex, column: Column): number | undefined {
  const { cut, share } = fit(parts);
  return [...cut].some((part) => part.column === column) ? share >> 2 : undefined;
}

/** The terms of an index of several columns. Text is in byte order and null is first, as in queries. */
export function indexTerms({ parts, isUnique }: CompoundIndex, order: Term): Term[] {
  const { cut, share, room } = fit(parts);
  const terms = parts.map((part) => sql`${termOf(part, cut.has(part) && share)} nulls first`);
  if (isUnique) return [...terms, ...[...cut].map(digestOf)];
  // Ids only settle ties in the order, which are few, and which PostgreSQL can sort as it goes.
  return [...terms, order, ...(cut.size === 0 && room >= ID_BYTES ? [sql`id collate "C"`] : [])];
}

function termOf({ column: { name, type } }: IndexPart, bytes: number | false): Term {
  const column = sql.id(name);
  if (type.name === 'bytea') return bytes ? sql`substr(${column}, 1, ${sql.lit(bytes)})` : column;
  if (bytes) return sql`left(${column}::text, ${sql.lit(bytes >> 2)}) collate "C"`;
  return type.name === 'text' ? sql`${column} collate "C"` : column;
}

/** `convert_to` may not be used in an index, so text becomes bytes by way of the escape format. */
function digestOf({ column: { name, type } }: IndexPart): Term {
  if (type.name === 'bytea') return sql`sha256(${sql.id(name)})`;
  const escaped = sql`replace(${sql.id(name)}::text, chr(92), repeat(chr(92), 2))`;
  return sql`sha256(decode(${escaped}, 'escape'))`;
}
