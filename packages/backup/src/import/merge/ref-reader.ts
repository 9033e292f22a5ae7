import { endsInId } from '../names.js';
import type { Column, Table } from '../source/table.js';
import type { Directory } from './directory.js';
import { fieldNamed } from './match.js';

const COMPARABLE = ['string', 'int', 'bigint'];

/**
 * Gives the function that finds the id which a value of this column refers to. A source's key need
 * not have become the id: a foreign key may name another column, and an `id` with gaps stays a field.
 */
export function refReader(
  table: Table,
  column: Column,
  target: Directory,
): (value: unknown) => string {
  const declared = table.foreignKeys?.find(
    ({ columns }) => columns.length === 1 && columns[0] === column,
  );
  const key = declared?.to[0] ?? (endsInId(column.name) ? 'id' : undefined);
  const field = key === undefined ? undefined : fieldNamed(target.model.fields, key);
  if (field && COMPARABLE.includes(field.kind))
    return (value) => target.resolveBy(field.name, value);
  return (value) => target.resolve(value, endsInId(column.name) ? 'id' : 'id or name');
}
