import type { Instance } from '@stagekit/core';
import { memo, type ReactElement } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { nameOf } from '../parts/ref-link.js';
import { Value } from '../parts/value.js';
import { isNumeric } from '../parts/wording.js';
import type { Shape } from '../session/models.js';
import { here, opening } from '../session/place.js';
import { useRowState } from './row-state.js';
import type { Selection } from './selection.js';

export const ROW_HEIGHT = 34;

interface Props {
  readonly shape: Shape;
  readonly top: number;
  readonly onSelect: Selection['set'] | undefined;
  readonly instance: Instance;
  readonly index: number;
  readonly isOpen: boolean;
  /** Tab reaches one row, and the arrow keys the others. */
  readonly isTabStop: boolean;
  readonly isSelected: boolean | undefined;
}

export const GridRow = memo((props: Props): ReactElement => {
  const { shape, instance, index, top, isOpen, isTabStop, isSelected, onSelect } = props;
  const { values, state, edited } = useRowState(instance);
  const open = (): void => navigate(here(opening(shape.name, instance.id)));
  const toggle = (): void => onSelect?.([instance.id], !isSelected);
  return (
    <tr
      className={state}
      style={{ top }}
      data-index={index}
      aria-rowindex={index + 2}
      aria-current={isOpen}
      aria-selected={isSelected}
      tabIndex={isTabStop ? 0 : -1}
      onClick={({ target }) => !(target as Element).closest('a, label') && open()}
      onKeyDown={(event) => {
        if (event.target !== event.currentTarget) return;
        if (event.key === 'Enter') open();
        else if (event.key === ' ' && isSelected !== undefined) toggle();
        else return;
        event.preventDefault();
      }}
    >
      <td className="tick">
        {isSelected !== undefined && (
          <label>
            <input
              type="checkbox"
              tabIndex={-1}
              aria-label={`Select ${nameOf(instance)}`}
              checked={isSelected}
              onChange={toggle}
            />
          </label>
        )}
      </td>
      <td className="id" title={instance.id}>
        {instance.id.length > 16 ? `…${instance.id.slice(-12)}` : instance.id}
      </td>
      {shape.fields.map((field) => (
        <td
          key={field.name}
          className={isNumeric(field) ? 'number' : field.name === shape.label ? 'label' : undefined}
          data-edited={edited.includes(field.name) || undefined}
        >
          <Value type={field} value={values[field.name]} />
        </td>
      ))}
    </tr>
  );
});
