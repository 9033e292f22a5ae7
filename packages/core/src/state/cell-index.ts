import type { Row } from '../records/row.js';
import type { Key } from '../schema/fields/codec.js';
import type { Json } from '../schema/json.js';
import { ORDER } from '../schema/model-info.js';
import type { Instance } from '../schema/model-types.js';
import { type Cell, compareCells } from './cell.js';
import type { Dispatcher } from './dispatcher.js';
import { Signals } from './signals.js';
import { SortedList } from './sorted-list.js';

/** Up to this many, scanning an array is quicker than a set, and takes far less memory. */
export const FEW = 8;
const NONE: ReadonlySet<Cell> = new Set();

/** Many cells with one key. They mostly arrive in insertion order, so it rarely has to sort. */
class Bucket extends Set<Cell> {
  highest = -Infinity;
  /** The index's epoch at which it was in order, or -1. */
  sortedAt = -1;
}

/** The cells of a table by key. A subclass says which keys a row has. */
export abstract class CellIndex {
  readonly signals = new Signals();
  /** Referrers as they were last handed out, so that an unchanged inverse stays `===`. */
  readonly lists = new Map<Key, readonly Instance[]>();
  readonly #buckets = new Map<Key, Cell | readonly Cell[] | Bucket>();
  #epoch = 0;
  /** Made by the first query for a range, and kept up from then on. */
  #sorted: SortedList<Key, Key> | undefined;

  constructor(private readonly dispatcher: Dispatcher) {}

  abstract has(row: Row, key: Key): boolean;

  /** Files a cell that was loaded, which is no change to anyone. */
  abstract load(cell: Cell): void;

  /** Files a cell that has been staged, and tells those who read its keys. */
  abstract add(cell: Cell): void;

  abstract remove(cell: Cell): void;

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

  enter(cell: Cell, key: Key): void {
    this.file(cell, key);
    this.signals.fire(key, this.dispatcher);
  }

  protected file(cell: Cell, key: Key): void {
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

  protected leave(cell: Cell, key: Key): void {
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
