import { GrabberIcon, XIcon } from '@primer/octicons-react';
import { type KeyboardEvent, type ReactElement, type ReactNode, useRef } from 'react';
import { Button } from '../parts/button.js';
import { usePaged } from '../parts/paged.js';
import type { EditorProps } from './editor-props.js';

interface Props extends EditorProps {
  renderItem(item: unknown, at: number): ReactNode;
  /** The control that adds an item. */
  readonly children: ReactNode;
}

const PAGE = 30;
const STEPS: Readonly<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1 };

/** Items that can be removed, and reordered by dragging their handles or with the arrow keys. */
export function ListEditor({ value, label, onChange, renderItem, children }: Props): ReactElement {
  const items = value as readonly unknown[];
  const [shown, more] = usePaged(items, PAGE);
  const list = useRef<HTMLOListElement>(null);
  const dragged = useRef<number>(undefined);
  const move = (from: number, to: number): void => {
    onChange(items.toSpliced(from, 1).toSpliced(to, 0, items[from]), 'done');
    list.current?.children[to]?.querySelector('button')?.focus();
  };
  const onKey = (event: KeyboardEvent, at: number): void => {
    const to = at + (STEPS[event.key] ?? NaN);
    if (!(to >= 0 && to < shown.length)) return;
    event.preventDefault();
    move(at, to);
  };
  return (
    <div className="list-editor">
      <ol ref={list} aria-label={label}>
        {shown.map((item, at) => (
          <li
            // Items may repeat, and are edited in place.
            key={at}
            onDragOver={(event) => dragged.current !== undefined && event.preventDefault()}
            onDrop={() => dragged.current !== undefined && move(dragged.current, at)}
          >
            <Button
              icon={GrabberIcon}
              label={`Move ${label} ${at + 1} by dragging, or with the arrow keys`}
              draggable
              onDragStart={({ dataTransfer, currentTarget }) => {
                dragged.current = at;
                dataTransfer.setDragImage(currentTarget.parentElement as Element, 0, 0);
              }}
              onDragEnd={() => {
                dragged.current = undefined;
              }}
              onKeyDown={(event) => onKey(event, at)}
            />
            <div className="item">{renderItem(item, at)}</div>
            <Button
              icon={XIcon}
              label={`Remove ${label} ${at + 1}`}
              onClick={() => onChange(items.toSpliced(at, 1), 'done')}
            />
          </li>
        ))}
      </ol>
      {more}
      {children}
    </div>
  );
}
