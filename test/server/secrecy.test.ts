import { Stage, undoStack } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { expect, onTestFinished, test, vi } from 'vitest';
import {
  Comment,
  Issue,
  models,
  Person,
  retitle,
  startTeams,
  Team,
} from '../../packages/server/test/teams.js';
import { scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { lineTo } from './network.js';

// All that Ann may not read has "secret" in it, or is the salary 987654. She never sends either.

test.each([
  ['whole', 'memory'],
  ['partial', 'SQLite'],
])('no byte sent to a %s stage from %s holds what its user may not read', async (kind, storage) => {
  const backRepo = storage === 'SQLite' ? sqlite(scratchFile()) : undefined;
  const { server, edit } = await startTeams({}, backRepo);
  let turn = 0;
  const secretly = (work) =>
    edit(work, {
      id: `secret-commit${++turn}`,
      message: 'secret message',
      author: 'secret author',
    });
  const stir = () =>
    secretly((draft) => {
      const [r1, bob] = [draft.get(Issue, 'r1'), draft.get(Person, 'bob')];
      const team = new Team({ id: `secret-team${turn}`, name: 'secret', members: [bob] });
      const values = { title: 'secret', slug: `slug${turn}`, team, blocker: r1 };
      draft.add(new Issue({ id: `secret-issue${turn}`, ...values }));
      const text = 'secret';
      draft.add(
        new Comment({ id: `secret${turn}`, text, issue: r1, author: bob, isPrivate: true }),
      );
      Object.assign(r1, { title: `Open ${turn}`, note: `secret ${turn}` });
      bob.salary = 987_654;
    });
  await stir();

  const line = lineTo(server, 'ann');
  const options = { backRepo: line.backRepo(), live: true, partial: kind === 'partial' };
  const ann = await Stage.open(models, options);
  onTestFinished(() => ann.close());
  const issues = await ann.load(Issue, { include: ['comments.author', 'team.members', 'blocker'] });
  const refused = async (work) => {
    work();
    await expect(ann.commit()).rejects.toThrow();
    ann.discard();
  };
  const rest = (path, method = 'GET', body?) =>
    line
      .fetch(`http://localhost/api${path}`, {
        method,
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      })
      .then((response) => response.text());

  await stir();
  await vi.waitFor(() => expect(issues.pluck('title')).toEqual(['Open 2']));
  await secretly(retitle('secret-issue1', 'secret again'));
  line.cut();
  await stir();
  line.isCut = false;
  await ann.pull();

  await refused(() => ann.add(new Issue({ team: Team.ref('red'), slug: 'slug1' })));
  await refused(() => ann.add(new Issue({ team: Team.ref('blue') })));
  await rest('/Issue', 'POST', { team: 'red', slug: 'slug1' });
  await rest('/Issue/r1', 'PATCH', { slug: 'slug2' });
  for (const path of ['/Issue?sort=team.name', '/Comment', '/Person', '/Team?q=e', '/openapi.json'])
    await rest(path);
  for (const [model, where] of [
    [Issue, { 'comments.*.text': { gt: '' } }],
    [Issue, { note: { gt: '' } }],
    [Person, { salary: { gt: 0 } }],
    [Comment, {}],
  ])
    expect((await ann.load(model, { where })).rows).toEqual([]);

  const undo = undoStack(ann);
  ann.remove(ann.get(Issue, 'r1'));
  await ann.commit();
  undo.undo();
  await ann.commit();
  await edit((draft) => expect(draft.get(Issue, 'r1').note).toBe('secret 4'));

  const log = await ann.log();
  expect(log.map(({ author }) => author)).toEqual(['ann', 'ann', null, null, null, null]);
  await ann.log({ instance: { model: 'Issue', id: 'r1' } });
  for (let revision = 1; revision <= ann.revision; revision++) {
    await ann.diff(revision - 1, revision);
    await ann.diff(0, revision);
    await options.backRepo.history.since({ revision: revision - 1 }, revision);
    const past = await ann.at(revision);
    await past.load(Issue, { include: ['comments', 'team'] });
    await past.close();
  }

  expect(line.received).toContain('Open 1');
  expect(line.received.match(/.{0,80}(secret|987654).{0,80}/g)).toBe(null);
});
