import { CalendarIcon } from '@primer/octicons-react';
import { type ReactElement, useRef } from 'react';
import { Button } from '../parts/button.js';
import { dateText } from '../parts/wording.js';
import { ariaOf, type EditorProps } from './editor-props.js';

const STORED = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;
const DAY = /^\d{4}-\d\d-\d\d/;
const TIME = /[ T]\d\d:.*/;

/**
 * A date or a day as text, with a calendar beside it. The browser's own control will not do: while a
 * part is missing it reads as empty, so what was typed could be neither staged nor kept.
 */
export function DateEditor(props: EditorProps): ReactElement {
  const { type, value, onChange } = props;
  const calendar = useRef<HTMLInputElement>(null);
  const held = String(value ?? '');
  const text = STORED.test(held) ? dateText(held) : held;
  const hasTime = type.kind === 'date';
  return (
    <div className="control date">
      <input
        {...ariaOf(props)}
        placeholder={hasTime ? 'YYYY-MM-DD hh:mm' : 'YYYY-MM-DD'}
        autoComplete="off"
        spellCheck={false}
        value={text}
        onChange={({ target }) => onChange(target.value || null)}
      />
      {hasTime && <span className="muted">UTC</span>}
      <Button icon={CalendarIcon} label="Calendar" onClick={() => calendar.current?.showPicker()} />
      <input
        ref={calendar}
        type="date"
        aria-hidden
        tabIndex={-1}
        value={DAY.exec(text)?.[0] ?? ''}
        onChange={({ target }) =>
          onChange(target.value ? target.value + (TIME.exec(text)?.[0] ?? '') : null, 'done')
        }
      />
    </div>
  );
}
