import type { Row } from '../back-repo/back-repo.js';
import { assertTargetsStaged } from '../edits/add.js';
import { ConflictError } from '../errors.js';
import { equalJson, type Json } from '../json.js';
import { type Cell, compareCells, ORDER } from '../model/cell.js';
import { idsIn } from '../model/links.js';
import { ANY_FIELD } from '../reactive/signals.js';
import { sameRow, settle } from '../store/committed.js';
import type { Store } from '../store/store.js';
import type { Table } from '../store/table.js';
import { write, writeRow } from '../store/writes.js';
import { type Clash, clashKey, decide, mergeField, type OnConflict, toConflict } from './clash.js';
import type { RowState } from './deltas.js';
import { discardParts, forgetClashes, type Part } from './discard.js';
import { type Dangling, type Place, repair } from './repair.js';
import { allDeltas } from './status.js';

/** `'defer'` keeps ours and remembers the conflict. With no policy, a conflict throws. */
export type Policy = OnConflict | 'defer' | undefined;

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
  for (const state of incoming) mergeRow(state);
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
  store.clashes.set(key, earlier ? { ...clash, base: earlier.base } : clash);
  store.journal.onRollback(() =>
    earlier ? store.clashes.set(key, earlier) : store.clashes.delete(key),
  );
  store.signals.fire(ANY_FIELD, store.dispatcher);
}

function isDisputed(table: Table, id: string, field?: Clash['field']): boolean {
  const { clashes } = table.store;
  return clashes.size > 0 && clashes.has(clashKey(table, id, field));
}

function mergeRow({ table, id, row: theirs }: RowState): void {
  const base = table.committedRow(id);
  if (sameRow(base, theirs)) return;
  const ours = table.currentRow(id);
  if (base && ours && theirs && !isDisputed(table, id)) {
    writeRow(table, id, mergeFields(table, base, ours, theirs));
  } else if (!ours && !theirs) forgetClashes(table.store, [clashKey(table, id)]);
  else if (sameRow(base, ours) && !isDisputed(table, id)) writeRow(table, id, theirs);
  else note({ table, id, base, ours, theirs });
  settle(table, id, theirs);
}

function mergeFields(table: Table, base: Row, ours: Row, theirs: Row): Row {
  const [id] = base;
  const merged = theirs.slice() as Row;
  if (ours[ORDER] !== base[ORDER]) merged[ORDER] = ours[ORDER];
  for (const field of table.model.fields) {
    const { slot } = field;
    const [was, mine, other] = [base[slot], ours[slot], theirs[slot]] as [Json, Json, Json];
    const disputed = isDisputed(table, id, field);
    if (equalJson(was, mine) && !disputed) continue;
    const value = disputed ? undefined : mergeField(table, field, was, mine, other);
    if (value === undefined) note({ table, id, field, base: was, ours: mine, theirs: other });
    merged[slot] = value === undefined ? mine : value;
  }
  return merged;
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
function noteDroppedRef({ target: { table, id } }: Dangling): void {
  const row = table.committedRow(id);
  if (row) note({ table, id, base: row, ours: undefined, theirs: row });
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

/** The remembered conflicts, with our side as it is now, less those that an edit has ended. */
export function openClashes(store: Store): Clash[] {
  return [...store.clashes.values()].flatMap((clash) => {
    const row = clash.table.currentRow(clash.id);
    const ours = clash.field ? row?.[clash.field.slot] : row;
    if (clash.field && !row) return [];
    const yielded = equalJson(ours, clash.theirs) && !equalJson(clash.ours, clash.theirs);
    return yielded ? [] : [{ ...clash, ours }];
  });
}

/** Decides the remembered conflicts. It must be inside an operation. */
export function resolveClashes(store: Store, onConflict: OnConflict | undefined): void {
  if (store.clashes.size === 0) return;
  const clashes = openClashes(store);
  if (onConflict === undefined && clashes.length > 0)
    throw new ConflictError(clashes.map(toConflict));
  const decisions = clashes.map(
    (clash) => [clash, decide(clash, onConflict as OnConflict)] as const,
  );
  forgetClashes(store, store.clashes.keys());
  const yielded = decisions.filter(([, side]) => side === 'theirs').map(([clash]) => clash);
  discardParts(store, withTheirRefs(store, yielded));
  for (const [{ table, id, field }, side] of decisions) {
    const cell = table.get(id);
    if (typeof side === 'string' || !cell || !field) continue;
    write(store.journal, cell, field.slot, side.stored);
    assertTargetsStaged(cell);
  }
}

/** Giving up a removal also gives back the committed refs to it that the removal took along. */
function withTheirRefs(store: Store, yielded: readonly Clash[]): Part[] {
  const parts: Part[] = yielded.slice();
  const returning: Place[] = yielded.filter(({ field, ours }) => !field && ours === undefined);
  if (returning.length === 0) return parts;
  const dropped = new Map<string, Part[]>();
  for (const { table, id, before, row } of allDeltas(store)) {
    for (const field of table.model.refs) {
      if (row && !field.many && row[field.slot] !== null) continue;
      for (const target of idsIn(before?.[field.slot])) {
        const key = clashKey(table.targetTable(field), target);
        const part = { table, id, field: row && field };
        if (!dropped.get(key)?.push(part)) dropped.set(key, [part]);
      }
    }
  }
  for (const { table, id } of returning) {
    for (const part of dropped.get(clashKey(table, id)) ?? []) {
      parts.push(part);
      if (!part.field) returning.push(part);
    }
    dropped.delete(clashKey(table, id));
  }
  return parts;
}
