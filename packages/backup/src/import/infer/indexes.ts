import { backRepoKit } from '@stagekit/core';
import {
  type Column,
  type Index,
  isAbsent,
  keyText,
  type Notes,
  type Table,
} from '../source/table.js';
import type { ModelDraft, TypeDraft, Typed } from './draft.js';

/** The columns that each field of a model was made from. A ref may stand for several. */
export type Origins = ReadonlyMap<string, readonly Column[]>;

const UNFIT_FOR_KEYS = ['json', 'object', 'array', 'map', 'refs'];
const MOST_IN_KEY = 16;

/** Values that differ in the source may not once they are read, as with two spellings of a date. */
function sameness({ kind, ignoreCase }: TypeDraft, value: unknown): unknown {
  if (kind === 'date') return Date.parse(String(value).replace(/^(\S+)[ T]([\d:.]+)$/, '$1T$2Z'));
  return ignoreCase ? backRepoKit.foldCase(value as string) : (keyText(value) ?? value);
}

/** Whether no two rows are alike in all these fields. A row that lacks a value does not count. */
function areDistinct(fields: readonly Typed[]): boolean {
  const seen = new Set<string>();
  return (fields[0]?.values ?? []).every((_, row) => {
    if (fields.some(({ values }) => isAbsent(values[row]))) return true;
    const key = JSON.stringify(fields.map(({ type, values }) => sameness(type, values[row])));
    return !seen.has(key) && seen.add(key);
  });
}

/** The fields that hold exactly these columns, in their order, if there are such. */
function fieldsFor(columns: readonly Column[], origins: Origins): string[] | undefined {
  const within = [...origins].filter(([, own]) => own.every((each) => columns.includes(each)));
  const names = columns.map((column) => within.find(([, own]) => own.includes(column))?.[0]);
  return names.every((name) => name !== undefined) ? [...new Set(names)] : undefined;
}

function titleOf({ name }: Table, { columns, isUnique }: Index): string {
  const on = columns.map((column) => column.name).join(', ');
  return `${name}: the ${isUnique ? 'unique ' : ''}index on (${on})`;
}

/** The note for an index that no model can have. */
export function lostIndex(table: Table, index: Index): string {
  return `${titleOf(table, index)} was not carried over.`;
}

function indexField(draft: ModelDraft, name: string, index: Index, notes: Notes): void {
  const { type, values } = draft.fields.get(name) as Typed;
  const set = (marks: Partial<TypeDraft>): void => {
    draft.fields.set(name, { values, type: { ...type, ...marks } });
  };
  const place = `${draft.table.name}.${index.columns.map((column) => column.name).join('+')}`;
  const isUnique = index.isUnique && areDistinct([{ type, values }]);
  if (index.isUnique && !isUnique) {
    notes.add(`${place}: it is not unique, since two of its values are equal once read.`);
  }
  if (!isUnique) {
    // A ref has an index in any case.
    if (!type.target && !type.index) set({ index: 'plain' });
    return;
  }
  const wantsBlind = index.ignoresCase && type.kind === 'string';
  // SQLite's NOCASE knows only A to Z, so it lets É stand beside é.
  const isBlind = wantsBlind && areDistinct([{ type: { ...type, ignoreCase: true }, values }]);
  if (wantsBlind && !isBlind) {
    notes.add(
      `${place}: it is unique without ignoreCase, since two of its values differ only in the ` +
        'case of a letter beyond ASCII.',
    );
  }
  set({ index: 'unique', ignoreCase: isBlind || type.ignoreCase });
}

function indexFields(draft: ModelDraft, names: string[], index: Index, notes: Notes): void {
  const fields = names.map((name) => draft.fields.get(name) as Typed);
  if (
    fields.length > MOST_IN_KEY ||
    fields.some(({ type }) => UNFIT_FOR_KEYS.includes(type.kind))
  ) {
    notes.add(lostIndex(draft.table, index));
    return;
  }
  const exact = fields.map(({ type, values }) => ({
    type: { ...type, ignoreCase: false },
    values,
  }));
  const isUnique = index.isUnique && areDistinct(exact);
  const title = titleOf(draft.table, index);
  if (index.isUnique && !isUnique) {
    notes.add(`${title} is a plain one, since two rows are equal in it once read.`);
  } else if (isUnique && index.ignoresCase) {
    notes.add(`${title} now tells upper case from lower, as every key of several fields does.`);
  }
  const spelled = (list: string[]): string => JSON.stringify(isUnique ? list.toSorted() : list);
  const known = isUnique ? draft.unique : [...draft.unique, ...draft.indexes];
  if (known.some((list) => spelled(list) === spelled(names))) return;
  (isUnique ? draft.unique : draft.indexes).push(names);
}

/** Gives a model the keys and indexes of its table. `id` is the column that its ids came from. */
export function addIndexes(
  draft: ModelDraft,
  origins: Origins,
  id: Column | undefined,
  notes: Notes,
): void {
  const declared = draft.table.indexes ?? [];
  const natural = id && { columns: [id], isUnique: true, isPrimary: true, ignoresCase: false };
  // Keys come first, since each is an index too.
  const all = [natural ?? [], declared].flat().sort((a, b) => +b.isUnique - +a.isUnique);
  const isOnlyId = id !== undefined && fieldsFor([id], origins) === undefined;
  for (const index of all) {
    // Nothing is left to tell apart after the id.
    const idAt = isOnlyId ? index.columns.indexOf(id) : -1;
    if (idAt === 0 || (idAt > 0 && index.isUnique)) continue;
    const names = fieldsFor(idAt < 0 ? index.columns : index.columns.slice(0, idAt), origins);
    if (!names) notes.add(lostIndex(draft.table, index));
    else if (names.length === 1) indexField(draft, names[0] as string, index, notes);
    else indexFields(draft, names, index, notes);
  }
}
