import { ArrowDownIcon, ArrowUpIcon, KeyIcon } from '@primer/octicons-react';
import type { FieldDescription } from '@stagekit/core';
import type { ReactElement } from 'react';
import { KindIcon } from '../parts/marks.js';
import { fieldLabel, isNumeric, typeText } from '../parts/wording.js';
import { adjust, usePlace } from '../session/place.js';
import { ID_COLUMN } from './columns.js';

const NARROWEST = 60;
const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: -24, ArrowRight: 24 };

/** Sorts by its column. Its edge, or Shift with an arrow, resizes that. */
export function Heading(props: {
  field: FieldDescription;
  onResize(width: number): void;
}): ReactElement {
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
      <button
        type="button"
        title={field.meta?.help ?? typeText(field)}
        onClick={cycle}
        onKeyDown={({ key, shiftKey, currentTarget }) => {
          const step = shiftKey && KEY_STEPS[key];
          if (step) onResize(Math.max(NARROWEST, currentTarget.offsetWidth + step));
        }}
      >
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
