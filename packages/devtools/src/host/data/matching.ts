import { FormatError, type Json, type Row } from '@stagekit/core';
import type { Criteria, Test } from '../../shared/questions.js';
import { type Column, idsIn, type Snapshot, type Table } from './snapshot.js';

type Predicate = (row: Row) => boolean;

const collator = new Intl.Collator(undefined, { numeric: true });

/** All the text in a stored value, in lower case, without the names of its keys. */
function searchable(value: Json | undefined): string {
  if (typeof value !== 'object') return String(value ?? '').toLowerCase();
  return Object.values(value ?? {})
    .map(searchable)
    .join('\n');
}

function isEmpty(value: Json): boolean {
  return value === null || value === '' || (Array.isArray(value) && value.length === 0);
}

function passes({ operator, operand }: Test, column: Column, value: Json): boolean {
  switch (operator) {
    case 'empty':
      return isEmpty(value);
    case 'present':
      return !isEmpty(value);
    case 'contains':
      return searchable(value).includes(searchable(operand));
    case 'starts':
      return searchable(value).startsWith(searchable(operand));
    case 'has':
      return Array.isArray(value) && value.includes(operand);
    default: {
      if (value === null) return operator === 'ne';
      const by = column.compare(value, operand);
      const holds = { eq: !by, ne: !!by, gt: by > 0, gte: by >= 0, lt: by < 0, lte: by <= 0 };
      if (operator in holds) return holds[operator];
      throw new FormatError(`A filter has no operator ${JSON.stringify(operator)}.`);
    }
  }
}

/** Behind an absent ref, a value is absent. */
function predicateOf(snapshot: Snapshot, table: Table, test: Test): Predicate {
  const [first = '', second] = test.path.split('.');
  const own = table.column(first);
  if (second === undefined) return (row) => passes(test, own, row[own.slot] as Json);
  const target = snapshot.table(own.target);
  const column = target.column(second);
  return (row) => passes(test, column, target.get(row[own.slot] as string)?.[column.slot] ?? null);
}

/** Reads a column as it is shown, which for refs is by their labels. */
function shownIn(snapshot: Snapshot, { slot, target }: Column): (row: Row) => Json {
  if (target === undefined) return (row) => row[slot] as Json;
  const table = snapshot.table(target);
  const labelOf = (id: string): string => {
    const row = table.get(id);
    return row ? table.labelOf(row) : '';
  };
  return (row) => idsIn(row[slot]).map(labelOf).join('\n');
}

function searchFor(snapshot: Snapshot, table: Table, words: readonly string[]): Predicate {
  const readers = table.columns
    .filter(({ kind, format }) => kind !== 'bytes' && format !== 'password')
    .map((column) => shownIn(snapshot, column));
  return (row) => {
    const text = searchable([row[0], ...readers.map((read) => read(row))]);
    return words.every((word) => text.includes(word));
  };
}

function sorted(snapshot: Snapshot, table: Table, rows: Row[], criteria: Criteria): Row[] {
  const { sort, descending } = criteria;
  if (sort === undefined) return rows;
  const column = sort === 'id' ? undefined : table.column(sort);
  const read = column ? shownIn(snapshot, column) : (row: Row) => row[0];
  const isText = !column || column.kind === 'string' || column.target !== undefined;
  const compare = isText
    ? (a: Json, b: Json) => collator.compare(`${a ?? ''}`, `${b ?? ''}`)
    : column.compare;
  const sign = descending ? -1 : 1;
  return rows
    .map((row) => ({ row, key: read(row) }))
    .sort((a, b) => sign * compare(a.key, b.key))
    .map(({ row }) => row);
}

/** The rows that may match: by the index of a ref that a filter pins down, or else all. */
function candidates(table: Table, { filters = [] }: Criteria): Iterable<Row> {
  for (const [test, alternative] of filters) {
    if (!test || alternative || !['eq', 'has'].includes(test.operator)) continue;
    const column = table.columns.find(({ name, target }) => target && name === test.path);
    if (column) return table.referrers(column, test.operand as string);
  }
  return table.rows();
}

/** Whether the criteria ask for every row, in insertion order. */
export function isPlain({ search, filters, sort, choice }: Criteria): boolean {
  return !search?.trim() && !filters?.length && sort === undefined && !choice;
}

/** The rows that the criteria leave, in their order. */
export function matching(snapshot: Snapshot, criteria: Criteria): Row[] {
  const { model, search = '', filters = [], choice } = criteria;
  const table = snapshot.table(model);
  const predicates = filters.map((tests): Predicate => {
    const alternatives = tests.map((test) => predicateOf(snapshot, table, test));
    return (row) => alternatives.some((holds) => holds(row));
  });
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length > 0) predicates.push(searchFor(snapshot, table, words));
  const listed = new Set(choice?.ids);
  if (choice) predicates.unshift(([id]) => listed.has(id) === (choice.kind === 'only'));
  const rows: Row[] = [];
  for (const row of candidates(table, criteria))
    if (predicates.every((holds) => holds(row))) rows.push(row);
  return sorted(snapshot, table, rows, criteria);
}
