import { RedoIcon, UndoIcon } from '@primer/octicons-react';
import { type ReactNode, useEffect, useSyncExternalStore } from 'react';
import { useStatus, useWatch } from 'stagekit/react';
import type { Connected } from './connect.js';

export function Toolbar({ history, connection }: Omit<Connected, 'stage'>): ReactNode {
  const [canUndo, canRedo] = useWatch(() => [history.canUndo, history.canRedo]);
  const { isDirty } = useStatus();
  const state = useSyncExternalStore(connection.subscribe, () => connection.value);
  const status = {
    online: isDirty ? 'Saving…' : 'Saved',
    connecting: 'Connecting…',
    offline: isDirty ? 'Offline, not saved' : 'Offline',
    outdated: 'Reload to go on',
    closed: 'Closed',
  }[state];

  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const isTyping = (event.target as Element).matches('input:not([type=checkbox]), textarea');
      if (isTyping || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== 'z') return;
      event.preventDefault();
      if (event.shiftKey) history.redo();
      else history.undo();
    }
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [history]);

  return (
    <div className="toolbar">
      <output className={state}>{status}</output>
      <button
        type="button"
        className="icon"
        aria-label="Undo"
        title="Undo"
        disabled={!canUndo}
        onClick={() => history.undo()}
      >
        <UndoIcon />
      </button>
      <button
        type="button"
        className="icon"
        aria-label="Redo"
        title="Redo"
        disabled={!canRedo}
        onClick={() => history.redo()}
      >
        <RedoIcon />
      </button>
    </div>
  );
}
