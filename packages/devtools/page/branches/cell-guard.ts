import { useEffect } from 'react';
import { drafts } from '../data/editing/drafts.js';
import { counted } from '../parts/wording.js';
import { useUnsaved } from '../session/unsaved.js';

/** Keeps text that was typed into cells on one branch from being staged on another, and asks first. */
export function useCellGuard(): void {
  useUnsaved({
    survives: ({ from, to }) => from.searchParams.get('branch') === to.searchParams.get('branch'),
    settle(move) {
      const { length } = drafts.value.filter(({ text, start }) => text !== start);
      // For a commit or a reload, the cells name themselves.
      return move && length > 0 ? `the text of ${counted(length, 'cell')}` : undefined;
    },
  });
  useEffect(() => () => drafts.set([]), []);
}
