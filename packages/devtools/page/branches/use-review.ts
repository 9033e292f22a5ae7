import { useCallback, useEffect, useState } from 'react';
import type { Decisions, Review, Side } from '../../src/shared/protocol.js';
import { useLoaded } from '../session/derived.js';
import { askMain } from '../session/host.js';
import { Store, useStore } from '../session/store.js';

/** What a reviewer has chosen and typed. It outlasts the view, which is left to mend a broken rule. */
export interface Notes {
  readonly each: Decisions['each'];
  /** The side for the conflicts that are not listed. It holds only for the edition in which it was chosen. */
  readonly rest?: { readonly side: Side; readonly edition: string } | undefined;
  readonly message: string;
}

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

const BLANK: Notes = { each: {}, message: '' };
const allNotes = new Store<ReadonlyMap<string, Notes>>(new Map());

addEventListener('beforeunload', (event) => {
  if ([...allNotes.value.values()].some(({ message }) => message.trim())) event.preventDefault();
});

/** Forgets what was chosen and typed for a branch, once it is merged. */
export function dropNotes(name: string): void {
  allNotes.set(new Map(allNotes.value).set(name, BLANK));
}

/** The review of a branch. It is read again after a choice or on request, and never by itself. */
export function useReview(name: string): Reviewing {
  const notes = useStore(allNotes).get(name) ?? BLANK;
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
    note: (change) => allNotes.set(new Map(allNotes.value).set(name, { ...notes, ...change })),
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
