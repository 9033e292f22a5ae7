import { compoundIndex, compoundName } from './definitions.js';
import type { SqlDialect } from './dialect.js';
import type { CompoundIndex, ModelLayout } from './layout.js';
import type { Fragment } from './statements.js';

// Paging indexes give the first rows of a table, or of a value, in insertion order. They slow down
// writes and only `select` needs them, so a database has none until a partial stage opens it.

const UNORDERED = /^(bytes|json|object|array|tuple|set|map|union|custom)$/;

function pagingIndexesOf({ model, values }: ModelLayout): CompoundIndex[] {
  const byColumn = values.flatMap(({ field, at, place: column }): CompoundIndex | [] => {
    const type = model.fields[at - 2];
    const isDeclared = model.indexes?.some((names) => names.length === 1 && names[0] === field);
    if (!type || !column.index || isDeclared || UNORDERED.test(type.kind)) return [];
    return { parts: [{ column, type }], isUnique: false };
  });
  return [{ parts: [], isUnique: false }, ...byColumn];
}

/** The same layout, with its paging indexes among those of its table. */
export function withPaging(layout: ModelLayout): ModelLayout {
  const { table } = layout;
  const compounds = [...pagingIndexesOf(layout), ...(table.compounds ?? [])];
  return { ...layout, table: { ...table, compounds } };
}

/** Whether a database with these names, in folded form, has any paging index. */
export function hasPaging(
  layouts: readonly ModelLayout[],
  names: ReadonlySet<string>,
  dialect: SqlDialect,
): boolean {
  const index: CompoundIndex = { parts: [], isUnique: false };
  return layouts.some(({ table }) =>
    names.has(dialect.foldName(compoundName(table, index, dialect))),
  );
}

/** The statements that make the paging indexes which a database with these names lacks. */
export function missingPaging(
  layouts: readonly ModelLayout[],
  names: ReadonlySet<string>,
  dialect: SqlDialect,
): Fragment[] {
  return layouts.flatMap((layout) =>
    pagingIndexesOf(layout)
      .filter((index) => !names.has(dialect.foldName(compoundName(layout.table, index, dialect))))
      .map((index) => compoundIndex(layout.table, index, dialect).create),
  );
}
