import { backRepoKit, branches, erase, memory, model, Stage, t } from 'stagekit';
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

const Reply = model('Reply', { post: t.ref(() => Post, { onDelete: 'cascade' }) });
const Pin = model('Pin', { post: t.ref(() => Post).optional() });
const Duet = model('Duet', { singers: t.refs(() => Person, { onDelete: 'cascade' }) });
const forum = { ...models, Reply, Pin, Duet };

const pruneAll = (stage) => stage.prune({ before: stage.revision + 1 });
const edit = (stage, change) => stage.transaction((draft) => void change(draft));
const removeAda = (draft) => draft.remove(draft.get(Person, 'ada'));
const giveTo = (id) => (draft) => {
  draft.get(Post, 'post').author = draft.get(Person, id) ?? new Person({ id });
};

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

  test('what cascades only on a branch takes along what the branch has not changed', async () => {
    const stage = await seed(await storage().open(forum));
    await edit(stage, (draft) => {
      const post = draft.get(Post, 'post');
      draft.add(new Reply({ id: 'reply', post }));
      draft.add(new Pin({ id: 'pin', post }));
    });
    const all = branches(stage);
    const plan = await all.open('plan');
    await edit(stage, giveTo('bob'));
    await erase(stage, ADA);
    await plan.pull();
    for (const one of [plan, await all.open('plan')])
      expect([idsIn(one).sort(), one.get(Pin, 'pin').toJSON().post ?? null]).toEqual([
        ['bob', 'club', 'pin'],
        null,
      ]);
    expect(idsIn(await plan.at(4))).toContain('reply');
    expect(await all.merge('plan')).toBeNull();
  });

  test.each([
    [
      'was made and removed on a branch',
      async (_stage, plan) => {
        await edit(plan, (draft) =>
          draft.add(new Post({ id: 'draft', text: SECRET, author: draft.get(Person, 'ada') })),
        );
        await edit(plan, removeAda);
      },
    ],
    ['a branch still has', (stage) => edit(stage, removeAda)],
    [
      'both sides removed',
      async (stage, plan) => {
        for (const one of [stage, plan]) await edit(one, removeAda);
        await pruneAll(plan);
      },
    ],
    [
      'a branch took in as removed',
      async (stage) => {
        await edit(stage, removeAda);
        await branches(stage).update('plan');
      },
    ],
  ])('what cascaded earlier and %s is erased there', async (_name, prepare) => {
    const stage = await seed(await storage().open(models));
    const plan = await branches(stage).open('plan');
    await prepare(stage, plan);
    await pruneAll(stage);
    await erase(stage, ADA);
    await plan.pull();
    const { branch, rows } = await backRepoKit.branchStorageOf(stage).read('plan');
    expect(JSON.stringify(rows) + (await told(plan, branch.horizon))).not.toContain(SECRET);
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

describe('what a branch has done outlasts an erasure', () => {
  async function start() {
    const stage = await seed(await Stage.open(forum));
    await edit(stage, (draft) => {
      draft.add(new Reply({ id: 'reply', post: draft.get(Post, 'post') }));
      draft.add(new Duet({ id: 'duet', singers: [draft.get(Person, 'bob')] }));
    });
    const all = branches(stage);
    return { stage, all, plan: await all.open('plan') };
  }

  test('its removal of what the main line has given to another still conflicts', async () => {
    const { stage, all, plan } = await start();
    await edit(plan, (draft) => draft.remove(draft.get(Post, 'post')));
    await edit(stage, giveTo('bob'));
    await erase(stage, ADA);
    expect((await all.preview('plan')).conflicts).toMatchObject([{ id: 'post', path: '' }]);
    await all.merge('plan', { onConflict: 'ours' });
    expect(idsIn(stage).sort()).toEqual(['bob', 'club', 'duet']);
  });

  test('its edit does not bring back what the main line has removed', async () => {
    const { stage, all, plan } = await start();
    await edit(plan, giveTo('bob'));
    await edit(stage, (draft) => draft.remove(draft.get(Post, 'post')));
    await erase(stage, ADA);
    expect((await all.preview('plan')).conflicts).toMatchObject([{ id: 'post', path: '' }]);
  });

  test('a ref that it pointed at what cascades there is taken back', async () => {
    const { stage, all, plan } = await start();
    await edit(plan, (draft) => {
      draft.get(Reply, 'reply').post = new Post({ author: new Person({ id: 'eve' }) });
    });
    await erase(stage, { model: 'Person', id: 'eve' });
    await plan.pull();
    expect([plan.get(Reply, 'reply').post.id, await all.merge('plan')]).toEqual(['post', null]);
  });

  test('its past still reads where the main line has the history of what it alone lost', async () => {
    const { stage, all } = await start();
    await edit(stage, (draft) => Object.assign(draft.get(Post, 'post'), { text: 'Edited' }));
    const later = await all.open('later');
    await edit(stage, (draft) => draft.remove(draft.get(Post, 'post')));
    await erase(stage, ADA);
    await later.pull();
    expect(idsIn(await later.at(4)).sort()).toEqual(['bob', 'club', 'duet']);
  });

  test('a ref is not taken back to what it has removed', async () => {
    const { stage, all, plan } = await start();
    await edit(plan, giveTo('eve'));
    await edit(plan, removeAda);
    await erase(stage, { model: 'Person', id: 'eve' });
    await plan.pull();
    expect(idsIn(plan).sort()).toEqual(['bob', 'club', 'duet']);
    await expect(all.merge('plan')).rejects.toMatchObject({ code: 'CONFLICT' });
    await all.merge('plan', { onConflict: 'theirs' });
    expect(stage.get(Post, 'post').author.id).toBe('ada');
  });

  test('a list that it added the instance to loses that, and does not cascade', async () => {
    const { stage, all, plan } = await start();
    await edit(plan, (draft) => draft.get(Duet, 'duet').singers.push(draft.get(Person, 'ada')));
    await erase(stage, ADA);
    expect([await all.merge('plan'), stage.get(Duet, 'duet').singers.length]).toEqual([null, 1]);
  });
});

test('a main stage that hears of an erasure late leaves a branch its new instance of that id', async () => {
  const backRepo = memory();
  const stage = await seed(await Stage.open(models, { backRepo }));
  const plan = await branches(stage).open('plan');
  await erase(await Stage.open(models, { backRepo }), ADA);
  await edit(plan, (draft) => draft.add(new Person({ id: 'ada', name: 'Another' })));
  await stage.pull();
  await plan.pull();
  expect(plan.get(Person, 'ada')?.name).toBe('Another');
});
