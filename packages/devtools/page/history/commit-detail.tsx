import { EyeIcon, UndoIcon } from '@primer/octicons-react';
import { type Conflict, ConflictError, type OnConflict, StageError } from '@stagekit/core';
import { type ReactElement, useCallback, useState } from 'react';
import { Link } from 'wouter';
import { suggestMessage } from '../changes/commit.js';
import { Conflicts } from '../changes/conflicts.js';
import { Tally } from '../changes/diff.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { Pending } from '../parts/empty.js';
import { attempt } from '../parts/toasts.js';
import { useLoaded } from '../session/derived.js';
import { dataUrl, navigate } from '../session/place.js';
import { useSession } from '../session/session.js';
import { Byline } from './commits.js';
import { GoBack } from './go-back.js';
import { Summary, useComparison } from './summary.js';

const SIDE_NAMES = { ours: 'Reverted', theirs: 'As it is now' };

/** One commit with its diff, and the ways to look at it again or take it back. */
export function CommitDetail({ revision }: { readonly revision: number }): ReactElement {
  const { stage, shapes, readOnly } = useSession();
  const [conflicts, setConflicts] = useState<readonly Conflict[]>();
  const loadCommit = useCallback(async () => {
    const [found] = await stage.log({ before: revision + 1, limit: 1 });
    if (found?.revision === revision) return found;
    throw new StageError('HISTORY', `The history has no revision ${revision}. Choose another.`);
  }, [stage, revision]);
  const { value: commit, error } = useLoaded(loadCommit);
  const diff = useComparison(revision - 1, revision);
  if (!commit) return <Pending error={error} />;

  const revert = (onConflict?: OnConflict): Promise<void> =>
    attempt(async () => {
      try {
        await stage.revert(revision, { onConflict });
      } catch (failure) {
        if (!(failure instanceof ConflictError) || onConflict) throw failure;
        return setConflicts(failure.conflicts);
      } finally {
        if (onConflict) setConflicts(undefined);
      }
      suggestMessage(commit.message ? `Revert "${commit.message}"` : `Revert revision ${revision}`);
      navigate('/changes');
    });
  const model = diff.value?.[0]?.model ?? [...shapes.keys()][0] ?? '';
  return (
    <div className="column stack">
      <header className="commit-head">
        <div>
          <h2>{commit.message || 'No message'}</h2>
          <Byline commit={commit} /> <Tally of={commit.counts} />
        </div>
        <Link className="button" href={dataUrl(model, { at: String(revision) })}>
          <EyeIcon size={14} /> Browse data
        </Link>
        {!readOnly && (
          <Button icon={UndoIcon} disabled={!diff.value} onClick={() => revert()}>
            Revert
          </Button>
        )}
        <GoBack to={revision}>Go back to this</GoBack>
      </header>
      {diff.value ? <Summary of={diff.value} /> : <Pending error={diff.error} />}
      {conflicts && (
        <Dialog
          title={`Revision ${revision} has been built on`}
          onClose={() => setConflicts(undefined)}
        >
          <Conflicts conflicts={conflicts} names={SIDE_NAMES} onResolve={revert} />
        </Dialog>
      )}
    </div>
  );
}
