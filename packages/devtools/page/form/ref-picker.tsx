import { ArrowRightIcon, XIcon } from '@primer/octicons-react';
import { useStage } from '@stagekit/react';
import { useCombobox } from 'downshift';
import { type ReactElement, useState } from 'react';
import { Link } from 'wouter';
import type { Named } from '../../src/shared/questions.js';
import { Button } from '../parts/button.js';
import { useName } from '../parts/ref-link.js';
import { attempt } from '../parts/toasts.js';
import { askAbout, useAnswer } from '../session/answers.js';
import { here, opening } from '../session/place.js';
import { useSession, useShape } from '../session/session.js';
import { ariaOf, type EditorProps } from './editor-props.js';

const MOST_OFFERED = 50;

/** Chooses an instance by searching its label or id. */
export function RefPicker(props: EditorProps & { readonly placeholder?: string }): ReactElement {
  const { type, value, label, onChange } = props;
  const { name: model } = useShape(type.target);
  const session = useSession();
  const stage = useStage();
  const id = typeof value === 'string' ? value : undefined;
  const name = useName(model, id ?? '') ?? id ?? '';
  const [typed, setTyped] = useState<string>();
  const question = { model, text: typed?.trim() ?? '', limit: MOST_OFFERED };
  const { value: items = [], isStale } = useAnswer('named', question);
  const chooseFirst = async (): Promise<void> => {
    const [first] = await askAbout(session, stage, 'named', question);
    if (first) onChange(first.id, 'done');
  };
  const { isOpen, closeMenu, highlightedIndex, getInputProps, getMenuProps, getItemProps } =
    useCombobox<Named>({
      items,
      selectedItem: null,
      inputValue: typed ?? name,
      defaultHighlightedIndex: 0,
      itemToString: (item) => item?.name ?? '',
      // Leaving the field must not choose whatever happens to be highlighted.
      stateReducer: (state, { type: action, changes }) =>
        action === useCombobox.stateChangeTypes.InputBlur
          ? { ...changes, selectedItem: state.selectedItem }
          : changes,
      onSelectedItemChange: ({ selectedItem }) => selectedItem && onChange(selectedItem.id, 'done'),
      onIsOpenChange: (changes) => !changes.isOpen && setTyped(undefined),
    });
  return (
    <div className="control picker">
      <input
        {...getInputProps({
          ...ariaOf(props),
          placeholder: props.placeholder ?? `Search ${model}…`,
          onChange: ({ currentTarget }) => setTyped(currentTarget.value),
          onFocus: ({ currentTarget }) => currentTarget.select(),
          onKeyDown: (event) => {
            // Enter may come before the host's answer to what was typed.
            if (event.key === 'Enter' && isOpen && isStale) {
              Object.assign(event, { preventDownshiftDefault: true }).preventDefault();
              closeMenu();
              void attempt(chooseFirst);
            }
            // With the list closed, Escape is for whatever holds the picker.
            if (event.key === 'Escape' && !isOpen)
              Object.assign(event, { preventDownshiftDefault: true });
          },
        })}
        aria-labelledby={undefined}
      />
      {id !== undefined && type.optional && (
        <Button icon={XIcon} label={`Clear ${label}`} onClick={() => onChange(null, 'done')} />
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
        hidden={!isOpen}
      >
        {isOpen &&
          items.map((item, index) => (
            <li
              key={item.id}
              {...getItemProps({ item, index })}
              data-active={index === highlightedIndex}
            >
              <span>{item.name}</span>
              <code>{item.id.slice(-12)}</code>
            </li>
          ))}
        {isOpen && items.length === 0 && <li className="muted">No {model} matches</li>}
      </ul>
    </div>
  );
}
