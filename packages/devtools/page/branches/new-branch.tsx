import { type FormEvent, type ReactElement, useId, useState } from 'react';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { Problem } from '../parts/empty.js';
import { announce } from '../parts/toasts.js';
import { useAction } from '../parts/use-action.js';
import { askMain } from '../session/host.js';
import { navigate, switchUrl } from '../session/place.js';
import { refreshBranches } from './list.js';
import { lineName } from './names.js';

/** Asks for a name, makes the branch and switches to it. */
export function NewBranch({ onClose }: { onClose(): void }): ReactElement {
  const form = useId();
  const [typed, setTyped] = useState('');
  const name = typed.trim();
  const { run, isBusy, error } = useAction(async (event: FormEvent) => {
    event.preventDefault();
    await askMain('branches/create', { name });
    await refreshBranches();
    onClose();
    announce(`Made the branch ${lineName(name)}`);
    navigate(switchUrl(name));
  });
  return (
    <Dialog
      title="New branch"
      onClose={onClose}
      action={
        <Button tone="primary" type="submit" form={form} disabled={!name || isBusy}>
          Create branch
        </Button>
      }
    >
      <form id={form} onSubmit={run}>
        <input
          aria-label="Name of the branch"
          placeholder="Such as spring-prices"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
      </form>
      <p className="muted">
        It starts from the main line’s latest commit. Uncommitted edits stay where you made them.
      </p>
      {error !== undefined && <Problem error={error} />}
    </Dialog>
  );
}
