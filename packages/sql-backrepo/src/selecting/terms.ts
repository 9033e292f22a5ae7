import type { queryKit, TypeDescription } from '@stagekit/core';
import type { ColumnType, QueryDialect } from '../dialect.js';
import type { Column, CompoundIndex, ModelLayout } from '../layout.js';
import { quoted } from './clause.js';

/** A value in a query: a column, or a subquery that gives one. */
export interface Term {
  readonly text: string;
  /** The same, spelled so that text compares by code point. */
  readonly ordered: string;
  /** The same, spelled as the index that finds equal values has it. */
  readonly sought: string;
  /** The start of its text, where that is all that an index holds. */
  readonly start?: { readonly text: string; readonly length: number } | undefined;
  readonly type: TypeDescription;
  readonly column: ColumnType;
  readonly isNullable: boolean;
}

/** A field of a model, or its id. */
export type Field = queryKit.Path['field'];

/** Whether values of a type are text, which SQL orders by code point. */
export function isText({ kind, values }: TypeDescription): boolean {
  return values ? values.every((value) => typeof value === 'string') : /^(string|ref)$/.test(kind);
}

/** Whether SQL orders values of a type as a stage does, but for the matter of code points. */
export function isOrdered(type: TypeDescription, dialect: QueryDialect): boolean {
  const { kind, values } = type;
  if (isText(type)) return true;
  if (values) return values.every(Number.isFinite);
  if (kind === 'decimal') return dialect.hasDecimals;
  return /^(int|number|duration|bigint|boolean|date|day)$/.test(kind);
}

/** The term for an expression that no index of several columns has. */
export function termOf(
  text: string,
  { type, column, isNullable }: Pick<Term, 'type' | 'column' | 'isNullable'>,
  dialect: QueryDialect,
): Term {
  const ordered = isText(type) ? dialect.byCodePoint(text) : text;
  return { text, ordered, sought: text, type, column, isNullable };
}

/** The term for a column under an alias. `index` is the one that the query is likely to use, if any. */
export function columnTerm(
  alias: string,
  { table }: ModelLayout,
  { column, type }: { readonly column: Column; readonly type: TypeDescription },
  index: CompoundIndex | undefined,
  dialect: QueryDialect,
): Term {
  const about = { type, column: column.type, isNullable: column.nullable === true };
  const term = termOf(`${alias}.${quoted(column.name)}`, about, dialect);
  const holder = index?.parts.some((part) => part.column === column)
    ? index
    : table.compounds?.find(({ parts }) => parts[0]?.column === column);
  if (!holder || !isText(type)) return term;
  const length = dialect.indexedLength?.(holder, column);
  const start = length && { text: dialect.byCodePoint(`left(${term.text}, ${length})`), length };
  return { ...term, sought: term.ordered, start: start || undefined };
}

/** The index that serves most of a query: columns that are given a value, then those of its order. */
export function likelyIndex(
  { table }: ModelLayout,
  given: ReadonlySet<Column | undefined>,
  sorted: readonly (Column | undefined)[],
): CompoundIndex | undefined {
  let [best, most]: [CompoundIndex | undefined, number] = [undefined, 0];
  for (const index of table.compounds ?? []) {
    const columns = index.parts.map(({ column }) => column);
    let served = 0;
    while (served < columns.length && given.has(columns[served])) served++;
    for (const column of sorted) {
      if (!column || columns[served] !== column) break;
      served++;
    }
    // Of two that serve as much, the one with no column to spare goes on in insertion order.
    const worth = served > 0 ? served + Number(served === columns.length) / 2 : 0;
    if (worth > most) [best, most] = [index, worth];
  }
  return best;
}
