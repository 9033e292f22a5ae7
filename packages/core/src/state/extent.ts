import type { Row } from '../records/row.js';
import type { Field, ModelInfo } from '../schema/model-info.js';
import type { Instance } from '../schema/model-types.js';
import type { Cell } from './cell.js';
import type { Table } from './table.js';

/**
 * How far a store reaches when it holds only a part of the data. An id that it lacks may then exist
 * all the same. Each `assert` throws where the answer would be a guess.
 */
export interface Extent {
  /** What a ref reads as when the table does not have its target. */
  standIn(table: Table, id: string): Instance;
  /** Whether the lack of this id means that there is no such instance. */
  assertKnown(table: Table, id: string): void;
  /** Whether the table has every instance whose `field` refers to this id. */
  assertReferrers(table: Table, field: Field, id: string): void;
  /** Refuses the use of an instance that has gone from the store. */
  refuseGone(cell: Cell): never;
  /** Whether a model's check needs what only the back repo may see, and is left to it. */
  defersCheck(cell: Cell): boolean;
  /** The fields that the reader has no right to. Rows have `undefined` there. */
  hiddenIn(model: ModelInfo): readonly Field[];
  /** A row from the back repo, changed in place to have that. */
  hide(model: ModelInfo, row: Row): Row;
}
