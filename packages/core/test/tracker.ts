import { model, t } from 'stagekit';

export class User extends model('User', {
  name: t.string().index(),
  home: t.object({ city: t.string().optional(), floor: t.int() }).optional(),
  issues: t.inverse(() => Issue, 'assignee'),
}) {}

export class Team extends model('Team', {
  name: t.string(),
  members: t.refs(() => User),
  projects: t.inverse(() => Project, 'team'),
}) {}

export class Project extends model('Project', {
  name: t.string().optional(),
  team: t.ref(() => Team).optional(),
  issues: t.inverse(() => Issue, 'project'),
}) {}

export class Issue extends model(
  'Issue',
  {
    title: t.string(),
    status: t.enum(['open', 'doing', 'done']).index(),
    rank: t.number().optional().index(),
    cost: t.decimal().optional(),
    views: t.bigint().default(0n),
    due: t.day().optional(),
    seen: t.date().optional(),
    urgent: t.boolean().default(false),
    tags: t.set(t.string()).default(() => new Set()),
    steps: t.array(t.object({ text: t.string(), hours: t.int().optional() })).default([]),
    project: t.ref(() => Project).optional(),
    assignee: t.ref(() => User).optional(),
    comments: t.inverse(() => Comment, 'issue'),
  },
  { indexes: [['project', 'status']] },
) {}

export class Comment extends model('Comment', {
  text: t.string(),
  issue: t.ref(() => Issue, { onDelete: 'cascade' }),
  author: t.ref(() => User).optional(),
}) {}
