import type { Row } from '../back-repo/back-repo.js';
import { equalJson, type Json } from '../json.js';
import { type Cell, compareCells, ORDER } from '../model/cell.js';
import { type Field, onDeleteOf } from '../model/model-info.js';
import { ANY_FIELD } from '../reactive/signals.js';
import { sameRow, settle } from '../store/committed.js';
import type { Store } from '../store/store.js';
import type { Table } from '../store/table.js';
import { write, writeRow } from '../store/writes.js';
import { type Clash, clashKey, mergeField } from './clash.js';
import type { RowState } from './deltas.js';
import { forgetClashes } from './discard.js';
import { type Dangling, type Place, repair } from './repair.js';
import { isHeldByUs, swapInstance } from './replacement.js';
import { resolveClashes, type Settlement } from './resolve.js';
import { refusalOf } from './status.js';

/** `'defer'` keeps ours and remembers the conflict. */
export type Policy = Settlement | 'defer';

/**
 * Rebases the uncommitted edits onto rows that others have committed. It must be inside an
 * operation. Ours are always kept first, and only then are conflicts decided, so one path serves a
 * conflict that is settled at once and one that a live pull leaves for later.
 */
export function merge(
  store: Store,
  incoming: readonly RowState[],
  policy: Policy,
  floor = 0,
): void {
  const hadEdits =
    store.touched.length > 0 || [...store.tables.values()].some(({ gone }) => gone.size > 0);
  const fresh = store.touched.filter(
    (cell) => cell.base === null && cell.row[ORDER] > store.lastCommittedOrder,
  );
  const { lastCommittedOrder } = store;
  store.journal.onRollback(() => {
    store.lastCommittedOrder = lastCommittedOrder;
  });
  for (const state of incoming) mergeRow(state, policy);
  if (hadEdits) {
    const places: Place[] = incoming.slice();
    for (const table of store.tables.values())
      for (const id of table.gone.keys()) places.push({ table, id });
    repair(places, keepTheirRemoval, noteDroppedRef);
    moveAfter(store, fresh, Math.max(floor, store.lastCommittedOrder));
  }
  if (policy !== 'defer') resolveClashes(store, policy);
}

function note(clash: Clash): void {
  const { store } = clash.table;
  const key = clashKey(clash.table, clash.id, clash.field);
  const earlier = store.clashes.get(key);
  store.clashes.set(key, earlier ? { ...earlier, ...clash, base: earlier.base } : clash);
  store.journal.onRollback(() =>
    earlier ? store.clashes.set(key, earlier) : store.clashes.delete(key),
  );
  store.signals.fire(ANY_FIELD, store.dispatcher);
}

function isDisputed(table: Table, id: string, field?: Clash['field']): boolean {
  const { clashes } = table.store;
  return clashes.size > 0 && clashes.has(clashKey(table, id, field));
}

function mergeRow({ table, id, row: theirs, replaced }: RowState, policy: Policy): void {
  const base = table.committedRow(id);
  const isOther = base && theirs && replaced;
  if (!isOther && sameRow(base, theirs)) return;
  const ours = table.currentRow(id);
  const isOursUnedited = (): boolean => isUnedited(table, base, ours) && !refusalOf(table.get(id));
  const removalsConflict = policy !== 'defer' && policy.removalsConflict;
  if (isOther && (!isOursUnedited() || isHeldByUs(table, id) || isDisputed(table, id)))
    note({ table, id, base, ours, theirs });
  else if (isOther === 'surely') swapInstance(table, theirs as Row);
  else if (base && ours && theirs && !isDisputed(table, id)) {
    writeRow(table, id, mergeFields(table, base, ours, theirs, policy));
  } else if (!ours && !theirs && !removalsConflict)
    forgetClashes(table.store, [clashKey(table, id)]);
  else if (isDisputed(table, id)) note({ table, id, base, ours, theirs });
  else if (isOursUnedited()) writeRow(table, id, theirs);
  else if (!isUnedited(table, base, theirs)) note({ table, id, base, ours, theirs });
  settle(table, id, theirs);
}

/** A new place in the order, or a new timestamp, is no edit that a removal could lose. */
export function isUnedited({ model }: Table, base: Row | undefined, row: Row | undefined): boolean {
  if (!base || !row) return base === row;
  return model.declared.every(({ slot }) => equalJson(base[slot], row[slot]));
}

function mergeFields(table: Table, base: Row, ours: Row, theirs: Row, policy: Policy): Row {
  const [id] = base;
  const merged = theirs.slice() as Row;
  if (ours[ORDER] !== base[ORDER]) merged[ORDER] = ours[ORDER];
  for (const field of table.model.fields) {
    const { slot } = field;
    const [was, mine, other] = [base[slot], ours[slot], theirs[slot]] as [Json, Json, Json];
    const disputed = isDisputed(table, id, field);
    if (equalJson(was, mine) && !disputed) continue;
    if (policy === 'defer' && !disputed && mine === other && isChosen(field)) continue;
    const value = disputed ? undefined : mergeField(table, field, was, mine, other);
    if (value === undefined) note({ table, id, field, base: was, ours: mine, theirs: other });
    merged[slot] = value === undefined ? mine : value;
  }
  return merged;
}

/**
 * Whether a value is chosen rather than worked out from the one before, as a count is. A live pull
 * that finds the very choice that we made already committed leaves nothing to decide.
 */
function isChosen({ type }: Field): boolean {
  return ['string', 'boolean', 'enum', 'date', 'bytes', 'ref'].includes(type.codec.describe().kind);
}

/** They removed what we now refer to, so it comes back as ours. */
function keepTheirRemoval({ target }: Dangling): Place | undefined {
  const { table, id } = target;
  const row = table.gone.has(id) ? undefined : table.removed.get(id)?.copyRow();
  if (!row) return undefined;
  writeRow(table, id, row);
  note({ table, id, base: row, ours: row, theirs: undefined });
  return target;
}

/** They now refer to what we removed. */
function noteDroppedRef({ cell, field, target: { table, id } }: Dangling): void {
  const row = table.committedRow(id);
  if (!row) return;
  const restriction = onDeleteOf(field) === 'restrict' && {
    restrictedBy: `${cell.title} ${field.name}`,
  };
  note({ table, id, base: row, ours: undefined, theirs: row, tookRefs: true, ...restriction });
}

/** As in a git rebase, what we have added comes after what they have committed. */
function moveAfter(store: Store, fresh: Cell[], floor: number): void {
  const cells = fresh.filter((cell) => cell.table && cell.base === null).sort(compareCells);
  if (!cells[0] || cells[0].row[ORDER] > floor) return;
  cells.forEach((cell, at) => {
    write(store.journal, cell, ORDER, floor + at + 1);
  });
  store.lastOrder = Math.max(store.lastOrder, floor + cells.length);
}
