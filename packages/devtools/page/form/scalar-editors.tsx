import type { Json } from '@stagekit/core';
import { type ReactElement, useState } from 'react';
import { durationText, isNumeric, memberText } from '../parts/wording.js';
import { Unparsed } from '../session/models.js';
import { ariaOf, type EditorProps } from './editor-props.js';

const HINTS: Readonly<Record<string, string>> = { duration: '1h 30m' };

export function TextEditor(props: EditorProps): ReactElement {
  const { type, value, onChange } = props;
  const { kind, format = '', optional } = type;
  const text =
    kind === 'duration' && typeof value === 'number' ? durationText(value) : `${value ?? ''}`;
  // An input would drop line breaks, and swapping the control while it is typed in would lose focus.
  const [wasLong] = useState(kind === 'string' && (text.length > 80 || text.includes('\n')));
  const isLong = wasLong || ['multiline', 'markdown'].includes(format) || /[\r\n]/.test(text);
  const control = {
    ...ariaOf(props),
    value: text,
    placeholder: optional ? 'null' : HINTS[kind],
    onChange: ({ target }: { target: { value: string } }) =>
      onChange(optional && target.value === '' ? null : target.value),
  };
  if (isLong && format !== 'password') return <textarea {...control} dir="auto" />;
  const inputMode = format === 'email' || format === 'url' ? format : undefined;
  return (
    <div className="control">
      {format === 'color' && (
        <input
          type="color"
          aria-label={`Pick ${props.label}`}
          value={/^#[\da-f]{6}$/i.test(text) ? text : '#000000'}
          onChange={control.onChange}
        />
      )}
      <input
        {...control}
        type={format === 'password' ? format : 'text'}
        className={isNumeric(type) ? 'number' : undefined}
        inputMode={inputMode}
        autoComplete="off"
        dir="auto"
      />
    </div>
  );
}

/** One of an enum's members, or of true and false where there is a third state. */
export function ChoiceEditor(props: EditorProps): ReactElement {
  const { type, value, onChange } = props;
  const members: readonly Json[] = type.values ?? [true, false];
  const choices = type.optional || value === null ? [null, ...members] : members;
  return (
    <select
      {...ariaOf(props)}
      value={choices.indexOf(value as Json)}
      onChange={({ target }) => onChange(choices[target.selectedIndex], 'done')}
    >
      {choices.map((choice, at) => (
        <option key={JSON.stringify(choice)} value={at}>
          {memberText(type, choice)}
        </option>
      ))}
    </select>
  );
}

export function SwitchEditor(props: EditorProps): ReactElement {
  return (
    <input
      {...ariaOf(props)}
      type="checkbox"
      className="switch"
      checked={props.value === true}
      onChange={({ target }) => props.onChange(target.checked, 'done')}
    />
  );
}

function parsedOrKept(text: string): unknown {
  try {
    return JSON.parse(text || 'null');
  } catch {
    return new Unparsed(text);
  }
}

export function JsonEditor(props: EditorProps): ReactElement {
  const { value, onChange } = props;
  // What is typed keeps its own layout until the field is left.
  const [typed, setTyped] = useState<string>();
  const held = value instanceof Unparsed ? value.text : JSON.stringify(value, null, 2);
  return (
    <textarea
      {...ariaOf(props)}
      className="code"
      spellCheck={false}
      placeholder="null"
      value={typed ?? (value === null ? '' : held)}
      onBlur={() => setTyped(undefined)}
      onChange={({ target }) => {
        setTyped(target.value);
        onChange(parsedOrKept(target.value));
      }}
    />
  );
}
