import type { Row } from '../records/row.js';
import type { Cell } from './cell.js';
import type { Table } from './table.js';

/** A row as it was just before it changed. */
export interface Step {
  readonly was?: {
    readonly table: Table;
    readonly id: string;
    readonly row: Row | undefined;
    readonly cell: Cell | undefined;
  };
  next?: Step;
}

/**
 * Lets drafts see a stage as it was when they began. The stage holds only the last step and each
 * draft holds its own place, so a write costs the same for any number of drafts, and a draft that
 * is dropped without being closed takes its steps with it.
 */
export class SnapshotLog {
  readers = 0;
  #last: Step = {};
  #noted: WeakSet<Cell> | undefined;

  /** The place after which a reader finds every row that changes from now on. */
  mark(): Step {
    this.#noted = undefined;
    return this.#last;
  }

  /** Whether this is the cell's first change since the last mark. Later ones need no note. */
  isFirst(cell: Cell): boolean {
    this.#noted ??= new WeakSet();
    if (this.#noted.has(cell)) return false;
    this.#noted.add(cell);
    return true;
  }

  note(table: Table, id: string, row: Row | undefined): void {
    this.#last.next = { was: { table, id, row, cell: table.holderOf(id) } };
    this.#last = this.#last.next;
  }
}
