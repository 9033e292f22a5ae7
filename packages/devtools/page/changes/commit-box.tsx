import { GitCommitIcon } from '@primer/octicons-react';
import { BackRepoError } from '@stagekit/core';
import { type FormEvent, type ReactElement, useState } from 'react';
import { Button } from '../parts/button.js';
import { Problem } from '../parts/empty.js';
import { announce } from '../parts/toasts.js';
import { ask } from '../session/host.js';
import { useSession } from '../session/session.js';
import { Store, useStore } from '../session/store.js';

/** The message of the next commit. A revert or a restore suggests one. */
export const commitMessage = new Store('');

export function CommitBox({ isBlocked }: { readonly isBlocked: boolean }): ReactElement {
  const { stage } = useSession();
  const message = useStore(commitMessage);
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState<unknown>();
  const submit = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    setBusy(true);
    setError(undefined);
    try {
      const commit = await stage.commit({
        message: message.trim() || undefined,
        author: 'devtools',
      });
      commitMessage.set('');
      if (commit) announce(`Committed revision ${commit.revision}`);
    } catch (failure) {
      // Sync keeps the cause of a server's own failure from its clients, such as a hook's veto.
      const cause =
        failure instanceof BackRepoError && (await ask<string | null>('failure').catch(() => null));
      setError(cause || failure);
    }
    setBusy(false);
  };
  return (
    <>
      <form className="commit-box" onSubmit={submit}>
        <input
          aria-label="Commit message"
          placeholder="Say what these changes are for"
          value={message}
          onChange={({ target }) => commitMessage.set(target.value)}
        />
        <Button tone="primary" type="submit" icon={GitCommitIcon} disabled={isBusy || isBlocked}>
          {isBusy ? 'Committing…' : 'Commit'}
        </Button>
      </form>
      {error !== undefined && <Problem error={error} />}
    </>
  );
}
