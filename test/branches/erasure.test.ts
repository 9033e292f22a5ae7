import { branches, erase, Stage } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, test } from 'vitest';
import { open, scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { hasSecret } from '../erasure/files.js';
import {
  ADA,
  Club,
  Invoice,
  idsIn,
  models,
  Person,
  Post,
  SECRET,
  seed,
  told,
} from '../erasure/models.js';
import { storages } from './storages.js';

/** One branch has edited Ada and what refers to her. The other only saw her, before the log was pruned. */
async function branched(stage) {
  const all = branches(await seed(stage));
  const [plan, idle] = [await all.open('plan'), await all.open('idle')];
  const [ada, bob] = ['ada', 'bob'].map((id) => plan.get(Person, id));
  ada.bio += 'SECRET more';
  plan.add(new Post({ id: 'draft', text: 'SECRET draft', author: ada }));
  plan.add(new Club({ id: 'choir', name: 'Choir', head: ada, members: [bob, ada] }));
  await plan.commit();
  bob.bio = 'On the branch';
  await plan.commit();
  stage.get(Person, 'ada').name = 'SECRET King';
  await stage.commit();
  await stage.prune({ before: stage.revision + 1 });
  return { all, plan, idle };
}

describe.each(storages())('on %s', (_, storage) => {
  test('an erasure reaches every branch, and leaves their other edits', async () => {
    const place = storage();
    const stage = await place.open(models);
    const { all, plan, idle } = await branched(stage);
    plan.get(Person, 'ada').name = 'SECRET unsaved';
    await erase(await place.open(models), ADA);
    for (const one of [plan, idle]) await one.pull();
    const again = await branches(await place.open(models)).open('plan');
    for (const one of [plan, idle, again]) expect(await told(one, 3)).not.toContain(SECRET);
    expect([idsIn(plan).sort(), idsIn(idle).sort()]).toEqual([
      ['bob', 'choir', 'club'],
      ['bob', 'club'],
    ]);
    expect(again.records()).toEqual(plan.records());
    expect((await again.at(4)).get(Person, 'bob').bio).toBe('');

    const { changes, conflicts, issues } = await all.preview('plan');
    expect([conflicts, issues, changes.removed]).toEqual([[], [], []]);
    await all.merge('plan');
    expect(stage.get(Club, 'choir').toJSON()).toMatchObject({ members: ['bob'] });
    expect([stage.get(Person, 'bob').bio, await all.merge('idle')]).toEqual([
      'On the branch',
      null,
    ]);
  });

  test('a ref on a branch that restricts refuses an erasure, and names the branch', async () => {
    const stage = await seed(await storage().open(models));
    const plan = await branches(stage).open('plan');
    plan.add(new Invoice({ id: 'bill', payer: plan.get(Person, 'ada') }));
    await plan.commit();
    await expect(erase(stage, ADA)).rejects.toThrow(/branch "plan", Person "ada" .*Invoice "bill"/);
    await expect(erase(plan, ADA)).rejects.toThrow('on the main line');
    await plan.checkout();
    expect([stage.revision, plan.get(Invoice, 'bill').payer.name]).toEqual([3, 'SECRET Lovelace']);
  });
});

test('nothing is left in a SQLite file that has branches', async () => {
  const file = scratchFile();
  const stage = await open(models, sqlite(file));
  await branched(stage);
  expect(hasSecret(file)).toBe(true);
  await erase(stage, ADA);
  expect(hasSecret(file)).toBe(false);
});

test("an instance that only a branch has is erased by its key, and takes none of the main line's along", async () => {
  const stage = await seed(await Stage.open(models));
  const all = branches(stage);
  const plan = await all.open('plan');
  plan.get(Post, 'post').author = new Person({ id: 'eve', name: 'Eve' });
  await plan.commit();
  await erase(stage, { model: 'Person', id: 'eve' });
  await plan.pull();
  expect(await told(plan)).not.toContain('Eve');
  expect([plan.get(Post, 'post').author.id, await all.merge('plan')]).toEqual(['ada', null]);
});
