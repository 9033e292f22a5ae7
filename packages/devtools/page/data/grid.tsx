import { useStage } from '@stagekit/react';
import {
  type CSSProperties,
  type ReactElement,
  useCallback,
  useEffect,
  useRef,
  useState,
} from 'react';
import { LinkTabIndex } from '../parts/ref-link.js';
import { useSession } from '../session/session.js';
import { columnsOf, templateOf } from './columns.js';
import { type Place, useCursor } from './cursor.js';
import { Heading } from './grid-heading.js';
import { type GridProps, useGridInput } from './grid-input.js';
import { GridRow, ROW_HEIGHT } from './grid-row.js';
import { useLines } from './lines.js';

const SAMPLE = 60;

/** A table that holds only the rows in sight. */
export function Grid(props: GridProps): ReactElement {
  const { shape, rows, openId, selection, onPaste } = props;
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
  const cursor = useCursor(scroller, { row: rows.count - 1, column: shape.fields.length });
  const lines = useLines(scroller, { count: rows.count, size: ROW_HEIGHT, inset: ROW_HEIGHT });
  const { indexes } = lines;
  const [first = 0, last = 0] = [indexes[0], indexes.at(-1)];
  const tabStop = indexes.includes(cursor.row) ? cursor.row : first;
  const asked = JSON.stringify(rows.criteria);
  useEffect(() => rows.show(first, last), [rows, first, last]);

  // Other rows start from the top.
  useEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
    cursor.moveTo({ row: 0, column: cursor.column }, {});
  }, [asked]);
  const go = (place: Place, extend = false): void =>
    lines.reveal(cursor.moveTo(place, { extend, focus: true }).row);
  const input = useGridInput(props, cursor, go);
  // The rows are given one function, so that they need not render when the cursor moves.
  const latest = useRef({ cursor, go });
  latest.current = { cursor, go };
  const leaveEditor = useCallback(
    (down: number, right: number) => {
      const { cursor, go } = latest.current;
      const width = shape.fields.length;
      const row = cursor.row + down + Math.floor((cursor.column - 1 + right) / width);
      go({ row, column: ((cursor.column - 1 + right + width) % width) + 1 });
    },
    [shape],
  );
  const { from, to } = cursor;
  const isRange = from.row < to.row || from.column < to.column;

  const gutter = selection ? 40 : 4;
  const layout = {
    '--columns': `${gutter}px ${templateOf(columns)}`,
    minWidth: columns.reduce((sum, { width }) => sum + width, gutter),
  };
  return (
    <div className="grid" ref={scroller} tabIndex={-1} {...input}>
      <table
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: ARIA's own pattern for a data grid
        role="grid"
        aria-label={shape.name}
        aria-rowcount={rows.count + 1}
        style={layout as CSSProperties}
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
        <LinkTabIndex value={-1}>
          <tbody style={{ height: lines.height }}>
            {indexes.map((index) => {
              const instance = rows.at(index);
              const isMarked = isRange && index >= from.row && index <= to.row;
              return (
                instance && (
                  <GridRow
                    key={instance.id}
                    {...{ shape, instance, index }}
                    top={lines.topOf(index)}
                    onSelect={selection?.set}
                    isOpen={instance.id === openId}
                    tabStop={index === tabStop ? cursor.column : undefined}
                    firstMarked={isMarked ? from.column : undefined}
                    lastMarked={isMarked ? to.column : undefined}
                    onLeaveEditor={onPaste && leaveEditor}
                    isSelected={selection?.has(instance.id)}
                  />
                )
              );
            })}
          </tbody>
        </LinkTabIndex>
      </table>
    </div>
  );
}
