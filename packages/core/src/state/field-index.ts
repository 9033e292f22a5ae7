import type { Row } from '../records/row.js';
import type { Key } from '../schema/fields/codec.js';
import { differingRun, type Json } from '../schema/json.js';
import { type Field, ORDER } from '../schema/model-info.js';
import type { Instance } from '../schema/model-types.js';
import { type Cell, compareCells } from './cell.js';
import type { Dispatcher } from './dispatcher.js';
import { Signals } from './signals.js';
import { SortedList } from './sorted-list.js';

/** Up to this many, scanning an array is quicker than a set, and takes far less memory. */
const FEW = 8;
const NONE: ReadonlySet<Cell> = new Set();

/** Many cells with one key. They mostly arrive in insertion order, so it rarely has to sort. */
class Bucket extends Set<Cell> {
  highest = -Infinity;
  /** The index's epoch at which it was in order, or -1. */
  sortedAt = -1;
}

/**
 * The cells of a table by the value of one field, leaving out absent values. Refs are stored as
 * ids, so on a relation this is the reverse map.
 */
export class FieldIndex {
  readonly signals = new Signals();
  /** Referrers as they were last handed out, so that an unchanged inverse stays `===`. */
  readonly lists = new Map<Key, readonly Instance[]>();
  readonly #buckets = new Map<Key, Cell | readonly Cell[] | Bucket>();
  #epoch = 0;
  /** Made by the first query for a range, and kept up from then on. */
  #sorted: SortedList<Key, Key> | undefined;

  constructor(
    readonly field: Field,
    private readonly dispatcher: Dispatcher,
  ) {}

  has(row: Row, key: Key): boolean {
    const stored = row[this.field.slot] as Json;
    return this.field.many
      ? (stored as Json[]).includes(key)
      : this.field.type.keyOf(stored) === key;
  }

  /** The cells with this key, in insertion order. It may be the index's own set. */
  get(key: Key): ReadonlySet<Cell> {
    const bucket = this.#buckets.get(key);
    if (!bucket) return NONE;
    if (!(bucket instanceof Bucket))
      return new Set(Array.isArray(bucket) ? [...bucket].sort(compareCells) : [bucket]);
    if (bucket.sortedAt === this.#epoch) return bucket;
    const cells = [...bucket].sort(compareCells);
    const sorted = new Bucket(cells);
    sorted.highest = cells.at(-1)?.row[ORDER] as number;
    sorted.sortedAt = this.#epoch;
    this.#buckets.set(key, sorted);
    return sorted;
  }

  /** Forgets what it knew of insertion order. */
  reordered(): void {
    this.#epoch++;
    if (this.lists.size > 0) this.lists.clear();
  }

  between(low: Key | undefined, high: Key | undefined, compare: Comparison): Cell[] {
    this.#sorted ??= new SortedList<Key, Key>(compare, [...this.#buckets.keys()], (key) => key);
    return [...this.#sorted.between(low, high)].flatMap((key) => [...this.get(key)]);
  }

  /** Moves a cell from one stored value to another, and tells those who read either. */
  move(cell: Cell, before: Json, after: Json): void {
    if (!this.field.many) {
      const from = this.field.type.keyOf(before);
      const to = this.field.type.keyOf(after);
      if (from === to) return;
      if (from !== null) this.#leave(cell, from);
      if (to !== null) this.enter(cell, to);
      return;
    }
    const list = (after ?? []) as Key[];
    const { removed, added } = differingRun((before ?? []) as Key[], list);
    const kept = removed.length > FEW ? new Set(list) : undefined;
    for (const key of new Set(removed)) {
      if (!(kept ? kept.has(key) : list.includes(key))) this.#leave(cell, key);
    }
    for (const key of added) this.enter(cell, key);
  }

  /** Files a cell that was loaded, which is no change to anyone. */
  load(cell: Cell): void {
    const stored = cell.row[this.field.slot] as Json;
    if (this.field.many) for (const key of stored as Key[]) this.#file(cell, key);
    else if (stored !== null) this.#file(cell, this.field.type.keyOf(stored) as Key);
  }

  enter(cell: Cell, key: Key): void {
    this.#file(cell, key);
    this.signals.fire(key, this.dispatcher);
  }

  #file(cell: Cell, key: Key): void {
    const bucket = this.#buckets.get(key);
    if (bucket === undefined) {
      this.#buckets.set(key, cell);
      this.#sorted?.insert(key);
    } else if (bucket instanceof Bucket) {
      if (bucket.has(cell)) return;
      if (cell.row[ORDER] > bucket.highest) bucket.highest = cell.row[ORDER];
      else bucket.sortedAt = -1;
      bucket.add(cell);
    } else {
      const cells = Array.isArray(bucket) ? bucket : [bucket];
      if (cells.includes(cell)) return;
      this.#buckets.set(
        key,
        cells.length < FEW ? cells.concat([cell]) : new Bucket(cells).add(cell),
      );
    }
    if (this.lists.size > 0) this.lists.delete(key);
  }

  #leave(cell: Cell, key: Key): void {
    const bucket = this.#buckets.get(key);
    if (bucket instanceof Bucket && bucket.size > 1) bucket.delete(cell);
    else if (Array.isArray(bucket) && bucket.length > 1)
      this.#buckets.set(
        key,
        bucket.filter((other) => other !== cell),
      );
    else {
      this.#buckets.delete(key);
      this.#sorted?.remove(key);
    }
    this.lists.delete(key);
    this.signals.fire(key, this.dispatcher);
  }
}

export type Comparison = (a: Json, b: Json) => number;
