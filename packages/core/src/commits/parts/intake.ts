import { collectUnseenEdits } from '../../objects/nested/handed-out.js';
import type { Base } from '../../records/back-repo.js';
import type { PackedChanges } from '../../records/packing.js';
import { compareRows, type Row, sameRow } from '../../records/row.js';
import { ID, type ModelInfo, ORDER } from '../../schema/model-info.js';
import { arrive } from '../../state/coming-and-going.js';
import type { Delta, Place } from '../../state/delta.js';
import { committedRows } from '../merging/deltas.js';
import { merge, type Policy } from '../merging/merge.js';
import { Ids } from './holding.js';
import type { Part } from './part.js';
import type { Picture } from './picture.js';

/** What takes a store that holds a part of the data to the commit of a picture. */
export class Intake implements Base {
  readonly revision: number;
  readonly mark: string | undefined;
  /** What the rows that the store has, or that others have just made, now are. */
  readonly rows: Delta[] = [];
  readonly #left = new Ids<ModelInfo>();
  readonly #sent = new Ids<ModelInfo>();

  /**
   * `steps` are the news that the picture has heard. `adopt` has the part hold what the picture was
   * fetched for, and gives the ids that it needs.
   */
  constructor(
    private readonly part: Part,
    private readonly picture: Picture,
    sent: readonly Place[],
    private readonly steps: readonly PackedChanges[] | undefined,
    private readonly wanted?: { readonly rows: readonly Ids<ModelInfo>[]; adopt(): void },
  ) {
    const { revision, mark } = picture.base as Base;
    this.revision = revision;
    this.mark = mark;
    for (const { table, id } of sent) this.#sent.add(table.model, id);
    const removed: Delta[] = [];
    for (const [model, given] of picture.given) {
      for (const [id, row] of given) {
        const delta = this.#deltaOf(model, id, row);
        if (delta) (delta.row ? this.rows : removed).push(delta);
      }
    }
    if (picture.isAfresh) this.#noteMissing(removed);
    for (const delta of removed) this.rows.push(delta);
  }

  /** Merges `rows`, which are these or amend them. It must be inside an operation, and end it. */
  land(rows: readonly Delta[], policy: Policy): void {
    const { part, picture } = this;
    const { store, lost, loose } = part;
    collectUnseenEdits(store);
    this.wanted?.adopt();
    this.#bringIn(rows);
    merge(store, rows, policy, picture.lastOrder);
    // Nothing from here on can fail, so none of it is undone.
    store.lastCommittedOrder = Math.max(store.lastCommittedOrder, picture.lastOrder);
    store.lastOrder = Math.max(store.lastOrder, picture.lastOrder);
    for (const { table, id } of rows) {
      lost.get(table.model)?.delete(id);
      if (this.wanted) loose.add(table.model, id);
    }
    for (const [model, ids] of this.#left) for (const id of ids) lost.add(model, id);
    for (const [model, ids] of this.#left) for (const id of ids) loose.add(model, id);
    part.moved(this.steps);
  }

  #isHeld(model: ModelInfo, id: string): boolean {
    const table = this.part.store.tableFor(model);
    return !!table.get(id) || table.gone.has(id) || this.#sent.holds(model, id);
  }

  #isWanted(model: ModelInfo, id: string): boolean {
    return this.wanted?.rows.some((ids) => ids.holds(model, id)) ?? true;
  }

  #deltaOf(model: ModelInfo, id: string, row: Row | undefined): Delta | undefined {
    const { part, picture } = this;
    const isTold = picture.told.holds(model, id);
    const isLost = part.lost.holds(model, id);
    const table = part.store.tableFor(model);
    if (!isTold && !picture.isAfresh && !isLost && !picture.left.holds(model, id)) return undefined;
    if (!this.#isHeld(model, id)) {
      // One that was only updated has existed all along, so it arrives, unless it may meet a removal.
      const isNews = isTold && (!picture.glimpses.get(model)?.has(id) || part.store.hasRemovals);
      return row && isNews && this.#isWanted(model, id) ? { table, id, row } : undefined;
    }
    if (!row && (picture.left.holds(model, id) || (!isTold && !part.seesAll))) {
      this.#left.add(model, id);
      return undefined;
    }
    if (!picture.isAfresh)
      return { table, id, row, replaced: picture.replaced.holds(model, id) ? 'surely' : undefined };
    const before = table.committedRow(id);
    if (sameRow(row, before) && !isLost) return undefined;
    return { table, id, row, replaced: row?.[ORDER] === before?.[ORDER] ? undefined : 'perhaps' };
  }

  /** After a reload, a row that was not given is removed only if it would have been given otherwise. */
  #noteMissing(removed: Delta[]): void {
    const { part, picture } = this;
    for (const table of part.store.tables) {
      for (const [id] of committedRows(table)) {
        if (picture.given.get(table.model)?.has(id)) continue;
        if (part.seesAll && !this.wanted) removed.push({ table, id, row: undefined });
        else this.#left.add(table.model, id);
      }
    }
  }

  #bringIn(merged: readonly Delta[]): void {
    const { given, borrowed } = this.picture;
    const { store, inherited } = this.part;
    const skipped = new Ids<ModelInfo>();
    for (const { table, id } of merged) skipped.add(table.model, id);
    const sources = this.wanted?.rows.flatMap((ids) => [...ids]) ?? [...given];
    for (const [model, ids] of sources) {
      const table = store.tableFor(model);
      const rows: Row[] = [];
      for (const id of ids.keys()) {
        if (table.get(id) || table.gone.has(id) || skipped.holds(model, id)) continue;
        const row = given.get(model)?.get(id) ?? (borrowed.get(model)?.get(id)?.slice() as Row);
        if (row && !inherited.get(model)?.has(row[ID])) rows.push(row);
      }
      if (rows.length > 0) arrive(table, rows.sort(compareRows));
    }
  }
}
