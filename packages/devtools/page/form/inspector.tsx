import { QuestionIcon, TrashIcon } from '@primer/octicons-react';
import type { Instance } from '@stagekit/core';
import { type ReactElement, useCallback, useId, useState } from 'react';
import { Link } from 'wouter';
import { DeleteDialog } from '../data/delete-dialog.js';
import { Button } from '../parts/button.js';
import { Empty, Pending, Problem } from '../parts/empty.js';
import { nameOf, useName } from '../parts/ref-link.js';
import { amount } from '../parts/wording.js';
import { useAnswer } from '../session/answers.js';
import { useHeld } from '../session/loading.js';
import type { Shape } from '../session/models.js';
import { adjust, here, opening, usePlace } from '../session/place.js';
import { useEditable } from '../session/session.js';
import { EditForm } from './edit-form.js';
import { closeInspector, InspectorHeader } from './inspector-header.js';
import { InstanceHistory } from './instance-history.js';
import { NewForm } from './new-form.js';
import { Related } from './related.js';

interface Props {
  readonly shape: Shape;
  readonly id: string | undefined;
}

interface DetailsProps {
  readonly shape: Shape;
  readonly instance: Instance;
  readonly isGone: boolean;
  onHolding(isHolding: boolean): void;
}

const TABS = [
  [undefined, 'Fields'],
  ['referrers', 'Related'],
  ['history', 'History'],
] as const;

function Details({ shape, instance, isGone, onHolding }: DetailsProps): ReactElement {
  const editable = useEditable();
  const asked = usePlace().query.get('tab');
  const [tab] = TABS.find(([value]) => value === asked) ?? TABS[0];
  const [isDeleting, setDeleting] = useState(false);
  const [model, { id }] = [shape.name, instance];
  const { value: groups } = useAnswer('referrers', { model, id, limit: 0 });
  const related = groups?.reduce((sum, { count }) => sum + count, 0);
  return (
    <>
      <InspectorHeader model={model} id={id} title={useName(model, id) ?? nameOf(instance)}>
        {editable && !isGone && (
          <Button icon={TrashIcon} label="Delete" onClick={() => setDeleting(true)} />
        )}
      </InspectorHeader>
      <nav className="tabs" aria-label="About this instance">
        {TABS.map(([value, name]) => (
          <Link
            key={name}
            replace
            href={here({ tab: value })}
            aria-current={tab === value && 'page'}
          >
            {name}
            {value === 'referrers' && related !== undefined && (
              <span className="count">{amount(related)}</span>
            )}
          </Link>
        ))}
      </nav>
      {isGone && (
        <Problem
          error={`This ${model} has been deleted. Copy what you still need of your typing.`}
        />
      )}
      {tab === 'referrers' && <Related shape={shape} id={id} />}
      {tab === 'history' && <InstanceHistory model={model} id={id} />}
      <EditForm hidden={tab !== undefined} {...{ shape, instance, onHolding }} />
      {isDeleting && (
        <DeleteDialog
          criteria={{ model, choice: { kind: 'only', ids: [id] } }}
          onDeleted={closeInspector}
          onClose={() => setDeleting(false)}
        />
      )}
    </>
  );
}

function Adding({ shape }: { readonly shape: Shape }): ReactElement {
  const { name } = shape;
  const formId = useId();
  return (
    <>
      <InspectorHeader model={name} id={undefined} title={`New ${name}`} />
      <NewForm shape={shape} formId={formId} onAdded={({ id }) => adjust(opening(name, id))} />
      <footer>
        <Button onClick={closeInspector}>Cancel</Button>
        <Button tone="primary" type="submit" form={formId}>
          Add {name}
        </Button>
      </footer>
    </>
  );
}

/** One instance, beside whichever view is shown. With no id, it is the form for a new one. */
export default function Inspector({ shape, id }: Props): ReactElement {
  const editable = useEditable();
  const { value: held, error } = useHeld(shape.name, id);
  // An instance that is deleted under a form stays in view for as long as the form holds typing.
  const [kept, setKept] = useState<Instance>();
  const instance = held ?? kept;
  const onHolding = useCallback(
    (isHolding: boolean) => setKept(isHolding ? instance : undefined),
    [instance],
  );
  if (instance) return <Details isGone={held === null} {...{ shape, instance, onHolding }} />;
  if (id === undefined && editable) return <Adding shape={shape} />;
  if (held === undefined) return <Pending error={error} />;
  return (
    <>
      <InspectorHeader model={shape.name} id={id} title="Not found" />
      <Empty
        icon={QuestionIcon}
        title={`There is no such ${shape.name}`}
        text="It has been deleted, or is not in this revision."
      />
    </>
  );
}
