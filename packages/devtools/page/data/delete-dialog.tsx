import { BlockedIcon, TrashIcon, UnlinkIcon } from '@primer/octicons-react';
import type { Instance, Stage } from '@stagekit/core';
import { type ReactElement, useCallback, useState } from 'react';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { Problem } from '../parts/empty.js';
import { nameOf } from '../parts/ref-link.js';
import { announce } from '../parts/toasts.js';
import { amount, counted } from '../parts/wording.js';
import { useScan } from '../session/derived.js';
import { useSession } from '../session/session.js';
import { type Effect, planDelete } from './delete-plan.js';

interface Props {
  readonly instances: readonly Instance[];
  onDeleted(): void;
  onClose(): void;
}

const MOST_NAMED = 4;
const OUTCOMES = {
  restrict: { icon: BlockedIcon, tone: 'danger', verb: 'Blocked by' },
  cascade: { icon: TrashIcon, tone: 'warning', verb: 'Also deletes' },
  clear: { icon: UnlinkIcon, tone: '', verb: 'Unlinks' },
};

function EffectNote({ from, field, instances }: Effect): ReactElement {
  const { icon: Glyph, tone, verb } = OUTCOMES[field.onDelete ?? 'restrict'];
  const rest = instances.length - MOST_NAMED;
  return (
    <div className={`callout ${tone}`}>
      <Glyph />
      <p>
        <strong>
          {verb} {counted(instances.length, 'instance')}
        </strong>{' '}
        through <code>{`${from.name}.${field.name}`}</code>
        <br />
        {instances.slice(0, MOST_NAMED).map(nameOf).join(', ')}
        {rest > 0 && ` and ${amount(rest)} more`}
      </p>
    </div>
  );
}

/** Says what a delete would take along, or what stands in its way, before it is staged. */
export function DeleteDialog({ instances, onDeleted, onClose }: Props): ReactElement {
  const { stage, shapes } = useSession();
  const [error, setError] = useState<unknown>();
  const { effects, changes } = useScan(
    useCallback(
      (now: Stage) =>
        planDelete(
          now,
          shapes,
          instances.filter((each) => now.has(each)),
        ),
      [shapes, instances],
    ),
  );
  const blockers = effects.filter(({ field }) => field.onDelete === 'restrict');
  const [only] = instances;
  const subject =
    only && instances.length === 1 ? nameOf(only) : counted(instances.length, 'instance');
  const remove = (): void => {
    try {
      stage.apply(changes);
    } catch (failure) {
      setError(failure);
      return;
    }
    announce(`Staged the deletion of ${counted(changes.removed.length, 'instance')}`);
    onClose();
    onDeleted();
  };
  const isBlocked = blockers.length > 0;
  return (
    <Dialog
      title={isBlocked ? `${subject} cannot be deleted yet` : `Delete ${subject}?`}
      onClose={onClose}
      action={
        !isBlocked && (
          <Button tone="danger" icon={TrashIcon} onClick={remove}>
            Delete
          </Button>
        )
      }
    >
      {(isBlocked ? blockers : effects).map((effect) => (
        <EffectNote key={`${effect.from.name}.${effect.field.name}`} {...effect} />
      ))}
      <p className="muted">
        {isBlocked
          ? 'Change or delete those first.'
          : `${effects.length === 0 ? 'Nothing else is affected. ' : ''}Nothing is stored until you commit.`}
      </p>
      {error !== undefined && <Problem error={error} />}
    </Dialog>
  );
}
