import { SchemaError } from '../../schema/errors.js';
import type { Instance } from '../../schema/model-types.js';
import { type Cell, compareCells } from '../../state/cell.js';
import { requireCell } from '../../state/holder.js';
import type { Table } from '../../state/table.js';

/** Who refers to a staged cell, from one table and field or from any, each once. */
export function referrersAmong(
  cell: Cell,
  from: Table | undefined,
  name: string | undefined,
): Instance[] {
  const relations = (cell.table as Table).inbound.filter(
    ({ table, field }) => (from ?? table) === table && (name ?? field.name) === field.name,
  );
  if (relations.length === 0 && name !== undefined) {
    throw new SchemaError(`${from?.model.name ?? '*'}.${name} is not a ref to ${cell.model.name}.`);
  }
  const lists = relations.map(({ table, field }) => table.referrers(field, cell.id));
  if (lists.length === 1) return lists[0]?.slice() as Instance[];
  const cells = [...new Set(lists.flat())].map(requireCell);
  return cells.sort(compareCells).map(({ instance }) => instance);
}
