import {
  type ReactElement,
  type ReactNode,
  type SyntheticEvent,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { askBeforeLosing, useUnsaved } from '../session/unsaved.js';
import { Button } from './button.js';

interface Props {
  readonly title: string;
  readonly children: ReactNode;
  /** The button that goes ahead. */
  readonly action?: ReactNode;
  /** The name of the button that does not. */
  readonly cancel?: string;
  /** Names what it holds that is not staged. By default that is any text that was typed in it. */
  readonly unsaved?: () => string | undefined;
  onClose(): void;
}

const TEXT_CONTROLS = 'textarea, input:not([type=checkbox], [type=radio], [type=search])';

/** A modal dialog that is open for as long as it is rendered. Escape asks before typing is lost. */
export function Dialog(props: Props): ReactElement {
  const { title, children, action, cancel = action ? 'Cancel' : 'Close', onClose } = props;
  const ref = useRef<HTMLDialogElement>(null);
  const id = useId();
  const [typedIn] = useState(() => new Set<HTMLInputElement>());
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    // Closing it before it is removed gives the focus back.
    return () => dialog?.close();
  }, []);
  const typedText = (): string | undefined => {
    const isFilled = [...typedIn].some((each) => each.isConnected && each.value);
    return isFilled ? `what is in “${title}”` : undefined;
  };
  const settle = props.unsaved ?? typedText;
  // The page behind it is inert, so any move but a traversal is the dialog's own doing.
  useUnsaved({ settle, survives: ({ isTraversal }) => !isTraversal });
  const dismiss = (event: SyntheticEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    askBeforeLosing([settle() ?? []].flat(), onClose);
  };
  return (
    <dialog
      ref={ref}
      className="dialog"
      aria-labelledby={id}
      // A file input that is dismissed sends a `cancel` too.
      onCancel={(event) => event.target === ref.current && dismiss(event)}
      // A browser lets `cancel` be refused only once in a row, and the key every time.
      onKeyDown={(event) => event.key === 'Escape' && !event.defaultPrevented && dismiss(event)}
      onInput={({ target }) => {
        const control = target as HTMLInputElement;
        if (control.matches(TEXT_CONTROLS)) typedIn.add(control);
      }}
    >
      <h2 id={id}>{title}</h2>
      <div className="dialog-body">{children}</div>
      <footer>
        <Button onClick={onClose}>{cancel}</Button>
        {action}
      </footer>
    </dialog>
  );
}
