import { remove } from '../objects/edits/remove.js';
import { candidates } from '../objects/query/candidates.js';
import { cellsAfter } from '../objects/query/hops.js';
import type { Follow } from '../records/evaluating.js';
import type { Row } from '../records/row.js';
import type { ModelInfo } from '../schema/model-info.js';
import type { Instance } from '../schema/model-types.js';
import type { Condition } from '../schema/queries/condition.js';
import type { Cell } from '../state/cell.js';
import { requireCell } from '../state/holder.js';
import type { Store } from '../state/store.js';
import { Stage } from './stage.js';

/** A copy stops the lists of a row from growing in place. */
const rowOf = (cell: Cell): Row => (cell.extras ? cell.copyRow() : cell.row);

/**
 * The staged rows of a stage, for a server that judges and sends them. A row may be the stage's own,
 * so it must not be changed or kept. The values in it never change, and may be kept.
 */
export class RowView {
  readonly #store: Store;

  constructor(stage: Stage) {
    this.#store = Stage.storeOf(stage);
  }

  /** The highest order that a committed instance has had. */
  get lastOrder(): number {
    return this.#store.lastCommittedOrder;
  }

  /** On a draft, the models that anything has looked at. */
  get modelsUsed(): ModelInfo[] {
    return this.#store.parent?.modelsUsed ?? [];
  }

  get(model: ModelInfo, id: string): Row | undefined {
    const cell = this.#store.tableFor(model).get(id);
    return cell && rowOf(cell);
  }

  readonly follow: Follow = (hop, from) => Array.from(cellsAfter(this.#store, hop, from), rowOf);

  /** The rows that might match, in insertion order: the fewest that indexes give, or all. */
  *candidates(model: ModelInfo, condition: Condition): Iterable<Row> {
    for (const cell of candidates(this.#store.tableFor(model), condition)) yield rowOf(cell);
  }
}

/** Unstages several instances under the `onDelete` rules. None of them restricts another. */
export function removeTogether(stage: Stage, instances: readonly Instance[]): void {
  remove(Stage.storeOf(stage), instances.map(requireCell));
}
