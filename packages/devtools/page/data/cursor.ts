// The table's cursor is a place, which stays while rows come and go. The focus follows it: on the
// cell, on the whole row for the id's column, and on the table itself while that row is not loaded.
import type { FieldDescription } from '@stagekit/core';
import { type RefObject, useLayoutEffect, useRef, useState } from 'react';
import type { Criteria } from '../../src/shared/questions.js';

export interface Place {
  readonly row: number;
  readonly column: number;
}

/** Some fields of some consecutive rows. */
export interface Block {
  readonly criteria: Criteria;
  readonly offset: number;
  readonly limit: number;
  readonly fields: readonly FieldDescription[];
}

export interface Cursor extends Place {
  /** The corners of the cells between the cursor and where a selection of them started. */
  readonly from: Place;
  readonly to: Place;
  /** Goes as near as there are cells, and gives where that is. */
  moveTo(place: Place, how: { extend?: boolean; focus?: boolean }): Place;
}

const START = { row: 0, column: 0 };

/** The place of the cell that holds an element. A row stands for its first cell. */
export function placeOf(target: EventTarget): Place | undefined {
  const row = (target as Element).closest('tr')?.dataset.index;
  const column = (target as Element).closest('td')?.dataset.column ?? 0;
  return row === undefined ? undefined : { row: Number(row), column: Number(column) };
}

export function useCursor(table: RefObject<HTMLElement | null>, last: Place): Cursor {
  const [state, setState] = useState({ at: START, anchor: START });
  const within = ({ row, column }: Place): Place => ({
    row: Math.max(0, Math.min(row, last.row)),
    column: Math.max(0, Math.min(column, last.column)),
  });
  const [at, anchor] = [within(state.at), within(state.anchor)];
  const wantsFocus = useRef(false);
  // Read before the render takes a focused row away.
  const before = document.activeElement;
  const hadFocus =
    before === table.current || table.current?.querySelector('tbody')?.contains(before);
  useLayoutEffect(() => {
    const element = table.current as HTMLElement;
    const now = document.activeElement as HTMLElement;
    const isAdrift = now === document.body || now === element || now.matches('.grid :is(tr, td)');
    const isMove = wantsFocus.current;
    if (!isMove && !(hadFocus && isAdrift)) return;
    const row = `[data-index="${at.row}"]`;
    const cell = element.querySelector<HTMLElement>(`${row} [data-column="${at.column}"]`);
    const target = at.column === 0 ? element.querySelector<HTMLElement>(row) : cell;
    wantsFocus.current = false;
    if (!cell?.querySelector('textarea')) (target ?? element).focus({ preventScroll: true });
    if (!isMove) return;
    const heading = element.querySelectorAll('th')[at.column];
    if (at.column === 0) element.scrollLeft = 0;
    else heading?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  });
  const corner = (pick: typeof Math.min): Place => ({
    row: pick(at.row, anchor.row),
    column: pick(at.column, anchor.column),
  });
  return {
    ...at,
    from: corner(Math.min),
    to: corner(Math.max),
    moveTo(place, { extend, focus = false }) {
      const next = within(place);
      wantsFocus.current ||= focus;
      setState((now) => ({ at: next, anchor: extend ? now.anchor : next }));
      return next;
    },
  };
}
