// Between the values of fields and what HTML controls hold.
import type { AnyField } from '@stagekit/core';
import type { Control, FieldProps, InputType } from './draft-types.js';
import type { Entry } from './form.js';
import { parsed } from './loose.js';

type Shown = NonNullable<Entry['typed']>;

const MINUTE = 60_000;

export function propsFor(held: Shown): Pick<FieldProps, 'value' | 'checked'> {
  return typeof held === 'boolean' ? { checked: held } : { value: held };
}

/** How a control shows a value that was not typed into it. */
export function shown(type: AnyField, value: unknown, input: InputType | undefined): Shown {
  const { kind } = type.describe();
  const stored = value === null ? null : (parsed(type, value) ?? value);
  if (kind === 'boolean') return stored === true;
  if (kind === 'refs') return Array.isArray(stored) ? stored : [];
  if (stored === null || stored === undefined) return '';
  if (kind === 'json' || typeof stored === 'object') return JSON.stringify(stored);
  const text = String(stored);
  if (!input || !text.endsWith('Z')) return text;
  if (input === 'date') return text.slice(0, 10);
  const time = new Date(text);
  return new Date(+time - time.getTimezoneOffset() * MINUTE).toISOString().slice(0, 16);
}

/** What a control holds, and what that means to `M.from`. */
export function readControl(type: AnyField, control: Control): Entry {
  const { value, checked = false, selectedOptions = [] } = control;
  if (control.type === 'checkbox') return { typed: checked, loose: checked };
  if (control.type === 'select-multiple') {
    const chosen = Array.from(selectedOptions, (option) => option.value);
    return { typed: chosen, loose: chosen };
  }
  // A date that lacks a part reads as empty, which would be taken for an absent value.
  if (control.validity?.badInput) return { typed: value, loose: value, problem: 'is incomplete' };
  // Such a control shows local time, and text without a zone would be taken for UTC.
  if (control.type === 'datetime-local' && value) return { typed: value, loose: new Date(value) };
  if (type.describe().kind !== 'json') return { typed: value, loose: value };
  try {
    return { typed: value, loose: JSON.parse(value || 'null') };
  } catch {
    return { typed: value, loose: value, problem: 'is not valid JSON' };
  }
}
