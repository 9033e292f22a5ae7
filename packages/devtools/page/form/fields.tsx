import type { FieldDescription, Instance, Json } from '@stagekit/core';
import type { Draft } from '@stagekit/react';
import { type ReactElement, useId } from 'react';
import { Problem } from '../parts/empty.js';
import { groupBy } from '../parts/group-by.js';
import { KindIcon } from '../parts/marks.js';
import { Value } from '../parts/value.js';
import { fieldLabel, sentence, typeText, uniqueText } from '../parts/wording.js';
import { issueAt, useFindings } from '../session/host.js';
import { isStamp, type Shape } from '../session/models.js';
import { useEditable } from '../session/session.js';
import { useUniqueHolders } from '../session/unique-holders.js';
import { Editor } from './editor.js';

/** A draft of a model that is known only by its description. */
export type AnyDraft = Draft<Instance & Record<string, unknown>> & {
  readonly values: Readonly<Record<string, unknown>>;
  readonly issues: Readonly<Record<string, string | undefined>>;
};

interface RowProps {
  readonly field: FieldDescription;
  readonly value: unknown;
  readonly issue: string | undefined;
  readonly isEdited: boolean;
  /** Absent for a field that is only shown. */
  readonly onChange: ((value: unknown, progress?: 'done') => void) | undefined;
}

function FieldRow({ field, value, issue, isEdited, onChange }: RowProps): ReactElement {
  const id = useId();
  const label = fieldLabel(field);
  return (
    <div className="field" data-edited={isEdited || undefined}>
      <div className="field-head">
        <KindIcon type={field} />
        <strong>{label}</strong>
        <code>{[typeText(field), uniqueText(field)].filter(Boolean).join(' ')}</code>
      </div>
      {onChange ? (
        <Editor
          type={field}
          invalid={issue !== undefined}
          describedBy={id}
          {...{ value, label, onChange }}
        />
      ) : (
        <div className="shown">
          <Value type={field} value={value as Json} roomy />
        </div>
      )}
      <div id={id} aria-live="polite">
        {issue && <p className="issue">{sentence(issue)}</p>}
        {field.meta?.help && <p className="help">{field.meta.help}</p>}
      </div>
    </div>
  );
}

interface Props {
  readonly shape: Shape;
  readonly draft: AnyDraft;
  /** The fields that differ from what is committed. */
  readonly edited?: readonly string[];
  /** Called after an edit that is whole in itself. */
  onDone?(): void;
}

/** A model's fields in their groups, each with its editor and what is wrong with it. */
export function Fields({ shape, draft, edited = [], onDone }: Props): ReactElement {
  const editable = useEditable();
  const values = draft.values;
  useUniqueHolders(shape, editable ? values : {});
  const asks = editable && shape.needsHost && draft.isValid;
  const findings = useFindings(asks ? [{ model: shape.name, values }] : []);
  const general = draft.error ?? issueAt(findings, '');
  const groups = groupBy(shape.fields, (field) =>
    isStamp(shape, field) ? 'Timestamps' : (field.meta?.group ?? ''),
  );
  return (
    <>
      {general && <Problem error={general} />}
      {[...groups].map(([group, fields]) => (
        <fieldset key={group}>
          {group && <legend>{group}</legend>}
          {fields.map((field) => {
            const { name } = field;
            const onChange = (value: unknown, progress?: 'done'): void => {
              draft.set(name, value);
              if (progress === 'done') onDone?.();
            };
            return (
              <FieldRow
                key={name}
                field={field}
                value={values[name]}
                issue={draft.issues[name] ?? issueAt(findings, name)}
                isEdited={edited.includes(name)}
                onChange={editable && !isStamp(shape, field) ? onChange : undefined}
              />
            );
          })}
        </fieldset>
      ))}
    </>
  );
}
