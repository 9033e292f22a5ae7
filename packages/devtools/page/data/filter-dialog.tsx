import { type FieldDescription, ValidationError } from '@stagekit/core';
import { type FormEvent, type ReactElement, useId, useState } from 'react';
import { blankOf } from '../form/blank.js';
import { Editor } from '../form/editor.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { fieldLabel } from '../parts/wording.js';
import type { Shape } from '../session/models.js';
import {
  filterText,
  OPERATORS,
  type Operator,
  operandType,
  operatorsFor,
  readOperand,
} from './filters.js';

interface Props {
  readonly shape: Shape;
  onAdd(filter: string): void;
  onClose(): void;
}

interface Choice {
  readonly field: FieldDescription;
  readonly operator: Operator;
  readonly operand: unknown;
  readonly issue?: string | undefined;
}

function choiceOf(field: FieldDescription, operator = operatorsFor(field)[0] as Operator): Choice {
  const type = operandType(field, operator);
  return { field, operator, operand: type && blankOf(type) };
}

/** Builds a filter with the operators and the input that suit its field. */
export default function FilterDialog({ shape, onAdd, onClose }: Props): ReactElement {
  const id = useId();
  const [choice, setChoice] = useState(() => choiceOf(shape.fields[0] as FieldDescription));
  const { field, operator, operand, issue } = choice;
  const type = operandType(field, operator);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    try {
      onAdd(filterText(field.name, operator, type && readOperand(type, operand)));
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
    <Dialog title={`Filter ${shape.name}`} action={action} onClose={onClose}>
      <form id={id} className="filter-form" noValidate onSubmit={submit}>
        <select
          aria-label="Field"
          value={field.name}
          onChange={({ target }) =>
            setChoice(choiceOf(shape.fields[target.selectedIndex] ?? field))
          }
        >
          {shape.fields.map((each) => (
            <option key={each.name} value={each.name}>
              {fieldLabel(each)}
            </option>
          ))}
        </select>
        <select
          aria-label="Operator"
          value={operator}
          onChange={({ target }) => {
            const next = choiceOf(field, target.value as Operator);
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
            key={field.name}
            type={type}
            label="Value"
            value={operand}
            onChange={(value) => setChoice({ field, operator, operand: value })}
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
