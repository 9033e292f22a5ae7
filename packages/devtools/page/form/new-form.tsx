import type { JsonObject } from '@stagekit/core';
import { useDraft } from '@stagekit/react';
import { type FormEvent, type ReactElement, useCallback, useId, useState } from 'react';
import { Button } from '../parts/button.js';
import { Pending } from '../parts/empty.js';
import { announce, attempt } from '../parts/toasts.js';
import { useLoaded } from '../session/derived.js';
import { ask } from '../session/host.js';
import type { Shape } from '../session/models.js';
import { adjust, opening } from '../session/place.js';
import { blankFields } from './blank.js';
import { type AnyDraft, Fields } from './fields.js';

function Form({ shape, defaults }: { shape: Shape; defaults: JsonObject }): ReactElement {
  const formId = useId();
  const [id, setId] = useState('');
  const initial = { ...blankFields(shape.fields), ...defaults, id };
  const draft = useDraft(shape.modelClass, initial) as AnyDraft;
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    void attempt(() => {
      const instance = draft.save();
      if (!instance) return;
      announce(`Staged a new ${shape.name}`);
      adjust(opening(shape.name, instance.id));
    });
  };
  return (
    <>
      <form id={formId} className="inspector-body" noValidate onSubmit={submit}>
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
      <footer>
        <Button onClick={() => adjust({ open: undefined })}>Cancel</Button>
        <Button tone="primary" type="submit" form={formId}>
          Add {shape.name}
        </Button>
      </footer>
    </>
  );
}

/** The form for a new instance. It starts from defaults that the real model makes. */
export function NewForm({ shape }: { readonly shape: Shape }): ReactElement {
  const { name } = shape;
  const load = useCallback(() => ask<JsonObject>('defaults', { model: name }), [name]);
  const { value, error } = useLoaded(load);
  return value ? <Form shape={shape} defaults={value} /> : <Pending error={error} />;
}
