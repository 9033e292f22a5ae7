import type { Row } from '../back-repo/back-repo.js';
import type { Dispatcher } from '../events/dispatcher.js';
import type { Key } from '../fields/codec.js';
import type { Json } from '../json.js';
import type { Cell } from '../model/cell.js';
import type { Field } from '../model/model-info.js';
import type { Instance } from '../model/model-types.js';
import { SortedList } from '../query/sorted-list.js';
import { Signals } from '../reactive/signals.js';

/**
 * The cells of a table by the value of one field, leaving out absent values. Refs are stored as
 * ids, so on a relation this is the reverse map.
 */
export class FieldIndex {
  readonly signals = new Signals();
  /** Referrers as they were last handed out, so that an unchanged inverse stays `===`. */
  readonly lists = new Map<Key, readonly Instance[]>();
  readonly #buckets = new Map<Key, Cell | Set<Cell>>();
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

  get(key: Key): Cell[] {
    const bucket = this.#buckets.get(key);
    if (bucket === undefined) return [];
    return bucket instanceof Set ? [...bucket] : [bucket];
  }

  between(low: Key | undefined, high: Key | undefined, compare: Comparison): Cell[] {
    this.#sorted ??= new SortedList<Key, Key>(compare, [...this.#buckets.keys()], (key) => key);
    return [...this.#sorted.between(low, high)].flatMap((key) => this.get(key));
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
    const kept = new Set(after as Key[] | null);
    for (const key of new Set(before as Key[] | null)) {
      if (!kept.delete(key)) this.#leave(cell, key);
    }
    for (const key of kept) this.enter(cell, key);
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
    } else if (bucket instanceof Set) bucket.add(cell);
    else if (bucket !== cell) this.#buckets.set(key, new Set([bucket, cell]));
    if (this.lists.size > 0) this.lists.delete(key);
  }

  #leave(cell: Cell, key: Key): void {
    const bucket = this.#buckets.get(key);
    if (bucket instanceof Set && bucket.size > 1) bucket.delete(cell);
    else {
      this.#buckets.delete(key);
      this.#sorted?.remove(key);
    }
    this.lists.delete(key);
    this.signals.fire(key, this.dispatcher);
  }
}

export type Comparison = (a: Json, b: Json) => number;
