import { GraphIcon } from '@primer/octicons-react';
import { type FieldDescription, type Json, toRecord } from '@stagekit/core';
import { type ReactElement, useMemo } from 'react';
import { Link } from 'wouter';
import { filterText } from '../data/filters.js';
import type { Rows } from '../data/rows.js';
import { Empty } from '../parts/empty.js';
import { Scroller } from '../parts/frame.js';
import { KindIcon } from '../parts/marks.js';
import { Value } from '../parts/value.js';
import { amount, counted, fieldLabel, isDated, isNumeric } from '../parts/wording.js';
import type { Shape } from '../session/models.js';
import { here, usePlace } from '../session/place.js';
import { Histogram } from './histogram.js';
import { summaryOf, tallyOf } from './summaries.js';

interface Props {
  readonly field: FieldDescription;
  readonly values: readonly Json[];
}

const MOST_BARS = 8;

const isCounted = ({ kind }: FieldDescription): boolean =>
  ['enum', 'boolean', 'ref', 'refs'].includes(kind);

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
function Counts({ field, values }: Props): ReactElement {
  const { query } = usePlace();
  const tally = useMemo(() => tallyOf(values), [values]);
  const most = tally[0]?.[1] ?? 1;
  const isList = field.kind === 'refs';
  const note =
    (tally.length > MOST_BARS ? `Top ${MOST_BARS} of ` : '') + counted(tally.length, 'value');
  return (
    <article className="panel">
      <Heading field={field} note={note} />
      <ol className="bars">
        {tally.slice(0, MOST_BARS).map(([value, count]) => {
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

function Spread({ field, values }: Props): ReactElement {
  const summary = useMemo(() => summaryOf(field, values), [field, values]);
  const absent = values.filter((value) => value === null).length;
  return (
    <article className="panel">
      <Heading field={field} note={absent > 0 ? `${amount(absent)} null` : ''} />
      <dl className="figures">
        {summary?.figures.map(([name, text]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
      {summary ? (
        <Histogram bins={summary.bins} label={fieldLabel(field)} />
      ) : (
        <p className="muted">No instance has a value to chart.</p>
      )}
    </article>
  );
}

/** A chart for each field that has one, over the rows that the search and filters leave. */
export default function Charts({ shape, rows }: { shape: Shape; rows: Rows }): ReactElement {
  const columns = useMemo(() => {
    const records = rows.all().map((row) => toRecord(row).values);
    return shape.fields
      .filter((field) => isCounted(field) || isNumeric(field) || isDated(field))
      .map((field) => ({ field, values: records.map((values) => values[field.name] ?? null) }));
  }, [shape, rows]);
  if (columns.length === 0) {
    return (
      <Empty
        icon={GraphIcon}
        title="Nothing to chart"
        text="Charts count by enums, booleans and refs, and sum up numbers and dates."
      />
    );
  }
  return (
    <Scroller label="Charts">
      <div className="charts">
        {columns.map((column) => {
          const Chart = isCounted(column.field) ? Counts : Spread;
          return <Chart key={column.field.name} {...column} />;
        })}
      </div>
    </Scroller>
  );
}
