import { refusalOf } from '../../objects/nested/handed-out.js';
import { isChosen, isUnedited, mergeField } from '../../records/merge-values.js';
import { type Row, sameRow } from '../../records/row.js';
import { equalJson, type Json } from '../../schema/json.js';
import { ORDER, onDeleteOf } from '../../schema/model-info.js';
import { type Cell, compareCells } from '../../state/cell.js';
import { settle } from '../../state/committed.js';
import { type Delta, type Place, placeKey, type StoredConflict } from '../../state/delta.js';
import type { Store } from '../../state/store.js';
import type { Table } from '../../state/table.js';
import { write, writeRow } from '../../state/writes.js';
import { note } from './conflicts.js';
import { forgetConflicts } from './discard.js';
import { byRule } from './loaded-rules.js';
import { type Dangling, repair } from './repair.js';
import { isHeldByUs, swapInstance } from './replacement.js';
import { resolveConflicts, type Settlement } from './resolve.js';

/** `'defer'` keeps ours and remembers the conflict. */
export type Policy = Settlement | 'defer';

/** What one merge goes by, and the fields in which it has joined two writers' edits by a rule. */
interface Pass {
  readonly policy: Policy;
  readonly joins: StoredConflict[];
}

/**
 * Rebases the uncommitted edits onto rows that others have committed. It must be inside an
 * operation. Ours are always kept first, and only then are conflicts decided, so one path serves a
 * conflict that is settled at once and one that a live pull leaves for later.
 */
export function merge(store: Store, incoming: readonly Delta[], policy: Policy, floor = 0): void {
  const hadEdits = store.touched.length > 0 || store.hasRemovals;
  const fresh = store.touched.filter(
    (cell) => cell.base === null && cell.row[ORDER] > store.lastCommittedOrder,
  );
  const { lastCommittedOrder } = store;
  store.journal.onRollback(() => {
    store.lastCommittedOrder = lastCommittedOrder;
  });
  const pass: Pass = { policy, joins: [] };
  for (const state of incoming) mergeRow(state, pass);
  if (hadEdits) {
    const isAffected = store.extent && affectedBy(incoming);
    repair([...incoming, ...store.gonePlaces()], keepTheirRemoval, noteDroppedRef, isAffected);
    moveAfter(store, fresh, Math.max(floor, store.lastCommittedOrder));
  }
  if (pass.joins.length > 0) byRule.withdrawRefused(pass.joins);
  if (policy !== 'defer') resolveConflicts(store, policy);
}

function isDisputed(table: Table, id: string, field?: StoredConflict['field']): boolean {
  const { conflicts } = table.store;
  return conflicts.size > 0 && conflicts.has(placeKey(table, id, field));
}

function mergeRow({ table, id, row: theirs, replaced }: Delta, pass: Pass): void {
  const { policy } = pass;
  const base = table.committedRow(id);
  const isOther = base && theirs && replaced;
  if (!isOther && sameRow(base, theirs)) {
    // It was touched all the same, which a draft that guards its reads has to learn.
    const log = table.store.snapshots.committed;
    if (log.readers > 0) log.note(table, id, base?.slice() as Row | undefined);
    return;
  }
  const ours = table.currentRow(id);
  const isOursUnedited = (): boolean =>
    isUnedited(table.model, base, ours) && !refusalOf(table.get(id));
  const removalsConflict = policy !== 'defer' && policy.removalsConflict;
  if (isOther && (!isOursUnedited() || isHeldByUs(table, id) || isDisputed(table, id)))
    note({ table, id, base, ours, theirs });
  else if (isOther === 'surely') swapInstance(table, theirs as Row);
  else if (base && ours && theirs && !isDisputed(table, id)) {
    writeRow(table, id, mergeFields(table, base, ours, theirs, pass));
  } else if (!ours && !theirs && !removalsConflict)
    forgetConflicts(table.store, [placeKey(table, id)]);
  else if (isDisputed(table, id)) note({ table, id, base, ours, theirs });
  else if (isOursUnedited()) writeRow(table, id, theirs);
  else if (!isUnedited(table.model, base, theirs)) note({ table, id, base, ours, theirs });
  settle(table, id, theirs);
}

function mergeFields(
  table: Table,
  base: Row,
  ours: Row,
  theirs: Row,
  { policy, joins }: Pass,
): Row {
  const [id] = base;
  const merged = theirs.slice() as Row;
  if (ours[ORDER] !== base[ORDER]) merged[ORDER] = ours[ORDER];
  for (const field of table.model.fields) {
    const { slot } = field;
    const [was, mine, other] = [base[slot], ours[slot], theirs[slot]] as [Json, Json, Json];
    const disputed = isDisputed(table, id, field);
    if (equalJson(was, mine) && !disputed) continue;
    if (field.type.mergeRule && (disputed || !equalJson(was, other))) {
      const source = policy !== 'defer' && policy.removalsConflict ? 'transaction' : 'edits';
      merged[slot] = byRule.rebase(
        { table, id, field, base: was, ours: mine, theirs: other, source },
        joins,
      );
      continue;
    }
    if (policy === 'defer' && !disputed && mine === other && isChosen(field)) continue;
    const value = disputed ? undefined : mergeField(table.model, field, was, mine, other);
    if (value === undefined) note({ table, id, field, base: was, ours: mine, theirs: other });
    merged[slot] = value === undefined ? mine : value;
  }
  return merged;
}

/** With a part of the data, a row may also refer to what we removed because it was loaded only later. */
function affectedBy(incoming: readonly Delta[]): (dangling: Dangling) => boolean {
  const keys = new Set(incoming.map(({ table, id }) => placeKey(table, id)));
  return ({ cell, target }) =>
    keys.has(placeKey(cell.table as Table, cell.id)) || keys.has(placeKey(target.table, target.id));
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
