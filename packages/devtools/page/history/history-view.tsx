import { GitCompareIcon, HistoryIcon } from '@primer/octicons-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { Tally } from '../changes/diff.js';
import { arrowFocus } from '../parts/arrow-focus.js';
import { Empty, Pending } from '../parts/empty.js';
import { Scroller, ViewHeader } from '../parts/frame.js';
import { usePlace } from '../session/place.js';
import { CommitDetail } from './commit-detail.js';
import { Byline, useCommits } from './commits.js';
import { Compare } from './compare.js';

const PAGE = 50;

export default function HistoryView(): ReactElement {
  const { value: commits, error, more } = useCommits(PAGE);
  const [, chosen = ''] = usePlace().segments;
  const isComparing = chosen === 'compare';
  const revision = (/^\d+$/.test(chosen) && Number(chosen)) || commits?.[0]?.revision;
  return (
    <>
      <ViewHeader title="History" mark={<HistoryIcon />}>
        {revision !== undefined && !isComparing && (
          <Link
            className="button"
            href={`/history/compare?from=${revision === commits?.[0]?.revision ? revision - 1 : revision}`}
          >
            <GitCompareIcon size={14} /> Compare
          </Link>
        )}
      </ViewHeader>
      {!commits ? (
        <Pending error={error} />
      ) : revision === undefined ? (
        <Empty
          icon={HistoryIcon}
          title="There is no commit yet"
          text="Each one will be listed here, with what it changed."
        />
      ) : (
        <div className="history">
          <nav aria-label="Commits" onKeyDown={arrowFocus}>
            {commits.map((commit) => (
              <Link
                key={commit.revision}
                href={`/history/${commit.revision}`}
                aria-current={!isComparing && commit.revision === revision && 'page'}
              >
                <strong>{commit.message || 'No message'}</strong>
                <Tally of={commit.counts} />
                <Byline commit={commit} />
              </Link>
            ))}
            {more}
          </nav>
          {isComparing ? (
            <Scroller label="Comparison">
              <Compare commits={commits} />
            </Scroller>
          ) : (
            <Scroller key={revision} label={`Revision ${revision}`}>
              <CommitDetail revision={revision} />
            </Scroller>
          )}
        </div>
      )}
    </>
  );
}
