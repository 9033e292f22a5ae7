import type { Row } from '../records/row.js';
import type { Delta } from './delta.js';
import { LazyRows } from './lazy-rows.js';
import type { SnapshotLog, Step } from './snapshot-log.js';
import type { Store } from './store.js';
import type { Table } from './table.js';

/** A draft that is dropped without being closed stops costing its parent's writes anything. */
const abandoned = new FinalizationRegistry<SnapshotLog>((log) => log.readers--);

/** A draft's snapshot of the store it came from: its staged or its committed state, held still. */
export class Parent {
  readonly #tables = new Map<Table, LazyRows>();
  readonly #log: SnapshotLog;
  #place: Step | undefined;

  constructor(
    readonly store: Store,
    draft: Store,
    private readonly side: 'staged' | 'committed',
  ) {
    this.#log = store.snapshots[side];
    this.#log.readers++;
    abandoned.register(this, this.#log, this);
    this.#place = this.#log.mark();
    for (const from of store.tables.values()) {
      const into = draft.tableOf(from.modelClass);
      into.lazy = new LazyRows(this, from, into);
      into.size = side === 'staged' ? from.size : from.committedSize;
      into.committedSize = into.size;
      this.#tables.set(from, into.lazy);
    }
    draft.lastOrder = this.lastOrder;
    draft.lastCommittedOrder = this.lastOrder;
  }

  get lastOrder(): number {
    return this.side === 'staged' ? this.store.lastOrder : this.store.lastCommittedOrder;
  }

  rowNow(table: Table, id: string): Row | undefined {
    return this.side === 'staged' ? table.currentRow(id) : table.committedRow(id);
  }

  /** The ids whose rows in this snapshot may differ from what the parent's indexes hold. */
  uncommittedIds(table: Table): string[] {
    if (this.side === 'staged') return [];
    const touched = this.store.touched.filter((cell) => cell.table === table && cell.base);
    return touched.map((cell) => cell.id).concat([...table.gone.keys()]);
  }

  catchUp(): void {
    for (let step = this.#place?.next; step?.was; step = step.next) {
      const { table, id, row, cell } = step.was;
      const { past, holders } = this.#tables.get(table) as LazyRows;
      if (!past.has(id)) {
        past.set(id, row);
        holders.set(id, cell);
      }
      this.#place = step;
    }
  }

  /**
   * Passes `absorb` the rows that the parent has changed, and then holds the snapshot at the present.
   * With `'seen'`, only rows that the draft has looked at are passed.
   */
  advance(which: 'all' | 'seen', absorb: (changed: Delta[]) => void): void {
    this.catchUp();
    const changed: Delta[] = [];
    for (const lazy of this.#tables.values()) {
      for (const id of [...lazy.past.keys()]) {
        if (which === 'seen' && !lazy.seen.has(id)) lazy.skip(id);
        else {
          lazy.into.get(id);
          const row = this.rowNow(lazy.from, id);
          const holder = lazy.holders.get(id);
          const replaced = holder && holder !== lazy.from.holderOf(id) ? 'surely' : undefined;
          changed.push({ table: lazy.into, id, row, replaced });
        }
      }
    }
    // The snapshot moves on first, because listeners may edit the parent while `absorb` runs.
    const pasts = [...this.#tables.values()].map(({ past }) => [past, [...past]] as const);
    for (const [past] of pasts) past.clear();
    this.#place = this.#log.mark();
    try {
      absorb(changed);
    } catch (error) {
      for (const [past, rows] of pasts) for (const [id, row] of rows) past.set(id, row);
      throw error;
    }
    for (const { past, holders } of this.#tables.values())
      for (const id of holders.keys()) if (!past.has(id)) holders.delete(id);
  }

  /** Lets go. What the draft has not loaded is read from the parent's present from now on. */
  release(): void {
    if (abandoned.unregister(this)) this.#log.readers--;
    this.#place = undefined;
    for (const { past } of this.#tables.values()) past.clear();
  }
}
