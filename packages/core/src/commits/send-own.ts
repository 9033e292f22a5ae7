import type { CommitResult } from '../records/back-repo.js';
import { isUnedited } from '../records/merge-values.js';
import { IntegrityError, misuse, ValidationError } from '../schema/errors.js';
import { show } from '../schema/fields/refusal.js';
import type { Delta } from '../state/delta.js';
import type { Unanswered } from '../state/unanswered.js';

function areAlike(a: readonly Delta[], b: readonly Delta[]): boolean {
  const isAlike = ({ table, id, row }: Delta, at: number): boolean =>
    b[at]?.table === table && b[at].id === id && isUnedited(table.model, row, b[at].row);
  return a.length === b.length && a.every(isAlike);
}

/**
 * Sends a stage's own commit, and remembers it until it is answered. It is known again by its id
 * alone, so one id cannot stand for two sets of changes.
 */
export async function sendOwn(
  { byId }: Unanswered,
  id: string,
  deltas: readonly Delta[],
  send: () => Promise<CommitResult | 'stale'>,
): Promise<CommitResult | 'stale'> {
  const earlier = byId.get(id);
  if (earlier && !areAlike(earlier, deltas)) {
    throw misuse(
      `The commit ${show(id)} may yet be stored, and held other changes. Give this one another id.`,
    );
  }
  byId.set(id, deltas);
  try {
    const result = await send();
    if (!earlier) byId.delete(id);
    return result;
  } catch (error) {
    const isRefused = error instanceof ValidationError || error instanceof IntegrityError;
    if (isRefused && !earlier) byId.delete(id);
    throw error;
  }
}
