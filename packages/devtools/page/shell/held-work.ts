import { isMergeMessageTyped } from '../branches/notes.js';
import { isMessageTyped } from '../changes/commit.js';
import { editedBranches } from '../session/sessions.js';
import { stranded, takesEditsAlong } from './carried-edits.js';

/** Whether a plain reload would lose edits on any branch, or a message for a commit or a merge. */
export function holdsWork(): boolean {
  const hasEdits = editedBranches().length > 0 || stranded.value.length > 0;
  return hasEdits || isMessageTyped() || isMergeMessageTyped();
}

/** Has the browser ask before such work is left behind. Call it once. */
export function guardUnload(): void {
  addEventListener('beforeunload', (event) => {
    if (takesEditsAlong() ? isMergeMessageTyped() : holdsWork()) event.preventDefault();
  });
}
