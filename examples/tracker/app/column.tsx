import { generateKeyBetween } from 'fractional-indexing';
import {
  type DragEvent,
  type KeyboardEvent,
  type ReactNode,
  type RefObject,
  startTransition,
  useState,
} from 'react';
import { flushSync } from 'react-dom';
import { useDraft, useLoad, useStage } from 'stagekit/react';
import { Issue, STATUSES, type Status, type Team } from '../models.js';
import { AddForm } from './add-form.js';
import type { Filters } from './board.js';
import { Card } from './card.js';
import { useConnection } from './connect.js';

const PAGE = 50;

interface Props {
  team: Team;
  status: Status;
  filters: Filters;
  /** The issue that is being dragged. */
  moving: RefObject<Issue | null>;
}

export function Column({ team, status, filters, moving }: Props): ReactNode {
  const stage = useStage();
  const isOffline = useConnection() === 'offline';
  const { assignee, label, due } = filters;
  const [limit, setLimit] = useState(PAGE);
  const [gap, setGap] = useState<number>();
  const issues = useLoad(Issue, {
    where: {
      team,
      status,
      ...(assignee && { 'assignee.id': assignee }),
      ...(label && { 'labels.*.id': label }),
      ...(due && { due: { lte: due } }),
    },
    orderBy: 'rank',
    limit,
    // All that an issue's panel shows, so that any card can be opened offline.
    include: ['assignee', 'labels', 'comments.author'],
  });
  // A new issue goes on top, and fits the filters so that it shows.
  const draft = useDraft(Issue, {
    ...{ team: team.id, status, rank: rankAt(issues, 0) },
    ...{ assignee: assignee || null, labels: label ? [label] : [], due: due || null },
  });

  function move(issue: Issue, to: number): void {
    stage.batch(() => {
      issue.status = status;
      issue.rank = rankAt(issues, to);
    });
  }

  function onKeyDown(event: KeyboardEvent, issue: Issue, at: number): void {
    if (!event.shiftKey || !event.key.startsWith('Arrow')) return;
    event.preventDefault();
    const column = STATUSES.indexOf(status);
    // A card in another column is another element, so render now and give that the focus.
    flushSync(() => {
      if (event.key === 'ArrowUp' && at > 0) move(issue, at - 1);
      if (event.key === 'ArrowDown' && at < issues.length - 1) move(issue, at + 2);
      if (event.key === 'ArrowLeft') issue.status = STATUSES[column - 1] ?? status;
      if (event.key === 'ArrowRight') issue.status = STATUSES[column + 1] ?? status;
    });
    document.getElementById(issue.id)?.focus();
  }

  function onDragOver(event: DragEvent): void {
    if (!moving.current) return;
    event.preventDefault();
    setGap(gapUnder(event));
  }

  function onDrop(event: DragEvent): void {
    event.preventDefault();
    if (moving.current) move(moving.current, gapUnder(event));
    setGap(undefined);
  }

  return (
    <>
      <h2>
        {status}{' '}
        <small>
          {issues.length}
          {issues.length === limit && '+'}
        </small>
      </h2>
      <AddForm draft={draft} field="title" label="New issue" />
      <ol
        onDragOver={onDragOver}
        onDragLeave={() => setGap(undefined)}
        onDrop={onDrop}
        className={gap === issues.length ? 'gap-below' : undefined}
      >
        {issues.map((issue, at) => (
          <li
            key={issue.id}
            className={gap === at ? 'gap-above' : undefined}
            onDragStart={() => {
              moving.current = issue;
            }}
            onDragEnd={() => {
              moving.current = null;
            }}
            onKeyDown={(event) => onKeyDown(event, issue, at)}
          >
            <Card issue={issue} />
          </li>
        ))}
      </ol>
      {issues.length === limit && (
        <button
          type="button"
          className="quiet"
          disabled={isOffline}
          onClick={() => startTransition(() => setLimit(limit + PAGE))}
        >
          Show more
        </button>
      )}
    </>
  );
}

/** A rank for the gap above `issues[at]`. Two people can pick the same one, so ties are skipped. */
function rankAt(issues: readonly Issue[], at: number): string {
  const above = issues[at - 1]?.rank;
  return generateKeyBetween(above, issues.slice(at).find(({ rank }) => rank !== above)?.rank);
}

/** How many cards of a list are above the pointer. */
function gapUnder({ currentTarget, clientY }: DragEvent): number {
  const boxes = [...currentTarget.children].map((card) => card.getBoundingClientRect());
  return boxes.filter(({ top, height }) => top + height / 2 < clientY).length;
}
