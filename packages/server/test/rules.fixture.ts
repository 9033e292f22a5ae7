import { type JsonObject, model, Stage, t } from '@stagekit/core';
import {
  type Access,
  createServer,
  type ModelAccess,
  type Rule,
  type RuleContext,
  type ServerOptions,
} from '@stagekit/server';

class Team extends model('Team', { name: t.string(), tags: t.array(t.string()) }) {}

class Issue extends model(
  'Issue',
  {
    state: t.enum(['open', 'done']),
    votes: t.int(),
    due: t.date().optional(),
    team: t.ref(() => Team),
    watchers: t.refs(() => Team),
    extra: t.json().optional(),
  },
  { timestamps: true },
) {}

const models = { Team, Issue };
const stage = await Stage.open(models);

createServer(stage, {
  access: {
    sync: 'readable',
    models: {
      Team: { read: { where: ({ user }) => user.admin === true || { name: user.id } } },
      Issue: {
        update({ oldValues, newValues, cause }) {
          if (!oldValues || !newValues) return cause?.model === 'Team';
          const texts: (string | null)[] = [oldValues.id, oldValues.team, oldValues.due];
          texts.push(oldValues.createdAt, ...oldValues.watchers);
          // @ts-expect-error a misspelt field
          void newValues.vote;
          // @ts-expect-error no such state
          void (newValues.state === 'closed');
          return newValues.votes > oldValues.votes;
        },
      },
    },
  },
});

// Rules that are written apart from any model fit every model.
const isOwn = ({ user, newValues }: RuleContext): boolean => newValues?.owner === user?.id;
const hasKeys = (values: JsonObject | null): boolean => Object.keys(values ?? {}).length > 0;
const rule: Rule = isOwn;
const shared: ModelAccess = { read: 'auth', write: rule };
const access: Access = { models: { Issue: shared } };
const options: ServerOptions = { access };
createServer(stage, options);
createServer(stage, { access });
createServer(stage, { access: { models: { '*': shared, Issue: shared } } });
createServer(stage, { access: { models: { Issue: { write: isOwn }, Team: { write: rule } } } });
createServer(stage, { access: { models: { Issue: { write: (one) => hasKeys(one.newValues) } } } });
createServer(stage as Stage, {
  access: { models: { Any: { write: (one) => !one.newValues?.x } } },
});
const typed: ServerOptions<typeof models> = { access };
createServer(stage, typed);
