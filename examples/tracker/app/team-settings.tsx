import type { ReactNode } from 'react';
import { useDraft, useLoad } from 'stagekit/react';
import { Label, type Team, User } from '../models.js';
import { AddForm } from './add-form.js';
import { Avatar, Chip } from './badges.js';
import { Loading } from './loading.js';

export function TeamSettings({ team, me }: { team: Team; me: User }): ReactNode {
  const newLabel = useDraft(Label, { team: team.id, hue: (team.labels.length * 137) % 360 });
  const isOwner = team.owner.id === me.id;

  return (
    <>
      <header>
        <small>{team.name}</small>
      </header>
      <section>
        <h2>Members</h2>
        <p className="help">
          Only they can see this team and its issues. The owner decides who is in.
        </p>
        {team.members.map((user, at) => (
          <div key={user.id} className="row">
            <Avatar user={user} /> {user.name}
            {user.id === team.owner.id ? (
              <small>Owner</small>
            ) : (
              isOwner && (
                <button
                  type="button"
                  aria-label={`Remove ${user.name}`}
                  onClick={() => team.members.splice(at, 1)}
                >
                  Remove
                </button>
              )
            )}
          </div>
        ))}
      </section>
      {isOwner && (
        <Loading>
          <Others team={team} />
        </Loading>
      )}
      <section>
        <h2>Labels</h2>
        <div className="chips">
          {team.labels.map((label) => (
            <Chip key={label.id} label={label} />
          ))}
        </div>
        <AddForm draft={newLabel} field="name" label="New label" />
      </section>
    </>
  );
}

function Others({ team }: { team: Team }): ReactNode {
  const everyone = useLoad(User, { orderBy: 'name', limit: 200 });
  const others = everyone.filter((user) => !team.members.some(({ id }) => id === user.id));
  if (others.length === 0) return null;
  return (
    <section>
      <h2>Not on the team</h2>
      {others.map((user) => (
        <div key={user.id} className="row">
          <Avatar user={user} /> {user.name}
          <button
            type="button"
            aria-label={`Add ${user.name}`}
            onClick={() => team.members.push(user)}
          >
            Add
          </button>
        </div>
      ))}
    </section>
  );
}
