import { SignOutIcon } from '@primer/octicons-react';
import { type ReactNode, useRef, useState } from 'react';
import { deleteIndexedDb } from 'stagekit/indexeddb';
import { useConnected } from './connect.js';
import { databaseOf, type Session, signOut } from './session.js';

/** Takes the user's data off this device. If some of it is nowhere else, it asks first. */
export function SignOut({ session }: { session: Session }): ReactNode {
  const { stage, saving } = useConnected();
  const question = useRef<HTMLDialogElement>(null);
  const [canKeep, setCanKeep] = useState(true);

  function start(): void {
    if (saving.state === 'saved' && saving.refused.length === 0) void leaveNothing();
    else question.current?.showModal();
  }

  function leaveEdits(): void {
    stage.kept().then(signOut, () => setCanKeep(false));
  }

  async function leaveNothing(): Promise<void> {
    await stage.close();
    await deleteIndexedDb(databaseOf(session)).finally(signOut);
  }

  return (
    <>
      <button type="button" className="icon" aria-label="Sign out" title="Sign out" onClick={start}>
        <SignOutIcon />
      </button>
      <dialog ref={question} className="question" aria-labelledby="unsent" closedby="any">
        <h2 id="unsent">Some of your changes are not saved yet</h2>
        <p aria-live="polite">
          {canKeep
            ? 'They can wait on this device until you next sign in here.'
            : 'This device cannot keep them. Stay signed in until they are saved.'}
        </p>
        <button type="button" className="primary" onClick={() => question.current?.close()}>
          Stay signed in
        </button>
        <button type="button" disabled={!canKeep} onClick={leaveEdits}>
          Sign out and keep them
        </button>
        <button type="button" className="danger" onClick={leaveNothing}>
          Sign out and delete them
        </button>
      </dialog>
    </>
  );
}
