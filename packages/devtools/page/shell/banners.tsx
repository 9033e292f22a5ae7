import { AlertIcon, ChevronLeftIcon, ChevronRightIcon, HistoryIcon } from '@primer/octicons-react';
import { useWatch } from '@stagekit/react';
import { type ReactElement, useEffect, useState } from 'react';
import { Link } from 'wouter';
import { GoBack } from '../history/go-back.js';
import { Button } from '../parts/button.js';
import { attempt, messageOf } from '../parts/toasts.js';
import { adjust, here } from '../session/place.js';
import { useSession } from '../session/session.js';
import { useStore } from '../session/store.js';
import { reloadWithEdits } from './carried-edits.js';

/** The page finds its way back after the first, and has another banner for the second. */
const PASSING = ['BACK_REPO', 'BRANCH'];

/** Says that the page is no longer following the host, and why. */
export function ConnectionBanner(): ReactElement | null {
  const { stage, connection, edition } = useSession();
  const state = useStore(connection);
  const isOffline = state === 'offline' || state === 'outdated';
  const [failure, setFailure] = useState<unknown>();
  useEffect(() => stage.on('error', setFailure), [stage]);
  useEffect(() => {
    if (!isOffline) setFailure(undefined);
  }, [isOffline]);
  const needsReload = failure instanceof Error && !PASSING.includes(Object(failure).code);
  if (!isOffline && !needsReload) return null;
  // Under `stagekit dev`, the banner of the models says so.
  if (state === 'outdated' && edition !== undefined) return null;
  return (
    <div className="banner danger" role="alert">
      <AlertIcon />
      <p>
        {needsReload
          ? messageOf(failure)
          : 'The server cannot be reached. Your edits are kept here, and the page reconnects by itself.'}
      </p>
      {needsReload && <Button onClick={() => attempt(reloadWithEdits)}>Reload</Button>}
    </div>
  );
}

/** Says that the data in view is of the past, and steps through it. */
export function PastBanner({ revision }: { readonly revision: number }): ReactElement {
  const { stage } = useSession();
  const latest = useWatch(() => stage.revision);
  const step = (by: number): void => adjust({ at: String(revision + by) });
  return (
    <div className="banner">
      <HistoryIcon />
      <p>
        This is the data as of <Link href={`/history/${revision}`}>revision {revision}</Link>. It
        cannot be edited.
      </p>
      <Button
        icon={ChevronLeftIcon}
        label="Earlier revision"
        disabled={revision <= 0}
        onClick={() => step(-1)}
      />
      <Button
        icon={ChevronRightIcon}
        label="Later revision"
        disabled={revision >= latest}
        onClick={() => step(1)}
      />
      <GoBack to={revision}>Go back to this</GoBack>
      <Link className="button" href={here({ at: undefined })}>
        Back to the present
      </Link>
    </div>
  );
}
