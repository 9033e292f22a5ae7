import { idsIn } from '../records/row.js';
import { IntegrityError } from '../schema/errors.js';
import type { Field, RefField } from '../schema/model-info.js';
import type { Instance } from '../schema/model-types.js';
import type { Cell } from './cell.js';
import { cellOf, referenceTo, standsForId } from './holder.js';

/** What an id in this field points at, if that is known. */
export function targetOf(cell: Cell, field: Field, id: string): Cell | undefined {
  const table = cell.table ?? cell.extras?.goneFrom;
  if (table) return table.targetTable(field).getEvenIfRemoved(id);
  const known = cell.extras?.targets?.[field.slot];
  if (known instanceof Map) return known.get(id);
  return known?.id === id ? known : undefined;
}

export function resolve(cell: Cell, field: Field, id: string): Instance {
  const found = targetOf(cell, field, id)?.instance;
  if (found) return found;
  const table = cell.table ?? cell.extras?.goneFrom;
  return (
    table?.store.extent?.standIn(table.targetTable(field), id) ??
    referenceTo((field as RefField).target(), id)
  );
}

/** Remembers the instances given to a relation of an unstaged instance. */
export function rememberTargets(cell: Cell, field: Field, given: readonly unknown[]): void {
  let fresh: Map<string, Cell> | undefined;
  for (const value of given) {
    const target = cellOf(value);
    if (!target || standsForId(target)) continue;
    const extras = cell.withExtras();
    extras.targets ??= new Array(cell.row.length);
    const known = extras.targets[field.slot];
    if (!known && given.length === 1) {
      extras.targets[field.slot] = target;
      return;
    }
    fresh ??= new Map();
    if ((fresh.get(target.id) ?? target) !== target) {
      throw new IntegrityError(`${cell.title} ${field.name} has two instances of ${target.title}.`);
    }
    fresh.set(target.id, target);
    // Earlier targets are kept, as a rollback may bring their ids back.
    const all = known instanceof Map ? known : new Map(known && [[known.id, known]]);
    extras.targets[field.slot] = all.set(target.id, target);
  }
}

/** What a cell refers to, in field order, leaving out ids that point at nothing yet. */
export function targetsOf(cell: Cell): Cell[] {
  const targets: Cell[] = [];
  for (const field of cell.model.refs) {
    for (const id of idsIn(cell.row[field.slot])) {
      const target = targetOf(cell, field, id);
      if (target) targets.push(target);
    }
  }
  return targets;
}

/** The roots and all that they reach through cells that `follow` accepts, depth first. */
export function reach(roots: readonly Cell[], follow: (cell: Cell) => boolean): Set<Cell> {
  const found = new Set<Cell>();
  const pending = roots.slice().reverse();
  for (let cell = pending.pop(); cell; cell = pending.pop()) {
    if (found.has(cell) || !follow(cell)) continue;
    found.add(cell);
    for (const target of targetsOf(cell).reverse()) pending.push(target);
  }
  return found;
}
