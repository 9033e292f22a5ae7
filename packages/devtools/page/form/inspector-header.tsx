import { CopyIcon, XIcon } from '@primer/octicons-react';
import { type ReactElement, type ReactNode, useEffect, useRef } from 'react';
import { Link } from 'wouter';
import { Button } from '../parts/button.js';
import { ModelMark } from '../parts/marks.js';
import { announce, attempt } from '../parts/toasts.js';
import { adjust, dataUrl } from '../session/place.js';

interface Props {
  readonly model: string;
  readonly id: string | undefined;
  readonly title: string;
  readonly children?: ReactNode;
}

/** What last had the focus outside the inspector, however many instances it has shown since. */
let opener = document.activeElement as HTMLElement | null;
addEventListener('focusin', ({ target }) => {
  if (target instanceof HTMLElement && !target.closest('.inspector, dialog')) opener = target;
});

export const closeInspector = (): void => adjust({ open: undefined, tab: undefined });

/** Takes the focus when it opens, and gives it back when it closes. */
export function InspectorHeader({ model, id, title, children }: Props): ReactElement {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    heading.current?.focus();
    return () => {
      for (const next of [opener, document.querySelector('main')])
        if (document.activeElement === document.body) next?.focus({ preventScroll: true });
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
          <ModelMark model={model} />
          <Link href={dataUrl(model)}>{model}</Link>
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
      <Button icon={XIcon} label="Close" onClick={closeInspector} />
    </header>
  );
}
