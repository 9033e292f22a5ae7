import { candidates } from '../../objects/query/candidates.js';
import { type Live, LiveResult } from '../../objects/query/live-result.js';
import { Plan } from '../../objects/query/plan.js';
import { idsAlong } from '../../records/evaluating.js';
import type { Row } from '../../records/row.js';
import { ID } from '../../schema/model-info.js';
import type { Instance } from '../../schema/model-types.js';
import type { Test } from '../../schema/queries/condition.js';
import type { Hop } from '../../schema/queries/path.js';
import type { Selection } from '../../schema/queries/selection.js';
import type { Cell } from '../../state/cell.js';
import type { Dispatcher } from '../../state/dispatcher.js';
import { requireCell } from '../../state/holder.js';
import { Reader } from '../../state/signals.js';
import type { Table } from '../../state/table.js';
import type { Coverage, Proof } from './coverage.js';
import { COVERAGE } from './coverage-key.js';
import { type Load, ownTests, refutes } from './load.js';
import { type Lack, lackOfHop, lackOfRows } from './not-loaded.js';
import { Unknown } from './picture.js';

/** What a plan needs of the part of the data that it runs on. */
export interface Known {
  readonly coverage: Coverage;
  /** Whether a removal has yet to reach rows that are not loaded. */
  readonly isRemoving: boolean;
  refuse(lack: Lack): never;
}

/**
 * A plan on a partial store. It answers only what the loads cover. The plan of a load itself shows the
 * rows that are sure to lead its order, while a fetch makes up for what an edit has taken out.
 */
export class PartialPlan extends Plan {
  /** The rows whose paths lead past what is loaded. */
  readonly #undecided = new Map<Cell, Unknown>();
  readonly #ownTests: readonly Test[];

  constructor(
    table: Table,
    selection: Selection,
    private readonly known: Known,
    private readonly load?: Load,
  ) {
    super(table, selection);
    this.#ownTests = ownTests(selection);
  }

  override rowsAfter(hop: Hop, from: Row): Row[] {
    const { coverage } = this.known;
    const table = this.table.store.tableFor(hop.to);
    const isKnown = hop.isBackward
      ? coverage.knowsReferrers(table, hop.field, from[ID])
      : idsAlong(hop, from).every((id) => coverage.knows(table, id));
    if (!isKnown) throw new Unknown(hop, from[ID]);
    return super.rowsAfter(hop, from);
  }

  override matcher(): (cell: Cell) => boolean {
    const matches = super.matcher();
    const isSortedFar = this.selection.sorts.some(({ path }) => path.hops.length > 0);
    return (cell) => {
      this.#undecided.delete(cell);
      try {
        if (refutes(this.#ownTests, cell.row) || !matches(cell)) return false;
        if (isSortedFar) this.placeOf(cell);
        return true;
      } catch (thrown) {
        if (!(thrown instanceof Unknown)) throw thrown;
        this.#undecided.set(cell, thrown);
        return false;
      }
    };
  }

  /** Following a path back would pass over the rows whose paths are not loaded. */
  override candidates(): Iterable<Cell> {
    return candidates(this.table, { kind: 'and', parts: this.#ownTests });
  }

  override page(): Instance[] {
    this.#undecided.clear();
    return this.#vouch(() => super.page());
  }

  override total(): number {
    this.#undecided.clear();
    return this.#vouchForAll(() => super.total());
  }

  override live(onStale: (dispatcher: Dispatcher) => void): Live {
    const { load } = this;
    let isStale = true;
    // The query of a load that is released falls silent, and does not fail under its subscribers.
    const stale = (dispatcher: Dispatcher): void => {
      isStale = true;
      if (!load || load.holding) onStale(dispatcher);
    };
    const result = new LiveResult(this, stale);
    const reader = new Reader((dispatcher) => {
      for (const cell of this.#undecided.keys()) result.recheck(cell);
      stale(dispatcher);
    });
    reader.dependOn(this.table.store.signals, COVERAGE);
    return {
      refresh: () => result.refresh() || isStale,
      page: () => {
        const rows = this.#vouch(() => result.page());
        isStale = false;
        return rows;
      },
      total: () => this.#vouchForAll(() => result.total()),
      stop() {
        reader.release();
        result.stop();
      },
    };
  }

  #vouch(read: () => Instance[]): Instance[] {
    const { start, end } = this.selection;
    const own = this.load?.holding?.window;
    const proof = own ? undefined : this.#prove(true);
    const { boundary } = own ?? (proof as Proof);
    this.table.store.signals.track(COVERAGE);
    const rows = read();
    const isBeyond = (row: Instance | undefined): boolean =>
      !!row && !!boundary && this.compare(this.placeOf(requireCell(row)), boundary) > 0;
    try {
      while (isBeyond(rows.at(-1))) rows.pop();
    } catch (thrown) {
      if (!(thrown instanceof Unknown)) throw thrown;
      this.known.refuse(lackOfHop(thrown.hop, thrown.from));
    }
    if (proof) this.#assertDecided(proof);
    if (proof && boundary && rows.length < end - start)
      this.known.refuse(lackOfRows(this.selection, true));
    return rows;
  }

  #vouchForAll(count: () => number): number {
    const proof = this.#prove(false);
    const total = count();
    this.#assertDecided(proof);
    return total;
  }

  #prove(isPaged: boolean): Proof {
    const { known, table, selection } = this;
    table.store.signals.track(COVERAGE);
    const isSwaying =
      selection.paths.some(({ hops, field }) => hops.length > 0 || field.target) &&
      known.isRemoving;
    const proof = isSwaying ? undefined : known.coverage.prove(table, selection);
    if (proof && (isPaged || !proof.boundary)) return proof;
    return known.refuse(lackOfRows(selection, isPaged));
  }

  #assertDecided({ mayMatch }: Proof): void {
    for (const [cell, { hop, from }] of this.#undecided) {
      if (!cell.table) this.#undecided.delete(cell);
      else if (mayMatch(cell)) this.known.refuse(lackOfHop(hop, from));
    }
  }
}
