import { GitCommitIcon } from '@primer/octicons-react';
import { type ReactElement, useEffect } from 'react';
import { Button } from '../parts/button.js';
import { Problem } from '../parts/empty.js';
import { useSession } from '../session/session.js';
import { useStore } from '../session/store.js';
import { COMMIT_KEYS, commit, commitMessage, committing } from './commit.js';

export function CommitBox({ isBlocked }: { readonly isBlocked: boolean }): ReactElement {
  const session = useSession();
  const message = useStore(commitMessage);
  const { isBusy, error } = useStore(committing);
  // A failure is about the changes that were in view.
  useEffect(() => () => committing.set({ ...committing.value, error: undefined }), []);
  return (
    <>
      <form
        className="commit-box"
        onSubmit={(event) => {
          event.preventDefault();
          void commit(session);
        }}
      >
        <input
          aria-label="Commit message"
          placeholder="Say what these changes are for"
          value={message}
          onChange={({ target }) => commitMessage.set(target.value)}
        />
        <Button
          tone="primary"
          type="submit"
          icon={GitCommitIcon}
          disabled={isBusy || isBlocked}
          aria-keyshortcuts="Control+S Meta+S"
        >
          {isBusy ? 'Committing…' : 'Commit'}
          <kbd aria-hidden>{COMMIT_KEYS}</kbd>
        </Button>
      </form>
      {error !== undefined && <Problem error={error} />}
    </>
  );
}
