import { idsIn } from '../../records/row.js';
import { ID, ORDER } from '../../schema/model-info.js';
import { type Hop, stopAt } from '../../schema/queries/path.js';
import type { Cell } from '../../state/cell.js';
import type { Follower, Table } from '../../state/table.js';
import { cellsById, cellsLeadingTo } from './hops.js';
import type { Plan } from './plan.js';

/**
 * Hears of edits anywhere along the paths of a query, and finds the rows that they bear on by going
 * back through the reverse maps. It holds nothing for each row, so an edit costs what it reaches.
 */
export class Following {
  /** The cells that have changed, by the hops that lead to them. */
  readonly #changed = new Map<readonly Hop[], Set<Cell>>();
  readonly #followers: [Table, Follower][] = [];

  constructor(
    private readonly plan: Plan,
    private readonly onChange: () => void,
  ) {
    const { table, selection } = plan;
    const stops = new Map([['', { table, hops: NO_HOPS, slots: new Set([ID, ORDER]) }]]);
    for (const path of selection.paths) {
      for (let depth = 0; depth <= path.hops.length; depth++) {
        const hops = path.hops.slice(0, depth);
        const key = hops.map(({ name }) => name).join('.');
        const { model, slots } = stopAt(path, depth);
        const stop = stops.get(key) ?? {
          table: table.store.tableFor(model),
          hops,
          slots: new Set([ID]),
        };
        for (const slot of slots) stop.slots.add(slot);
        stops.set(key, stop);
      }
    }
    for (const { table, hops, slots } of stops.values())
      this.#follow(table, hops, selection.predicate ? undefined : slots);
  }

  /** Notes that one of the query's own cells must be looked at again. */
  add(cell: Cell, hops = NO_HOPS): void {
    const cells = this.#changed.get(hops);
    if (cells) cells.add(cell);
    else this.#changed.set(hops, new Set([cell]));
    this.onChange();
  }

  /** The query's own cells that the edits since `clear` bear on. */
  pending(): ReadonlySet<Cell> | undefined {
    if (this.#changed.size === 0) return undefined;
    const own = this.#changed.get(NO_HOPS) ?? new Set();
    for (const [hops, cells] of this.#changed) {
      if (cells === own) continue;
      for (const cell of cellsLeadingTo(this.plan.table.store, hops, cells) ?? []) own.add(cell);
    }
    return own;
  }

  clear(): void {
    this.#changed.clear();
  }

  stop(): void {
    for (const [table, follower] of this.#followers) table.followers.delete(follower);
  }

  #follow(table: Table, hops: readonly Hop[], slots: ReadonlySet<number> | undefined): void {
    const last = hops.at(-1);
    const earlier = hops.slice(0, -1);
    const follower: Follower = (cell, slot, before) => {
      if (slots && !slots.has(slot)) return;
      if (!last?.isBackward) return this.add(cell, hops);
      // What it referred to cannot be found from it later.
      const ids = idsIn(cell.row[last.field.slot]);
      const all = slot === last.field.slot ? ids.concat(idsIn(before)) : ids;
      for (const from of cellsById(table.store.tableFor(last.from), all)) this.add(from, earlier);
    };
    table.followers.add(follower);
    this.#followers.push([table, follower]);
  }
}

const NO_HOPS: readonly Hop[] = [];
