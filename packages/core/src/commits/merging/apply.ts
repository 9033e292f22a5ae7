import { restricted } from '../../objects/edits/add.js';
import { rowFromStored } from '../../records/build-row.js';
import type { ChangeSet, InstanceRecord, InstanceUpdate } from '../../records/change-set.js';
import { mergeField } from '../../records/merge-values.js';
import type { Row } from '../../records/row.js';
import { ConflictError, FormatError } from '../../schema/errors.js';
import { invalid, refuse } from '../../schema/fields/refusal.js';
import { equalJson, isPlainObject, type Json, own } from '../../schema/json.js';
import { type Field, ORDER, onDeleteOf } from '../../schema/model-info.js';
import type { Cell } from '../../state/cell.js';
import type { Place, StoredConflict } from '../../state/delta.js';
import type { Store } from '../../state/store.js';
import type { Table } from '../../state/table.js';
import { detach, write, writeRow } from '../../state/writes.js';
import { decide, narrow, type OnConflict, toConflict } from './conflicts.js';
import { byRule } from './loaded-rules.js';
import { type Dangling, repair } from './repair.js';

/** What is known of the instances that a change set was made from. */
export interface Provenance {
  /** The object that an instance was before, so that an undo brings back the same one. */
  former?(table: Table, id: string): Cell | undefined;
  /** Whether another instance has taken the id since. */
  isReplaced?(table: Table, id: string): boolean;
  /** Decides a conflict ahead of `onConflict`, if it can. */
  settle?(conflict: StoredConflict): 'ours' | undefined;
}

/** Orders stay far enough inside a double's precision that adding one always gives a new one. */
const LARGEST_ORDER = 2 ** 50;

/**
 * Stages a change set from any source, validating all of it. The change set is "ours" and the
 * stage is "theirs": they conflict where the stage does not hold the old value. It must be inside
 * an operation.
 */
export class Application {
  readonly #unsettled: StoredConflict[] = [];
  readonly #joins: StoredConflict[] = [];
  readonly #places: Place[] = [];
  readonly #removed = new Set<Cell>();
  /** Set once a removal is to stand although something refers to it, which then has to give way. */
  #isUpheld = false;

  constructor(
    private readonly store: Store,
    private readonly onConflict: OnConflict | undefined,
    private readonly provenance?: Provenance,
  ) {}

  run(changes: ChangeSet): void {
    assertShape(changes);
    for (const record of changes.removed) this.#remove(this.#place(record), record);
    const added = changes.added.slice().sort((a, b) => a.order - b.order);
    for (const record of added) this.#add(this.#place(record), record);
    for (const update of changes.updated) this.#update(this.#place(update), update);
    repair(
      this.#places,
      (dangling) => this.#restore(dangling),
      (dangling) => this.#drop(dangling),
    );
    if (this.#joins.length > 0)
      for (const refused of byRule.refusedJoins(this.#joins)) this.#settle(refused);
    if (this.#unsettled.length > 0)
      throw new ConflictError(narrow(this.#unsettled).map(toConflict));
  }

  #place({ model, id }: InstanceRecord | InstanceUpdate): Table {
    const table = this.store.tableNamed(model);
    this.#places.push({ table, id });
    return table;
  }

  #decide(conflict: StoredConflict): ReturnType<typeof decide> {
    const settled = this.provenance?.settle?.(conflict);
    if (settled) return settled;
    if (this.onConflict !== undefined) return decide(conflict, this.onConflict);
    this.#unsettled.push(conflict);
    return 'theirs';
  }

  /** Gives a field the value that is decided on. */
  #settle(conflict: StoredConflict): void {
    const side = this.#decide(conflict);
    const value = typeof side === 'object' ? side.stored : conflict[side];
    const cell = conflict.table.get(conflict.id);
    if (cell) write(this.store.journal, cell, (conflict.field as Field).slot, value as Json);
  }

  #rowOf({ model }: Table, id: string, values: InstanceRecord['values']): Row {
    return rowFromStored(model, id, values, this.store.extent?.hiddenIn(model));
  }

  /** An undo stack keeps its instances loaded, so one that it does not find has been removed. */
  #find(table: Table, id: string): Cell | undefined {
    if (!this.provenance?.former) this.store.extent?.assertKnown(table, id);
    return table.get(id);
  }

  #fit(order: number): number {
    return Math.min(order, this.store.lastOrder + 1);
  }

  #add(table: Table, { id, order, values }: InstanceRecord): void {
    const ours = this.#rowOf(table, id, values);
    const theirs = table.currentRow(id);
    ours[ORDER] = theirs ? theirs[ORDER] : this.#fit(order);
    if (theirs && this.#decide({ table, id, base: undefined, ours, theirs }) !== 'ours') return;
    writeRow(table, id, ours, this.provenance?.former?.(table, id));
  }

  #remove(table: Table, { id, order, values }: InstanceRecord): void {
    const cell = this.#find(table, id);
    if (!cell) return;
    const edited = table.model.declared.some(
      (field) => !equalJson(own(values, field.name), cell.row[field.slot]),
    );
    if (edited || this.provenance?.isReplaced?.(table, id)) {
      const base = this.#rowOf(table, id, values);
      base[ORDER] = order;
      const conflict = { table, id, base, ours: undefined, theirs: cell.copyRow() };
      if (this.#decide(conflict) !== 'ours') return;
    }
    detach(table, cell);
    this.#removed.add(cell);
  }

  #update(table: Table, { id, fields, order }: InstanceUpdate): void {
    const cell = this.#find(table, id);
    if (cell && this.provenance?.isReplaced?.(table, id)) {
      const row = cell.copyRow();
      if (this.#decide({ table, id, base: undefined, ours: row.slice(), theirs: row }) !== 'ours')
        return;
    }
    for (const [name, change] of Object.entries(fields)) {
      const field = table.model.byName.get(name);
      let base: Json;
      let ours: Json;
      try {
        ours = (field ?? refuse('is not a field')).type.restore(change.newValue);
        const current = field && cell?.row[field.slot];
        base = equalJson(current, change.oldValue)
          ? change.oldValue
          : (field?.type.restore(change.oldValue) as Json);
      } catch (error) {
        throw invalid({ model: table.model.name, id }, name, error);
      }
      // The commit that stores these changes sets `updatedAt` itself.
      if (!field || field === table.model.updatedAt) continue;
      const theirs = cell?.row[field.slot];
      const both = { table, id, field, base, ours, theirs, source: 'change set' } as const;
      let value: Json | undefined;
      if (theirs !== undefined && field.type.mergeRule && !equalJson(base, theirs)) {
        value = byRule.join(both);
        if (value !== undefined) this.#joins.push(both);
      } else if (theirs !== undefined) value = rebased(table, field, [base, ours, theirs]);
      if (cell && value !== undefined) write(this.store.journal, cell, field.slot, value);
      else this.#settle(both);
    }
    if (!cell || !order) return;
    const place = this.#fit(order.newValue);
    write(this.store.journal, cell, ORDER, place);
    this.store.lastOrder = Math.max(this.store.lastOrder, place);
  }

  /** The stage still refers to something that the change set removes. */
  #restore({ target }: Dangling): Place | undefined {
    const { table, id } = target;
    const cell = table.removed.get(id);
    if (!cell || !this.#removed.delete(cell)) return undefined;
    const row = cell.copyRow();
    if (this.#decide({ table, id, base: row, ours: undefined, theirs: row }) === 'ours') {
      this.#isUpheld = true;
      return undefined;
    }
    writeRow(table, id, row);
    return target;
  }

  /** The change set refers to something that the stage does not have. No choice can supply it. */
  #drop({ cell, field, target }: Dangling): void {
    if (target.table.removed.has(target.id) && onDeleteOf(field) === 'restrict') {
      throw restricted(target.table, target.id, `${cell.title} ${field.name}`);
    }
    if (this.onConflict !== undefined || this.#isUpheld) return;
    const ours = cell.row[field.slot];
    this.#unsettled.push({
      table: cell.table as Table,
      id: cell.id,
      field,
      base: undefined,
      ours,
      theirs: undefined,
    });
  }
}

/** As `mergeField`, but it can also take an append back out of a list that has grown since. */
function rebased(
  table: Table,
  field: Field,
  [base, ours, theirs]: [Json, Json, Json],
): Json | undefined {
  const merged = mergeField(table.model, field, base, ours, theirs);
  if (merged !== undefined) return repeats(base, theirs, merged) ? undefined : merged;
  const { merge } = field.type.codec;
  if (!merge?.(ours, base, base) || !merge(base, theirs, theirs)) return undefined;
  return (ours as Json[]).concat((theirs as Json[]).slice((base as Json[]).length));
}

/**
 * Whether a join only appends what the list has gained already. Undoing a removal from the end
 * looks like an append, and must not double an item that has come back by other means.
 */
function repeats(base: Json, theirs: Json, merged: Json): boolean {
  if (!Array.isArray(merged) || !Array.isArray(theirs) || equalJson(base, theirs)) return false;
  const gained = new Set(theirs.slice((base as Json[]).length).map((item) => JSON.stringify(item)));
  const appended = merged.slice(theirs.length);
  return appended.length > 0 && appended.every((item) => gained.has(JSON.stringify(item)));
}

function assertShape(changes: ChangeSet): void {
  const isOrder = (order: unknown): boolean =>
    typeof order === 'number' && Math.abs(order) < LARGEST_ORDER;
  const each = <T>(list: readonly T[], test: (entry: T) => boolean): boolean =>
    Array.isArray(list) &&
    list.every(
      (entry) => typeof entry?.model === 'string' && typeof entry.id === 'string' && test(entry),
    );
  const isRecord = ({ order, values }: InstanceRecord): boolean =>
    isOrder(order) && isPlainObject(values);
  const isUpdate = ({ order, fields }: InstanceUpdate): boolean =>
    (order === undefined || isOrder(order?.newValue)) &&
    isPlainObject(fields) &&
    Object.values(fields).every(
      (change) => change?.oldValue !== undefined && change.newValue !== undefined,
    );
  if (
    !each(changes?.added, isRecord) ||
    !each(changes.removed, isRecord) ||
    !each(changes.updated, isUpdate)
  ) {
    throw new FormatError(
      'This is not a change set. One has the lists added, updated and removed, as status() gives.',
    );
  }
}
