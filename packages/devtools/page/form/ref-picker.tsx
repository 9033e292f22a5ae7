import { ArrowRightIcon, XIcon } from '@primer/octicons-react';
import { useStage } from '@stagekit/react';
import { useCombobox } from 'downshift';
import { type KeyboardEvent, type ReactElement, useEffect, useRef, useState } from 'react';
import { Link } from 'wouter';
import type { Named } from '../../src/shared/questions.js';
import { Button } from '../parts/button.js';
import { useName } from '../parts/ref-link.js';
import { attempt, messageOf } from '../parts/toasts.js';
import { askAbout, useAnswer } from '../session/answers.js';
import { here, opening } from '../session/place.js';
import { useSession, useShape } from '../session/session.js';
import { staysPut, useUnsaved } from '../session/unsaved.js';
import { ariaOf, type EditorProps } from './editor-props.js';

const MOST_OFFERED = 50;
const UNCHOSEN = 'Choose one from the list, or press Escape';
const { InputBlur, InputChange } = useCombobox.stateChangeTypes;

/**
 * Chooses an instance by searching its label or id. Nothing is highlighted until the person has typed
 * or moved in the list, and a search stays in the field until it ends in a choice or in Escape.
 */
export function RefPicker(props: EditorProps & { readonly placeholder?: string }): ReactElement {
  const { type, value, label, onChange } = props;
  const { name: model } = useShape(type.target);
  const session = useSession();
  const stage = useStage();
  const input = useRef<HTMLInputElement>(null);
  const id = typeof value === 'string' ? value : undefined;
  const name = useName(model, id ?? '') ?? id ?? '';
  const [typed, setTyped] = useState<string>();
  const [isOpen, setOpen] = useState(false);
  const text = typed?.trim() ?? '';
  const question = { model, text, limit: MOST_OFFERED };
  const { value: items = [], error, isStale } = useAnswer('named', isOpen ? question : undefined);
  const choose = (chosen: string | null): void => {
    setTyped(undefined);
    setOpen(false);
    onChange(chosen, 'done');
  };
  const { highlightedIndex, getInputProps, getMenuProps, getItemProps } = useCombobox<Named>({
    items,
    isOpen,
    selectedItem: null,
    inputValue: typed ?? name,
    itemToString: (item) => item?.name ?? '',
    stateReducer(state, { type: action, changes }) {
      // Leaving the field must not choose whatever happens to be highlighted.
      if (action === InputBlur) return { ...changes, selectedItem: state.selectedItem };
      const isSearch = action === InputChange && changes.inputValue?.trim();
      return isSearch ? { ...changes, highlightedIndex: 0 } : changes;
    },
    onSelectedItemChange: ({ selectedItem }) => selectedItem && choose(selectedItem.id),
    onIsOpenChange: (changes) => setOpen(changes.isOpen),
  });
  useUnsaved({
    settle: () => (text ? `“${text}” in ${label}` : undefined),
    // In a dialog, the dialog answers for it.
    survives: (move) => staysPut(move) || Boolean(input.current?.closest('dialog')),
  });
  useEffect(() => input.current?.setCustomValidity(text ? UNCHOSEN : ''), [text]);

  const chooseFirst = async (): Promise<void> => {
    const [first] = await askAbout(session, stage, 'named', question);
    if (first && input.current?.value === typed) choose(first.id);
  };
  const finishEmptied = (): void => {
    if (typed === undefined || text) return;
    if (type.optional && id !== undefined) choose(null);
    else setTyped(undefined);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const takeOver = (): KeyboardEvent => Object.assign(event, { preventDownshiftDefault: true });
    if (event.key === 'Escape') {
      takeOver();
      // With nothing of its own to end, Escape is for whatever holds the picker.
      if (isOpen || typed !== undefined) event.preventDefault();
      setTyped(undefined);
      setOpen(false);
    } else if (event.key !== 'Enter' || event.nativeEvent.isComposing) return;
    else if (!text && highlightedIndex < 0) finishEmptied();
    else if (text && (isStale || !items[highlightedIndex])) {
      // Enter may come before the host's answer to what was typed.
      takeOver().preventDefault();
      void attempt(chooseFirst);
    }
  };
  const isUnchosen = text !== '' && !isOpen;
  const note = (): string | undefined => {
    if (error) return messageOf(error);
    if (items.length === 0) return isStale ? 'Searching…' : `No ${model} matches`;
    return items.length >= MOST_OFFERED ? 'Type more to narrow these down' : undefined;
  };
  return (
    <div className="ref-picker">
      <div className="control picker">
        <input
          {...getInputProps({
            ...ariaOf({ ...props, invalid: props.invalid || isUnchosen }),
            ref: input,
            placeholder: props.placeholder ?? `Search ${model}…`,
            onChange: ({ currentTarget }) => setTyped(currentTarget.value),
            onFocus: ({ currentTarget }) => currentTarget.select(),
            onBlur: finishEmptied,
            onKeyDown,
          })}
          aria-labelledby={undefined}
        />
        {id !== undefined && type.optional && (
          <Button icon={XIcon} label={`Clear ${label}`} onClick={() => choose(null)} />
        )}
        {id !== undefined && (
          <Link
            className="button icon-only quiet"
            href={here(opening(model, id))}
            aria-label={`Open ${name}`}
            title={`Open ${name}`}
          >
            <ArrowRightIcon size={14} />
          </Link>
        )}
        <ul
          {...getMenuProps({ 'aria-label': `Choices for ${label}` })}
          className="menu"
          tabIndex={-1}
          hidden={!isOpen}
        >
          {items.map((item, index) => (
            <li
              key={item.id}
              {...getItemProps({ item, index })}
              data-active={index === highlightedIndex}
            >
              <span>{item.name}</span>
              <code>{item.id.slice(-12)}</code>
            </li>
          ))}
          {isOpen && note() && (
            <li className="muted" role="none">
              {note()}
            </li>
          )}
        </ul>
      </div>
      {isUnchosen && <p className="issue">{UNCHOSEN}</p>}
    </div>
  );
}
