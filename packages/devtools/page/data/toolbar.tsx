import { FilterIcon, SearchIcon, XIcon } from '@primer/octicons-react';
import { Fragment, lazy, type ReactElement, type ReactNode, Suspense, useState } from 'react';
import { Button } from '../parts/button.js';
import { Value } from '../parts/value.js';

import type { Shape } from '../session/models.js';
import { adjust, usePlace } from '../session/place.js';
import { useSession } from '../session/session.js';
import { eitherText, OPERATORS, operandType, parseFilter, type Test } from './filters.js';
import { subjectsOf } from './subjects.js';

const FilterDialog = lazy(() => import('./filter-dialog.js'));

function TestText({ subject, operator, operand }: Test): ReactElement {
  const type = operandType(subject.field, operator);
  return (
    <>
      <strong>{subject.label}</strong>
      <span className="muted">{OPERATORS[operator]}</span>
      {type && <Value type={type} value={operand} />}
    </>
  );
}

/** The search box and the filters of a model's view. */
export function Toolbar({ shape, children }: { shape: Shape; children: ReactNode }): ReactElement {
  const { query } = usePlace();
  // The dialog makes a filter, or adds an alternative to the one with the text `to`.
  const [adding, setAdding] = useState<{ readonly to?: string }>();
  const subjects = subjectsOf(useSession().shapes, shape);
  const texts = [...new Set(query.getAll('where'))];
  const add = (test: string): void => {
    const to = adding?.to;
    adjust({
      where: to
        ? texts.map((text) => (text === to ? eitherText(to, test) : text))
        : [...texts, test],
    });
  };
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
      <Button icon={FilterIcon} disabled={shape.fields.length === 0} onClick={() => setAdding({})}>
        Filter
      </Button>
      {texts.map((text) => {
        const filter = parseFilter(subjects, text);
        if (!filter) return null;
        const about = [...new Set(filter.map(({ subject }) => subject.label))].join(' or ');
        return (
          <span key={text} className="filter">
            {filter.map((test, at) => (
              // Tests may repeat, and hold no state.
              <Fragment key={at}>
                {at > 0 && <em>or</em>}
                <TestText {...test} />
              </Fragment>
            ))}
            <Button
              tone="quiet"
              aria-label={`or another test besides ${about}`}
              onClick={() => setAdding({ to: text })}
            >
              or…
            </Button>
            <Button
              icon={XIcon}
              label={`Remove the filter on ${about}`}
              onClick={() => adjust({ where: texts.filter((other) => other !== text) })}
            />
          </span>
        );
      })}
      <span className="spacer" />
      {children}
      {adding && (
        <Suspense>
          <FilterDialog
            title={adding.to ? `Or show ${shape.name} where` : `Filter ${shape.name}`}
            subjects={subjects}
            onAdd={add}
            onClose={() => setAdding(undefined)}
          />
        </Suspense>
      )}
    </div>
  );
}
