import type { ReactNode } from 'react';
import { useDraft, useLoad } from 'stagekit/react';
import { Link, Redirect, Route, Switch, useLocation } from 'wouter';
import { Team, User } from '../models.js';
import { AddForm } from './add-form.js';
import { Avatar, Logo } from './badges.js';
import { Loading } from './loading.js';
import { RefusedEdits } from './refused-edits.js';
import { type Session, signOut } from './session.js';
import { SignOut } from './sign-out.js';
import { TeamPage } from './team-page.js';
import { Toolbar } from './toolbar.js';

export function App({ session }: { session: Session }): ReactNode {
  const { userId } = session;
  const me = useLoad(User, userId);
  // No condition is needed: the server shows each user their own teams, as they join and leave.
  const teams = useLoad(Team, { orderBy: 'name', locale: 'en' });
  const newTeam = useDraft(Team, { owner: userId, members: [userId] });
  const [path, navigate] = useLocation();
  if (!me)
    return (
      <button type="button" onClick={signOut}>
        Sign in again
      </button>
    );

  return (
    <div className="app">
      <nav aria-label="Teams">
        <Logo />
        <h2>Your teams</h2>
        {teams.map(({ id, name }) => (
          <Link key={id} href={`/teams/${id}`} aria-current={path.split('/')[2] === id}>
            {name}
          </Link>
        ))}
        <AddForm
          draft={newTeam}
          field="name"
          label="New team"
          onAdd={({ id }) => navigate(`/teams/${id}`)}
        />
        <footer className="row">
          <Avatar user={me} /> <span>{me.name}</span>
          <SignOut session={session} />
        </footer>
      </nav>
      <main>
        <Toolbar />
        <Switch>
          <Route path="/teams/:id" nest>
            {({ id }) => (
              <Loading key={id}>
                <TeamPage id={id} me={me} />
              </Loading>
            )}
          </Route>
          <Route>
            {teams[0] ? (
              <Redirect to={`/teams/${teams[0].id}`} replace />
            ) : (
              <div className="empty">
                <h1>You are on no team yet</h1>
                <p>Start one, or ask a team’s owner to add you.</p>
              </div>
            )}
          </Route>
        </Switch>
        <RefusedEdits />
      </main>
    </div>
  );
}
