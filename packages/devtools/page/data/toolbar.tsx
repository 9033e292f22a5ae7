import { FilterIcon, SearchIcon, XIcon } from '@primer/octicons-react';
import { lazy, type ReactElement, type ReactNode, Suspense, useState } from 'react';
import { Button } from '../parts/button.js';
import { Value } from '../parts/value.js';
import { fieldLabel } from '../parts/wording.js';
import type { Shape } from '../session/models.js';
import { adjust, usePlace } from '../session/place.js';
import { OPERATORS, operandType, parseFilter } from './filters.js';

const FilterDialog = lazy(() => import('./filter-dialog.js'));

/** The search box and the filters of a model's view. */
export function Toolbar({ shape, children }: { shape: Shape; children: ReactNode }): ReactElement {
  const { query } = usePlace();
  const [isAdding, setAdding] = useState(false);
  const texts = [...new Set(query.getAll('where'))];
  return (
    <div className="toolbar">
      <label className="search">
        <SearchIcon size={14} />
        <input
          type="search"
          aria-label="Search"
          placeholder="Search"
          value={query.get('q') ?? ''}
          onChange={({ target }) => adjust({ q: target.value || undefined })}
        />
        <kbd>/</kbd>
      </label>
      <Button
        icon={FilterIcon}
        disabled={shape.fields.length === 0}
        onClick={() => setAdding(true)}
      >
        Filter
      </Button>
      {texts.map((text) => {
        const filter = parseFilter(shape, text);
        if (!filter) return null;
        const { field, operator, operand } = filter;
        const type = operandType(field, operator);
        return (
          <span key={text} className="filter">
            <strong>{fieldLabel(field)}</strong>
            <span className="muted">{OPERATORS[operator]}</span>
            {type && <Value type={type} value={operand} />}
            <Button
              icon={XIcon}
              label={`Remove the filter on ${fieldLabel(field)}`}
              onClick={() => adjust({ where: texts.filter((other) => other !== text) })}
            />
          </span>
        );
      })}
      <span className="spacer" />
      {children}
      {isAdding && (
        <Suspense>
          <FilterDialog
            shape={shape}
            onAdd={(text) => adjust({ where: [...texts, text] })}
            onClose={() => setAdding(false)}
          />
        </Suspense>
      )}
    </div>
  );
}
