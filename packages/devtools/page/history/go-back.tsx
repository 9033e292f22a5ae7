import { AlertIcon, ReplyIcon } from '@primer/octicons-react';
import { useWatch } from '@stagekit/react';
import { type ReactElement, useId, useState } from 'react';
import type { Outcome } from '../../src/shared/protocol.js';
import { lineName } from '../branches/names.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { Pending, Problem } from '../parts/empty.js';
import { announce } from '../parts/toasts.js';
import { useAction } from '../parts/use-action.js';
import { ask } from '../session/host.js';
import { navigate } from '../session/place.js';
import { useSession } from '../session/session.js';
import { Summary, useComparison } from './summary.js';

function GoBackDialog({ to, onClose }: { to: number; onClose(): void }): ReactElement {
  const form = useId();
  const { stage, branch } = useSession();
  // It stays put while others commit, so that what is confirmed is what was read.
  const [from, setFrom] = useState(stage.revision);
  const [hasChanged, setChanged] = useState(false);
  const [message, setMessage] = useState('');
  const { value: summary, error } = useComparison(from, to);
  const action = useAction(async () => {
    const outcome = await ask<Outcome>('go-back', { from: `${from}`, to: `${to}`, message });
    // The commit is made whether or not edits on this page conflict with it.
    await stage.pull().catch(() => {});
    if (outcome === 'changed') {
      setChanged(true);
      return setFrom(stage.revision);
    }
    onClose();
    if (outcome.revision === null) return announce('There was nothing to change');
    announce(`Went back to revision ${to}, as revision ${outcome.revision}`);
    navigate(`/history/${outcome.revision}`);
  });
  const canGo = Boolean(summary?.length) && !action.isBusy;
  return (
    <Dialog
      title={`Go back to revision ${to}?`}
      onClose={onClose}
      action={
        <Button tone="primary" type="submit" form={form} disabled={!canGo}>
          Commit and go back
        </Button>
      }
    >
      <p className="muted">
        This makes one new commit on {lineName(branch)}, at once, with the changes below. The
        history is kept, so it can be reverted. Uncommitted edits stay as they are.
      </p>
      {hasChanged && (
        <div className="callout warning" role="alert">
          <AlertIcon />
          <p>
            Someone has committed since, so nothing was changed. This is what it would take now.
          </p>
        </div>
      )}
      <form
        id={form}
        onSubmit={(event) => {
          event.preventDefault();
          if (canGo) void action.run();
        }}
      >
        <input
          aria-label="Commit message"
          placeholder={`Go back to revision ${to}`}
          value={message}
          onChange={({ target }) => setMessage(target.value)}
        />
      </form>
      {summary ? <Summary of={summary} isFolded /> : <Pending error={error} />}
      {action.error !== undefined && <Problem error={action.error} />}
    </Dialog>
  );
}

/** The button that commits the data of an earlier revision, after showing what that changes. */
export function GoBack({ to, children }: { to: number; children: string }): ReactElement | null {
  const { stage, readOnly } = useSession();
  const isEarlier = to < useWatch(() => stage.revision);
  // A view may come to offer another revision while the question is open.
  const [asked, setAsked] = useState<number>();
  if (readOnly || !isEarlier) return null;
  return (
    <>
      <Button icon={ReplyIcon} onClick={() => setAsked(to)}>
        {children}
      </Button>
      {asked !== undefined && <GoBackDialog to={asked} onClose={() => setAsked(undefined)} />}
    </>
  );
}
