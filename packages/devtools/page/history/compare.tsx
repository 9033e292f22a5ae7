import { ArrowSwitchIcon } from '@primer/octicons-react';
import type { Commit } from '@stagekit/core';
import { useWatch } from '@stagekit/react';
import { type ReactElement, useId, useState } from 'react';
import { Tally } from '../changes/diff.js';
import { Button } from '../parts/button.js';
import { Pending } from '../parts/empty.js';
import { adjust, usePlace } from '../session/place.js';
import { useSession } from '../session/session.js';
import { GoBack } from './go-back.js';
import { countsIn, Summary, useComparison } from './summary.js';

/** The net difference between any two revisions. `commits` are offered to choose from. */
export function Compare({ commits }: { readonly commits: readonly Commit[] }): ReactElement {
  const { stage } = useSession();
  const { query } = usePlace();
  const latest = useWatch(() => stage.revision);
  const typed = { from: query.get('from') ?? '', to: query.get('to') ?? '' };
  const [from, to] = [typed.from || `${Math.max(latest - 1, 0)}`, typed.to || `${latest}`];
  const { value, error } = useComparison(from, to);
  // While a new commit is being taken in, what is open stays so.
  const asked = JSON.stringify(typed);
  const [last, setLast] = useState({ asked, value });
  if (value && value !== last.value) setLast({ asked, value });
  const summary = value ?? (!error && last.asked === asked ? last.value : undefined);
  const list = useId();
  const end = (name: 'from' | 'to', label: string, revision: string): ReactElement => (
    <label>
      <span className="muted">{label}</span>
      <input
        inputMode="numeric"
        list={list}
        placeholder={name === 'to' ? `${latest} (latest)` : revision}
        defaultValue={typed[name]}
        // The address follows what is typed, and is followed when something else changes it.
        ref={(input) => {
          if (input && input !== document.activeElement) input.value = typed[name];
        }}
        onChange={({ target }) => adjust({ [name]: target.value.trim() || undefined })}
      />
    </label>
  );
  return (
    <div className="column stack">
      <header className="commit-head">
        <div>
          <h2>Compare revisions</h2>
          {summary && <Tally of={countsIn(summary)} />}
        </div>
        {/^\d+$/.test(from) && <GoBack to={Number(from)}>{`Go back to ${from}`}</GoBack>}
      </header>
      <div className="compare-ends">
        {end('from', 'From revision', from)}
        <Button
          icon={ArrowSwitchIcon}
          label="Swap the revisions"
          onClick={() => adjust({ from: to, to: from })}
        />
        {end('to', 'To revision', to)}
        <datalist id={list}>
          {commits.map(({ revision, message }) => (
            <option key={revision} value={revision} label={message ?? undefined} />
          ))}
        </datalist>
      </div>
      {summary ? <Summary key={asked} of={summary} /> : <Pending error={error} />}
    </div>
  );
}
