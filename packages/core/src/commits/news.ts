import type { Base, Commit, History, News } from '../records/back-repo.js';
import { StageError } from '../schema/errors.js';
import { guarded } from './guarded.js';

/** The marks of the commits that were made in this process. */
export const marks = new WeakMap<Commit, string | undefined>();

/** `history.since`, where a span that cannot be read counts as pruned. */
export async function newsIn(
  history: History,
  base: Base,
  to?: number,
  most?: number,
): Promise<News | 'lost' | 'pruned'> {
  try {
    return await guarded('read its history', () =>
      history.since ? history.since(base, to, most) : sinceByLog(history, base, to),
    );
  } catch (error) {
    if (error instanceof StageError && error.code === 'HISTORY') return 'pruned';
    throw error;
  }
}

/** In a history that keeps no marks, a commit's id stands in for one. */
export async function idAt(history: History, revision: number): Promise<string | undefined> {
  const [commit] = await history.log({ before: revision + 1, limit: 1 });
  return commit?.revision === revision ? commit.id : undefined;
}

async function sinceByLog(
  history: History,
  { revision: from, mark }: Base,
  to: number | undefined,
): Promise<News | 'lost' | 'pruned'> {
  const id = await idAt(history, from);
  if (mark !== undefined && id !== undefined && id !== mark) return 'lost';
  const found = await history.diff(from, to);
  if (found === 'pruned') return found;
  const { revision, changes } = found;
  return {
    revision,
    mark: revision === from ? id : await idAt(history, revision),
    steps: [changes],
  };
}
