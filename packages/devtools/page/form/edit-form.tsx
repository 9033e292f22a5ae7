import { AlertIcon } from '@primer/octicons-react';
import type { Instance } from '@stagekit/core';
import { useDraft } from '@stagekit/react';
import { type ReactElement, useEffect, useEffectEvent } from 'react';
import { useRowState } from '../data/row-state.js';
import { Button } from '../parts/button.js';
import { attempt } from '../parts/toasts.js';
import type { Shape } from '../session/models.js';
import { type AnyDraft, Fields } from './fields.js';

/** Stages each edit as it is finished. One that is not valid waits in the form. */
export function EditForm({ shape, instance }: { shape: Shape; instance: Instance }): ReactElement {
  const draft = useDraft(instance) as AnyDraft;
  const { edited } = useRowState(instance);
  const save = (onConflict?: 'ours' | 'theirs'): void =>
    void attempt(() => draft.save({ onConflict }));
  // Going back in the browser takes the form away without a blur.
  const leave = useEffectEvent(() => draft.isDirty && save());
  useEffect(() => () => void leave(), []);
  const isDisputed = draft.conflicts.length > 0;
  return (
    <>
      <form
        className="inspector-body"
        noValidate
        // A draft without changes is still emptied, so that its fields follow the instance again.
        onBlur={() => (draft.isDirty ? save() : draft.isValid && draft.reset())}
        onSubmit={(event) => {
          event.preventDefault();
          save();
        }}
      >
        <Fields shape={shape} draft={draft} edited={edited} onDone={() => save()} />
        <button type="submit" hidden />
      </form>
      {(isDisputed || !draft.isValid) && (
        <footer className="waiting" role="alert">
          <AlertIcon />
          <p>
            {isDisputed
              ? `${draft.conflicts.join(', ')} changed while you typed.`
              : 'Not staged until it is valid.'}
          </p>
          {isDisputed && <Button onClick={() => save('ours')}>Keep mine</Button>}
          <Button onClick={() => (isDisputed ? save('theirs') : draft.reset())}>
            {isDisputed ? 'Take theirs' : 'Reset'}
          </Button>
        </footer>
      )}
    </>
  );
}
