// The models of the server and of the page. `.merge` says how two people's edits of one field join.
import { generateKeyBetween } from 'fractional-indexing';
import { model, t } from 'stagekit';

export const STATUSES = ['Backlog', 'To do', 'In progress', 'Done'] as const;
export type Status = (typeof STATUSES)[number];

const text = (maxLength: number, message: string) =>
  t.string({ maxLength }).check((value) => value.trim() !== '', message);

export class User extends model('User', {
  name: text(60, 'Give a name.').index(),
  hue: t.int({ min: 0, max: 359 }),
  /** Both are hidden, so they never leave the server. */
  email: t.string({ format: 'email' }).unique().optional(),
  passwordHash: t.string().optional(),
}) {}

export class Team extends model(
  'Team',
  {
    name: text(40, 'Give the team a name.').merge('last'),
    owner: t.ref(() => User),
    members: t.refs(() => User).merge('parts'),
    labels: t.inverse(() => Label, 'team'),
    lastNumber: t.int().default(0),
  },
  { check: (team) => team.members.some(({ id }) => id === team.owner.id) || 'needs its owner' },
) {}

export class Label extends model(
  'Label',
  {
    team: t.ref(() => Team, { onDelete: 'cascade' }),
    name: text(24, 'Give the label a name.'),
    hue: t.int({ min: 0, max: 359 }),
  },
  { unique: [['team', 'name']] },
) {}

export class Issue extends model(
  'Issue',
  {
    team: t.ref(() => Team, { onDelete: 'cascade' }),
    /** The server gives it, so it is absent until the issue is saved. */
    number: t.int().optional(),
    title: text(200, 'Give the issue a title.').merge('parts'),
    description: t.string({ maxLength: 20_000 }).default('').merge('parts'),
    status: t.enum(STATUSES).merge('last'),
    /** There is always a rank between two others, so a move changes one issue. */
    rank: t.string({ maxLength: 200 }).check(isRank).merge('last'),
    assignee: t
      .ref(() => User)
      .optional()
      .merge('last'),
    labels: t.refs(() => Label).merge('parts'),
    due: t.day().optional().merge('last'),
    comments: t.inverse(() => Comment, 'issue'),
  },
  { unique: [['team', 'number']], indexes: [['team', 'status', 'rank']] },
) {}

export class Comment extends model(
  'Comment',
  {
    issue: t.ref(() => Issue, { onDelete: 'cascade' }),
    /** The server fills it in, so that nobody writes in another's name. */
    author: t.ref(() => User).optional(),
    body: text(5000, 'Write something first.'),
  },
  { timestamps: true },
) {}

/** It throws for text that is no rank. */
function isRank(rank: string): boolean {
  return generateKeyBetween(rank, null) > rank;
}
