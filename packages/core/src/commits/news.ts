import type { Commit } from '../records/back-repo.js';
import { StageError } from '../schema/errors.js';
import { guarded } from './guarded.js';

/** The marks of the commits that were made in this process. */
export const marks = new WeakMap<Commit, string | undefined>();

/** Reads news, where a span that cannot be read counts as pruned. */
export async function newsBy<T>(read: () => Promise<T>): Promise<T | 'pruned'> {
  try {
    return await guarded('read its history', read);
  } catch (error) {
    if (error instanceof StageError && error.code === 'HISTORY') return 'pruned';
    throw error;
  }
}
