import { AlertIcon } from '@primer/octicons-react';
import { type ReactNode, useActionState } from 'react';
import type { RefusedEdit } from 'stagekit';
import { useSaving, useStage, useWatch } from 'stagekit/react';
import { useConnected } from './connect.js';
import { describeEdit, describeRefusal, isOverlap, writtenIn } from './wording.js';

/** The edits that the server would not take. They stay, across reloads, until the user decides. */
export function RefusedEdits(): ReactNode {
  const { refused } = useSaving(useConnected().saving);
  return (
    <aside className="refused" aria-label="Changes that were not saved" aria-live="polite">
      {refused.map((edit) => (
        <Refusal key={edit.id} edit={edit} />
      ))}
    </aside>
  );
}

function Refusal({ edit }: { edit: RefusedEdit }): ReactNode {
  const stage = useStage();
  const what = useWatch(() => describeEdit(edit.changes, stage));
  const written = writtenIn(edit.changes);
  const overlaps = isOverlap(edit.error);
  const [failure, retry, isRetrying] = useActionState(
    () =>
      edit.retry(overlaps ? { onConflict: 'ours' } : {}).then(
        () => '',
        (error: Error) => `Still not saved. ${describeRefusal(error)}`,
      ),
    '',
  );

  return (
    <form action={retry}>
      <AlertIcon />
      <h2>{what} was not saved</h2>
      <p>{failure || describeRefusal(edit.error)}</p>
      {written && <textarea readOnly aria-label="What you wrote" value={written} />}
      <footer>
        <button type="button" className="quiet" onClick={() => edit.dismiss()}>
          Drop it
        </button>
        <button type="submit" disabled={isRetrying}>
          {overlaps ? 'Use mine' : 'Try again'}
        </button>
      </footer>
    </form>
  );
}
