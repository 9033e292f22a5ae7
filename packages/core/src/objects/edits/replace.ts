import { IntegrityError } from '../../schema/errors.js';
import { ORDER } from '../../schema/model-info.js';
import type { Cell } from '../../state/cell.js';
import type { Store } from '../../state/store.js';
import { reach } from '../../state/targets.js';
import { detach, insert, writeRow } from '../../state/writes.js';
import { assertTargetsStaged, checkClassOf, isUnstaged } from './add.js';
import { fitOrders } from './orders.js';

/** Makes the stage equal to these cells and what they reach, as one operation. */
export function replace(store: Store, listed: readonly Cell[]): void {
  store.journal.assertWritable();
  const byTable = new Map(store.tables.map((table) => [table, new Map<string, Cell>()]));
  const isNew = (cell: Cell): boolean => {
    isUnstaged(store, cell);
    const table = store.tableFor(cell.model);
    checkClassOf(cell, table.modelClass);
    const cells = byTable.get(table) as Map<string, Cell>;
    const known = cells.get(cell.id);
    if (known && known !== cell) throw new IntegrityError(`${cell.title} is in the list twice.`);
    if (!known) cells.set(cell.id, cell);
    return !known;
  };
  const named = listed.filter(isNew);
  const linked = named.filter((cell) => cell.table || cell.extras?.targets);
  const reached = [...reach(linked, () => true)].filter(isNew);
  const orders = keptOrders(store, named, reached);

  store.journal.run(() => {
    for (const [table, cells] of byTable) {
      for (const cell of [...table.cells()]) if (!cells.has(cell.id)) detach(table, cell);
    }
    const empty = new Set([...byTable.keys()].filter(({ size }) => size === 0));
    for (const cell of named.concat(reached)) {
      const table = store.tableFor(cell.model);
      const order = orders.get(cell) ?? store.lastOrder + 1;
      if (!empty.has(table) && table.get(cell.id)) {
        const row = cell.copyRow();
        row[ORDER] = order;
        writeRow(table, cell.id, row);
      } else insert(table, cell, order);
    }
    for (const table of byTable.keys()) {
      if (table.model.refs.length > 0) for (const cell of table.cells()) assertTargetsStaged(cell);
    }
  });
}

/** Orders that follow the list across all models. What is only reached stays where it is. */
function keptOrders(
  store: Store,
  listed: readonly Cell[],
  reached: readonly Cell[],
): Map<Cell, number> {
  const orders = new Map<Cell, number>();
  if (store.tables.every(({ size, gone }) => size + gone.size === 0)) return orders;
  const present = ({ model, id }: Cell): number | undefined => {
    const table = store.tableFor(model);
    return (table.get(id) ?? table.gone.get(id))?.row[ORDER];
  };
  const fitted = fitOrders(listed.map(present)).concat(reached.map(present));
  listed.concat(reached).forEach((cell, at) => {
    if (fitted[at] !== undefined) orders.set(cell, fitted[at]);
  });
  return orders;
}
