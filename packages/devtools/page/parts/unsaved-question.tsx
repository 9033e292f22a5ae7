import type { ReactElement } from 'react';
import { flushSync } from 'react-dom';
import { useStore } from '../session/store.js';
import { question } from '../session/unsaved.js';
import { Button } from './button.js';
import { Dialog } from './dialog.js';

const WORDS = {
  loss: {
    title: 'Discard what you typed?',
    fate: 'This is not staged, and would be lost:',
    action: 'Discard',
    tone: 'danger',
  },
  commit: {
    title: 'Commit without what you typed?',
    fate: 'This cannot be staged yet, and would be left out:',
    action: 'Commit the rest',
    tone: 'primary',
  },
} as const;

const close = (): void => question.set(undefined);

/** Asks about typing that is about to be lost or left out. The safe answer has the focus. */
export function UnsavedQuestion(): ReactElement | null {
  const asked = useStore(question);
  if (!asked) return null;
  const { title, fate, action, tone } = WORDS[asked.about];
  const proceed = (): void => {
    // The focus goes back first, so that what closes next can pass it on.
    flushSync(close);
    asked.proceed();
  };
  return (
    <Dialog
      title={title}
      cancel="Keep editing"
      onClose={close}
      action={
        <Button tone={tone} onClick={proceed}>
          {action}
        </Button>
      }
    >
      <p>
        <span className="muted">{fate}</span> {asked.left.join('; ')}.
      </p>
    </Dialog>
  );
}
