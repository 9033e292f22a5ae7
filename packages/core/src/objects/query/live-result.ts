import type { Row } from '../../records/row.js';
import type { Instance } from '../../schema/model-types.js';
import type { Cell } from '../../state/cell.js';
import type { Dispatcher } from '../../state/dispatcher.js';
import { Reader, withReader } from '../../state/signals.js';
import { SortedList } from '../../state/sorted-list.js';
import { Following } from './following.js';
import type { Plan } from './plan.js';

/** A match, with the values by which it was put in its place. */
interface Entry {
  readonly row: Row;
  readonly cell: Cell;
}

/** The result of a plan while it has subscribers. */
export interface Live {
  /** Catches up, and says whether the matches or their order may have changed. */
  refresh(): boolean;
  page(): Instance[];
  total(): number;
  stop(): void;
}

/** The matches of a query, kept up by looking again at only the cells that change. */
export class LiveResult implements Live {
  readonly #entries = new Map<Cell, Entry>();
  readonly #sorted: SortedList<Entry, Instance>;
  readonly #following: Following;
  /** For each cell whose predicate read something other than the cell itself. */
  readonly #readers = new Map<Cell, Reader>();

  constructor(
    private readonly plan: Plan,
    onStale: (dispatcher: Dispatcher) => void,
  ) {
    this.#following = new Following(plan, () => onStale(plan.table.store.dispatcher));
    try {
      const matches = plan.matcher();
      for (const cell of withReader(undefined, () => plan.candidates())) {
        const entry = this.#entryFor(cell, matches);
        if (entry) this.#entries.set(cell, entry);
      }
    } catch (error) {
      this.stop();
      throw error;
    }
    this.#sorted = new SortedList(
      (a, b) => plan.compare(a.row, b.row),
      [...this.#entries.values()],
      ({ cell }) => cell.instance,
    );
  }

  total(): number {
    return this.#entries.size;
  }

  page(): Instance[] {
    return this.#sorted.slice(this.plan.selection.start, this.plan.selection.end);
  }

  /** Has the next refresh look at a cell again. */
  recheck(cell: Cell): void {
    this.#following.add(cell);
  }

  refresh(): boolean {
    const pending = this.#following.pending();
    if (!pending) return false;
    const matches = this.plan.matcher();
    // A predicate may throw, so all are asked before anything moves.
    const moves = [...pending].flatMap((cell) => {
      const from = this.#entries.get(cell);
      const to = this.#entryFor(cell, matches);
      const stays = from && to ? this.plan.compare(from.row, to.row) === 0 : from === to;
      return stays ? [] : [{ from, to }];
    });
    this.#following.clear();
    // All leave before any arrives, because a new instance may take an old one's id and place.
    for (const { from } of moves) {
      if (from && this.#entries.delete(from.cell)) this.#sorted.remove(from);
    }
    for (const { to } of moves) {
      if (!to) continue;
      this.#entries.set(to.cell, to);
      this.#sorted.insert(to);
    }
    return moves.length > 0;
  }

  stop(): void {
    this.#following.stop();
    for (const reader of this.#readers.values()) reader.release();
  }

  #entryFor(cell: Cell, matches: (cell: Cell) => boolean): Entry | undefined {
    return this.#matches(cell, matches) ? { row: this.plan.placeOf(cell), cell } : undefined;
  }

  #matches(cell: Cell, matches: (cell: Cell) => boolean): boolean {
    const { plan } = this;
    this.#readers.get(cell)?.release();
    this.#readers.delete(cell);
    if (cell.table !== plan.table) return false;
    if (!plan.selection.predicate) return matches(cell);
    const reader = new Reader(() => this.recheck(cell), cell);
    try {
      return reader.run(() => matches(cell));
    } finally {
      if (reader.hasSources) this.#readers.set(cell, reader);
    }
  }
}
