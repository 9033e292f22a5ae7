import type { News } from '../records/back-repo.js';
import type { Row } from '../records/row.js';
import { StageError } from '../schema/errors.js';
import type { Json } from '../schema/json.js';
import { ORDER } from '../schema/model-info.js';
import { settle } from '../state/committed.js';
import { type Delta, placeKey } from '../state/delta.js';
import type { Store } from '../state/store.js';
import { write } from '../state/writes.js';
import { committedAfter } from './merging/deltas.js';

// How a store's own changes become committed ones, whether an answer or a pull tells of them.

/** The committed rows that differ after some news, or nothing if its patches do not fit ours. */
export function rowsAfter(store: Store, { steps }: News): Delta[] | undefined {
  try {
    return committedAfter(store, steps);
  } catch (error) {
    if (error instanceof StageError && error.code === 'HISTORY') return undefined;
    throw error;
  }
}

/** Makes the rows that were sent the committed ones. An edit made since then stays dirty. */
export function acknowledge(sent: readonly Delta[]): void {
  for (const { table, id, row, cell } of sent) settle(table, id, row, cell);
}

/** Pulls move new instances behind others' while their commit is unanswered, and that is no edit. */
export function asMoved(sent: Delta): Delta {
  const { before, row, cell } = sent;
  return !before && cell ? { ...sent, row: row?.with(ORDER, cell.row[ORDER]) as Row } : sent;
}

/** Shows the `updatedAt` that a commit stored, unless the program has set another since. */
export function showStamps(store: Store, sent: readonly Delta[]): void {
  for (const { table, before, row, cell } of sent) {
    const slot = table.model.updatedAt?.slot;
    if (!slot || !row || cell?.table !== table || cell.row[slot] !== before?.[slot]) continue;
    write(store.journal, cell, slot, row[slot] as Json);
  }
}

/** A net change leaves out rows that we changed and others changed back, so they are added here. */
export function includingUnchanged(rows: Delta[], sent: readonly Delta[]): Delta[] {
  if (sent.length === 0) return rows;
  const mentioned = new Set(rows.map(({ table, id }) => placeKey(table, id)));
  const others = sent.filter(({ table, id }) => !mentioned.has(placeKey(table, id)));
  return rows.concat(others.map(({ table, id, before }) => ({ table, id, row: before })));
}

/**
 * The rows to merge when a back repo stored something other than it was sent. What it made of our
 * own commit is no conflict with a removal that we have made since, and is no other writer's edit.
 */
export function amended(store: Store, sent: readonly Delta[], stored: Delta[]): Delta[] {
  const removed = sent.filter(({ table, id }) => table.gone.has(id));
  const keys = new Set(removed.map(({ table, id }) => placeKey(table, id)));
  for (const { table, id, row } of stored) {
    if (row && keys.has(placeKey(table, id))) settle(table, id, row);
  }
  for (const hear of store.journal.amendments) hear(sent, stored);
  return includingUnchanged(stored, sent);
}
