import { CopyIcon, QuestionIcon, TrashIcon, XIcon } from '@primer/octicons-react';
import type { Instance } from '@stagekit/core';
import { type ReactElement, type ReactNode, useEffect, useRef, useState } from 'react';
import { Link } from 'wouter';
import { DeleteDialog } from '../data/delete-dialog.js';
import { Button } from '../parts/button.js';
import { Empty, Pending } from '../parts/empty.js';
import { ModelMark } from '../parts/marks.js';
import { useName } from '../parts/ref-link.js';
import { announce, attempt } from '../parts/toasts.js';
import { amount } from '../parts/wording.js';
import { useAnswer } from '../session/answers.js';
import { useHeld } from '../session/loading.js';
import type { Shape } from '../session/models.js';
import { adjust, dataUrl, here, usePlace } from '../session/place.js';
import { useEditable } from '../session/session.js';
import { EditForm } from './edit-form.js';
import { InstanceHistory } from './instance-history.js';
import { NewForm } from './new-form.js';
import { Referrers } from './referrers.js';

interface Props {
  readonly shape: Shape;
  readonly id: string | undefined;
}

const MOST_SHOWN = 25;

const close = (): void => adjust({ open: undefined, tab: undefined });

/** Takes the focus when it opens, and gives it back when it closes. */
function Header({
  shape,
  id,
  title,
  children,
}: Props & { title: string; children?: ReactNode }): ReactElement {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    const before = document.activeElement as HTMLElement | null;
    heading.current?.focus();
    return () => {
      if (document.activeElement === document.body) before?.focus({ preventScroll: true });
    };
  }, []);
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(id ?? '');
    announce('Copied the id');
  };
  return (
    <header>
      <div>
        <p>
          <ModelMark model={shape.name} />
          <Link href={dataUrl(shape.name)}>{shape.name}</Link>
          <code>{id}</code>
        </p>
        <h2 ref={heading} tabIndex={-1}>
          {title}
        </h2>
      </div>
      {id !== undefined && (
        <Button icon={CopyIcon} label="Copy the id" onClick={() => attempt(copy)} />
      )}
      {children}
      <Button icon={XIcon} label="Close" onClick={close} />
    </header>
  );
}

function Details({ shape, instance }: { shape: Shape; instance: Instance }): ReactElement {
  const editable = useEditable();
  const tab = usePlace().query.get('tab') ?? undefined;
  const [isDeleting, setDeleting] = useState(false);
  const { id } = instance;
  const { value: groups } = useAnswer('referrers', { model: shape.name, id, limit: MOST_SHOWN });
  const referrers = groups?.reduce((sum, { count }) => sum + count, 0) ?? 0;
  const tabs = [
    [undefined, 'Fields'],
    ['referrers', 'Referrers'],
    ['history', 'History'],
  ] as const;
  return (
    <>
      <Header shape={shape} id={id} title={useName(shape.name, id) ?? id}>
        {editable && <Button icon={TrashIcon} label="Delete" onClick={() => setDeleting(true)} />}
      </Header>
      <nav className="tabs" aria-label="About this instance">
        {tabs.map(([value, name]) => (
          <Link
            key={name}
            replace
            href={here({ tab: value })}
            aria-current={tab === value && 'page'}
          >
            {name}
            {value === 'referrers' && <span className="count">{amount(referrers)}</span>}
          </Link>
        ))}
      </nav>
      {tab === 'referrers' ? (
        groups && <Referrers instance={instance} groups={groups} />
      ) : tab === 'history' ? (
        <InstanceHistory model={shape.name} id={id} />
      ) : (
        <EditForm shape={shape} instance={instance} />
      )}
      {isDeleting && (
        <DeleteDialog
          criteria={{ model: shape.name, choice: { kind: 'only', ids: [id] } }}
          onDeleted={close}
          onClose={() => setDeleting(false)}
        />
      )}
    </>
  );
}

/** One instance, beside whichever view is shown. With no id, it is the form for a new one. */
export default function Inspector({ shape, id }: Props): ReactElement {
  const editable = useEditable();
  const { value: instance, error } = useHeld(shape.name, id);
  if (instance === undefined) return <Pending error={error} />;
  if (instance) return <Details shape={shape} instance={instance} />;
  const isNew = id === undefined && editable;
  return (
    <>
      <Header shape={shape} id={id} title={isNew ? `New ${shape.name}` : 'Not found'} />
      {isNew ? (
        <NewForm shape={shape} />
      ) : (
        <Empty
          icon={QuestionIcon}
          title={`There is no such ${shape.name}`}
          text="It has been deleted, or is not in this revision."
        />
      )}
    </>
  );
}
