import { type ReactNode, useSyncExternalStore } from 'react';
import type { AutoCommit, UndoStack } from 'stagekit';
import type { HttpBackRepo } from 'stagekit/http';
import { useSaving, useWatch } from 'stagekit/react';

interface Props {
  history: UndoStack;
  backRepo: HttpBackRepo;
  saving: AutoCommit;
}

export function Toolbar({ history, saving, backRepo: { connection } }: Props): ReactNode {
  const { canUndo, canRedo } = useWatch(() => ({
    canUndo: history.canUndo,
    canRedo: history.canRedo,
  }));
  const { state, refused } = useSaving(saving);
  const online = useSyncExternalStore(connection.subscribe, () => connection.value === 'online');
  const offline = state === 'saved' ? 'Offline' : 'Offline, with unsaved changes';
  const progress = state === 'saved' ? 'Saved' : 'Saving…';

  return (
    <nav>
      <output className={online ? 'online' : 'offline'}>{online ? progress : offline}</output>
      <button type="button" disabled={!canUndo} onClick={() => history.undo()}>
        Undo
      </button>
      <button type="button" disabled={!canRedo} onClick={() => history.redo()}>
        Redo
      </button>
      {refused.map((edit) => (
        <p key={edit.id} role="alert">
          A change was not saved. {edit.error.message}{' '}
          <button type="button" onClick={() => edit.dismiss()}>
            Dismiss
          </button>
        </p>
      ))}
    </nav>
  );
}
