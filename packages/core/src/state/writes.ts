import { idsIn, type Row } from '../records/row.js';
import type { Key } from '../schema/fields/codec.js';
import { equalJson, type Json } from '../schema/json.js';
import { type Field, ID, ORDER } from '../schema/model-info.js';
import type { Cell } from './cell.js';
import type { Detail } from './edit.js';
import { instantiate } from './instantiate.js';
import type { Journal } from './journal.js';
import { afterChange, beforeChange, enterTable, leaveTable, setSlot } from './mutations.js';
import type { Table } from './table.js';
import { rememberTargets, targetOf } from './targets.js';

// The one write path. Every edit, by whatever route, ends here with values that are valid.

export function write(
  journal: Journal,
  cell: Cell,
  slot: number,
  after: Json,
  detail?: Detail,
): void {
  const before = cell.row[slot] as Json;
  if (before === after || (typeof after === 'object' && equalJson(before, after))) {
    // Assigning what is stored still takes the place of a refused edit.
    if (detail?.inPlace === false && detail.path.length === 0)
      cell.extras?.nestedFields?.[slot]?.restore();
    return;
  }
  setSlot(cell, slot, after, detail, journal.dispatcher);
  journal.record({ kind: 'set', cell, table: cell.table, slot, before, after, detail });
}

/** As `write` for a plain field of a staged instance. Where it can, it allocates only the event. */
export function writePlain(table: Table, cell: Cell, field: Field, after: Json): void {
  const { journal, dispatcher } = table.store;
  const { slot } = field;
  const before = cell.row[slot] as Json;
  if (!journal.isDirect) write(journal, cell, slot, after);
  else if (before !== after) {
    setSlot(cell, slot, after, undefined, dispatcher);
    if (table.listeners || cell.extras?.listeners)
      dispatcher.sendValue(table, cell, field, before, after);
    dispatcher.flush();
  }
}

/** As `write` with a longer list, but in constant time while nothing else holds the list. */
export function append(journal: Journal, cell: Cell, slot: number, detail: Detail): void {
  const { table, row } = cell;
  const items = detail.list?.added ?? [];
  if (table) beforeChange(cell, table);
  const extras = cell.withExtras();
  extras.growing ??= new Set();
  if (!extras.growing.has(row[slot] as Json)) {
    row[slot] = (row[slot] as Json[]).slice();
    extras.growing.add(row[slot]);
  }
  const grown = row[slot] as Json[];
  const from = grown.length;
  for (const item of items) grown.push(item);
  const to = grown.length;
  const index = table?.indexBySlot[slot];
  for (const item of items) index?.enter(cell, item as Key);
  extras.nestedFields?.[slot]?.extend(from);
  afterChange(cell, table, slot, journal.dispatcher);
  journal.record({
    kind: 'set',
    cell,
    table,
    slot,
    detail,
    grown,
    get before(): Json {
      return grown.slice(0, from);
    },
    get after(): Json {
      return grown.slice(0, to);
    },
  });
}

export function insert(table: Table, cell: Cell, order: number): void {
  const { store, gone } = table;
  const targets = cell.extras?.targets;
  const displaced = gone.size > 0 ? gone.get(cell.id)?.cell : undefined;
  cell.row[ORDER] = order;
  if (order > store.lastOrder) store.lastOrder = order;
  enterTable(cell, table);
  const heard = table.listeners?.wants(ID) || cell.extras?.listeners;
  const row = heard ? cell.copyRow() : undefined;
  if (!heard && store.journal.isDirect) store.dispatcher.flush();
  else store.journal.record({ kind: 'add', cell, table, slot: ID, row, targets, displaced });
}

/** Unstages one cell and leaves its referrers to the caller. It must be inside an operation. */
export function detach(table: Table, cell: Cell): void {
  for (const field of cell.model.refs) {
    const ids = idsIn(cell.row[field.slot]);
    rememberTargets(
      cell,
      field,
      ids.map((id) => targetOf(cell, field, id)?.instance),
    );
  }
  leaveTable(cell, table);
  table.removed.set(cell.id, cell);
  table.store.dispatcher.holdUntilDelivered(table.removed);
  const row = cell.copyRow();
  const none = undefined;
  table.store.journal.record({
    kind: 'remove',
    cell,
    table,
    slot: ID,
    row,
    targets: none,
    displaced: none,
  });
}

/**
 * Makes one instance equal to `row`, or absent, in place. One that has to come back is the same
 * object as before wherever that is known: `former`, or one that this stage removed.
 */
export function writeRow(table: Table, id: string, row: Row | undefined, former?: Cell): void {
  const staged = table.get(id);
  if (!row) {
    if (staged) detach(table, staged);
    return;
  }
  const known = staged ?? former ?? table.gone.get(id)?.cell ?? table.removed.get(id);
  if (!known || (known.table && !staged)) {
    insert(table, instantiate(table.modelClass, row.slice() as Row), row[ORDER]);
    return;
  }
  for (let slot = ORDER; slot < row.length; slot++) {
    write(table.store.journal, known, slot, row[slot] as Json);
  }
  if (staged) table.store.lastOrder = Math.max(table.store.lastOrder, row[ORDER]);
  else insert(table, known, row[ORDER]);
}
