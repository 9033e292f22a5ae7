import type { FieldDescription } from '@stagekit/core';
import {
  type KeyboardEvent,
  type ReactElement,
  useEffect,
  useEffectEvent,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { fieldLabel, memberText } from '../../parts/wording.js';
import { useAnswer } from '../../session/answers.js';
import { useSession } from '../../session/session.js';
import { type Draft, draftAt, dropDraft, putDraft, sendDraft } from './drafts.js';

/** A value to choose. That of a ref has an id. */
interface Option {
  readonly name: string;
  readonly id?: string;
}

interface Props {
  readonly field: FieldDescription;
  readonly draft: Draft;
  /** Gives the focus back to the table, so many rows and columns further on. */
  onLeave(rows: number, columns: number): void;
}

const MOST_OFFERED = 30;

function useOptions(field: FieldDescription, typed: string): readonly Option[] {
  const { kind, target = '', values = [] } = field;
  const question = { model: target, text: typed, limit: MOST_OFFERED };
  const { value, isStale } = useAnswer('named', kind === 'ref' ? question : undefined);
  const names =
    kind === 'boolean' ? ['true', 'false'] : values.map((each) => memberText(field, each));
  const has = ({ name }: Option): boolean => name.toLowerCase().includes(typed.toLowerCase());
  if (value && !isStale) return value;
  return (value ?? names.map((name) => ({ name }))).filter(has);
}

/** Edits one cell as text, and offers the values of a ref, an enum or a boolean. */
export function CellEditor({ field, draft, onLeave }: Props): ReactElement {
  const session = useSession();
  const id = useId();
  const box = useRef<HTMLDivElement>(null);
  const typed = draft.text === draft.start ? '' : draft.text.trim();
  const options = useOptions(field, typed);
  const [moved, setMoved] = useState<number>();
  // Whether a ref's search has ended is a matter of timing, which must not decide what Enter does.
  const active = moved ?? (typed && options.length === 1 && field.kind !== 'ref' ? 0 : -1);
  const finish = (option?: Option): void => {
    const now = draftAt(draft);
    if (now?.state !== 'open') return;
    void sendDraft(session, { ...now, text: option?.name ?? now.text }, option?.id);
  };
  const onUnmount = useEffectEvent(finish);
  useEffect(() => () => onUnmount(), []);
  useLayoutEffect(() => {
    const input = box.current?.querySelector('textarea');
    input?.focus({ preventScroll: true });
    input?.setSelectionRange(input.value.length, input.value.length);
  }, []);
  useLayoutEffect(() => {
    const shown = box.current?.querySelector('[aria-selected=true]') ?? box.current;
    shown?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [active, options.length]);

  const onKeyDown = (event: KeyboardEvent<HTMLTextAreaElement>): void => {
    const { key, shiftKey, altKey, currentTarget } = event;
    event.stopPropagation();
    if (event.nativeEvent.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[key];
    if (key === 'Escape') {
      dropDraft(draft);
      onLeave(0, 0);
    } else if (key === 'Enter' && (shiftKey || altKey)) {
      const { selectionStart, selectionEnd } = currentTarget;
      currentTarget.setRangeText('\n', selectionStart, selectionEnd, 'end');
      putDraft({ ...draft, text: currentTarget.value });
    } else if (key === 'Enter' || key === 'Tab') {
      finish(options[active]);
      onLeave(Number(key === 'Enter'), key === 'Enter' ? 0 : shiftKey ? -1 : 1);
    } else if (step && options.length > 0) {
      setMoved(Math.max(0, Math.min(active + step, options.length - 1)));
    } else return;
    event.preventDefault();
  };
  return (
    <div className="cell-editor" ref={box}>
      <textarea
        rows={1}
        className={field.format === 'password' ? 'secret' : undefined}
        spellCheck={false}
        enterKeyHint="done"
        aria-label={`Edit ${fieldLabel(field)}`}
        aria-invalid={draft.issue !== undefined}
        aria-describedby={`${id}issue`}
        aria-controls={options.length > 0 ? id : undefined}
        aria-activedescendant={options[active] && id + active}
        value={draft.text}
        onChange={({ target }) => {
          setMoved(undefined);
          putDraft({ ...draft, text: target.value });
        }}
        onKeyDown={onKeyDown}
        // Going to another window, as to copy something, leaves the cell open.
        onBlur={({ target }) => target !== document.activeElement && finish()}
      />
      <p id={`${id}issue`} className="issue">
        {draft.issue}
      </p>
      {options.length > 0 && (
        <div
          id={id}
          className="options"
          role="listbox"
          aria-label={`Choices for ${fieldLabel(field)}`}
        >
          {options.map((option, at) => (
            <div
              key={option.id ?? option.name}
              id={id + at}
              role="option"
              tabIndex={-1}
              aria-selected={at === active}
              onMouseDown={(event) => {
                event.preventDefault();
                finish(option);
                onLeave(0, 0);
              }}
            >
              <span>{option.name}</span>
              <code>{option.id?.slice(-12)}</code>
            </div>
          ))}
        </div>
      )}
    </div>
  );
}
