import { TrashIcon } from '@primer/octicons-react';
import type { ReactNode } from 'react';
import { useLoad, useStage } from 'stagekit/react';
import { useLocation } from 'wouter';
import { Issue, type Label, STATUSES, type Status, type Team, type User } from '../models.js';
import { Chip } from './badges.js';
import { Comments } from './comments.js';
import { IssueText } from './issue-text.js';

export function IssueDetails({ id, team, me }: { id: string; team: Team; me: User }): ReactNode {
  const stage = useStage();
  const [, navigate] = useLocation();
  const issue = useLoad(Issue, id, { include: ['assignee', 'labels', 'comments.author'] });
  if (issue?.team.id !== team.id) return <p className="empty">This issue is gone.</p>;

  const { assignee } = issue;
  const people = new Map([...team.members, assignee ?? me].map((user) => [user.id, user]));
  const has = (label: Label) => issue.labels.some(({ id }) => id === label.id);
  const toggle = (label: Label) => {
    issue.labels = has(label)
      ? issue.labels.filter(({ id }) => id !== label.id)
      : [...issue.labels, label];
  };
  const remove = () => {
    stage.remove(issue);
    navigate('/');
  };

  return (
    <>
      <header>
        <small>
          {team.name} #{issue.number ?? '…'}
        </small>
        <button
          type="button"
          className="icon"
          aria-label="Delete issue"
          title="Delete issue"
          onClick={remove}
        >
          <TrashIcon />
        </button>
      </header>
      <IssueText issue={issue} />
      <div className="properties">
        <label>
          Status
          <select
            value={issue.status}
            onChange={({ target }) => {
              issue.status = target.value as Status;
            }}
          >
            {STATUSES.map((status) => (
              <option key={status}>{status}</option>
            ))}
          </select>
        </label>
        <label>
          Assignee
          <select
            value={assignee?.id ?? ''}
            onChange={({ target }) => {
              issue.assignee = people.get(target.value) ?? null;
            }}
          >
            <option value="">Nobody</option>
            {[...people].map(([id, { name }]) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
          </select>
        </label>
        <label>
          Due
          <input
            type="date"
            max="9999-12-31"
            value={issue.due ?? ''}
            onChange={({ target }) => {
              issue.due = target.value || null;
            }}
          />
        </label>
        <fieldset className="chips">
          <legend>Labels</legend>
          {team.labels.map((label) => (
            <label key={label.id}>
              <input type="checkbox" checked={has(label)} onChange={() => toggle(label)} />
              <Chip label={label} />
            </label>
          ))}
        </fieldset>
      </div>
      <Comments issue={issue} me={me} />
    </>
  );
}
