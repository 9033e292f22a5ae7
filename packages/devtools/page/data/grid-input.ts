// What keys, the pointer and the clipboard do in the table.
import { type FieldDescription, type Instance, labelOf, toRecord } from '@stagekit/core';
import { useStage } from '@stagekit/react';
import { type DOMAttributes, type KeyboardEvent, type MouseEvent, useRef } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { attempt } from '../parts/toasts.js';
import { askAbout } from '../session/answers.js';
import { peek } from '../session/loading.js';
import { isStamp } from '../session/models.js';
import { here, opening } from '../session/place.js';
import { useSession } from '../session/session.js';
import { ID_COLUMN } from './columns.js';
import { type Block, type Cursor, type Place, placeOf } from './cursor.js';
import { cellText } from './editing/cell-text.js';
import { copyCells } from './editing/copy.js';
import { draftAt, putDraft } from './editing/drafts.js';
import type { Paste } from './editing/paste.js';
import type { ListProps } from './list-props.js';
import type { Selection } from './selection.js';

export interface GridProps extends ListProps {
  /** It is absent where nothing can be changed. */
  readonly onPaste: Paste | undefined;
}

const PAGE = 15;
const STEPS: Readonly<Record<string, readonly [rows: number, columns: number]>> = {
  ArrowDown: [1, 0],
  ArrowUp: [-1, 0],
  ArrowRight: [0, 1],
  ArrowLeft: [0, -1],
  PageDown: [PAGE, 0],
  PageUp: [-PAGE, 0],
  End: [Infinity, 0],
  Home: [-Infinity, 0],
};

/** Whether an event is for the cells, and not for a heading, an editor or a dialog. */
function isForCells({ target }: { target: EventTarget }): boolean {
  return !(target as Element).closest('thead, .cell-editor');
}

/** The handlers of the table's element. `go` moves the cursor, and shows where it is. */
export function useGridInput(
  { shape, rows, selection, onPaste }: GridProps,
  cursor: Cursor,
  go: (place: Place, extend?: boolean) => void,
): DOMAttributes<HTMLElement> {
  const session = useSession();
  const stage = useStage();
  const wasOnCursor = useRef(false);
  const fields = [ID_COLUMN, ...shape.fields];
  const { from, to } = cursor;
  const block: Block = {
    criteria: rows.criteria,
    offset: from.row,
    limit: to.row - from.row + 1,
    fields: fields.slice(from.column, to.column + 1),
  };
  const instance = rows.at(cursor.row);
  const field = fields[cursor.column] as FieldDescription;
  const isEditable = onPaste && field !== ID_COLUMN && !isStamp(shape, field);

  const open = (): void => instance && navigate(here(opening(shape.name, instance.id)));
  const textOf = (row: Instance): string => {
    const value = toRecord(row).values[field.name];
    const model = field.kind === 'ref' && session.shapes.get(field.target ?? '')?.modelClass;
    const target = model && typeof value === 'string' && peek(stage, model, value);
    return target ? labelOf(target) : cellText(field, value);
  };
  const edit = (typed?: string): void => {
    if (!instance) return;
    const cell = { model: shape.name, id: instance.id, field: field.name };
    const [known, start] = [draftAt(cell), textOf(instance)];
    go(cursor);
    putDraft({ ...cell, ...known, start, state: 'open', text: typed ?? known?.text ?? start });
  };
  const tick = async ({ set, setAll }: Selection, isSelected: boolean): Promise<void> => {
    const { criteria, offset, limit } = block;
    if (limit > 1 && limit === rows.count) return setAll(isSelected);
    if (limit === 1 && instance) return set([instance.id], isSelected);
    // The marked rows may reach beyond those that are loaded.
    set((await askAbout(session, stage, 'rows', { ...criteria, offset, limit })).ids, isSelected);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, shiftKey, altKey } = event;
    const isCommand = (event.ctrlKey || event.metaKey) && !event.getModifierState('AltGraph');
    const step = STEPS[key];
    const far = (by: number): number => (isCommand && by ? by * Infinity : by);
    if (!isForCells(event) || (step && altKey)) return;
    if (step)
      go({ row: cursor.row + far(step[0]), column: cursor.column + far(step[1]) }, shiftKey);
    else if (isCommand && key === 'c') void attempt(() => copyCells(session, stage, block));
    else if (isCommand && key === 'a') {
      cursor.moveTo({ row: Infinity, column: Infinity }, {});
      go({ row: 0, column: 0 }, true);
    } else if (isCommand) return;
    else if (key === 'Enter' && altKey) (event.target as Element).querySelector('a')?.click();
    else if (key === 'Enter' && (shiftKey || !isEditable)) open();
    else if (key === ' ' && selection && instance)
      void attempt(() => tick(selection, !selection.has(instance.id)));
    else if (!isEditable) return;
    else if (key === 'Enter' || key === 'F2') edit();
    else if (key === 'Delete' || key === 'Backspace') {
      if (block.limit * block.fields.length > 1) onPaste('\n', block);
      else edit('');
    } else if ([...key].length === 1 && key !== '/') edit(key);
    else return;
    event.preventDefault();
  };

  const cellUnder = (event: MouseEvent): Place | undefined =>
    isForCells(event) && !(event.target as Element).closest('a, button, label')
      ? placeOf(event.target)
      : undefined;
  const isCursor = (place: Place | undefined): boolean =>
    place?.row === cursor.row && place.column === cursor.column;
  return {
    onKeyDown,
    onFocus({ target }) {
      const place = (target as Element).matches('tr, td') ? placeOf(target) : undefined;
      if (place && !isCursor(place)) cursor.moveTo(place, {});
    },
    onMouseDown(event) {
      const place = event.button === 0 ? cellUnder(event) : undefined;
      if (!place) return;
      event.preventDefault();
      wasOnCursor.current = isCursor(place) && event.target === document.activeElement;
      cursor.moveTo(place, { extend: event.shiftKey, focus: true });
    },
    onMouseOver(event) {
      const isDrag = event.buttons === 1 && event.currentTarget.matches(':has(tbody :focus)');
      const place =
        isDrag && isForCells(event) && isForCells({ target: document.activeElement as Element })
          ? placeOf(event.target)
          : undefined;
      if (place && !isCursor(place)) cursor.moveTo(place, { extend: true, focus: true });
    },
    onClick(event) {
      if (!cellUnder(event) || block.limit * block.fields.length > 1) return;
      if (!onPaste || field === ID_COLUMN || field.name === shape.label) open();
      else if (isEditable && (wasOnCursor.current || event.detail > 1)) edit();
    },
    onPaste(event) {
      if (!onPaste || !isForCells(event)) return;
      event.preventDefault();
      onPaste(event.clipboardData.getData('text/plain'), block);
    },
  };
}
