import type { FieldDescription } from 'stagekit';
import type { Table } from './schema.js';

/**
 * Compiles a function for each table. A program names its fields in its source, and a loop over
 * names would cost every subject more than the work that is measured.
 */
export function perTable<Args extends unknown[], Result = void>(
  tables: readonly Table[],
  parameters: string,
  body: (table: Table) => string,
): (index: number, ...args: Args) => Result {
  const compiled = tables.map(
    (table) => new Function(parameters, `// ${table.name}\n${body(table)}`),
  );
  return (index, ...args) => compiled[index]?.(...args);
}

/** The source of an object literal with the values of `row`. `find` looks up a ref's instance. */
export function literalOf({ fields }: Table, find: (target: string, id: string) => string): string {
  const sourceOf = ({ name, kind, target = '' }: FieldDescription): string => {
    if (kind === 'refs') return `row.${name}.map((id) => ${find(target, 'id')})`;
    if (kind === 'ref') return `row.${name} === null ? null : ${find(target, `row.${name}`)}`;
    return `row.${name}`;
  };
  return `{ id: row.id, ${fields.map((field) => `${field.name}: ${sourceOf(field)}`).join(', ')} }`;
}

/** Calls `work` on each table's list, and sums what it gives. */
export function overTables<T>(lists: T[][], work: (index: number, list: T[]) => unknown): number {
  return lists.reduce((sum, list, index) => sum + Number(work(index, list) ?? 0), 0);
}
