import { countChanges, type FieldDescription, type Json, ValidationError } from '@stagekit/core';
import { type FormEvent, type ReactElement, useId, useState } from 'react';
import type { Fault } from '../../../src/shared/questions.js';
import { startOf } from '../../form/blank.js';
import { Editor } from '../../form/editor.js';
import { Button } from '../../parts/button.js';
import { Dialog } from '../../parts/dialog.js';
import { Problem } from '../../parts/empty.js';
import { announce } from '../../parts/toasts.js';
import { counted, fieldLabel, sentence } from '../../parts/wording.js';
import { askAbout } from '../../session/answers.js';
import { isStamp, type Shape } from '../../session/models.js';
import { useSession } from '../../session/session.js';
import type { Selection } from '../selection.js';
import { Faults } from './faults.js';
import { checkSize, stageCells } from './staging.js';

interface Props {
  readonly shape: Shape;
  readonly selection: Selection;
  onClose(): void;
}

/** Gives one field the same value in all the selected rows, or in none. */
export default function UpdateDialog({ shape, selection, onClose }: Props): ReactElement {
  const session = useSession();
  const id = useId();
  const fields = shape.fields.filter((each) => !isStamp(shape, each));
  const [field, setField] = useState(fields[0] as FieldDescription);
  const [values, setValues] = useState<ReadonlyMap<FieldDescription, unknown>>(new Map());
  const value = values.has(field) ? values.get(field) : startOf(field);
  const [outcome, setOutcome] = useState<{
    isBusy?: true;
    error?: unknown;
    faults?: readonly Fault[];
  }>({});

  const update = async (): Promise<typeof outcome> => {
    checkSize(selection.count, 'Narrow the rows with a filter.');
    const stored = shape.modelClass.fields[field.name]?.parse(value) as Json;
    const { ids } = await askAbout(session, session.stage, 'rows', selection.criteria);
    const cells = ids.map(() => [stored]);
    const edit = { model: shape.name, fields: [field.name], ids, cells, isText: false };
    const { changes, faults } = await stageCells(session, edit);
    if (!changes) return { faults };
    announce(`Staged ${fieldLabel(field)} in ${counted(countChanges(changes), 'row')}`);
    onClose();
    return {};
  };
  const submit = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    setOutcome({ isBusy: true });
    const worded = (error: unknown): unknown =>
      error instanceof ValidationError ? sentence(error.message) : error;
    setOutcome(await update().catch((error: unknown) => ({ error: worded(error) })));
  };
  const rows = counted(selection.count, 'row');
  const action = (
    <Button tone="primary" type="submit" form={id} disabled={outcome.isBusy}>
      Update {rows}
    </Button>
  );
  return (
    <Dialog title={`Update ${rows} of ${shape.name}`} action={action} onClose={onClose}>
      <form id={id} className="filter-form update-form" noValidate onSubmit={submit}>
        <select
          aria-label="Field"
          value={field.name}
          onChange={({ target }) => {
            setField(fields[target.selectedIndex] ?? field);
            setOutcome({});
          }}
        >
          {fields.map((each) => (
            <option key={each.name} value={each.name}>
              {fieldLabel(each)}
            </option>
          ))}
        </select>
        <span className="muted">becomes</span>
        <Editor
          key={field.name}
          type={field}
          label="Value"
          value={value}
          onChange={(next) => setValues(new Map(values).set(field, next))}
        />
      </form>
      {outcome.error !== undefined && <Problem error={outcome.error} />}
      {outcome.faults && (
        <>
          <Problem error="No row was updated, since these cannot take the value." />
          <Faults shape={shape} faults={outcome.faults} />
        </>
      )}
    </Dialog>
  );
}
