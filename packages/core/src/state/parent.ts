import type { Row } from '../records/row.js';
import type { Delta, Place } from './delta.js';
import { LazyRows } from './lazy-rows.js';
import type { SnapshotLog, Step } from './snapshot-log.js';
import type { Store } from './store.js';
import type { Table } from './table.js';

/** A draft that is dropped without being closed stops costing its parent's writes anything. */
const abandoned = new FinalizationRegistry<Hold>(letGo);

/** What a draft has put in other stores. It must not lead back to the draft. */
type Hold = readonly [log: SnapshotLog, drafts?: Store['drafts'], entry?: WeakRef<Parent>];

function letGo([log, drafts, entry]: Hold): void {
  log.readers--;
  if (entry) drafts?.delete(entry);
}

/** A row of the parent that has changed since the snapshot, as it was then. */
export type Past = NonNullable<Step['was']>;

/** A draft's snapshot of the store it came from: its staged or its committed state, held still. */
export class Parent {
  /** By the parent's table, for those that the draft has used. */
  readonly #tables = new Map<Table, LazyRows>();
  #pasts = new Map<Table, Map<string, Past>>();
  readonly #log: SnapshotLog;
  #place: Step | undefined;
  #hold: Hold | undefined;

  constructor(
    readonly store: Store,
    readonly draft: Store,
    private readonly side: 'staged' | 'committed',
  ) {
    this.#log = store.snapshots[side];
    this.#log.readers++;

    this.#place = this.#log.mark();
    draft.parent = this;
    draft.lastOrder = this.lastOrder;
    draft.lastCommittedOrder = this.lastOrder;
  }

  /**
   * For a draft that a program holds, and may never close. It makes the draft slow to collect. Erasures
   * reach it from the store that is given.
   */
  releaseWhenDropped({ drafts } = this.store): void {
    const entry = new WeakRef<Parent>(this);
    drafts.add(entry);
    this.#hold = [this.#log, drafts, entry];
    abandoned.register(this, this.#hold, this);
  }

  /** Has a new table of the draft fill itself from the snapshot. */
  attach(into: Table): void {
    const from = this.store.tableFor(into.model);
    into.size = this.side === 'staged' ? from.size : from.committedSize;
    for (const past of this.pastOf(from)?.values() ?? []) into.size -= this.#growthSince(past);
    into.committedSize = into.size;
    into.lazy = new LazyRows(this, from, into);
    this.#tables.set(from, into.lazy);
  }

  /** Whether any row of the parent has changed since the snapshot. */
  get hasMoved(): boolean {
    return this.#pasts.size > 0 || this.#place?.next !== undefined;
  }

  /** The models whose tables the draft has used. */
  get modelsUsed(): Table['model'][] {
    return Array.from(this.#tables.keys(), ({ model }) => model);
  }

  /** The ids that the draft has asked for, whether or not they were there. */
  seen(): Place[] {
    return [...this.#tables.values()].flatMap(({ into, seen }) =>
      Array.from(seen, (id) => ({ table: into, id })),
    );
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

  /** Keeps one old version of each row that has changed, and lets go of the others. */
  compact(): void {
    this.#catchUp();
  }

  /** The rows of one of the parent's tables that have changed since the snapshot. */
  pastOf(table: Table): ReadonlyMap<string, Past> | undefined {
    this.#catchUp();
    return this.#pasts.get(table);
  }

  /**
   * Passes `absorb` the rows that the parent has changed, and then holds the snapshot at the present.
   * With `'seen'`, only rows that the draft has looked at are passed.
   */
  advance(which: 'all' | 'seen', absorb: (changed: Delta[]) => void): void {
    this.#catchUp();
    const changed: Delta[] = [];
    for (const [from, pasts] of this.#pasts) {
      if (which === 'all') this.draft.tableFor(from.model);
      const lazy = this.#tables.get(from);
      for (const [id, past] of pasts) {
        if (lazy && (which === 'all' || lazy.seen.has(id))) {
          lazy.into.get(id);
          const replaced = past.cell && past.cell !== from.holderOf(id) ? 'surely' : undefined;
          changed.push({ table: lazy.into, id, row: this.rowNow(from, id), replaced });
        } else {
          lazy?.skip(this.#growthSince(past));
          pasts.delete(id);
        }
      }
    }
    // The snapshot moves on first, because listeners may edit the parent while `absorb` runs.
    const earlier = this.#pasts;
    this.#pasts = new Map();
    this.#place &&= this.#log.mark();
    try {
      absorb(changed);
    } catch (error) {
      for (const pasts of earlier.values())
        for (const past of pasts.values()) this.#pastsOf(past.table).set(past.id, past);
      throw error;
    }
  }

  /** Lets go. What the draft has not loaded is read from the parent's present from now on. */
  release(): void {
    if (!this.#place) return;
    abandoned.unregister(this);
    letGo(this.#hold ?? [this.#log]);
    this.#place = undefined;
    this.#pasts.clear();
  }

  #catchUp(): void {
    for (let step = this.#place?.next; step?.was; step = step.next) {
      const pasts = this.#pastsOf(step.was.table);
      if (!pasts.has(step.was.id)) pasts.set(step.was.id, step.was);
      this.#place = step;
    }
  }

  #pastsOf(table: Table): Map<string, Past> {
    const pasts = this.#pasts.get(table) ?? new Map();
    this.#pasts.set(table, pasts);
    return pasts;
  }

  /** 1 if the instance has come since the snapshot, and -1 if it has gone. */
  #growthSince({ table, id, row }: Past): number {
    return Number(!!this.rowNow(table, id)) - Number(!!row);
  }
}
