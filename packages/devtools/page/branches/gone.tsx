import { AlertIcon, GitBranchIcon } from '@primer/octicons-react';
import { type Conflict, ConflictError, countChanges, type OnConflict } from '@stagekit/core';
import { type ReactElement, useState } from 'react';
import { Link } from 'wouter';
import { Conflicts } from '../changes/conflicts.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { Empty } from '../parts/empty.js';
import { announce, attempt } from '../parts/toasts.js';
import { counted } from '../parts/wording.js';
import { useChanges } from '../session/derived.js';
import { holding, keysIn } from '../session/loading.js';
import { navigate, switchUrl } from '../session/place.js';
import { useSession } from '../session/session.js';
import { sessionOn } from '../session/sessions.js';
import { lineName } from './names.js';

const SIDE_NAMES = { ours: 'My edit', theirs: 'Main line' };

/** Stands in for the views of a branch that is not there. */
export function NoBranch({ name }: { readonly name: string }): ReactElement {
  return (
    <Empty
      icon={GitBranchIcon}
      title={`There is no branch ${lineName(name)}`}
      text="It may have been merged or deleted."
    >
      <Link className="button primary" href={switchUrl(undefined)}>
        Go to the main line
      </Link>
    </Empty>
  );
}

/** Says that the branch has gone from under uncommitted edits, and offers them a new home. */
export function GoneBanner(): ReactElement | null {
  const session = useSession();
  const { stage, branch } = session;
  const edits = countChanges(useChanges());
  const [conflicts, setConflicts] = useState<readonly Conflict[]>();
  if (edits === 0) return null;
  const move = (onConflict?: OnConflict): Promise<void> =>
    attempt(async () => {
      const main = (await sessionOn(session, undefined)).stage;
      // Conflicts of the main line's own edits wait in its Changes view.
      await main.pull().catch(() => {});
      const changes = stage.status();
      try {
        await holding(main, keysIn(changes), () => main.apply(changes, { onConflict }));
      } catch (failure) {
        if (!(failure instanceof ConflictError)) throw failure;
        return setConflicts(failure.conflicts);
      }
      stage.discard();
      announce(`Moved ${counted(edits, 'uncommitted change')} to the main line`);
      navigate('/changes?branch=');
    });
  return (
    <div className="banner danger" role="alert">
      <AlertIcon />
      <p>
        The branch {lineName(branch)} has been merged or deleted. This page keeps your{' '}
        <Link href="/changes">{counted(edits, 'uncommitted change')}</Link>.
      </p>
      <Button onClick={() => move()}>Move to the main line</Button>
      {conflicts && (
        <Dialog title="The main line has other values" onClose={() => setConflicts(undefined)}>
          <Conflicts conflicts={conflicts} names={SIDE_NAMES} onResolve={move} />
        </Dialog>
      )}
    </div>
  );
}
