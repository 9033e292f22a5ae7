import { AlertIcon } from '@primer/octicons-react';
import type { MergeIssue } from '@stagekit/core';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import type { Review, Side } from '../../src/shared/protocol.js';
import { unpackConflict } from '../../src/shared/sent-conflict.js';
import { Choice } from '../changes/conflicts.js';
import { Button } from '../parts/button.js';
import { usePaged } from '../parts/paged.js';
import { nameOf } from '../parts/ref-link.js';
import { amount, counted } from '../parts/wording.js';
import { useHeld } from '../session/loading.js';
import type { Shape } from '../session/models.js';
import { dataUrl, here, opening } from '../session/place.js';
import { useSession } from '../session/session.js';
import type { Reviewing } from './use-review.js';

const PAGE = 20;
const NAMES = { ours: 'This branch', theirs: 'Main line' };

/** Each conflict side by side, with a choice. */
export function ReviewConflicts(props: Reviewing & { review: Review }): ReactElement {
  const { review, notes, note, decisions } = props;
  const { conflicts, totals, edition } = review;
  const { shapes } = useSession();
  const [shown, more] = usePaged(conflicts, PAGE);
  const unlisted = totals.conflicts - conflicts.length;
  const chooseAll = (side: Side): void =>
    note({
      each: Object.fromEntries(conflicts.map(({ key }) => [key, side])),
      rest: { side, edition },
    });
  return (
    <section className="stack" aria-label="Conflicts">
      <header className="section-head">
        <h2>{counted(totals.conflicts, 'conflict')}</h2>
        {totals.conflicts > 1 && (
          <>
            <Button onClick={() => chooseAll('ours')}>All from this branch</Button>
            <Button onClick={() => chooseAll('theirs')}>All from the main line</Button>
          </>
        )}
      </header>
      {unlisted > 0 && (
        <p className="muted">
          The first {amount(conflicts.length)} are listed.{' '}
          {decisions.rest
            ? `The other ${amount(unlisted)} go to ${decisions.rest === 'ours' ? 'this branch' : 'the main line'}.`
            : `Decide the other ${amount(unlisted)} with one of the buttons above.`}
        </p>
      )}
      {shown.map((sent) => (
        <Choice
          key={sent.key}
          conflict={unpackConflict(sent, (shapes.get(sent.model) as Shape).modelClass)}
          names={NAMES}
          chosen={notes.each[sent.key]}
          onChoose={(side) => note({ each: { ...notes.each, [sent.key]: side } })}
        />
      ))}
      {more}
    </section>
  );
}

function BrokenRule({ model, id, message }: MergeIssue): ReactElement {
  const instance = useHeld(model, id).value;
  const open = opening(model, id);
  return (
    <li>
      <AlertIcon className="removed" />
      <div>
        {instance === null ? (
          <Link className="underlined" href={dataUrl(model, { ...open, branch: '' })}>
            {model} {id}, on the main line
          </Link>
        ) : (
          <Link className="underlined" href={here(open)}>
            {instance ? nameOf(instance) : `${model} ${id}`}
          </Link>
        )}
        <p className="muted">{message}</p>
      </div>
    </li>
  );
}

/** Each rule that the merge would break, with a link to the instance at which to mend it. */
export function BrokenRules({ issues, totals }: Review): ReactElement {
  const [shown, more] = usePaged(issues, PAGE);
  return (
    <section className="stack" aria-label="Broken rules">
      <header className="section-head">
        <h2>{counted(totals.issues, 'broken rule')}</h2>
        {issues.length < totals.issues && (
          <span className="muted">The first {amount(issues.length)} are listed.</span>
        )}
      </header>
      <ul className="panel rows">
        {shown.map((issue) => (
          <BrokenRule key={JSON.stringify(issue)} {...issue} />
        ))}
      </ul>
      {more}
    </section>
  );
}
