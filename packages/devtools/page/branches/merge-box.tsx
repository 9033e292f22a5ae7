import { AlertIcon, CheckCircleIcon, GitMergeIcon, SyncIcon } from '@primer/octicons-react';
import { countChanges } from '@stagekit/core';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import type { Outcome, Review, Verdict } from '../../src/shared/protocol.js';
import { Button } from '../parts/button.js';
import { Problem } from '../parts/empty.js';
import { announce } from '../parts/toasts.js';
import { useAction } from '../parts/use-action.js';
import { counted } from '../parts/wording.js';
import { useChanges } from '../session/derived.js';
import { askMain } from '../session/host.js';
import { navigate } from '../session/place.js';
import { useSession } from '../session/session.js';
import { refreshBranches } from './list.js';
import { lineName } from './names.js';
import { dropNotes } from './notes.js';
import { type Reviewing, undecided } from './use-review.js';

function verdictOn({ totals, summary }: Review, open: number): [title: string, advice: string] {
  if (open > 0) return [`${counted(open, 'conflict')} to decide`, 'Choose what to keep, below.'];
  if (totals.issues > 0) {
    const advice = 'Mend that with a commit to this branch or to the main line.';
    return [`The merge would break ${counted(totals.issues, 'rule')}`, advice];
  }
  if (summary.length === 0) return ['Nothing to merge', 'Merging would only delete the branch.'];
  return [
    'Ready to merge',
    'The changes become one commit on the main line, and the branch is deleted.',
  ];
}

/** Says whether the branch can be merged, and merges or updates it as it is shown. */
export function MergeBox(props: Reviewing & { review: Review }): ReactElement {
  const { review, notes, decisions, isCurrent, note, reload } = props;
  const { branch, edition } = review;
  const { name } = branch;
  const { stage, readOnly } = useSession();
  const edits = countChanges(useChanges());
  const open = undecided(review, decisions);
  const isClean = open === 0 && review.totals.issues === 0;
  const [title, advice] = verdictOn(review, open);

  const { run, isBusy, error } = useAction(async (call: 'merge' | 'update') => {
    const message = call === 'merge' ? notes.message.trim() : undefined;
    const body = JSON.stringify({ ...decisions, edition, message } satisfies Verdict);
    const outcome = await askMain<Outcome>(`branches/${call}`, { name }, body).catch((failure) => {
      reload();
      throw failure;
    });
    if (outcome === 'changed') return reload();
    if (call === 'update') {
      announce(`Updated ${lineName(name)} from the main line`);
      reload({ isSeen: true });
    } else {
      const { revision } = outcome;
      dropNotes(name);
      announce(`Merged ${lineName(name)}${revision === null ? '' : ` as revision ${revision}`}`);
      navigate(stage.isDirty() ? '/changes' : `/history/${revision ?? ''}?branch=`);
    }
    await refreshBranches();
  });
  const canGo = isClean && isCurrent && !isBusy;
  return (
    <section className={`panel merge-box ${isClean ? 'clean' : 'blocked'}`} aria-label="Merge">
      <div className="verdict">
        {isClean ? <CheckCircleIcon size={20} /> : <AlertIcon size={20} />}
        <div role="status">
          <strong>{title}</strong>
          <p className="muted">{readOnly ? 'These devtools are read-only.' : advice}</p>
          {edits > 0 && (
            <p className="muted">
              A merge leaves out your{' '}
              <Link className="underlined" href="/changes">
                {counted(edits, 'uncommitted change')}
              </Link>
              .
            </p>
          )}
        </div>
        {!readOnly && review.revision > branch.base && (
          <Button
            icon={SyncIcon}
            title="Take the main line’s commits into this branch"
            disabled={!canGo}
            onClick={() => run('update')}
          >
            Update branch
          </Button>
        )}
      </div>
      {!readOnly && (
        <form
          className="commit-box"
          onSubmit={(event) => {
            event.preventDefault();
            if (canGo) void run('merge');
          }}
        >
          <input
            aria-label="Merge message"
            placeholder={`Merge ${name}`}
            value={notes.message}
            onChange={({ target }) => note({ message: target.value })}
          />
          <Button tone="primary" type="submit" icon={GitMergeIcon} disabled={!canGo}>
            Merge
          </Button>
        </form>
      )}
      {error !== undefined && <Problem error={error} />}
    </section>
  );
}
