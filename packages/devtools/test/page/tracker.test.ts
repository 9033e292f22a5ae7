import { model, t } from 'stagekit';
import { expect, test } from 'vitest';
import { eventually, violations, visitor } from './visit.js';

const visit = visitor();

class Team extends model('Team', { name: t.string().unique({ ignoreCase: true }) }) {}
class Issue extends model(
  'Issue',
  {
    title: t.string(),
    team: t.ref(() => Team).optional(),
    number: t.int(),
    due: t.day({ min: '2026-01-01' }).optional(),
  },
  { unique: [['team', 'number']], indexes: [['team', 'due']] },
) {}

function seed(stage) {
  const [web, app] = [new Team({ id: 'a', name: 'Web' }), new Team({ id: 'b', name: 'App' })];
  stage.add(new Issue({ id: 'login', title: 'Login', team: web, number: 1, due: '2026-12-21' }));
  stage.add(new Issue({ id: 'logo', title: 'Logo', team: web, number: 2, due: '2026-12-19' }));
  stage.add(new Issue({ id: 'crash', title: 'Crash', team: app, number: 1, due: '2026-12-20' }));
  stage.add(new Issue({ id: 'idea', title: 'Idea', number: 1 }));
}

const tracker = (path) => visit(path, { models: { Team, Issue }, seed });
const titles = (page) => async () =>
  (await page.locator('main').innerText()).match(/Login|Logo|Crash|Idea/g);

test('edits, sorts, filters and charts days', async () => {
  const { page, button, choice, link, sees, commit, stored } =
    await tracker('/data/Issue?sort=due');
  await eventually(titles(page)).toEqual(['Idea', 'Logo', 'Crash', 'Login']);
  await button('Filter').click();
  await choice('Field').selectOption('due');
  await choice('Operator').selectOption('gte');
  await page.getByLabel('Value').fill('2026-12-20');
  await button('Add filter').click();
  await eventually(titles(page)).toEqual(['Crash', 'Login']);
  await link('Charts').click();
  await page.locator('.figures', { hasText: /Earliest2026-12-20.*Latest2026-12-21/ }).waitFor();

  await link('Table').click();
  await page.getByText('Login', { exact: true }).click();
  const due = page.locator('input[type=date]');
  await due.fill('2025-12-31');
  await due.blur();
  await sees(/at least .?2026-01-01/);
  await due.fill('2027-01-01');
  await due.blur();
  await commit();
  expect((await stored()).login.due).toBe('2027-01-01');
});

test('filters through a ref and by alternatives, and keeps that in the URL', async () => {
  const { page, stage, button, choice, box } = await tracker('/data/Issue?sort=team');
  await eventually(titles(page)).toEqual(['Idea', 'Crash', 'Login', 'Logo']);
  await button('Filter').click();
  await choice('Field').selectOption('team.name');
  await choice('Operator').selectOption('eq');
  await box('Value').fill('App');
  await button('Add filter').click();
  await eventually(titles(page)).toEqual(['Crash']);
  await button('or another test besides team › name').click();
  await choice('Field').selectOption('number');
  await box('Value').fill('2');
  await button('Add filter').click();
  await page.reload();
  await eventually(titles(page)).toEqual(['Crash', 'Logo']);
  expect(await violations(page)).toEqual([]);

  stage.get(Team, 'b').name = 'Phone';
  await stage.commit();
  await eventually(titles(page)).toEqual(['Logo']);
});

test('shows keys and indexes in the diagram', async () => {
  const { page } = await tracker('/diagram');
  await eventually(() => page.locator('.figure text').allTextContents()).toEqual(
    expect.arrayContaining(['unique: team + number', 'index: team + due', 'unique in any case']),
  );
});

test('refuses a commit that breaks a key', async () => {
  const { errors, box, go, button, sees, stored } = await tracker('/data/Issue?open=Issue.logo');
  await box('number').fill('1');
  await go('Changes');
  await button('Commit').click();
  await sees(/unique/);
  expect((await stored()).logo.number).toBe(2);
  expect(errors.splice(0)).toEqual([expect.stringContaining('409')]);
});

test("merges by the models' rules, and asks about an overlap and where the rule is a function", async () => {
  const Card = model('Card', {
    votes: t.int().merge('sum'),
    rank: t.int().merge((_, ours, theirs) => Math.max(ours, theirs)),
    plan: t.object({ owner: t.string(), start: t.date(), size: t.int() }).merge('parts'),
  });
  const plan = { owner: 'Ada', start: new Date('2026-01-01'), size: 1 };
  const { page, stage, box, button, sees, go, commit, stored } = await visit(
    '/data/Card?open=Card.c',
    {
      models: { Card },
      seed: (empty) => empty.add(new Card({ id: 'c', votes: 0, rank: 0, plan })),
    },
  );
  await box('votes').fill('2');
  await box('rank').fill('2');
  await box('plan owner').fill('Bo');
  await page.getByLabel('plan start').fill('2026-02-02T00:00');
  await go('Changes');
  await sees('2026-02-02');
  Object.assign(stage.get(Card, 'c'), {
    votes: 3,
    rank: 3,
    plan: { ...plan, start: new Date('2026-03-03'), size: 5 },
  });
  await stage.commit();
  await sees('2 conflicts');
  await eventually(() =>
    page.locator('.panel', { hasText: 'plan.start' }).locator('.sides time').allTextContents(),
  ).toEqual(['2026-02-02', '2026-03-03']);
  await page.getByRole('button', { name: /^All / }).first().click();
  await button('Resolve').click();
  await commit();
  expect((await stored()).c).toEqual({
    votes: 5,
    rank: 2,
    plan: { owner: 'Bo', start: '2026-02-02T00:00:00.000Z', size: 5 },
  });
});
