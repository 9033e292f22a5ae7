import { PencilIcon, TrashIcon, XIcon } from '@primer/octicons-react';
import { lazy, type ReactElement, Suspense, useState } from 'react';
import { Button } from '../parts/button.js';
import { amount } from '../parts/wording.js';
import { isStamp, type Shape } from '../session/models.js';
import { DeleteDialog } from './delete-dialog.js';
import type { Selection } from './selection.js';

const UpdateDialog = lazy(() => import('./editing/update-dialog.js'));

interface Props {
  readonly shape: Shape;
  readonly selection: Selection;
  /** How many rows the search and filters leave. */
  readonly matching: number;
}

/** What can be done to the ticked rows. */
export function SelectionBar({ shape, selection, matching }: Props): ReactElement {
  const [action, setAction] = useState<'update' | 'delete'>();
  const close = (): void => setAction(undefined);
  const { count, criteria, setAll } = selection;
  return (
    <>
      {count > 0 && (
        <div className="selection-bar">
          {count < matching && (
            <Button tone="quiet" onClick={() => setAll(true)}>
              Select all {amount(matching)}
            </Button>
          )}
          {shape.fields.some((field) => !isStamp(shape, field)) && (
            <Button icon={PencilIcon} onClick={() => setAction('update')}>
              Update {amount(count)}
            </Button>
          )}
          <Button tone="danger" icon={TrashIcon} onClick={() => setAction('delete')}>
            Delete {amount(count)}
          </Button>
          <Button icon={XIcon} label="Select none" onClick={() => setAll(false)} />
        </div>
      )}
      {action === 'delete' && (
        <DeleteDialog criteria={criteria} onDeleted={() => setAll(false)} onClose={close} />
      )}
      {action === 'update' && (
        <Suspense>
          <UpdateDialog shape={shape} selection={selection} onClose={close} />
        </Suspense>
      )}
    </>
  );
}
