import { GitCommitIcon, LockIcon, QuestionIcon, RedoIcon, UndoIcon } from '@primer/octicons-react';
import { countChanges } from '@stagekit/core';
import { useWatch } from '@stagekit/react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { Button } from '../parts/button.js';
import { attempt } from '../parts/toasts.js';
import { counted } from '../parts/wording.js';
import { useChanges } from '../session/derived.js';
import { useSession } from '../session/session.js';
import { useStore } from '../session/store.js';
import { isListOpen } from './shortcuts.js';

/** Where the stage stands, with undo and the way to a commit. */
export function StatusBar(): ReactElement {
  const { stage, undo, connection, readOnly } = useSession();
  const isOnline = useStore(connection) === 'online';
  const changes = countChanges(useChanges());
  const { revision, conflicts, canUndo, canRedo } = useWatch(() => ({
    revision: stage.revision,
    conflicts: stage.conflicts.length,
    canUndo: undo.canUndo,
    canRedo: undo.canRedo,
  }));
  return (
    <footer className="status-bar">
      <span className={`pulse ${isOnline ? 'online' : ''}`}>{isOnline ? 'Live' : 'Offline'}</span>
      <Link href="/history">
        <GitCommitIcon size={14} /> <span>Revision {revision}</span>
      </Link>
      <span className="spacer" />
      <Button
        icon={QuestionIcon}
        label="Keyboard shortcuts"
        aria-haspopup="dialog"
        onClick={() => isListOpen.set(true)}
      />
      {readOnly ? (
        <span>
          <LockIcon size={12} /> Read-only
        </span>
      ) : (
        <>
          <Button
            icon={UndoIcon}
            label="Undo"
            disabled={!canUndo}
            onClick={() => attempt(() => undo.undo())}
          />
          <Button
            icon={RedoIcon}
            label="Redo"
            disabled={!canRedo}
            onClick={() => attempt(() => undo.redo())}
          />
          {changes + conflicts === 0 ? (
            <span>Nothing to commit</span>
          ) : (
            <Link className={`button ${conflicts > 0 ? 'danger' : 'primary'}`} href="/changes">
              {conflicts > 0
                ? `Resolve ${counted(conflicts, 'conflict')}`
                : `Review ${counted(changes, 'change')}`}
            </Link>
          )}
        </>
      )}
    </footer>
  );
}
