import { generateKeyBetween } from 'fractional-indexing';
import type { Stage } from 'stagekit';
import { dayFromNow } from '../days.js';
import { Comment, Issue, Label, type Status, Team, User } from '../models.js';
import { SAMPLE_ACCOUNTS, SAMPLE_PASSWORD } from '../sample-accounts.js';
import { hashPassword } from './sign-in.js';

type Row = [Status, title: string, labels: string[], assignee?: string, dueInDays?: number];

const LABELS = { Bug: 25, Feature: 285, Design: 340, Speed: 165, Content: 235 };

const WEBSITE: Row[] = [
  ['In progress', 'Checkout forgets the basket after signing in', ['Bug'], 'ben', -1],
  ['To do', 'Redraw the pricing page', ['Design', 'Content'], 'cleo', 4],
  ['Backlog', 'Offer gift cards', ['Feature']],
  ['Done', 'Serve product photos as AVIF', ['Speed'], 'ben'],
  ['To do', 'Search finds nothing for words with accents', ['Bug'], 'ada', 2],
  ['In progress', 'Dark theme for the account pages', ['Design', 'Feature'], 'cleo', 9],
  ['Backlog', 'Translate the help centre into Spanish', ['Content'], 'ada', 30],
  ['To do', 'Let customers download their invoices', ['Feature']],
  ['Done', 'Keep the focus inside the basket drawer', ['Bug'], 'ada'],
  ['Backlog', 'Load reviews only when they scroll into view', ['Speed'], 'ben'],
  ['To do', 'Write the page about returns', ['Content'], 'ada', 12],
  ['In progress', 'Show delivery dates before checkout', ['Feature'], 'ada', 6],
  ['Backlog', 'Retire the old campaign pages', []],
  ['Done', 'New illustrations for empty states', ['Design'], 'cleo'],
];

const MOBILE: Row[] = [
  ['In progress', 'Sign in with a passkey', ['Feature'], 'ben', 5],
  ['To do', 'The scanner crashes in low light', ['Bug'], 'cleo', 1],
  ['Backlog', 'A widget that tracks an order', ['Feature', 'Design']],
  ['Done', 'Halve the time of a cold start', ['Speed'], 'ben'],
];

export async function addSampleData(stage: Stage): Promise<void> {
  for (const { role, ...account } of SAMPLE_ACCOUNTS)
    stage.add(new User({ ...account, passwordHash: await hashPassword(SAMPLE_PASSWORD) }));

  addTeam(stage, 'website', 'Website', ['ada', 'ben', 'cleo'], WEBSITE);
  addTeam(stage, 'mobile', 'Mobile app', ['ben', 'cleo'], MOBILE);

  const issue = stage.get(Issue, 'website-1') as Issue;
  issue.description =
    'Put something in the basket as a guest, and sign in at checkout. The basket is then empty.\n\n' +
    'It should be joined with the one that the account already has.';
  for (const [author, body] of [
    ['cleo', 'Support heard about this three times last week.'],
    ['ben', 'Found it: signing in starts a new session before the basket is copied.'],
  ] as const)
    stage.add(new Comment({ issue, author: User.ref(author), body }));
  await stage.commit({ message: 'Add sample data' });
}

function addTeam(
  stage: Stage,
  id: string,
  name: string,
  ids: [string, ...string[]],
  rows: Row[],
): void {
  const members = ids.map((member) => User.ref(member));
  const team = stage.add(new Team({ id, name, owner: User.ref(ids[0]), members }));
  for (const [name, hue] of Object.entries(LABELS)) stage.add(new Label({ team, name, hue }));
  let rank: string | null = null;
  for (const [status, title, labels, assignee, days] of rows) {
    const number = ++team.lastNumber;
    rank = generateKeyBetween(rank, null);
    stage.add(
      new Issue({
        ...{ id: `${id}-${number}`, team, number, title, status, rank },
        labels: team.labels.filter((label) => labels.includes(label.name)),
        assignee: assignee ? User.ref(assignee) : null,
        due: days === undefined ? null : dayFromNow(days),
      }),
    );
  }
}
