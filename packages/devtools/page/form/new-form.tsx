import type { Instance, JsonObject } from '@stagekit/core';
import { useDraft } from '@stagekit/react';
import {
  type ReactElement,
  type Ref,
  useCallback,
  useEffect,
  useImperativeHandle,
  useRef,
  useState,
} from 'react';
import { flushSync } from 'react-dom';
import { Pending } from '../parts/empty.js';
import { announce, attempt } from '../parts/toasts.js';
import { useLoaded } from '../session/derived.js';
import { ask } from '../session/host.js';
import type { Shape } from '../session/models.js';
import { useUnsaved } from '../session/unsaved.js';
import { blankFields } from './blank.js';
import { type AnyDraft, Fields } from './fields.js';

interface Props {
  readonly shape: Shape;
  /** The id of the `<form>`, for the button that submits it. */
  readonly formId: string;
  /** Stored values that take the place of defaults. */
  readonly preset?: JsonObject;
  /** Is given the function that names what the form holds, if anything. */
  readonly unsavedRef?: Ref<() => string | undefined>;
  onAdded(instance: Instance): void;
}

function Form({ shape, formId, preset, unsavedRef, onAdded }: Props): ReactElement {
  const form = useRef<HTMLFormElement>(null);
  const [id, setId] = useState('');
  const initial = { ...blankFields(shape.fields), ...preset, id };
  const draft = useDraft(shape.modelClass, initial) as AnyDraft;
  const isAdded = useRef(false);
  const isFilled = (): boolean =>
    !isAdded.current && (draft.isDirty || id !== '' || form.current?.checkValidity() === false);
  const add = (): void => {
    // A picker may hold a search that has not come to a choice, which the draft does not know of.
    const instance = form.current?.checkValidity() && flushSync(() => draft.save());
    if (!instance) {
      form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
      return;
    }
    isAdded.current = true;
    announce(`Staged a new ${shape.name}`);
    onAdded(instance);
  };
  const settle = (): string | undefined => (isFilled() ? `the new ${shape.name}` : undefined);
  useImperativeHandle(unsavedRef, () => settle);
  useEffect(() => form.current?.querySelector<HTMLElement>('input, select, textarea')?.focus(), []);
  useUnsaved({
    settle,
    submit: () => isFilled() && form.current?.requestSubmit(),
  });
  return (
    <form
      ref={form}
      id={formId}
      className="inspector-body"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        void attempt(add);
      }}
    >
      <Fields shape={shape} draft={draft} />
      <label className="field">
        <span className="field-head">
          <strong>id</strong>
        </span>
        <input
          placeholder="Made for you if left empty"
          value={id}
          onChange={({ target }) => setId(target.value)}
        />
      </label>
    </form>
  );
}

/** The form for a new instance. It starts from defaults that the real model makes. */
export function NewForm(props: Props): ReactElement {
  const { name } = props.shape;
  const load = useCallback(() => ask<JsonObject>('defaults', { model: name }), [name]);
  const { value, error } = useLoaded(load);
  if (!value) return <Pending error={error} />;
  return <Form {...props} preset={{ ...value, ...props.preset }} />;
}
