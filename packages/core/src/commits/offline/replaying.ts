import type { InstanceRecord, InstanceUpdate } from '../../records/change-set.js';
import { sameRow } from '../../records/row.js';
import { StageError } from '../../schema/errors.js';
import { equalJson, type Json } from '../../schema/json.js';

import { type Delta, type Place, placeKey, type StoredConflict } from '../../state/delta.js';
import type { Store } from '../../state/store.js';
import { write, writeRow } from '../../state/writes.js';
import { Draft } from '../draft.js';
import { Application } from '../merging/apply.js';
import { note, type OnConflict } from '../merging/conflicts.js';
import { forgetConflicts } from '../merging/discard.js';
import { allDeltas } from '../merging/status.js';
import type { Upstream } from '../upstream.js';
import { keysIn, type Operation } from './operations.js';

const PAST_THE_END = 2 ** 49;

/** The instances that some operations change, as far as the store has their models. */
export function placesIn(store: Store, operations: readonly Pick<Operation, 'changes'>[]): Place[] {
  return operations
    .flatMap(({ changes }) => keysIn(changes))
    .filter(({ model }) => store.models.byName.has(model))
    .map(({ model, id }) => ({ table: store.tableNamed(model), id }));
}

/** The instances that a partial store must have before these operations can be applied to it. */
export function lackedBy(store: Store, operations: readonly Pick<Operation, 'changes'>[]): Place[] {
  const added = operations.map((one) => ({
    ...one,
    changes: { ...one.changes, updated: [], removed: [] },
  }));
  const own = new Set(placesIn(store, added).map(({ table, id }) => placeKey(table, id)));
  return placesIn(store, operations).filter(
    ({ table, id }) => !own.has(placeKey(table, id)) && !table.get(id) && !table.gone.has(id),
  );
}

/** Applies operations to a draft, one after another. */
export class Replay {
  /** The fields that they have set so far. */
  readonly #written = new Set<string>();
  /** The conflicts on fields that were left to `onConflict`. */
  readonly #decided = new Map<string, StoredConflict>();

  constructor(private readonly store: Store) {}

  /** `meet` is told of each conflict with another writer, and ours is then kept. */
  apply(
    operation: Operation,
    onConflict: OnConflict | undefined,
    meet?: (conflict: StoredConflict) => void,
  ): void {
    const settle = (conflict: StoredConflict): 'ours' | undefined => {
      const { table, id, field, base, ours, theirs } = conflict;
      // Two tabs may have set a field before either heard of the other. The later edit is the user's.
      const isOwn = field && theirs !== undefined && this.#written.has(placeKey(table, id, field));
      if (isOwn || (operation.isOpen && !field && !ours && base === theirs)) return 'ours';
      if (field && theirs !== undefined && onConflict)
        this.#decided.set(placeKey(table, id, field), conflict);
      meet?.(conflict);
      return meet && 'ours';
    };
    // What is new goes after all that is there by now. An instance that comes back keeps its place.
    const added = operation.changes.added.map((record) =>
      record.order > operation.lastOrder
        ? { ...record, order: PAST_THE_END + record.order }
        : record,
    );
    const updated = operation.changes.updated.map((update) => this.#reopened(update));
    const removed = operation.changes.removed.map((record) => this.#inSight(record));
    new Application(this.store, onConflict, { settle }).run({ added, updated, removed });
    for (const { model, id, fields } of operation.changes.updated) {
      const table = this.store.tableNamed(model);
      for (const name of Object.keys(fields))
        this.#written.add(placeKey(table, id, table.model.byName.get(name)));
    }
  }

  /** A new instance has defaults in its hidden fields until it is stored. To lose sight of them is no edit. */
  #inSight(record: InstanceRecord): InstanceRecord {
    const table = this.store.tableNamed(record.model);
    const row = table.get(record.id)?.row;
    const values = { ...record.values };
    for (const { name, slot } of table.model.fields)
      if (row && row[slot] === undefined) delete values[name];
    return { ...record, values };
  }

  /** A further edit of a decided field meets the other writer's value afresh, so it cannot overrule the decision. */
  #reopened(update: InstanceUpdate): InstanceUpdate {
    if (this.#decided.size === 0) return update;
    const table = this.store.tableNamed(update.model);
    const cell = table.get(update.id);
    const fields = { ...update.fields };
    for (const [name, { oldValue, newValue }] of Object.entries(fields)) {
      const key = placeKey(table, update.id, table.model.byName.get(name));
      const { field, base, ours, theirs } = this.#decided.get(key) ?? {};
      // Under a rule, a value that has moved on holds other writers' edits, which must not count again.
      if (!cell || !field || (field.type.mergeRule && !equalJson(ours, oldValue))) continue;
      this.#decided.delete(key);
      this.#written.delete(key);
      write(this.store.journal, cell, field.slot, theirs as Json);
      fields[name] = { oldValue: base as Json, newValue };
    }
    return { ...update, fields };
  }
}

/** What some operations make of a store's committed rows. */
export interface Outcome {
  readonly deltas: readonly Delta[];
  readonly conflicts: readonly StoredConflict[];
  /** Those that could not be applied at all. */
  readonly skipped: readonly Operation[];
}

/** Tries operations on what a store has as committed at `revision`, and leaves the store as it is. */
export function rehearse(
  upstream: Upstream,
  operations: readonly Operation[],
  revision: number,
): Outcome {
  const { root } = upstream;
  const [conflicts, skipped] = [[] as StoredConflict[], [] as Operation[]];
  if (operations.length === 0) return { deltas: [], conflicts, skipped };
  const draft = new Draft(root, upstream, 'committed', '');
  const replay = new Replay(draft.store);
  try {
    for (const operation of operations) {
      const met: StoredConflict[] = [];
      try {
        draft.store.journal.run(
          () => replay.apply(operation, undefined, (one) => met.push(one)),
          'remote',
        );
        // One that was made at a later commit only seems to conflict.
        if (operation.revision <= revision) conflicts.push(...met);
      } catch (error) {
        if (!(error instanceof StageError)) throw error;
        skipped.push(operation);
      }
    }
    const deltas = allDeltas(draft.store).map(({ table: own, id, before, row }): Delta => {
      const table = root.tableFor(own.model);
      const cell = table.holderOf(id);
      return { table, id, before, row, cell };
    });
    const moved = conflicts.map((one) => ({ ...one, table: root.tableFor(one.table.model) }));
    return { deltas, conflicts: moved, skipped };
  } finally {
    void draft.close();
  }
}

/** Makes an outcome all that is uncommitted in a store, with the least edits. It must be inside an operation. */
export function stageOutcome(store: Store, { deltas, conflicts }: Outcome): void {
  const wanted = new Set(deltas.map(({ table, id }) => placeKey(table, id)));
  const dropped = allDeltas(store)
    .filter(({ table, id }) => !wanted.has(placeKey(table, id)))
    .map((delta) => ({ ...delta, row: delta.before }));
  const all = [...deltas, ...dropped];
  for (const { table, id, row } of [
    ...all.filter((one) => one.row),
    ...all.filter((one) => !one.row),
  ])
    if (!sameRow(table.get(id)?.row, row)) writeRow(table, id, row);
  forgetConflicts(store, store.conflicts.keys());
  for (const conflict of conflicts) note(conflict);
}
