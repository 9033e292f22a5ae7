import { namesOwnId } from '../names.js';
import { type Column, isAbsent, keyText, type Notes, type Table } from '../source/table.js';

/** Where a table's ids come from. With no columns, they are the numbers of its rows. */
export interface Identity {
  readonly columns: readonly Column[];
  readonly ids: readonly string[];
  /** The table has a key, which could not be used. */
  readonly broken?: boolean;
}

/** The text that stands for a row's values in these columns, unless one is absent. */
export function keyAt(columns: readonly Column[], row: number): string | undefined {
  if (columns.length === 1) return keyText(columns[0]?.values[row]);
  const parts = columns.map(({ values }) => keyText(values[row])?.replace(/[\\:]/g, '\\$&'));
  return parts.some(isAbsent) ? undefined : parts.join(':');
}

/** The ids that these columns give, or else the index of the first row that has none of its own. */
function idsFrom(table: Table, columns: readonly Column[]): string[] | number {
  const ids = new Set<string>();
  for (let row = 0; row < table.rows.length; row++) {
    const id = keyAt(columns, row);
    if (!id || id.length > 512 || /[\0\p{Surrogate}]/u.test(id) || ids.has(id)) return row;
    ids.add(id);
  }
  return [...ids];
}

/** The primary key, or else the column that is named like `id` or like `AlbumId` for `owner`. */
export function keyColumns({ columns, primaryKey }: Table, ...owner: string[]): readonly Column[] {
  if (primaryKey?.length) return primaryKey;
  const named = columns.filter(({ name }) => owner.some((each) => namesOwnId(name, each)));
  return named.sort((a, b) => a.name.length - b.name.length).slice(0, 1);
}

/** Takes ids from a table's key, if it has one without gaps or repeats. */
export function identityOf(table: Table, notes: Notes): Identity {
  const columns = keyColumns(table, table.name);
  const ids = columns.length > 0 ? idsFrom(table, columns) : undefined;
  if (Array.isArray(ids)) return { columns, ids };
  if (ids !== undefined) {
    notes.add(
      `${table.name}: ${columns.map(({ name }) => name).join(', ')} cannot be the id, since row ` +
        `${table.rows[ids]} lacks one or repeats one. The rows were numbered instead.`,
    );
  }
  return {
    columns: [],
    ids: table.rows.map((_, row) => String(row + 1)),
    broken: ids !== undefined,
  };
}
