import { referrersOf, withoutMissing } from '../../objects/edits/remove.js';
import { idsIn } from '../../records/row.js';
import type { Json } from '../../schema/json.js';
import { canBeCleared, type Field } from '../../schema/model-info.js';
import type { Cell } from '../../state/cell.js';
import type { Place } from '../../state/delta.js';
import type { Table } from '../../state/table.js';
import { detach, write } from '../../state/writes.js';

/** A ref to an instance that is not staged. */
export interface Dangling {
  readonly cell: Cell;
  readonly field: Field;
  readonly target: Place;
}

function danglingAt({ table, id }: Place): Dangling[] {
  const cell = table.get(id);
  if (!cell)
    return referrersOf(table, id).map(([cell, field]) => ({ cell, field, target: { table, id } }));
  return table.model.refs.flatMap((field) => {
    const target = table.targetTable(field);
    const missing = idsIn(cell.row[field.slot]).filter((id) => target.lacks(id));
    return missing.map((id) => ({ cell, field, target: { table: target, id } }));
  });
}

function stillDangles({ cell, field, target }: Dangling): boolean {
  const { table, id } = target;
  // A row that is about to go may still refer to what another writer has removed.
  if (table.store.extent && cell.base === undefined && !table.gone.has(id)) return false;
  return !!cell.table && table.lacks(id) && idsIn(cell.row[field.slot]).includes(id);
}

/**
 * Leaves no ref dangling after the instances at `changed` were merged one by one. `restore` may
 * mend a ref by bringing something back, and returns where. Any other is dropped once `onDrop` has
 * seen it: cleared if it can be, or else along with its referrer. Nothing is restored after the
 * first drop, so this always ends.
 */
export function repair(
  changed: readonly Place[],
  restore: (dangling: Dangling) => Place | undefined,
  onDrop: (dangling: Dangling) => void,
  isAffected: (dangling: Dangling) => boolean = () => true,
): void {
  const places = changed.slice();
  const unmended: Dangling[] = [];
  for (const place of places) {
    for (const dangling of danglingAt(place).filter(isAffected)) {
      if (!stillDangles(dangling)) continue;
      const restored = restore(dangling);
      if (restored) places.push(restored);
      else unmended.push(dangling);
    }
  }
  for (const dangling of unmended) {
    if (!stillDangles(dangling)) continue;
    onDrop(dangling);
    const { cell, field } = dangling;
    const table = cell.table as Table;
    const stored = withoutMissing(cell, field);
    const { minLength = 0 } = field.type.codec.describe();
    if (canBeCleared(field) && idsIn(stored as Json).length >= minLength) {
      write(table.store.journal, cell, field.slot, stored);
    } else {
      detach(table, cell);
      for (const next of danglingAt({ table, id: cell.id })) unmended.push(next);
    }
  }
}
