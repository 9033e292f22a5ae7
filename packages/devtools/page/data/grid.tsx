import { ArrowDownIcon, ArrowUpIcon, KeyIcon } from '@primer/octicons-react';
import type { FieldDescription } from '@stagekit/core';
import { useStage } from '@stagekit/react';
import {
  type CSSProperties,
  type KeyboardEvent,
  type ReactElement,
  useEffect,
  useRef,
  useState,
} from 'react';
import { KindIcon } from '../parts/marks.js';
import { fieldLabel, isNumeric, typeText } from '../parts/wording.js';
import { adjust, usePlace } from '../session/place.js';
import { useSession } from '../session/session.js';
import { columnsOf, ID_COLUMN, templateOf } from './columns.js';
import { GridRow, ROW_HEIGHT } from './grid-row.js';
import { useLines } from './lines.js';
import type { ListProps } from './list-props.js';

const NARROWEST = 60;
const SAMPLE = 60;
const PAGE = 15;
const STEPS: Readonly<Record<string, number>> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: PAGE,
  PageUp: -PAGE,
  End: Infinity,
  Home: -Infinity,
};

function Heading(props: { field: FieldDescription; onResize(width: number): void }): ReactElement {
  const { field, onResize } = props;
  const { query } = usePlace();
  const isSorted = query.get('sort') === field.name;
  const isDescending = isSorted && query.has('desc');
  const Arrow = isDescending ? ArrowDownIcon : ArrowUpIcon;
  const cycle = (): void =>
    adjust({
      sort: isDescending ? undefined : field.name,
      desc: isSorted && !isDescending ? '1' : undefined,
    });
  return (
    <th
      scope="col"
      className={isNumeric(field) ? 'number' : undefined}
      aria-sort={isSorted ? (isDescending ? 'descending' : 'ascending') : undefined}
    >
      <button type="button" title={field.meta?.help ?? typeText(field)} onClick={cycle}>
        {field === ID_COLUMN ? (
          <KeyIcon size={12} className="kind-icon" />
        ) : (
          <KindIcon type={field} />
        )}
        <span>{fieldLabel(field)}</span>
        {isSorted && <Arrow size={12} />}
      </button>
      <span
        className="resizer"
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={({ currentTarget, pointerId, clientX }) => {
          const left = currentTarget.parentElement?.getBoundingClientRect().left ?? 0;
          if (currentTarget.hasPointerCapture(pointerId))
            onResize(Math.max(NARROWEST, clientX - left));
        }}
      />
    </th>
  );
}

/** A table that holds only the rows in sight. */
export function Grid({ shape, rows, openId, selection }: ListProps): ReactElement {
  const { shapes } = useSession();
  const stage = useStage();
  const scroller = useRef<HTMLDivElement>(null);
  const [columns, setColumns] = useState(() =>
    columnsOf(
      stage,
      shapes,
      shape,
      Array.from({ length: SAMPLE }, (_, at) => rows.at(at) ?? []).flat(),
    ),
  );
  const [cursor, setCursor] = useState(0);
  const wantsFocus = useRef(false);
  const lines = useLines(scroller, { count: rows.count, size: ROW_HEIGHT, inset: ROW_HEIGHT });
  const { indexes } = lines;
  const [first = 0, last = 0] = [indexes[0], indexes.at(-1)];
  const tabStop = indexes.includes(cursor) ? cursor : first;
  const asked = JSON.stringify(rows.criteria);
  useEffect(() => rows.show(first, last), [rows, first, last]);

  // Other rows start from the top.
  useEffect(() => void scroller.current?.scrollTo({ top: 0 }), [asked]);
  useEffect(() => {
    const row =
      wantsFocus.current &&
      scroller.current?.querySelector<HTMLElement>(`[data-index="${cursor}"]`);
    if (!row) return;
    wantsFocus.current = false;
    row.focus({ preventScroll: true });
  });
  const move = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    const from = (event.target as Element).closest('tr')?.dataset.index;
    if (!step || from === undefined) return;
    event.preventDefault();
    const to = Math.max(0, Math.min(Number(from) + step, rows.count - 1));
    wantsFocus.current = to !== cursor;
    setCursor(to);
    lines.reveal(to);
  };

  const gutter = selection ? 40 : 4;
  const layout = {
    '--columns': `${gutter}px ${templateOf(columns)}`,
    minWidth: columns.reduce((sum, { width }) => sum + width, gutter),
  };
  return (
    <div className="grid" ref={scroller}>
      <table
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: ARIA's own pattern for a data grid
        role="grid"
        aria-label={shape.name}
        aria-rowcount={rows.count + 1}
        style={layout as CSSProperties}
        onKeyDown={move}
        onFocus={({ target }) => setCursor(Number(target.closest('tr')?.dataset.index ?? cursor))}
      >
        <thead>
          <tr aria-rowindex={1}>
            <td className="tick">
              {selection && (
                <label>
                  <input
                    type="checkbox"
                    aria-label="Select all"
                    checked={selection.isAll}
                    onChange={() => selection.setAll(!selection.isAll)}
                  />
                </label>
              )}
            </td>
            {columns.map(({ field }, at) => (
              <Heading
                key={field.name}
                field={field}
                onResize={(width) => setColumns(columns.with(at, { field, width, widest: width }))}
              />
            ))}
          </tr>
        </thead>
        <tbody style={{ height: lines.height }}>
          {indexes.map((index) => {
            const instance = rows.at(index);
            return (
              instance && (
                <GridRow
                  key={instance.id}
                  {...{ shape, instance, index }}
                  top={lines.topOf(index)}
                  onSelect={selection?.set}
                  isOpen={instance.id === openId}
                  isTabStop={index === tabStop}
                  isSelected={selection?.has(instance.id)}
                />
              )
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
