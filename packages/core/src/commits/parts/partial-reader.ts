import { referrersOf } from '../../objects/edits/remove.js';
import type { Plan } from '../../objects/query/plan.js';
import { idsIn } from '../../records/row.js';
import { NotLoadedError } from '../../schema/errors.js';
import { type Field, type ModelInfo, onDeleteOf } from '../../schema/model-info.js';
import type { Instance } from '../../schema/model-types.js';
import { Selection } from '../../schema/queries/selection.js';
import type { Cell } from '../../state/cell.js';
import type { Delta } from '../../state/delta.js';
import type { Table } from '../../state/table.js';
import { Coverage } from './coverage.js';
import { COVERAGE } from './coverage-key.js';
import {
  type Lack,
  lackOfInstance,
  lackOfReferrers,
  lackOfRows,
  notLoaded,
  standInClass,
} from './not-loaded.js';
import { Part } from './part.js';
import { type Known, PartialPlan } from './partial-plan.js';
import { inboundOf, verifyRemovals } from './removals.js';

/** The reading side of a store that holds only what is loaded: it refuses what that does not show. */
export abstract class PartialReader extends Part implements Known {
  readonly coverage = new Coverage(this);
  readonly #standIns = new Map<ModelInfo, ReturnType<typeof standInClass>>();

  /** Settles when the rows that an edit has made necessary are there, if any may be on their way. */
  protected abstract get loading(): Promise<void> | undefined;

  override get isRemoving(): boolean {
    return this.store
      .gonePlaces()
      .some(({ table, id }) => this.#unknownReferrers(table, id).length > 0);
  }

  refuse(lack: Lack): never {
    this.store.signals.track(COVERAGE);
    throw notLoaded(lack, this.loading);
  }

  override plan(table: Table, selection: Selection): Plan {
    return new PartialPlan(table, selection, this);
  }

  override assertWhole(call: string): never {
    throw new NotLoadedError(
      `${call} needs all the data, and this stage is partial. Open one without "partial" for that.`,
    );
  }

  override assertAll(table: Table): void {
    const all = new Selection(table.model, {});
    const proof = this.coverage.prove(table, all);
    if (!proof || proof.boundary) this.refuse(lackOfRows(all, false));
  }

  override assertKnown(table: Table, id: string): void {
    if (!this.coverage.knows(table, id)) this.refuse(lackOfInstance(table.model, id));
  }

  override assertReferrers(table: Table, field: Field, id: string): void {
    if (!this.coverage.knowsReferrers(table, field, id))
      this.refuse(lackOfReferrers(table.model, field, table.targetTable(field).model, id));
  }

  override standIn(table: Table, id: string): Instance {
    const { model } = table;
    if (this.coverage.knows(table, id)) return super.standIn(table, id);
    const StandIn =
      this.#standIns.get(model) ??
      standInClass(model, (one) => this.refuse(lackOfInstance(model, one)));
    this.#standIns.set(model, StandIn);
    return new StandIn(model, id);
  }

  override refuseGone({ model, id }: Cell): never {
    const [what, ...rest] = lackOfInstance(model, id);
    throw notLoaded([`This copy of ${what}, which has gone from the stage,`, ...rest]);
  }

  /** A fork could not tell which of the rows that it loads later such a removal has taken along. */
  override assertForkable(): void {
    for (const { table, id } of this.store.gonePlaces())
      for (const [from, field] of this.#unknownReferrers(table, id))
        this.assertReferrers(from, field, id);
  }

  override verify(deltas: readonly Delta[]): void {
    verifyRemovals(deltas);
  }

  /** A cascade through rows that are not loaded could reach some that are. */
  override assertRemovable(root: Cell): void {
    const doomed = new Set([root]);
    const unseen = new Map<Table, Lack>();
    for (const { table, id } of doomed) {
      for (const [cell, field] of referrersOf(table as Table, id))
        if (onDeleteOf(field) === 'cascade') doomed.add(cell);
      for (const [from, field] of this.#unknownReferrers(table as Table, id))
        if (onDeleteOf(field) === 'cascade')
          unseen.set(from, lackOfReferrers(from.model, field, (table as Table).model, id));
    }
    for (const [table, lack] of unseen) {
      for (const { table: from, field } of table.inbound) {
        if (onDeleteOf(field) === 'cascade' && !unseen.has(from)) unseen.set(from, lack);
        for (const cell of from.cells()) {
          const isBlind = idsIn(cell.row[field.slot]).some((id) => !this.coverage.knows(table, id));
          if (isBlind && !doomed.has(cell)) this.refuse(lack);
        }
      }
    }
  }

  #unknownReferrers({ model }: Table, id: string): [Table, Field][] {
    return inboundOf(this.store, model)
      .map(({ hop }): [Table, Field] => [this.store.tableFor(hop.to), hop.field])
      .filter(([from, field]) => !this.coverage.knowsReferrers(from, field, id));
  }
}
