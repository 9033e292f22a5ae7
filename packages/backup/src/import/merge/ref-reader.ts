import { endsInId } from '../names.js';
import { type Column, isAbsent, keyText, type Table } from '../source/table.js';
import { meansNothing } from '../spelling/words.js';
import type { Directory } from './directory.js';
import { fieldNamed } from './match.js';

const COMPARABLE = ['string', 'int', 'bigint', 'day'];

/** Whether a column holds nothing but values of another. */
function isWithin({ values }: Column, ids: Column): boolean {
  const known = new Set(ids.values.map(keyText));
  return values
    .flat()
    .every(
      (value) =>
        isAbsent(value) || value === '' || meansNothing(value) || known.has(keyText(value)),
    );
}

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
  const { idColumn } = target;
  const isToIds = declared
    ? declared.to[0]?.toLowerCase() === idColumn?.name.toLowerCase()
    : idColumn && isWithin(column, idColumn);
  if (idColumn && isToIds) return (value) => target.resolve(value, 'id');
  const key = declared?.to[0] ?? (endsInId(column.name) ? 'id' : undefined);
  const field = key === undefined ? undefined : fieldNamed(target.model.fields, key);
  if (field && COMPARABLE.includes(field.kind))
    return (value) => target.resolveBy(field.name, value);
  return (value) => target.resolve(value, endsInId(column.name) ? 'id' : 'id or name');
}
