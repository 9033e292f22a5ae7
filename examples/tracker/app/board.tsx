import { type ChangeEvent, type ReactNode, useDeferredValue, useRef, useState } from 'react';
import { dayFromNow } from '../days.js';
import { type Issue, STATUSES, type Team } from '../models.js';
import { Column } from './column.js';
import { Loading } from './loading.js';

const NO_FILTERS = { assignee: '', label: '', due: '' };
export type Filters = typeof NO_FILTERS;

export function Board({ team }: { team: Team }): ReactNode {
  const [chosen, setChosen] = useState(NO_FILTERS);
  // The cards stay on the screen until those for the new filters have come.
  const filters = useDeferredValue(chosen);
  const moving = useRef<Issue>(null);
  const bind = (name: keyof Filters) => ({
    value: chosen[name],
    onChange: (event: ChangeEvent<HTMLSelectElement>) =>
      setChosen({ ...chosen, [name]: event.target.value }),
  });

  return (
    <>
      <search>
        <select {...bind('assignee')} aria-label="Filter by assignee">
          <option value="">Anyone</option>
          {team.members.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
        <select {...bind('label')} aria-label="Filter by label">
          <option value="">Any label</option>
          {team.labels.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
        <select {...bind('due')} aria-label="Filter by due day">
          <option value="">Any day</option>
          <option value={dayFromNow(0)}>Due by today</option>
          <option value={dayFromNow(7)}>Due within a week</option>
        </select>
        {Object.values(chosen).some(Boolean) && (
          <button type="button" className="quiet" onClick={() => setChosen(NO_FILTERS)}>
            Clear
          </button>
        )}
        <small id="move-hint">
          Drag a card, or move it with <kbd>Shift</kbd> and the arrow keys
        </small>
      </search>
      <div className="board" aria-busy={filters !== chosen}>
        {STATUSES.map((status) => (
          <section key={status} className="column" aria-label={status}>
            <Loading subject={filters}>
              <Column {...{ team, status, filters, moving }} />
            </Loading>
          </section>
        ))}
      </div>
    </>
  );
}
