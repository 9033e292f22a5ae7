import type { Commit, CommitRequest } from '../back-repo/back-repo.js';
import { type Delta, toChangeSet } from '../changes/deltas.js';
import { stampDeltas } from '../changes/prepare.js';
import { invalid } from '../fields/refusal.js';
import { string } from '../fields/text.js';
import { newId } from '../model/ids.js';
import type { CommitDetails } from './options.js';

const TEXT = string().optional();

function text(details: CommitDetails, name: 'message' | 'author' | 'id'): string | null {
  try {
    return TEXT.store(details[name]) as string | null;
  } catch (error) {
    throw invalid('The commit', name, error);
  }
}

/** All of a commit but its revision. */
export function describeCommit(
  deltas: readonly Delta[],
  details: CommitDetails,
): Omit<Commit, 'revision'> {
  const counts = { added: 0, updated: 0, removed: 0 };
  for (const { before, row } of deltas) {
    if (!before) counts.added++;
    else if (row) counts.updated++;
    else counts.removed++;
  }
  return {
    id: text(details, 'id') ?? newId(),
    time: new Date(),
    message: text(details, 'message'),
    author: text(details, 'author'),
    counts,
  };
}

export function requestFor(
  deltas: readonly Delta[],
  details: CommitDetails,
  parent: number,
): CommitRequest {
  const { id, time, message, author, counts } = describeCommit(deltas, details);
  stampDeltas(deltas, time);
  return { id, time, message, author, counts, parent, changes: toChangeSet(deltas) };
}
