import { StageError } from '../schema/errors.js';
import type { Base } from './back-repo.js';

/** How far a back repo's history reaches. */
export interface HistoryBounds {
  readonly revision: number;
  /** The oldest revision whose state has not been pruned. */
  readonly horizon: number;
  /** The revision made by the last explicit migration, or 0. */
  readonly barrier: number;
}

/** Whether a span is still kept. It throws for one that does not exist or cannot be crossed. */
export function isSpanKept(from: number, to: number, bounds: HistoryBounds): boolean {
  for (const revision of [from, to]) {
    if (Number.isInteger(revision) && revision >= 0 && revision <= bounds.revision) continue;
    const message = `There is no revision ${revision}. The latest is ${bounds.revision}.`;
    throw new StageError('HISTORY', message);
  }
  if (from > to) {
    throw new StageError('HISTORY', `Revision ${from} is after ${to}. Give the older one first.`);
  }
  if (from < bounds.horizon) return false;
  if (from >= bounds.barrier) return true;
  throw new StageError(
    'HISTORY',
    `Revision ${from} cannot be read with today's models, because a migration rewrote the data ` +
      `at revision ${bounds.barrier}. Use that revision or a later one.`,
  );
}

/** Why `since` has no news for a base, if it has none. `stored` is the mark of its revision. */
export function whyNoNews(
  base: Base,
  stored: string | undefined,
  bounds: HistoryBounds,
): 'lost' | 'pruned' | undefined {
  if (base.revision > bounds.revision) return 'lost';
  if (base.revision < Math.max(bounds.horizon, bounds.barrier)) return 'pruned';
  if (base.mark === undefined || base.mark === stored) return undefined;
  return stored === undefined ? 'pruned' : 'lost';
}

/** Whether a base is the latest commit. One without a mark is known by its revision alone. */
export function isLatest(base: Base, latest: Base): boolean {
  return base.revision === latest.revision && (base.mark ?? latest.mark) === latest.mark;
}
