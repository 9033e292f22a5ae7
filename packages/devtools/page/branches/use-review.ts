import { useCallback, useEffect, useState } from 'react';
import type { Decisions, Review } from '../../src/shared/protocol.js';
import { useLoaded } from '../session/derived.js';
import { askMain } from '../session/host.js';
import { keepNotes, type Notes, useNotes } from './notes.js';

/** A review that is in view, and the means to act on it. */
export interface Reviewing {
  readonly review: Review | undefined;
  readonly error: unknown;
  /** The review is that of the choices as they are now. */
  readonly isCurrent: boolean;
  /** The branch or a conflict has changed since the reviewer first saw it. */
  readonly hasChanged: boolean;
  readonly notes: Notes;
  readonly decisions: Decisions;
  note(change: Partial<Notes>): void;
  /** Reads the branch again. `isSeen` accepts what has changed as the reviewer's own doing. */
  reload(options?: { isSeen: boolean }): void;
}

/** The review of a branch. It is read again after a choice or on request, and never by itself. */
export function useReview(name: string): Reviewing {
  const notes = useNotes(name);
  const [reads, setReads] = useState(0);
  const [first, setFirst] = useState<string>();
  const [edition, setEdition] = useState<string>();
  const rest = notes.rest?.edition === edition ? notes.rest?.side : undefined;
  const decisions = { each: notes.each, rest };
  const body = JSON.stringify(decisions);
  const load = useCallback(
    async () => ({ body, reads, review: await askMain<Review>('branches/review', { name }, body) }),
    [name, body, reads],
  );
  const { value, error } = useLoaded(load);
  useEffect(() => {
    if (!value) return;
    setEdition(value.review.edition);
    setFirst((known) => known ?? value.review.edition);
  }, [value]);
  const review = value?.review;
  return {
    review,
    error,
    isCurrent: value?.body === body && value.reads === reads && review?.edition === edition,
    hasChanged: first !== undefined && first !== edition,
    notes,
    decisions,
    note: (change) => keepNotes(name, { ...notes, ...change }),
    reload(options) {
      if (options?.isSeen) setFirst(undefined);
      setReads((count) => count + 1);
    },
  };
}

/** How many conflicts have no choice yet. */
export function undecided({ conflicts, totals }: Review, { each, rest }: Decisions): number {
  const unlisted = rest ? 0 : totals.conflicts - conflicts.length;
  return conflicts.filter(({ key }) => !each[key]).length + unlisted;
}
