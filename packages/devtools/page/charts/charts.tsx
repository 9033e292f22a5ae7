import { GraphIcon } from '@primer/octicons-react';
import type { FieldDescription } from '@stagekit/core';
import { type ReactElement, useMemo } from 'react';
import { Link } from 'wouter';
import type { Criteria, Spread, Tally } from '../../src/shared/questions.js';
import { filterText } from '../data/filters.js';
import { Empty, Pending } from '../parts/empty.js';
import { Scroller } from '../parts/frame.js';
import { KindIcon } from '../parts/marks.js';
import { Value } from '../parts/value.js';
import { amount, counted, fieldLabel } from '../parts/wording.js';
import { useAnswer } from '../session/answers.js';
import type { Shape } from '../session/models.js';
import { here, usePlace } from '../session/place.js';
import { barsOf, figuresOf } from './figures.js';
import { Histogram } from './histogram.js';

interface Props<Summary> {
  readonly field: FieldDescription;
  readonly summary: Summary;
}

function Heading({ field, note }: { field: FieldDescription; note: string }): ReactElement {
  return (
    <header>
      <KindIcon type={field} />
      <h2>{fieldLabel(field)}</h2>
      <span className="spacer" />
      <span className="muted">{note}</span>
    </header>
  );
}

/** The commonest values. Each bar leads to the table of its instances. */
function Counts({ field, summary }: Props<Tally>): ReactElement {
  const { query } = usePlace();
  const { commonest, distinct } = summary;
  const most = commonest[0]?.[1] ?? 1;
  const isList = field.kind === 'refs';
  const note =
    (distinct > commonest.length ? `Top ${commonest.length} of ` : '') + counted(distinct, 'value');
  return (
    <article className="panel">
      <Heading field={field} note={note} />
      <ol className="bars">
        {commonest.map(([value, count]) => {
          const filter = filterText(
            field.name,
            value === null ? 'empty' : isList ? 'has' : 'eq',
            value,
          );
          return (
            <li key={filter}>
              <span>
                <Value type={isList ? { ...field, kind: 'ref' } : field} value={value} />
              </span>
              <Link
                href={here({ as: undefined, where: [...query.getAll('where'), filter] })}
                title="Show these in the table"
              >
                <span className="track">
                  <span style={{ width: `${(100 * count) / most}%` }} />
                </span>
                {amount(count)}
              </Link>
            </li>
          );
        })}
      </ol>
    </article>
  );
}

function Figures({ field, summary }: Props<Spread>): ReactElement {
  const bars = useMemo(() => barsOf(field, summary), [field, summary]);
  const { absent } = summary;
  return (
    <article className="panel">
      <Heading field={field} note={absent > 0 ? `${amount(absent)} null` : ''} />
      <dl className="figures">
        {figuresOf(field, summary).map(([name, text]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
      {summary.figures ? (
        <Histogram bins={bars} label={fieldLabel(field)} />
      ) : (
        <p className="muted">No instance has a value to chart.</p>
      )}
    </article>
  );
}

/** A chart for each field that has one, over the rows that the search and filters leave. */
export default function Charts(props: { shape: Shape; criteria: Criteria }): ReactElement {
  const { value: summaries, error } = useAnswer('summaries', props.criteria);
  if (!summaries) return <Pending error={error} />;
  if (summaries.length === 0) {
    return (
      <Empty
        icon={GraphIcon}
        title="Nothing to chart"
        text="Charts count by enums, booleans, refs and text that has few values, and sum up numbers and dates."
      />
    );
  }
  return (
    <Scroller label="Charts">
      <div className="charts">
        {props.shape.fields.map((field) => {
          const summary = summaries.find((each) => each.field === field.name);
          if (summary?.kind === 'tally') return <Counts key={field.name} {...{ field, summary }} />;
          return summary && <Figures key={field.name} {...{ field, summary }} />;
        })}
      </div>
    </Scroller>
  );
}
