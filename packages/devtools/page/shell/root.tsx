import { PlugIcon } from '@primer/octicons-react';
import { type ReactElement, useCallback, useEffect, useSyncExternalStore } from 'react';
import { Router } from 'wouter';
import type { Setup } from '../../src/shared/protocol.js';
import { NoBranch } from '../branches/gone.js';
import { refreshBranches } from '../branches/list.js';
import { Button } from '../parts/button.js';
import { Empty } from '../parts/empty.js';
import { messageOf } from '../parts/toasts.js';
import { useLoaded } from '../session/derived.js';
import { onBranch, useBranch, useRouting } from '../session/place.js';
import { SessionContext } from '../session/session.js';
import { editedBranches, sessionOn } from '../session/sessions.js';
import { App } from './app.js';

const isAboutBranch = (error: unknown): boolean => Object(error).code === 'BRANCH';

function onVisibility(listener: () => void): () => void {
  document.addEventListener('visibilitychange', listener);
  return () => document.removeEventListener('visibilitychange', listener);
}

function Line({ setup, branch }: { setup: Setup; branch: string | undefined }): ReactElement {
  const load = useCallback(async () => {
    // The list says whether a branch has gone, so it must not be older than the branch.
    const listing = branch === undefined || !setup.hasBranches ? undefined : refreshBranches();
    const [session] = await Promise.all([sessionOn(setup, branch), listing]);
    return session;
  }, [setup, branch]);
  const { value: session, error } = useLoaded(load);
  // Tabs on the main line share a stream, but each branch has its own, so a hidden tab gives that up.
  const isResting =
    useSyncExternalStore(onVisibility, () => document.hidden) && branch !== undefined;
  useEffect(() => (isResting ? undefined : session?.follow()), [session, isResting]);
  useEffect(() => () => session?.log.rest(), [session]);
  useEffect(
    () => session?.stage.on('error', (failure) => isAboutBranch(failure) && refreshBranches()),
    [session],
  );
  if (session) {
    return (
      <SessionContext value={session}>
        <App />
      </SessionContext>
    );
  }
  if (branch !== undefined && isAboutBranch(error)) return <NoBranch name={branch} />;
  if (error) {
    return (
      <Empty icon={PlugIcon} title="The stage cannot be opened" text={messageOf(error)}>
        {editedBranches().length > 0 ? (
          <Button onClick={() => history.back()}>Back to your edits</Button>
        ) : (
          <Button onClick={() => location.reload()}>Try again</Button>
        )}
      </Empty>
    );
  }
  return (
    <p className="booting" role="status">
      Loading the stage…
    </p>
  );
}

/** The page, on the branch that its address names. */
export function Root({ setup }: { readonly setup: Setup }): ReactElement {
  const branch = useBranch();
  return (
    <Router hook={useRouting} hrefs={onBranch}>
      <Line key={branch ?? ''} setup={setup} branch={branch} />
    </Router>
  );
}
