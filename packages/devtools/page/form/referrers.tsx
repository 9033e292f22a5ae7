import { UnlinkIcon } from '@primer/octicons-react';
import type { Instance } from '@stagekit/core';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import type { Effect } from '../data/delete-plan.js';
import { filterText } from '../data/filters.js';
import { Empty } from '../parts/empty.js';
import { ModelMark } from '../parts/marks.js';
import { RefLink } from '../parts/ref-link.js';
import { amount } from '../parts/wording.js';
import { dataUrl } from '../session/place.js';

const MOST_SHOWN = 25;

/** Who refers to an instance, by the field through which they do. */
export function Referrers(props: { instance: Instance; groups: readonly Effect[] }): ReactElement {
  const { instance, groups } = props;
  if (groups.length === 0) return <Empty icon={UnlinkIcon} title="Nothing refers to it" />;
  return (
    <div className="inspector-body">
      {groups.map(({ from, field, instances }) => {
        const where = filterText(field.name, field.kind === 'refs' ? 'has' : 'eq', instance.id);
        return (
          <section key={`${from.name}.${field.name}`} className="referrers">
            <header>
              <ModelMark model={from.name} />
              <h3>{`${from.name}.${field.name}`}</h3>
              <Link href={dataUrl(from.name, { where })}>
                Show {amount(instances.length)} in a table
              </Link>
            </header>
            <div className="items">
              {instances.slice(0, MOST_SHOWN).map(({ id }) => (
                <RefLink key={id} model={from.name} id={id} />
              ))}
              {instances.length > MOST_SHOWN && (
                <span className="muted">+{amount(instances.length - MOST_SHOWN)}</span>
              )}
            </div>
          </section>
        );
      })}
    </div>
  );
}
