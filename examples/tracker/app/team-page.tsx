import { LockIcon } from '@primer/octicons-react';
import type { ReactNode } from 'react';
import { useLoad } from 'stagekit/react';
import { Link, Route } from 'wouter';
import { Team, type User } from '../models.js';
import { Avatar } from './badges.js';
import { Board } from './board.js';
import { IssueDetails } from './issue-details.js';
import { Panel } from './panel.js';
import { TeamSettings } from './team-settings.js';

export function TeamPage({ id, me }: { id: string; me: User }): ReactNode {
  // It turns undefined the moment that this user is taken off the team.
  const team = useLoad(Team, id, { include: ['members', 'labels'] });
  if (!team) {
    return (
      <div className="empty">
        <LockIcon size={24} />
        <h1>You are not on this team</h1>
        <p>Teams are private. If its owner adds you, the board will show here.</p>
      </div>
    );
  }
  return (
    <>
      <header>
        <h1>{team.name}</h1>
        <Link href="/settings" className="members" title="Members and labels">
          {team.members.slice(0, 5).map((user) => (
            <Avatar key={user.id} user={user} />
          ))}
          <span>Members and labels</span>
        </Link>
      </header>
      <Board team={team} />
      <Route path="/issues/:issue">
        {({ issue }) => (
          <Panel key={issue} title="Issue">
            <IssueDetails id={issue} team={team} me={me} />
          </Panel>
        )}
      </Route>
      <Route path="/settings">
        <Panel title="Members and labels">
          <TeamSettings team={team} me={me} />
        </Panel>
      </Route>
    </>
  );
}
