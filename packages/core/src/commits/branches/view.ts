import { type BranchState, headOf } from '../../records/branches/storage.js';
import type { InstanceKey, InstanceRecord } from '../../records/change-set.js';
import type { Row } from '../../records/row.js';
import { type Delta, placeKey } from '../../state/delta.js';
import { Parent } from '../../state/parent.js';
import { Store } from '../../state/store.js';
import { diff } from '../history/past.js';
import { committedAfter } from '../merging/deltas.js';
import { merge } from '../merging/merge.js';
import type { Upstream } from '../upstream.js';

/** Rows by `placeKey`. */
export type Rows = Map<string, Delta>;

/** Rows before removals, so that no ref dangles on the way. */
export function inOrder(rows: Iterable<Delta>): Delta[] {
  const all = [...rows];
  return all.filter(({ row }) => row).concat(all.filter(({ row }) => !row));
}

/**
 * A store that starts as the main line's committed state, and is made to show a branch. It loads from
 * the main stage on demand, and so costs only what differs.
 */
export class View {
  readonly store: Store;
  readonly parent: Parent;

  constructor(readonly main: Upstream) {
    const { root } = main;
    this.store = new Store(root.models);
    this.store.moveTo(root.base);
    this.parent = new Parent(root, this.store, 'committed');
  }

  /** The rows that differed at a revision of the main line. The store must still be as it began. */
  async rowsAt(revision: number): Promise<Rows> {
    const { main, store } = this;
    if (revision === store.revision) return new Map();
    const rows = committedAfter(store, [await diff(main, store.revision, revision)]);
    return new Map(rows.map((one) => [placeKey(one.table, one.id), one]));
  }

  /** The rows at a branch's anchor, with one side of its own laid over them. */
  overlaid(atAnchor: Rows, { rows }: BranchState, side: 'base' | 'head'): Rows {
    const all = new Map(atAnchor);
    for (const row of rows) {
      const delta = this.deltaOf(row, side === 'base' ? row.base : headOf(row));
      all.set(placeKey(delta.table, delta.id), delta);
    }
    return all;
  }

  deltaOf({ model, id }: InstanceKey, record: InstanceRecord | null): Delta {
    const table = this.store.tableNamed(model);
    const values = table.model.fields.map(({ name }) => record?.values[name] ?? null);
    return { table, id, row: record ? ([id, record.order, ...values] as Row) : undefined };
  }

  /** Makes these rows the committed ones. */
  show(rows: Rows): void {
    const { store } = this;
    store.journal.run(() => merge(store, inOrder(rows.values()), 'defer'), 'checkout');
  }
}
