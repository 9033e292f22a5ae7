import { AlertIcon } from '@primer/octicons-react';
import type { Instance } from '@stagekit/core';
import { type SaveOptions, useDraft } from '@stagekit/react';
import { type ReactElement, useEffect } from 'react';
import { useRowState } from '../data/row-state.js';
import { Button } from '../parts/button.js';
import { nameOf } from '../parts/ref-link.js';
import { attempt } from '../parts/toasts.js';
import { fieldLabel } from '../parts/wording.js';
import type { Shape } from '../session/models.js';
import { useUnsaved } from '../session/unsaved.js';
import { type AnyDraft, Fields } from './fields.js';

interface Props {
  readonly shape: Shape;
  readonly instance: Instance;
  /** Another tab is in front. The form stays, so that what waits in it does. */
  readonly hidden: boolean;
  /** Is told whether the form holds edits that are not staged. */
  onHolding(isHolding: boolean): void;
}

/** Stages the edits to these fields that can be staged, and gives the fields that cannot. */
function stageValid(draft: AnyDraft, only: readonly string[], options: SaveOptions): string[] {
  let refused: readonly string[] = [];
  const onRefusal: SaveOptions['onRefusal'] = ({ fields }) => {
    refused = fields;
  };
  if (draft.save({ ...options, only, onRefusal })) return [];
  const rest = only.filter((name) => !refused.includes(name));
  if (rest.length === only.length) return rest;
  return [...refused, ...stageValid(draft, rest, options)];
}

/** Stages each edit as it is finished. One that is not valid waits in the form, by itself. */
export function EditForm({ shape, instance, hidden, onHolding }: Props): ReactElement {
  const draft = useDraft(instance) as AnyDraft;
  const { edited } = useRowState(instance);
  const names = shape.fields.map(({ name }) => name);
  const labelsOf = (some: readonly string[]): string =>
    shape.fields
      .flatMap((field) => (some.includes(field.name) ? fieldLabel(field) : []))
      .join(', ');
  const save = (onConflict?: 'ours' | 'theirs'): string[] => {
    let left = names;
    void attempt(() => {
      left = stageValid(draft, names, { onConflict });
    });
    return left;
  };
  useUnsaved({
    settle() {
      const left = draft.isDirty ? save() : [];
      if (left.length === 0) return undefined;
      return `${left.length < names.length ? labelsOf(left) : 'the edits'} of ${nameOf(instance)}`;
    },
  });
  useEffect(() => onHolding(draft.isDirty), [onHolding, draft.isDirty]);
  const isDisputed = draft.conflicts.length > 0;
  const invalid = labelsOf(Object.keys(draft.issues));
  return (
    <>
      <form
        className="inspector-body"
        hidden={hidden}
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
      {(isDisputed || (draft.isDirty && !draft.isValid)) && (
        <footer className="waiting" role="alert">
          <AlertIcon />
          <p>
            {isDisputed
              ? `${labelsOf(draft.conflicts)} changed while you typed.`
              : `Not staged until it is valid${invalid && `: ${invalid}`}.`}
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
