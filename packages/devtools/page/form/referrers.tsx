import { UnlinkIcon } from '@primer/octicons-react';
import type { Instance } from '@stagekit/core';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import type { Referring } from '../../src/shared/questions.js';
import { filterText } from '../data/filters.js';
import { Empty } from '../parts/empty.js';
import { ModelMark } from '../parts/marks.js';
import { RefLink } from '../parts/ref-link.js';
import { amount } from '../parts/wording.js';
import { dataUrl } from '../session/place.js';
import { useSession } from '../session/session.js';

/** Who refers to an instance, by the field through which they do. */
export function Referrers(props: {
  instance: Instance;
  groups: readonly Referring[];
}): ReactElement {
  const { instance, groups } = props;
  const { shapes } = useSession();
  if (groups.length === 0) return <Empty icon={UnlinkIcon} title="Nothing refers to it" />;
  return (
    <div className="inspector-body">
      {groups.map(({ model, field, count, first }) => {
        const { kind } = shapes.get(model)?.fields.find(({ name }) => name === field) ?? {};
        const where = filterText(field, kind === 'refs' ? 'has' : 'eq', instance.id);
        return (
          <section key={`${model}.${field}`} className="referrers">
            <header>
              <ModelMark model={model} />
              <h3>{`${model}.${field}`}</h3>
              <Link href={dataUrl(model, { where })}>Show {amount(count)} in a table</Link>
            </header>
            <div className="items">
              {first.map(({ id }) => (
                <RefLink key={id} model={model} id={id} />
              ))}
              {count > first.length && (
                <span className="muted">+{amount(count - first.length)}</span>
              )}
            </div>
          </section>
        );
      })}
    </div>
  );
}
