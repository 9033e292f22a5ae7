import { idsIn } from '../../records/row.js';
import { otherClass } from '../../schema/classes.js';
import { causedBy, IntegrityError, named, type StageErrorOptions } from '../../schema/errors.js';
import { ORDER } from '../../schema/model-info.js';
import type { ModelClass } from '../../schema/model-types.js';
import type { Cell } from '../../state/cell.js';
import { refuseGone, standsForId } from '../../state/holder.js';
import { checkInverses } from '../../state/instantiate.js';
import type { Store } from '../../state/store.js';
import type { Table } from '../../state/table.js';
import { reach, targetOf } from '../../state/targets.js';
import { insert } from '../../state/writes.js';

export function foreign(cell: Cell): IntegrityError {
  return new IntegrityError(
    `${cell.title} belongs to another stage. Look it up on this one with get(), or use copyBranch().`,
  );
}

function missingTarget(
  referrer: string,
  target: Table,
  id: string,
  options?: StageErrorOptions,
): IntegrityError {
  return new IntegrityError(
    `${referrer} refers to ${named(target.model.name, id)}, which does not exist.`,
    options,
  );
}

export function restricted(table: Table, id: string, referrer: string): IntegrityError {
  return new IntegrityError(
    `${named(table.model.name, id)} cannot be removed while ${referrer} refers to it. ` +
      "Change or remove that first, or give the field { onDelete: 'cascade' }.",
    causedBy({ model: table.model.name, id }),
  );
}

/** Whether a cell is still to be staged here. One that is staged elsewhere is refused. */
export function isUnstaged(store: Store, cell: Cell): boolean {
  if (cell.table && cell.table.store !== store) throw foreign(cell);
  return !cell.table;
}

function stageOne(store: Store, cell: Cell): void {
  const table = store.tableFor(cell.model);
  checkClassOf(cell, table.modelClass);
  if (table.get(cell.id)) {
    throw new IntegrityError(
      `${cell.title} is already staged. Edit that one, or use another id.`,
      causedBy(cell.key),
    );
  }
  // An id that was removed and comes back before a commit has not moved.
  const committed = table.gone.size > 0 ? table.gone.get(cell.id) : undefined;
  // Its removal has to have reached all that referred to it, or those would keep their refs.
  if (committed && store.extent)
    for (const { table: from, field } of table.inbound)
      store.extent.assertReferrers(from, field, cell.id);
  insert(table, cell, committed ? committed.row[ORDER] : store.lastOrder + 1);
}

/** Whether all that a cell refers to is staged here already, so that adding it is a single edit. */
function needsNothingElse(store: Store, cell: Cell): boolean {
  const { refs, check } = cell.model;
  if (refs.length === 0) return true;
  if (check) return false;
  const table = store.tableFor(cell.model);
  for (const field of refs) {
    const targets = table.targetTable(field);
    for (const id of idsIn(cell.row[field.slot])) {
      const target = targetOf(cell, field, id) ?? targets.get(id);
      if (target?.table !== targets) return false;
    }
  }
  return true;
}

export function add(store: Store, cell: Cell): void {
  store.journal.assertWritable();
  refuseGone(cell);
  if (!isUnstaged(store, cell)) return;
  if (needsNothingElse(store, cell)) stageOne(store, cell);
  else store.journal.run(() => stageAll(store, [cell], cell.title));
}

/** Stages these cells and all that they reach. It must be inside an operation. */
export function stageAll(store: Store, roots: readonly Cell[], referrer: string): void {
  const fresh = reach(roots, (cell) => !standsForId(cell) && isUnstaged(store, cell));
  for (const cell of fresh) stageOne(store, cell);
  fresh.forEach(assertTargetsStaged);
  for (const cell of roots.filter(standsForId)) {
    const table = store.tableFor(cell.model);
    if (table.lacks(cell.id)) throw missingTarget(referrer, table, cell.id);
  }
}

export function assertTargetsStaged(cell: Cell): void {
  for (const field of cell.model.refs) {
    const target = (cell.table as Table).targetTable(field);
    for (const id of idsIn(cell.row[field.slot])) {
      if (target.lacks(id))
        throw missingTarget(
          `${cell.title} ${field.name}`,
          target,
          id,
          causedBy(cell.key, [field.name]),
        );
    }
  }
}

/** Refuses an instance that storage would give back as one of another class. */
export function checkClassOf(cell: Cell, loadedAs: ModelClass): void {
  if (Object.getPrototypeOf(cell.instance) !== loadedAs.prototype) {
    throw otherClass(cell.instance.constructor, loadedAs);
  }
  checkInverses(cell);
}
