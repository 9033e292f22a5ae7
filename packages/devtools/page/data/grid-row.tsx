import type { FieldDescription, Instance, Json } from '@stagekit/core';
import { memo, type ReactElement } from 'react';
import { nameOf } from '../parts/ref-link.js';
import { Value } from '../parts/value.js';
import { isNumeric } from '../parts/wording.js';
import type { Shape } from '../session/models.js';
import { useStore } from '../session/store.js';
import { CellEditor } from './editing/cell-editor.js';
import { type Draft, drafts } from './editing/drafts.js';
import { useRowState } from './row-state.js';
import type { Selection } from './selection.js';

export const ROW_HEIGHT = 34;

interface Props {
  readonly shape: Shape;
  readonly instance: Instance;
  readonly index: number;
  readonly isOpen: boolean;
  readonly isSelected: boolean | undefined;
  /** The column that Tab reaches, if it is in this row. The arrow keys reach the others. */
  readonly tabStop: number | undefined;
  /** The columns that are marked for copying and pasting, if this row has any. */
  readonly firstMarked: number | undefined;
  readonly lastMarked: number | undefined;
  readonly onSelect: Selection['set'] | undefined;
  /** It is absent where nothing can be changed. */
  readonly onLeaveEditor: ((rows: number, columns: number) => void) | undefined;
}

function shown(field: FieldDescription, value: Json | undefined, draft?: Draft): ReactElement {
  if (!draft || draft.state === 'open') return <Value type={field} value={value} />;
  return <Value type={{ kind: 'string', format: field.format }} value={draft.text} />;
}

const Cells = memo((props: Props): ReactElement => {
  const { shape, instance, isSelected, tabStop, onSelect, onLeaveEditor } = props;
  const { firstMarked = Infinity, lastMarked = 0 } = props;
  const { id } = instance;
  const { values, edited } = useRowState(instance);
  const own = useStore(drafts).filter((each) => each.id === id && each.model === shape.name);
  const cellAt = (column: number) => ({
    'data-column': column,
    'data-marked': (column >= firstMarked && column <= lastMarked) || undefined,
  });
  return (
    <>
      <td className="tick">
        {isSelected !== undefined && (
          <label>
            <input
              type="checkbox"
              tabIndex={-1}
              aria-label={`Select ${nameOf(instance)}`}
              checked={isSelected}
              onChange={() => onSelect?.([id], !isSelected)}
            />
          </label>
        )}
      </td>
      <td className="id" title={`Open ${id}`} {...cellAt(0)}>
        {id.length > 16 ? `…${id.slice(-12)}` : id}
      </td>
      {shape.fields.map((field, at) => {
        const { name } = field;
        const draft = onLeaveEditor && own.find((each) => each.field === name);
        return (
          <td
            key={name}
            className={isNumeric(field) ? 'number' : name === shape.label ? 'label' : undefined}
            tabIndex={tabStop === at + 1 ? 0 : -1}
            title={draft?.issue}
            data-edited={edited.includes(name) || undefined}
            data-draft={draft?.state}
            {...cellAt(at + 1)}
          >
            {shown(field, values[name], draft)}
            {onLeaveEditor && draft?.state === 'open' && (
              <CellEditor field={field} draft={draft} onLeave={onLeaveEditor} />
            )}
          </td>
        );
      })}
    </>
  );
});

/** A very long table moves its rows on each scroll, which leaves their cells alone. */
export function GridRow({ top, ...props }: Props & { readonly top: number }): ReactElement {
  const { instance, index, isOpen, isSelected, tabStop } = props;
  return (
    <tr
      className={useRowState(instance).state}
      style={{ top }}
      data-index={index}
      aria-rowindex={index + 2}
      aria-current={isOpen}
      aria-selected={isSelected}
      tabIndex={tabStop === 0 ? 0 : -1}
    >
      <Cells {...props} />
    </tr>
  );
}
