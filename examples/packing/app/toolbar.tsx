import { type ReactNode, useSyncExternalStore } from 'react';
import type { UndoStack } from 'stagekit';
import type { HttpBackRepo } from 'stagekit/http';
import { useStatus, useWatch } from 'stagekit/react';

interface Props {
  history: UndoStack;
  backRepo: HttpBackRepo;
}

export function Toolbar({ history, backRepo: { connection } }: Props): ReactNode {
  const { canUndo, canRedo } = useWatch(() => ({
    canUndo: history.canUndo,
    canRedo: history.canRedo,
  }));
  const { isDirty } = useStatus();
  const state = useSyncExternalStore(connection.subscribe, () => connection.value);
  const online = state === 'online';
  const offline = isDirty ? 'Offline, with unsaved changes' : 'Offline';
  const saving = isDirty ? 'Saving…' : 'Saved';

  return (
    <nav>
      <output className={online ? 'online' : 'offline'}>{online ? saving : offline}</output>
      <button type="button" disabled={!canUndo} onClick={() => history.undo()}>
        Undo
      </button>
      <button type="button" disabled={!canRedo} onClick={() => history.redo()}>
        Redo
      </button>
    </nav>
  );
}
