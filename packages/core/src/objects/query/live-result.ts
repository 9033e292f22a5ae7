import type { Row } from '../../records/row.js';
import type { Instance } from '../../schema/model-types.js';
import type { Cell } from '../../state/cell.js';
import type { Dispatcher } from '../../state/dispatcher.js';
import { Reader, withReader } from '../../state/signals.js';
import { SortedList } from '../../state/sorted-list.js';
import type { Plan } from './plan.js';

/** A match, with the row by which it was put in its place. */
interface Entry {
  readonly row: Row;
  readonly cell: Cell;
}

/** The matches of a query, kept up by looking again at only the cells that change. */
export class LiveResult {
  readonly #entries = new Map<Cell, Entry>();
  readonly #sorted: SortedList<Entry, Instance>;
  readonly #pending = new Set<Cell>();
  /** For each cell whose predicate read something other than the cell itself. */
  readonly #readers = new Map<Cell, Reader>();

  constructor(
    private readonly plan: Plan,
    private readonly onStale: (dispatcher: Dispatcher) => void,
  ) {
    try {
      for (const cell of withReader(undefined, () => plan.candidates())) {
        if (this.#matches(cell)) this.#entries.set(cell, { row: cell.copyRow(), cell });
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
    plan.table.followers.add(this.#follow);
  }

  get total(): number {
    return this.#entries.size;
  }

  page(): Instance[] {
    return this.#sorted.slice(this.plan.start, this.plan.end);
  }

  /** Catches up, and says whether the matches or their order may have changed. */
  refresh(): boolean {
    if (this.#pending.size === 0) return false;
    // A predicate may throw, so all are asked before anything moves.
    const moves = [...this.#pending].flatMap((cell) => {
      const from = this.#entries.get(cell);
      const to = this.#matches(cell) ? { row: cell.copyRow(), cell } : undefined;
      const stays = from && to ? this.plan.compare(from.row, to.row) === 0 : from === to;
      return stays ? [] : [{ from, to }];
    });
    this.#pending.clear();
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
    this.plan.table.followers.delete(this.#follow);
    for (const reader of this.#readers.values()) reader.release();
  }

  readonly #follow = (cell: Cell, slot: number): void => {
    const { plan } = this;
    if (plan.predicate || plan.slots.has(slot)) this.#recheck(cell, plan.table.store.dispatcher);
  };

  #recheck(cell: Cell, dispatcher: Dispatcher): void {
    this.#pending.add(cell);
    this.onStale(dispatcher);
  }

  #matches(cell: Cell): boolean {
    const { plan } = this;
    this.#readers.get(cell)?.release();
    this.#readers.delete(cell);
    if (cell.table !== plan.table) return false;
    if (!plan.predicate) return plan.matches(cell);
    const reader = new Reader((dispatcher) => this.#recheck(cell, dispatcher), cell);
    try {
      return reader.run(() => plan.matches(cell));
    } finally {
      if (reader.hasSources) this.#readers.set(cell, reader);
    }
  }
}
