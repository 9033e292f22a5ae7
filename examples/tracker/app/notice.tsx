import { XIcon } from '@primer/octicons-react';
import { type ReactNode, useEffect, useState } from 'react';
import { BackRepoError, type Stage } from 'stagekit';
import { AccessError } from 'stagekit/http';
import { useStage } from 'stagekit/react';
import { signOut } from './session.js';

const SIGNED_OUT = 'Your sign-in has run out. Your changes are kept on this device.';
const NO_STORAGE =
  'This device cannot keep your changes. Leave this tab open until it says “Saved”.';

/** Tells the user of something that went wrong in the background. */
export function Notice(): ReactNode {
  const stage = useStage();
  const [message, setMessage] = useState<string>();
  useEffect(
    () =>
      stage.on('error', async (error) => {
        const latest = await explain(error, stage);
        if (latest) setMessage(latest);
      }),
    [stage],
  );
  if (!message) return null;
  return (
    <p className="notice" role="alert">
      {message}
      {message === SIGNED_OUT && (
        <button type="button" className="primary" onClick={signOut}>
          Sign in
        </button>
      )}
      <button type="button" className="icon" aria-label="Dismiss" onClick={() => setMessage('')}>
        <XIcon />
      </button>
    </p>
  );
}

/** It says nothing of a server that is away, since the toolbar shows that. */
async function explain(error: unknown, stage: Stage): Promise<string | undefined> {
  try {
    await stage.kept();
  } catch {
    return NO_STORAGE;
  }
  if (error instanceof AccessError && error.status === 401) return SIGNED_OUT;
  return error instanceof BackRepoError ? undefined : (error as Error).message;
}
