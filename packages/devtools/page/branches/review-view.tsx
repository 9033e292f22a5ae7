import { AlertIcon, GitCommitIcon, GitPullRequestIcon } from '@primer/octicons-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import type { Review } from '../../src/shared/protocol.js';
import { Tally } from '../changes/diff.js';
import { Byline } from '../history/commits.js';
import { countsIn, Summary } from '../history/summary.js';
import { Button } from '../parts/button.js';
import { Pending } from '../parts/empty.js';
import { Scroller, ViewHeader } from '../parts/frame.js';
import { usePaged } from '../parts/paged.js';
import { amount, counted } from '../parts/wording.js';
import { useSession } from '../session/session.js';
import { DeleteBranch } from './delete-branch.js';
import { useBranches } from './list.js';
import { MergeBox } from './merge-box.js';
import { BrokenRules, ReviewConflicts } from './obstacles.js';
import { Standing } from './standing.js';
import { type Reviewing, undecided, useReview } from './use-review.js';

const PAGE = 10;

function Commits({ commits, branch }: Review): ReactElement {
  const [shown, more] = usePaged(commits, PAGE);
  return (
    <section className="stack" aria-label="Commits">
      <header className="section-head">
        <h2>{counted(branch.commits, 'commit')}</h2>
        {commits.length < branch.commits && (
          <span className="muted">The latest {amount(commits.length)} are listed.</span>
        )}
      </header>
      <ol className="panel rows">
        {shown.map((commit) => (
          <li key={commit.revision}>
            <GitCommitIcon className="muted" />
            <div>
              <Link href={`/history/${commit.revision}`}>{commit.message || 'No message'}</Link>
              <Byline commit={{ ...commit, time: new Date(commit.time) }} />
            </div>
            <Tally of={commit.counts} />
          </li>
        ))}
      </ol>
      {more}
    </section>
  );
}

/** Says that the review has been read again and differs, or that there are commits that it lacks. */
function News(props: Reviewing & { review: Review }): ReactElement | null {
  const { review, hasChanged, isCurrent, reload } = props;
  const list = useBranches().value;
  const head = list?.branches.find(({ name }) => name === review.branch.name)?.revision ?? 0;
  const isAhead = head > review.branch.revision;
  const isBehind = isCurrent && (isAhead || (list?.revision ?? 0) > review.revision);
  if (!isBehind && !hasChanged) return null;
  return (
    <div key={review.edition} className="callout warning centred news" role="alert">
      <AlertIcon />
      <p>
        {isBehind
          ? `${isAhead ? 'This branch' : 'The main line'} has commits that this review lacks.`
          : 'The branch or a conflict changed after you opened this review, and nothing was merged. This is how it stands now.'}
      </p>
      {isBehind && <Button onClick={() => reload({ isSeen: true })}>Show them</Button>}
    </div>
  );
}

function BranchReview({ name }: { readonly name: string }): ReactElement {
  const { readOnly } = useSession();
  const reviewing = useReview(name);
  const { review, error, decisions, reload } = reviewing;
  return (
    <>
      <ViewHeader title="Review" mark={<GitPullRequestIcon />}>
        {review && !readOnly && <DeleteBranch branch={review.branch} />}
      </ViewHeader>
      <Scroller label={`Review of ${name}`}>
        {review ? (
          <div className="column stack review">
            <header className="commit-head">
              <div>
                <h2>{name}</h2>
                <Standing branch={review.branch} revision={review.revision} />
              </div>
            </header>
            <News {...reviewing} review={review} />
            <MergeBox {...reviewing} review={review} />
            {review.totals.conflicts > 0 && <ReviewConflicts {...reviewing} review={review} />}
            {review.totals.issues > 0 && <BrokenRules {...review} />}
            <section className="stack" aria-label="Changes to the main line">
              <header className="section-head">
                <h2>
                  Changes to the main line <Tally of={countsIn(review.summary)} />
                </h2>
                {undecided(review, decisions) > 0 && (
                  <span className="muted">Open conflicts count with this branch’s side.</span>
                )}
              </header>
              <Summary of={review.summary} />
            </section>
            {review.commits.length > 0 && <Commits {...review} />}
          </div>
        ) : (
          <div className="column stack">
            <Pending error={error} />
            {error !== undefined && <Button onClick={() => reload()}>Try again</Button>}
          </div>
        )}
      </Scroller>
    </>
  );
}

/** The branch that the page is on, as a pull request. */
export default function ReviewView(): ReactElement {
  return <BranchReview name={useSession().branch as string} />;
}
