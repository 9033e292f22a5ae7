import { ChevronRightIcon } from '@primer/octicons-react';
import { type Commit, countChanges } from '@stagekit/core';
import { type ReactElement, useCallback, useState } from 'react';
import type { ModelChanges } from '../../src/shared/protocol.js';
import { Diff, Tally } from '../changes/diff.js';
import { ModelMark } from '../parts/marks.js';
import { amount } from '../parts/wording.js';
import { type Loaded, useLoaded } from '../session/derived.js';
import { ask } from '../session/host.js';

type Counts = Commit['counts'];

/** So few changes are shown without being asked for. */
const FEW = 12;

export const totalOf = ({ added, updated, removed }: Counts): number => added + updated + removed;

/** The counts of all models together. */
export function countsIn(summary: readonly ModelChanges[]): Counts {
  const sum = (kind: keyof Counts): number =>
    summary.reduce((total, { counts }) => total + counts[kind], 0);
  return { added: sum('added'), updated: sum('updated'), removed: sum('removed') };
}

/** What differs between two revisions. It is never the answer for an earlier pair. */
export function useComparison(from: number | string, to: number | string): Loaded<ModelChanges[]> {
  const load = useCallback(async () => {
    const outcome = await ask<ModelChanges[]>('compare', { from: `${from}`, to: `${to}` }).then(
      (value) => ({ value }),
      (error: unknown) => ({ error }),
    );
    return { from, to, outcome };
  }, [from, to]);
  const { value } = useLoaded(load);
  return value?.from === from && value.to === to ? value.outcome : {};
}

function ModelSummary(props: ModelChanges & { readonly startsOpen: boolean }): ReactElement {
  const { model, counts, changes } = props;
  const [isOpen, setOpen] = useState(props.startsOpen);
  const [shown, total] = [countChanges(changes), totalOf(counts)];
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <ChevronRightIcon size={14} />
        <ModelMark model={model} />
        <strong className="name">{model}</strong>
        <Tally of={counts} />
      </summary>
      {isOpen && (
        <div className="stack">
          {shown < total && (
            <p className="muted">
              These are the first {amount(shown)} of {amount(total)} changes.
            </p>
          )}
          <Diff changes={changes} />
        </div>
      )}
    </details>
  );
}

/** Changes summed up by model, each of which opens to its diff. */
export function Summary(props: { of: readonly ModelChanges[]; isFolded?: boolean }): ReactElement {
  if (props.of.length === 0) return <p className="callout muted">There is no difference.</p>;
  const startsOpen = !props.isFolded && totalOf(countsIn(props.of)) <= FEW;
  return (
    <div className="summary">
      {props.of.map((each) => (
        <ModelSummary key={each.model} {...each} startsOpen={startsOpen} />
      ))}
    </div>
  );
}
