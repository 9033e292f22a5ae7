import type { ReactNode } from 'react';
import { AccessError } from 'stagekit/http';
import { useSaving } from 'stagekit/react';
import { useConnected, useConnection } from './connect.js';
import { signOut } from './session.js';

/** Says whether the server has all of the user's edits, and offers what it takes if it does not. */
export function SaveStatus(): ReactNode {
  const { state, error, refused } = useSaving(useConnected().saving);
  const connection = useConnection();

  if (connection === 'outdated')
    return (
      <button type="button" onClick={() => location.reload()}>
        Reload to update
      </button>
    );
  if (error instanceof AccessError)
    return (
      <button type="button" onClick={signOut}>
        Sign in to save
      </button>
    );
  if (refused.length > 0) return <output className="bad">{refused.length} not saved</output>;
  if (connection === 'offline')
    return <output>{state === 'saved' ? 'Offline' : 'Offline, will save later'}</output>;
  if (state !== 'saved')
    return <output>{state === 'saving' ? 'Saving…' : 'Waiting to save'}</output>;
  return connection === 'online' ? (
    <output className="good">Saved</output>
  ) : (
    <output>Connecting…</output>
  );
}
