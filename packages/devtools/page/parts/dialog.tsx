import { type ReactElement, type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { Button } from './button.js';

interface Props {
  readonly title: string;
  readonly children: ReactNode;
  /** The button that goes ahead. */
  readonly action?: ReactNode;
  onClose(): void;
}

/** A modal dialog that is open for as long as it is rendered. */
export function Dialog({ title, children, action, onClose }: Props): ReactElement {
  const ref = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    // Closing it before it is removed gives the focus back.
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={ref} className="dialog" aria-labelledby={id} onCancel={onClose}>
      <h2 id={id}>{title}</h2>
      <div className="dialog-body">{children}</div>
      <footer>
        <Button onClick={onClose}>{action ? 'Cancel' : 'Close'}</Button>
        {action}
      </footer>
    </dialog>
  );
}
