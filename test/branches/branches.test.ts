import { branches, ConflictError, memory, model, planMigration, Stage, t } from 'stagekit';
import { describe, expect, test, vi } from 'vitest';
import { shop } from './shop.js';
import { storages } from './storages.js';

const models = shop();
const { Product, Shelf } = models;
const GONE = { code: 'BRANCH', message: expect.stringContaining('no branch "plan"') };

async function stocked(stage) {
  const shelf = stage.add(new Shelf({ id: 's1', name: 'Top' }));
  stage.add(new Shelf({ id: 's2', name: 'Empty' }));
  for (const n of [1, 2, 3])
    stage.add(new Product({ id: `p${n}`, name: `P${n}`, price: n, shelf }));
  await stage.commit({ message: 'Stock' });
  const all = branches(stage);
  return { stage, all, plan: await all.open('plan') };
}

const set = (stage, id, values) =>
  stage.transaction((draft) => void Object.assign(draft.get(Product, id), values));
const prices = (stage) => stage.all(Product).map(({ price }) => price);

describe.each(storages())('on %s', (kind, storage) => {
  test('a branch is durable, unseen on the main line, and merges as one commit', async () => {
    const { open, closeAll } = storage();
    const first = await stocked(await open(models));
    await set(first.plan, 'p1', { price: 12 });
    first.plan.add(new Product({ id: 'p4', name: 'P4', price: 4 }));
    await first.plan.commit({ message: 'Add p4' });
    first.stage.add(new Product({ id: 'p5', name: 'P5', price: 5 }));
    await first.stage.commit();
    await closeAll();

    const stage = await open(models);
    const all = branches(stage);
    expect(await all.list()).toEqual([
      { name: 'plan', createdAt: expect.any(Date), base: 1, revision: 3, commits: 2 },
    ]);
    const plan = await all.open('plan');
    expect([prices(stage), prices(plan)]).toEqual([
      [1, 2, 3, 5],
      [12, 2, 3, 4],
    ]);
    expect((await plan.log()).map(({ message }) => message)).toEqual(['Add p4', null, 'Stock']);
    expect(await plan.log({ instance: plan.get(Product, 'p1') })).toHaveLength(2);
    expect((await plan.diff(0)).added).toHaveLength(6);

    stage.get(Product, 'p2').price = 20;
    const commit = await all.merge('plan');
    expect(commit).toMatchObject({
      revision: 3,
      message: 'Merge plan',
      counts: { added: 1, updated: 1 },
    });
    expect([prices(stage), stage.isDirty(), await all.list()]).toEqual([
      [12, 20, 3, 5, 4],
      true,
      [],
    ]);
    plan.get(Product, 'p3').price = 30;
    await expect(plan.commit()).rejects.toMatchObject(GONE);
    expect(plan.status().updated).toHaveLength(1);
    for (const call of ['merge', 'preview', 'update', 'delete'])
      await expect(all[call]('plan')).rejects.toMatchObject(GONE);
    await expect(all.open('plan', { create: false })).rejects.toMatchObject(GONE);
  });

  test('a value that both sides changed conflicts, unless its field says how to merge', async () => {
    const { stage, all, plan } = await stocked(await storage().open(models));
    await set(plan, 'p1', { price: 10, stock: 3 });
    await set(stage, 'p1', { price: 11, stock: 4 });
    const conflicts = [
      { model: 'Product', id: 'p1', path: 'price', base: 1, ours: 10, theirs: 11 },
    ];
    expect(await all.preview('plan')).toMatchObject({ conflicts, issues: [] });
    const refusal = await all.merge('plan').catch((error) => error);
    expect(refusal).toBeInstanceOf(ConflictError);
    expect(refusal.message).toMatch(
      /^The branch and the main line conflict: Product "p1" price\. Give/,
    );
    await all.merge('plan', { onConflict: ({ ours, theirs }) => ours + theirs });
    expect(stage.get(Product, 'p1')).toMatchObject({ price: 21, stock: 7 });
  });

  test('a preview lists every ref, unique value and check that the merge would break', async () => {
    const { stage, all, plan } = await stocked(await storage().open(models));
    await set(plan, 'p1', { low: 8, name: 'Same' });
    await set(plan, 'p2', { low: 8 });
    plan.add(new Product({ id: 'p4', name: 'Twin', price: 4, shelf: plan.get(Shelf, 's2') }));
    await plan.commit();
    for (const id of ['p1', 'p2']) await set(stage, id, { high: 2 });
    await set(stage, 'p3', { name: 'Same' });
    stage.add(new Product({ id: 'p5', name: 'Twin', price: 5 }));
    stage.remove(stage.get(Shelf, 's2'));
    await stage.commit();
    const { issues } = await all.preview('plan');
    expect(issues.map(({ kind, id, path }) => `${kind} ${id} ${path}`.trim())).toEqual([
      'ref p4 shelf',
      'check p1',
      'check p2',
      'unique p1 name',
      'unique p4 name',
    ]);
    const before = stage.revision;
    await expect(all.merge('plan', { onConflict: 'ours' })).rejects.toThrow('low is above high');
    expect([stage.revision, (await all.list()).length]).toEqual([before, 1]);
  });

  test('an edit does not land on another instance that took the id', async () => {
    const { stage, all, plan } = await stocked(await storage().open(models));
    await set(plan, 'p1', { note: 'Of the first' });
    stage.remove(stage.get(Product, 'p1'));
    await stage.commit();
    stage.add(new Product({ id: 'p1', name: 'P1', price: 1 }));
    await stage.commit();
    const whole = [{ id: 'p1', path: '' }];
    expect((await all.preview('plan')).conflicts).toMatchObject(whole);
    await stage.prune({ before: stage.revision + 1 });
    expect((await all.preview('plan')).conflicts).toMatchObject(whole);
  });

  test("the main line's edit or ref does not land on another instance that took the id on a branch", async () => {
    const { stage, all, plan } = await stocked(await storage().open(models));
    plan.remove(plan.get(Product, 'p1'));
    plan.remove(plan.get(Shelf, 's2'));
    await plan.commit();
    plan.add(new Product({ id: 'p1', name: 'Other', price: 1 }));
    plan.add(new Shelf({ id: 's2', name: 'Other' }));
    await plan.commit();
    const disputed = async () =>
      (await all.preview('plan')).conflicts.map(({ id, path }) => id + path).sort();
    expect(await disputed()).toEqual([]);
    await set(stage, 'p1', { note: 'Of the first' });
    stage.get(Product, 'p2').shelf = stage.get(Shelf, 's2');
    await stage.commit();
    expect(await disputed()).toEqual(['p1', 's2']);
    await plan.prune({ before: plan.revision + 1 });
    expect(await disputed()).toEqual(['p1', 's2']);
    await all.merge('plan', { onConflict: 'ours' });
    expect(stage.get(Product, 'p1').toJSON()).toEqual(plan.get(Product, 'p1').toJSON());
  });

  test('reverting a commit from before a branch does not land on another instance that took the id', async () => {
    const { stage, all } = await stocked(await storage().open(models));
    await set(stage, 'p1', { price: 5 });
    const plan = await all.open('later');
    plan.remove(plan.get(Product, 'p1'));
    await plan.commit();
    plan.add(new Product({ id: 'p1', name: 'Other', price: 5 }));
    await plan.commit();
    await expect(plan.revert(2)).rejects.toBeInstanceOf(ConflictError);
    const untouched = await all.open('untouched');
    await untouched.revert(2);
    expect(prices(untouched)).toEqual([1, 2, 3]);
  });

  test('a merge that is held to a revision takes no later commit along', async () => {
    const { stage, all, plan } = await stocked(await storage().open(models));
    await set(plan, 'p1', { price: 5 });
    const [{ revision }] = await all.list();
    await set(plan, 'p2', { price: 6 });
    await expect(all.merge('plan', { revision })).rejects.toThrow('Review it again');
    expect(prices(stage)).toEqual([1, 2, 3]);
    await all.merge('plan', { revision: plan.revision });
    expect(prices(stage)).toEqual([5, 6, 3]);
  });

  test('live stages on one branch follow each other, and outlast its end', async () => {
    const { open } = storage();
    const { all, plan } = await stocked(await open(models));
    const other = await branches(await open(models, { live: true })).open('plan');
    const errors = [];
    other.on('error', (error) => errors.push(error));
    await set(plan, 'p1', { price: 7 });
    await vi.waitFor(() => expect(other.get(Product, 'p1').price).toBe(7), 5000);
    const bump = (stage) => stage.transaction((draft) => void draft.get(Product, 'p2').price++);
    await Promise.all([plan, other, plan, other, plan, other].map(bump));
    await vi.waitFor(() => expect(other.get(Product, 'p2').price).toBe(8), 5000);
    await all.delete('plan');
    await vi.waitFor(() => expect(errors[0]).toMatchObject(GONE), 5000);
  });

  test('of two merges at once, one makes a commit', async () => {
    const { open } = storage();
    const { stage, all, plan } = await stocked(await open(models));
    await set(plan, 'p1', { stock: 5 });
    const merges = [all, branches(await open(models)), all].map((one) => one.merge('plan'));
    const outcomes = await Promise.allSettled(merges);
    expect(outcomes.map(({ reason }) => reason?.code ?? 'merged').sort()).toEqual([
      'BRANCH',
      'BRANCH',
      'merged',
    ]);
    await stage.pull();
    expect([stage.revision, stage.get(Product, 'p1').stock]).toEqual([2, 5]);
  });

  test('a merge drops no commit that is made meanwhile, on either side', async () => {
    const { open } = storage();
    const { stage, all, plan } = await stocked(await open(models));
    const other = await open(models);
    const count = async (target, times) => {
      let done = 0;
      const add = (draft) => void draft.get(Product, 'p1').stock++;
      while (
        done < times &&
        (await target.transaction(add).then(
          () => true,
          () => false,
        ))
      )
        done++;
      return done;
    };
    await count(plan, 1);
    const [onMain, onBranch] = await Promise.all([
      count(other, 15),
      count(plan, 15),
      all.merge('plan'),
    ]);
    await stage.pull();
    expect([onMain, stage.get(Product, 'p1').stock]).toEqual([15, 1 + 15 + onBranch]);
  });

  test('a branch reloads when its own history is pruned, and keeps its edits', async () => {
    const { stage, all, plan } = await stocked(await storage().open(models));
    const behind = await all.open('plan');
    behind.get(Product, 'p3').price = 30;
    await set(stage, 'p2', { price: 99 });
    for (const price of [10, 11]) await set(plan, 'p1', { price });
    await plan.prune({ before: plan.revision + 1 });
    await behind.commit();
    expect(prices(behind)).toEqual([11, 2, 30]);
    await expect(behind.at(2)).rejects.toMatchObject({ code: 'HISTORY' });
  });

  test.skipIf(kind === 'http')(
    'a migration that is written out is refused while there are branches',
    async () => {
      const { open, closeAll } = storage();
      await stocked(await open(models));
      await closeAll();
      const migrations = [{ name: 'double', run: () => {} }];
      await expect(open(models, { migrations })).rejects.toThrow(/there are some: "plan"/);
      await branches(await open(models)).delete('plan');
      await closeAll();
      expect((await open(models, { migrations })).revision).toBe(2);
    },
  );

  test.skipIf(kind === 'http')(
    'an earlier build is refused branches, and its pruning keeps them',
    async () => {
      const { open } = storage();
      const { stage, all, plan } = await stocked(await open(models));
      await set(plan, 'p1', { price: 10 });
      const later = await open(shop(2));
      await expect(all.preview('plan')).rejects.toThrow('Branches need the latest models');
      await set(stage, 'p2', { price: 20 });
      await stage.prune({ before: 3 });
      const again = await branches(later).open('plan');
      expect(
        again.all(later.models.Product).map(({ price, colour }) => `${price} ${colour}`),
      ).toEqual(['10 grey', '2 grey', '3 grey']);
    },
  );
});

test('the default back repo has branches, which close with their stage', async () => {
  const { stage, all, plan } = await stocked(await Stage.open(models));
  await set(plan, 'p1', { price: 10 });
  await set(stage, 'p2', { price: 20 });
  await stage.prune({ before: 3 });
  expect(await all.update('plan')).toMatchObject({ revision: 3, counts: { updated: 1 } });
  expect(await all.update('plan')).toBeNull();
  await plan.checkout();
  expect(prices(plan)).toEqual([10, 20, 3]);
  await all.open('empty');
  expect([await all.merge('empty'), (await all.list()).length]).toEqual([null, 1]);
  await stage.close();
  await expect(plan.commit()).rejects.toThrow('closed');
});

test('a check across refs that only both sides together fail is an issue', async () => {
  const Room = model('Room', { seats: t.int() });
  const Party = model(
    'Party',
    { guests: t.int(), room: t.ref(() => Room) },
    { check: ({ guests, room }) => guests <= room.seats || 'too many guests' },
  );
  const stage = await Stage.open({ Room, Party });
  const party = stage.add(new Party({ id: 'p', guests: 2, room: new Room({ id: 'r', seats: 9 }) }));
  await stage.commit();
  const all = branches(stage);
  const plan = await all.open('plan');
  plan.get(Room, 'r').seats = 4;
  await plan.commit();
  party.guests = 8;
  await stage.commit();
  expect((await all.preview('plan')).issues).toMatchObject([{ kind: 'check', id: 'p' }]);
  await expect(all.merge('plan')).rejects.toThrow('too many guests');
});

test('a default that a function makes is no edit of a branch, and a stricter rule is an issue', async () => {
  const backRepo = memory();
  let made = 0;
  const first = { Note: model('Note', { text: t.string() }) };
  const Note = model('Note', {
    text: t.string({ maxLength: 3 }),
    serial: t.int().default(() => made++),
  });
  const before = await Stage.open(first, { backRepo });
  before.add(new first.Note({ id: 'n', text: 'a' }));
  await before.commit();
  const plan = await branches(before).open('plan');
  plan.get(first.Note, 'n').text = 'too long';
  await plan.commit();
  await before.close();
  const migrations = [{ name: 'noop', run: () => {} }];
  expect((await planMigration({ Note }, { backRepo, migrations })).problems).toHaveLength(1);
  const { changes, conflicts, issues } = await branches(
    await Stage.open({ Note }, { backRepo }),
  ).preview('plan');
  expect([Object.keys(changes.updated[0].fields), conflicts]).toEqual([['text'], []]);
  expect(issues).toMatchObject([{ kind: 'value', id: 'n', path: 'text' }]);
});

test("a merge runs the main stage's hooks, and stamps what it changes", async () => {
  const Note = model('Note', { text: t.string() }, { timestamps: true });
  const stage = await Stage.open({ Note });
  const note = stage.add(new Note({ id: 'n', text: 'a' }));
  await stage.commit();
  const all = branches(stage);
  const plan = await all.open('plan');
  Object.assign(plan.get(Note, 'n'), { text: 'b', updatedAt: new Date(0) });
  await plan.commit();
  const stop = stage.beforeCommit(() => {
    throw new Error('Not today');
  });
  await expect(all.merge('plan')).rejects.toThrow('Not today');
  stop();
  const { time } = await all.merge('plan');
  expect([note.text, note.updatedAt.getTime()]).toEqual(['b', time.getTime()]);
});

test('what cannot have branches, or name one, is refused', async () => {
  const backRepo = memory();
  const { stage, all, plan } = await stocked(await Stage.open(models, { backRepo }));
  for (const other of [plan, stage.fork()])
    expect(() => branches(other)).toThrow('on the main line');
  const partial = await Stage.open(models, { backRepo, partial: true });
  expect(() => branches(partial)).toThrow(/branches\(\) needs/);
  const { open, load, commit, close } = memory();
  const plain = { open: async () => {}, load: async () => ({ revision: 0, rows: new Map() }) };
  const bare = await Stage.open(models, {
    backRepo: { ...{ open, load, commit, close }, ...plain },
  });
  expect(() => branches(bare)).toThrow('cannot keep branches');
  for (const name of ['', ' plan', 'a\nb', 'x'.repeat(101), 7, '\ud800'])
    await expect(all.open(name)).rejects.toThrow('The name of a branch');
  await expect(all.merge('plan', { onConflit: 'ours' })).rejects.toThrow('onConflit');
});
