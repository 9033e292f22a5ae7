import type { Base, History, News } from '../../records/back-repo.js';
import { newsBy } from '../news.js';

/** The news in any history, also one without `since`. */
export function newsIn(
  history: History,
  base: Base,
  to?: number,
): Promise<News | 'lost' | 'pruned'> {
  return newsBy(() => history.since?.(base, to) ?? sinceByLog(history, base, to));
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
