import { HistoryIcon } from '@primer/octicons-react';
import {
  type Commit,
  type InstanceKey,
  type InstanceRecord,
  type ModelClass,
  type Stage,
  toRecord,
} from '@stagekit/core';
import { type ReactElement, useCallback } from 'react';
import { Link } from 'wouter';
import { type Entry, FieldChanges } from '../changes/diff.js';
import { Byline, useCommits } from '../history/commits.js';
import { Empty, Pending } from '../parts/empty.js';
import { useLoaded } from '../session/derived.js';
import { useSession, useShape } from '../session/session.js';

const PAGE = 10;

type Values = InstanceRecord['values'];

async function valuesAt(
  stage: Stage,
  revision: number,
  model: ModelClass,
  id: string,
): Promise<Values | undefined> {
  const past = await stage.at(revision);
  try {
    const instance = await past.load(model, id);
    return instance && toRecord(instance).values;
  } finally {
    await past.close();
  }
}

function entryBetween(
  key: InstanceKey,
  before: Values | undefined,
  after: Values | undefined,
): Entry {
  if (!before || !after)
    return { ...key, kind: after ? 'added' : 'removed', values: after ?? before ?? {} };
  const fields = Object.entries(after)
    .map(([name, newValue]) => [name, { oldValue: before[name] ?? null, newValue }] as const)
    .filter(([, { oldValue, newValue }]) => JSON.stringify(oldValue) !== JSON.stringify(newValue));
  return { ...key, kind: 'updated', fields: Object.fromEntries(fields) };
}

function Step({ commit, model, id }: InstanceKey & { commit: Commit }): ReactElement {
  const { stage } = useSession();
  const { modelClass } = useShape(model);
  const { revision } = commit;
  // The commit's own diff would bring along all else that it changed, such as a whole import.
  const load = useCallback(async () => {
    const [before, after] = await Promise.all(
      [revision - 1, revision].map((each) => valuesAt(stage, each, modelClass, id)),
    );
    return entryBetween({ model, id }, before, after);
  }, [stage, revision, modelClass, model, id]);
  const { value, error } = useLoaded(load);
  return (
    <li>
      <Link href={`/history/${revision}`}>{commit.message || 'No message'}</Link>
      <Byline commit={commit} />
      {value ? (
        <div className="panel">
          <FieldChanges entry={value} />
        </div>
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
