import { compareSortRows, type Follow, matcher, sortRow } from '../../records/evaluating.js';
import type { Row } from '../../records/row.js';
import { ID, ORDER } from '../../schema/model-info.js';
import type { Instance } from '../../schema/model-types.js';
import { conjunctsOf, testsOf } from '../../schema/queries/condition.js';
import { type Hop, type Path, stopAt } from '../../schema/queries/path.js';
import type { Selection } from '../../schema/queries/selection.js';
import type { Cell } from '../../state/cell.js';
import type { Dispatcher } from '../../state/dispatcher.js';
import type { Table } from '../../state/table.js';
import { candidates, isLookUp } from './candidates.js';
import { cellsAfter } from './hops.js';
import { type Live, LiveResult } from './live-result.js';

/** A selection, ready to run on one table. */
export class Plan {
  /** Paths treat an instance that `sees` refuses as absent. */
  constructor(
    readonly table: Table,
    readonly selection: Selection,
    private readonly sees?: (cell: Cell) => boolean,
  ) {}

  readonly follow: Follow = (hop, from) => this.rowsAfter(hop, from);

  rowsAfter(hop: Hop, from: Row): Row[] {
    const rows: Row[] = [];
    for (const cell of cellsAfter(this.table.store, hop, from))
      if (!this.sees || this.sees(cell)) rows.push(cell.row);
    return rows;
  }

  /** A test of cells, which holds until the next edit. */
  matcher(): (cell: Cell) => boolean {
    const { predicate, condition } = this.selection;
    if (predicate) return (cell) => Boolean(predicate(cell.instance));
    const matches = matcher(condition, this.follow);
    return (cell) => matches(cell.row);
  }

  placeOf(cell: Cell): Row {
    return sortRow(this.selection.sorts, cell.row, this.follow);
  }

  readonly compare = (a: Row, b: Row): number => compareSortRows(this.selection.sorts, a, b);

  candidates(): Iterable<Cell> {
    return candidates(this.table, this.selection.condition);
  }

  page(): Instance[] {
    const { start, end } = this.selection;
    return this.#run(end)
      .slice(start, end)
      .map((cell) => cell.instance);
  }

  total(): number {
    return this.#run(Infinity).length;
  }

  /** Keeps its result up until that is stopped, and calls `onStale` when it needs a refresh. */
  live(onStale: (dispatcher: Dispatcher) => void): Live {
    return new LiveResult(this, onStale);
  }

  /** The matches in order, which may stop after the first `enough`. */
  #run(enough: number): Cell[] {
    this.#track();
    const isSorted = this.selection.sorts.length > 0;
    const matches = this.matcher();
    const found: Cell[] = [];
    for (const cell of this.candidates()) {
      if (!isSorted && found.length >= enough) break;
      if (matches(cell)) found.push(cell);
    }
    if (!isSorted) return found;
    return found
      .map((cell) => ({ cell, place: this.placeOf(cell) }))
      .sort((a, b) => this.compare(a.place, b.place))
      .map(({ cell }) => cell);
  }

  /** Has the reader depend on the columns along a path. */
  #trackPath(path: Path): void {
    for (let depth = 0; depth <= path.hops.length; depth++) {
      const { model, slots } = stopAt(path, depth);
      const { signals } = this.table.store.tableFor(model);
      for (const slot of slots) if (slot !== ID) signals.track(slot);
      if (depth > 0) signals.track(ID);
    }
  }

  /** A look-up tracks its own keys, and no row can come to match without taking one of them. */
  #track(): void {
    const { table, selection } = this;
    const parts = conjunctsOf(selection.condition);
    const scanned = parts.filter((part) => !isLookUp(table, part));
    table.signals.track(ORDER);
    if (scanned.length === parts.length) table.signals.track(ID);
    for (const { path } of [...scanned.flatMap(testsOf), ...selection.sorts]) this.#trackPath(path);
  }
}
