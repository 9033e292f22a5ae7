import { idsIn } from '../../records/row.js';
import { invalid } from '../../schema/fields/refusal.js';
import type { Json } from '../../schema/json.js';
import { type Field, onDeleteOf } from '../../schema/model-info.js';
import type { Cell } from '../../state/cell.js';
import type { Store } from '../../state/store.js';
import type { Table } from '../../state/table.js';
import { reach } from '../../state/targets.js';
import { detach, write } from '../../state/writes.js';
import { restricted } from './add.js';

/** A cell and the field through which it refers to another. */
export type Referrer = readonly [cell: Cell, field: Field];

export function referrersOf(table: Table, id: string): Referrer[] {
  return table.inbound.flatMap(({ table: from, field }) =>
    [...from.lookup(field, id)].map((cell): Referrer => [cell, field]),
  );
}

/** A relation's stored value without the ids that are no longer staged, or `only` that one. */
export function withoutMissing(cell: Cell, field: Field, only?: string): Json {
  const target = (cell.table as Table).targetTable(field);
  const ids = idsIn(cell.row[field.slot]).filter((id) => (only ? id !== only : !target.lacks(id)));
  return field.many ? ids : (ids[0] ?? null);
}

/** Unstages these cells under the `onDelete` rules, as one operation. */
export function remove(store: Store, cells: Iterable<Cell>): void {
  store.journal.assertWritable();
  const doomed = new Set(cells);
  const others: [Referrer, target: Cell][] = [];
  for (const target of doomed) {
    for (const referrer of referrersOf(target.table as Table, target.id)) {
      if (doomed.has(referrer[0])) continue;
      if (onDeleteOf(referrer[1]) === 'cascade') doomed.add(referrer[0]);
      else others.push([referrer, target]);
    }
  }
  const toClear = new Map<Cell, Set<Field>>();
  for (const [[cell, field], target] of others) {
    if (doomed.has(cell)) continue;
    if (onDeleteOf(field) === 'restrict') {
      throw restricted(target.table as Table, target.id, `${cell.title} ${field.name}`);
    }
    toClear.set(cell, (toClear.get(cell) ?? new Set<Field>()).add(field));
  }
  const only = doomed.size === 1 ? others[0]?.[1].id : undefined;
  store.journal.run(() => {
    for (const cell of doomed) detach(cell.table as Table, cell);
    for (const [cell, fields] of toClear)
      for (const field of fields) clearMissing(store, cell, field, only);
  });
}

function clearMissing(store: Store, cell: Cell, field: Field, only?: string): void {
  const stored = withoutMissing(cell, field, only);
  try {
    if (stored !== null) field.type.verify(stored);
  } catch (error) {
    throw invalid(cell.key, field.name, error);
  }
  write(store.journal, cell, field.slot, stored);
}

/** `root` and the cells that cannot be reached except through it. */
export function branchOf(root: Cell): Cell[] {
  const reached = reach([root], () => true);
  const shared = [...reached].filter((cell) =>
    referrersOf(cell.table as Table, cell.id).some(([referrer]) => !reached.has(referrer)),
  );
  const kept = reach(shared, (cell) => cell !== root);
  return [...reached].filter((cell) => !kept.has(cell));
}
