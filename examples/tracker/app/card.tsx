import { CommentIcon } from '@primer/octicons-react';
import { memo, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { Issue } from '../models.js';
import { Avatar, Chip, Due } from './badges.js';

/** It renders again only when something that it shows has changed. */
export const Card = memo(function Card({ issue }: { issue: Issue }): ReactNode {
  const comments = issue.comments.length;
  return (
    <Link id={issue.id} href={`/issues/${issue.id}`} className="card" aria-describedby="move-hint">
      <h3>{issue.title}</h3>
      <div className="chips">
        {issue.labels.map((label) => (
          <Chip key={label.id} label={label} />
        ))}
      </div>
      <footer>
        <span>#{issue.number ?? '…'}</span>
        <Due issue={issue} />
        {comments > 0 && (
          <span>
            <CommentIcon size={12} aria-label="Comments" /> {comments}
          </span>
        )}
        {issue.assignee && <Avatar user={issue.assignee} />}
      </footer>
    </Link>
  );
});
