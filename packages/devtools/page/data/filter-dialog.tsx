import { ValidationError } from '@stagekit/core';
import { type FormEvent, type ReactElement, useId, useState } from 'react';
import type { Operator } from '../../src/shared/questions.js';
import { blankOf } from '../form/blank.js';
import { Editor } from '../form/editor.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';

import { filterText, OPERATORS, operandType, operatorsFor, readOperand } from './filters.js';
import type { Subject } from './subjects.js';

interface Props {
  readonly title: string;
  readonly subjects: readonly Subject[];
  onAdd(filter: string): void;
  onClose(): void;
}

interface Choice {
  readonly subject: Subject;
  readonly operator: Operator;
  readonly operand: unknown;
  readonly issue?: string | undefined;
}

function choiceOf(subject: Subject, operator = operatorsFor(subject.field)[0] as Operator): Choice {
  const type = operandType(subject.field, operator);
  return { subject, operator, operand: type && blankOf(type) };
}

/** Builds a filter with the operators and the input that suit its field. */
export default function FilterDialog({ title, subjects, onAdd, onClose }: Props): ReactElement {
  const id = useId();
  const [choice, setChoice] = useState(() => choiceOf(subjects[0] as Subject));
  const { subject, operator, operand, issue } = choice;
  const { path, field } = subject;
  const type = operandType(field, operator);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    try {
      onAdd(filterText(path, operator, type && readOperand(type, operand)));
      onClose();
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      setChoice({ ...choice, issue: error.message });
    }
  };
  const action = (
    <Button tone="primary" type="submit" form={id}>
      Add filter
    </Button>
  );
  return (
    <Dialog title={title} action={action} onClose={onClose}>
      <form id={id} className="filter-form" noValidate onSubmit={submit}>
        <select
          aria-label="Field"
          value={path}
          onChange={({ target }) => setChoice(choiceOf(subjects[target.selectedIndex] ?? subject))}
        >
          {subjects.map((each) => (
            <option key={each.path} value={each.path}>
              {each.label}
            </option>
          ))}
        </select>
        <select
          aria-label="Operator"
          value={operator}
          onChange={({ target }) => {
            const next = choiceOf(subject, target.value as Operator);
            setChoice({ ...next, operand: operand ?? next.operand });
          }}
        >
          {operatorsFor(field).map((each) => (
            <option key={each} value={each}>
              {OPERATORS[each]}
            </option>
          ))}
        </select>
        {type && (
          <Editor
            key={path}
            type={type}
            label="Value"
            value={operand}
            onChange={(value) => setChoice({ subject, operator, operand: value })}
          />
        )}
      </form>
      {issue && (
        <p className="issue" role="alert">
          {issue}
        </p>
      )}
    </Dialog>
  );
}
