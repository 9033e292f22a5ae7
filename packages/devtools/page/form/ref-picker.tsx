import { ArrowRightIcon, XIcon } from '@primer/octicons-react';
import { type Instance, labelOf, type Stage } from '@stagekit/core';
import { useCombobox } from 'downshift';
import { type ReactElement, useCallback, useState } from 'react';
import { Link } from 'wouter';
import { Button } from '../parts/button.js';
import { nameOf, useName } from '../parts/ref-link.js';
import { useScan } from '../session/derived.js';
import { here, opening } from '../session/place.js';
import { useShape } from '../session/session.js';
import { ariaOf, type EditorProps } from './editor-props.js';

const MOST_OFFERED = 50;

/** Chooses an instance by searching its label or id. */
export function RefPicker(props: EditorProps & { readonly placeholder?: string }): ReactElement {
  const { type, value, label, onChange } = props;
  const { name: model, modelClass } = useShape(type.target);
  const id = typeof value === 'string' ? value : undefined;
  const name = useName(model, id ?? '') ?? id ?? '';
  const [typed, setTyped] = useState<string>();
  const search = useCallback(
    (stage: Stage): Instance[] => {
      const text = typed?.trim().toLowerCase() ?? '';
      const exact = stage.get(modelClass, typed?.trim() ?? '');
      const where = (each: Instance): boolean =>
        each !== exact && labelOf(each).toLowerCase().includes(text);
      const { rows } = stage.query(modelClass, { where, limit: MOST_OFFERED });
      return exact ? [exact, ...rows] : [...rows];
    },
    [modelClass, typed],
  );
  const items = useScan(search);
  const { isOpen, highlightedIndex, getInputProps, getMenuProps, getItemProps } =
    useCombobox<Instance>({
      items,
      selectedItem: null,
      inputValue: typed ?? name,
      defaultHighlightedIndex: 0,
      itemToString: (item) => (item ? nameOf(item) : ''),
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
              <span>{nameOf(item)}</span>
              <code>{item.id.slice(-12)}</code>
            </li>
          ))}
        {isOpen && items.length === 0 && <li className="muted">No {model} matches</li>}
      </ul>
    </div>
  );
}
