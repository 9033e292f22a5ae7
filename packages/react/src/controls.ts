// Between the values of fields and what HTML controls hold.
import type { AnyField } from '@stagekit/core';
import type { Control, FieldProps, InputType } from './draft-types.js';
import { parsed } from './form.js';

const MINUTE = 60_000;

/** The `value` or `checked` of a control. Text that was typed is given back exactly. */
export function propsFor(
  type: AnyField,
  value: unknown,
  input: InputType | undefined,
): Pick<FieldProps, 'value' | 'checked'> {
  const { kind } = type.describe();
  if (input === 'checkbox' || (kind === 'boolean' && typeof value !== 'string')) {
    return { checked: value === true };
  }
  const stored = typeof value === 'string' ? value : (parsed(type, value) ?? value);
  if (kind === 'refs') return { value: Array.isArray(stored) ? stored : [] };
  if (stored === null || stored === undefined) return { value: '' };
  const text = typeof stored === 'object' ? JSON.stringify(stored) : String(stored);
  if (!input || !text.endsWith('Z')) return { value: text };
  if (input === 'date') return { value: text.slice(0, 10) };
  const time = new Date(text);
  const local = new Date(+time - time.getTimezoneOffset() * MINUTE);
  return { value: local.toISOString().slice(0, 16) };
}

/** What a control holds, and what that means to `M.from`. */
export function readControl(control: Control): [input: unknown, loose: unknown] {
  const { type, value, checked, selectedOptions } = control;
  if (type === 'checkbox') return [checked, checked];
  if (type === 'select-multiple') {
    const chosen = Array.from(selectedOptions ?? [], (option) => option.value);
    return [chosen, chosen];
  }
  // Such a control shows local time, and text without a zone would be taken for UTC.
  return [value, type === 'datetime-local' && value ? new Date(value) : value];
}
