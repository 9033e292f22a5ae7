import { RedoIcon, UndoIcon } from '@primer/octicons-react';
import { type ReactNode, useEffect } from 'react';
import { useWatch } from 'stagekit/react';
import { useConnected } from './connect.js';
import { SaveStatus } from './save-status.js';

export function Toolbar(): ReactNode {
  const { history } = useConnected();
  const [canUndo, canRedo] = useWatch(() => [history.canUndo, history.canRedo]);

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
      <SaveStatus />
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
