import { TrashIcon } from '@primer/octicons-react';
import { type ReactElement, useState } from 'react';
import type { Branch, Outcome } from '../../src/shared/protocol.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { Problem } from '../parts/empty.js';
import { announce } from '../parts/toasts.js';
import { useAction } from '../parts/use-action.js';
import { counted } from '../parts/wording.js';
import { askMain } from '../session/host.js';
import { navigate } from '../session/place.js';
import { useSession } from '../session/session.js';
import { uncommittedOn } from '../session/sessions.js';
import { branchList, refreshBranches } from './list.js';
import { lineName } from './names.js';
import { dropNotes } from './notes.js';

function Question(props: { branch: Branch; onClose(): void }): ReactElement {
  const session = useSession();
  // It stays put while others commit, so that no more is deleted than was agreed to.
  const [{ name, revision, commits }, setSeen] = useState(props.branch);
  const edits = uncommittedOn(name);
  const { run, isBusy, error } = useAction(async () => {
    const outcome = await askMain<Outcome>('branches/delete', { name, revision: `${revision}` });
    if (outcome !== 'changed') {
      props.onClose();
      dropNotes(name);
      announce(`Deleted the branch ${lineName(name)}`);
      if (session.branch === name && edits === 0) navigate('/branches?branch=');
      return refreshBranches();
    }
    await refreshBranches();
    setSeen(branchList.value.value?.branches.find((each) => each.name === name) ?? props.branch);
    throw new Error('It has had a commit since, so it was not deleted. Choose again.');
  });
  return (
    <Dialog
      title={`Delete the branch ${lineName(name)}?`}
      onClose={props.onClose}
      action={
        <Button tone="danger" disabled={isBusy} onClick={run}>
          Delete branch
        </Button>
      }
    >
      <p className="muted">
        {commits > 0
          ? `Its ${counted(commits, 'commit')} will be lost. This cannot be undone.`
          : 'It has no commits.'}
        {edits > 0 && ` This page keeps your ${counted(edits, 'uncommitted change')} to it.`}
      </p>
      {error !== undefined && <Problem error={error} />}
    </Dialog>
  );
}

/** The button that deletes a branch, after asking. */
export function DeleteBranch({ branch }: { readonly branch: Branch }): ReactElement {
  const [isAsking, setAsking] = useState(false);
  return (
    <>
      <Button icon={TrashIcon} label={`Delete ${branch.name}`} onClick={() => setAsking(true)} />
      {isAsking && <Question branch={branch} onClose={() => setAsking(false)} />}
    </>
  );
}
