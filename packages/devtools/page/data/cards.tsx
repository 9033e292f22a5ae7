import type { FieldDescription, Instance } from '@stagekit/core';
import { type ReactElement, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { Link } from 'wouter';
import { nameOf } from '../parts/ref-link.js';
import { Value } from '../parts/value.js';
import { fieldLabel } from '../parts/wording.js';
import { here, opening } from '../session/place.js';
import { useLines } from './lines.js';
import type { ListProps } from './list-props.js';
import { useRowState } from './row-state.js';

const NARROWEST = 310;
const MOST_FIELDS = 7;
const GAP = 12;
const LINE = 26;
const CHROME = 62;

interface CardProps extends ListProps {
  readonly instance: Instance;
  readonly fields: readonly FieldDescription[];
}

function Card({ shape, instance, fields, openId, selection }: CardProps): ReactElement {
  const { values, state = '' } = useRowState(instance);
  const { id } = instance;
  return (
    <article className={`card ${state}`} aria-current={id === openId}>
      <header>
        <Link href={here(opening(shape.name, id))}>{nameOf(instance)}</Link>
        <code>{id.slice(-12)}</code>
        {selection && (
          <input
            type="checkbox"
            aria-label={`Select ${nameOf(instance)}`}
            checked={selection.has(id)}
            onChange={({ target }) => selection.set([id], target.checked)}
          />
        )}
      </header>
      <dl>
        {fields.map((field) => (
          <div key={field.name}>
            <dt>{fieldLabel(field)}</dt>
            <dd>
              <Value type={field} value={values[field.name]} />
            </dd>
          </div>
        ))}
      </dl>
    </article>
  );
}

/** As many cards across as fit, of which only the lines in sight exist. */
export function Cards(props: ListProps): ReactElement {
  const { shape, rows } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const [across, setAcross] = useState(1);
  useLayoutEffect(() => {
    const element = scroller.current as HTMLElement;
    const fit = (): void => setAcross(Math.max(1, Math.floor(element.clientWidth / NARROWEST)));
    const observer = new ResizeObserver(fit);
    observer.observe(element);
    fit();
    return () => observer.disconnect();
  }, []);
  const fields = shape.fields.filter(({ name }) => name !== shape.label).slice(0, MOST_FIELDS);
  const height = CHROME + fields.length * LINE;
  const count = Math.ceil(rows.count / across);
  const lines = useLines(scroller, { count, size: height + GAP, inset: 2 * GAP });
  const [first = 0, last = 0] = [lines.indexes[0], lines.indexes.at(-1)];
  useEffect(() => rows.show(first * across, (last + 1) * across), [rows, first, last, across]);
  return (
    <div className="cards" ref={scroller}>
      <div style={{ height: lines.height, marginBlock: GAP }}>
        {lines.indexes.map((index) => (
          <div
            key={index}
            className="card-line"
            style={{
              top: lines.topOf(index),
              height,
              gridTemplateColumns: `repeat(${across}, minmax(0, 1fr))`,
            }}
          >
            {Array.from({ length: across }, (_, at) => rows.at(index * across + at)).map(
              (instance) =>
                instance && <Card key={instance.id} {...{ ...props, instance, fields }} />,
            )}
          </div>
        ))}
      </div>
    </div>
  );
}
