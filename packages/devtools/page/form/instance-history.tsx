import { HistoryIcon } from '@primer/octicons-react';
import type { Commit, InstanceKey } from '@stagekit/core';
import { type ReactElement, useCallback } from 'react';
import { Link } from 'wouter';
import { entriesOf, FieldChanges } from '../changes/diff.js';
import { Byline, useCommits } from '../history/commits.js';
import { Empty, Pending } from '../parts/empty.js';
import { useLoaded } from '../session/derived.js';
import { useSession } from '../session/session.js';

const PAGE = 10;

function Step({ commit, model, id }: InstanceKey & { commit: Commit }): ReactElement {
  const { stage } = useSession();
  const { revision } = commit;
  const load = useCallback(async () => {
    const entries = entriesOf(await stage.diff(revision - 1, revision));
    return entries.filter((entry) => entry.model === model && entry.id === id);
  }, [stage, revision, model, id]);
  const { value, error } = useLoaded(load);
  return (
    <li>
      <Link href={`/history/${revision}`}>{commit.message || 'No message'}</Link>
      <Byline commit={commit} />
      {value ? (
        value.map((entry) => (
          <div key={entry.kind} className="panel">
            <FieldChanges entry={entry} />
          </div>
        ))
      ) : (
        <Pending error={error} />
      )}
    </li>
  );
}

/** The commits that changed one instance, each with what it did to it. */
export function InstanceHistory({ model, id }: InstanceKey): ReactElement {
  const { value: commits, error, more } = useCommits(PAGE, model, id);
  if (!commits) return <Pending error={error} />;
  if (commits.length === 0) return <Empty icon={HistoryIcon} title="No commit has changed it" />;
  return (
    <div className="inspector-body">
      <ol className="timeline">
        {commits.map((commit) => (
          <Step key={commit.revision} {...{ commit, model, id }} />
        ))}
      </ol>
      {more}
    </div>
  );
}
