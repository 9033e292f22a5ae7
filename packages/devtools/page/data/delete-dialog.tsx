import { BlockedIcon, TrashIcon, UnlinkIcon } from '@primer/octicons-react';
import { type ReactElement, useState } from 'react';
import type { Criteria, Referring } from '../../src/shared/questions.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { Pending, Problem } from '../parts/empty.js';
import { announce } from '../parts/toasts.js';
import { amount, counted } from '../parts/wording.js';
import { useAnswer } from '../session/answers.js';
import { holding, keysIn } from '../session/loading.js';
import { useSession } from '../session/session.js';

interface Props {
  readonly criteria: Criteria;
  onDeleted(): void;
  onClose(): void;
}

const OUTCOMES = {
  restrict: { icon: BlockedIcon, tone: 'danger', verb: 'Blocked by' },
  cascade: { icon: TrashIcon, tone: 'warning', verb: 'Also deletes' },
  clear: { icon: UnlinkIcon, tone: '', verb: 'Unlinks' },
};

interface Effect extends Referring {
  readonly rule: keyof typeof OUTCOMES;
}

function EffectNote({ model, field, count, first, rule }: Effect): ReactElement {
  const { icon: Glyph, tone, verb } = OUTCOMES[rule];
  const rest = count - first.length;
  return (
    <div className={`callout ${tone}`}>
      <Glyph />
      <p>
        <strong>
          {verb} {counted(count, 'instance')}
        </strong>{' '}
        through <code>{`${model}.${field}`}</code>
        <br />
        {first.map(({ name }) => name).join(', ')}
        {rest > 0 && ` and ${amount(rest)} more`}
      </p>
    </div>
  );
}

/** Says what a delete would take along, or what stands in its way, before it is staged. */
export function DeleteDialog({ criteria, onDeleted, onClose }: Props): ReactElement {
  const { stage, shapes } = useSession();
  const [error, setError] = useState<unknown>();
  const plan = useAnswer('deletion', criteria);
  if (!plan.value) {
    return (
      <Dialog title="Delete" onClose={onClose}>
        <Pending error={plan.error} />
      </Dialog>
    );
  }
  const { chosen, changes } = plan.value;
  const effects = plan.value.effects.map((effect): Effect => {
    const field = shapes.get(effect.model)?.fields.find(({ name }) => name === effect.field);
    return { ...effect, rule: field?.onDelete ?? 'restrict' };
  });
  const blockers = effects.filter(({ rule }) => rule === 'restrict');
  const [only] = chosen;
  const subject = only && chosen.length === 1 ? only.name : counted(chosen.length, 'instance');
  const remove = async (): Promise<void> => {
    try {
      await holding(stage, keysIn(changes), () => stage.apply(changes));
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
        <EffectNote key={`${effect.model}.${effect.field}`} {...effect} />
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
