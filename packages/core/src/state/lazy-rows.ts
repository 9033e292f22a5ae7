import type { Row } from '../records/row.js';
import type { Key } from '../schema/fields/codec.js';
import type { Json } from '../schema/json.js';
import type { Field } from '../schema/model-info.js';
import type { Cell } from './cell.js';
import type { CellIndex, Comparison } from './cell-index.js';
import type { Parent } from './parent.js';
import type { Table } from './table.js';

/** Fills one table of a draft from its parent, a row at a time as each is first needed. */
export class LazyRows {
  /** The ids that the draft's own table now answers for, present or not. */
  readonly seen = new Set<string>();
  readonly #keys = new Map<CellIndex, Set<Key>>();
  #complete = false;

  constructor(
    private readonly parent: Parent,
    readonly from: Table,
    readonly into: Table,
  ) {}

  load(id: string): Cell | undefined {
    if (this.seen.has(id)) return undefined;
    const row = this.#rowThen(id);
    this.seen.add(id);
    return row && this.into.load(row.slice() as Row);
  }

  loadAll(): void {
    if (this.#complete) return;
    this.#loadWhere([...this.from.cells()], () => true);
    this.#complete = true;
  }

  loadKey(index: CellIndex, key: Key): void {
    const keys = this.#keys.get(index) ?? new Set();
    if (this.#complete || keys.has(key)) return;
    const same = this.from.indexes[this.into.indexes.indexOf(index)] as CellIndex;
    this.#loadWhere([...this.from.find(same, key)], (row) => index.has(row, key));
    this.#keys.set(index, keys.add(key));
  }

  loadBetween(field: Field, low: Key | undefined, high: Key | undefined, order: Comparison): void {
    if (this.#complete) return;
    this.#loadWhere(this.from.between(field, low, high, order), (row) => {
      const stored = row[field.slot] as Json;
      return order(stored, low ?? stored) >= 0 && order(stored, high ?? stored) <= 0;
    });
  }

  /** Moves a row that the draft never looked at on to the present, without loading it. */
  skip(growth: number): void {
    this.into.size += growth;
    this.into.committedSize += growth;
    this.#complete = false;
    this.#keys.clear();
    for (const index of this.into.indexes) index.lists.clear();
  }

  #rowThen(id: string): Row | undefined {
    const past = this.parent.pastOf(this.from)?.get(id);
    return past ? past.row : this.parent.rowNow(this.from, id);
  }

  /** `matches` are the parent's as of now, so the rows that differ from then are tried as well. */
  #loadWhere(matches: readonly Cell[], test: (row: Row) => boolean): void {
    const changed = [...(this.parent.pastOf(this.from)?.keys() ?? [])];
    const ids = matches.map((cell) => cell.id);
    for (const id of ids.concat(changed, this.parent.uncommittedIds(this.from))) {
      const row = this.seen.has(id) ? undefined : this.#rowThen(id);
      if (row && test(row)) this.load(id);
    }
  }
}
