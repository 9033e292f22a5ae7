import { autoCommit, erase, memory, model, Stage, t, undoStack, workingCopy } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { device, lifetime } from '../../packages/core/test/devices.js';
import { open, scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { altered } from '../support/altered.js';
import {
  ADA,
  Club,
  Invoice,
  idsIn,
  models,
  Person,
  POST,
  Post,
  SECRET,
  seed,
  told,
} from './models.js';

const SHARED = { memory, sqlite: () => sqlite(scratchFile()) };

describe.for(Object.entries({ default: () => undefined, ...SHARED }))('on %s', ([, make]) => {
  const start = async () => seed(await open(models, make()));

  test('erases under the onDelete rules, in a commit of its own', async () => {
    const stage = await start();
    stage.get(Person, 'bob').bio = 'Unsaved';
    stage.get(Person, 'ada').bio = 'SECRET unsaved';
    stage.add(new Post({ id: 'draft', text: 'SECRET draft', author: stage.get(Person, 'ada') }));
    expect(
      await erase(stage, stage.get(Person, 'ada'), { message: 'Request 7', author: 'dpo' }),
    ).toMatchObject({
      keys: [ADA, POST],
      found: true,
      commit: {
        revision: 4,
        message: 'Request 7',
        author: 'dpo',
        counts: { removed: 2, updated: 1 },
      },
    });
    expect(stage.status()).toMatchObject({ added: [], updated: [{ id: 'bob' }], removed: [] });
    expect(stage.get(Club, 'club')).toMatchObject({ head: null, members: [{ id: 'bob' }] });
    expect(await told(stage)).not.toContain(SECRET);
    expect((await stage.commit()).revision).toBe(5);
  });

  test('a past ref to it has only its id, and reverting brings nothing back', async () => {
    const stage = await start();
    await erase(stage, ADA);
    const past = await stage.at(1);
    const { head, members } = past.get(Club, 'club');
    expect([head.id, head.name, members.map(({ id }) => id)]).toEqual([
      'ada',
      undefined,
      ['ada', 'bob'],
    ]);
    expect(past.query(Club, { where: { 'head.name': { contains: 'A' } } }).rows).toEqual([]);
    expect(JSON.stringify(past.get(Club, 'club'))).toContain('ada');
    await expect(stage.revert(4)).rejects.toMatchObject({ code: 'CONFLICT' });
    await stage.revert(4, { onConflict: 'ours' });
    expect(stage.isDirty()).toBe(false);
    await stage.revert(2);
    expect([idsIn(stage).sort(), stage.get(Person, 'bob').name]).toEqual([['bob', 'club'], 'Bob']);
  });

  test('undo stacks, forks and past stages lose it, and keep the rest', async () => {
    const stage = await open(models, make());
    const undo = undoStack(stage);
    await seed(stage);
    const [fork, unread, past] = [stage.fork(), stage.fork(), await stage.at(1)];
    const inner = fork.fork();
    fork.get(Person, 'ada').name = 'SECRET fork';
    fork.get(Club, 'club').name = 'Go';
    await erase(stage, ADA);
    for (const draft of [fork, unread, past, inner]) {
      expect(idsIn(draft).sort()).toEqual(['bob', 'club']);
      expect(draft.count(Person)).toBe(1);
    }
    await fork.commit({ onConflict: 'ours' });
    expect(stage.get(Club, 'club')).toMatchObject({ name: 'Go', head: null });
    while (undo.undo());
    // The erasure has changed the club, which an undo so leaves.
    expect([idsIn(stage).sort(), stage.get(Person, 'bob').name]).toEqual([['bob', 'club'], 'Bob']);
    while (undo.redo());
    expect([idsIn(stage).sort(), stage.get(Person, 'bob').name]).toEqual([
      ['bob', 'club'],
      'Robert',
    ]);
  });

  test('a running transaction cannot bring it back', async () => {
    const stage = await start();
    const edit = async (draft) => {
      const ada = draft.get(Person, 'ada');
      if (!ada) return 'gone';
      ada.name = 'SECRET again';
      await erase(stage, ADA);
    };
    expect(await stage.transaction(edit, { onConflict: 'ours' })).toBe('gone');
    expect(await told(stage)).not.toContain(SECRET);
  });

  test('one that was removed earlier is erased with what cascaded then', async () => {
    const stage = await start();
    stage.remove(stage.get(Person, 'ada'));
    await stage.commit();
    const { keys, found, commit } = await erase(stage, ADA);
    expect([keys, found, commit.revision, commit.counts.removed]).toEqual([
      [ADA, POST],
      true,
      5,
      0,
    ]);
    expect(await told(stage)).not.toContain(SECRET);
  });

  test('says so when a key is unknown, and a dry run or a refusal changes nothing', async () => {
    const stage = await start();
    const before = await told(stage);
    expect(await erase(stage, ADA, { dryRun: true })).toEqual({
      keys: [ADA, POST],
      found: true,
      commit: null,
    });
    expect(await told(stage)).toBe(before);
    stage.add(new Invoice({ payer: stage.get(Person, 'ada') }));
    await stage.commit();
    await expect(erase(stage, ADA)).rejects.toMatchObject({ code: 'INTEGRITY' });
    expect((await stage.at(1)).get(Person, 'ada').name).toBe('SECRET Ada');
    expect(await erase(stage, { model: 'Person', id: 'typo' })).toMatchObject({
      found: false,
      commit: { revision: 5 },
    });
  });
});

describe.for(Object.entries(SHARED))('with several stages on %s', ([, make]) => {
  test.for(['pull', 'commit', 'checkout'])(
    'a %s drops edits, conflicts and new refs',
    async (call) => {
      const backRepo = make();
      const stage = await seed(await open(models, backRepo));
      const other = await open(models, backRepo);
      const undo = undoStack(other);
      const ada = other.get(Person, 'ada');
      ada.name = 'SECRET ours';
      other.add(new Club({ id: 'new', head: ada }));
      await erase(stage, ADA);
      stage.add(new Person({ id: 'ada', name: 'Another' }));
      await stage.commit();
      await other[call](call === 'checkout' ? {} : { onConflict: 'ours' });
      while (undo.undo());
      expect(other.get(Person, 'ada').name).toBe('Another');
      expect(other.get(Person, 'ada')).not.toBe(ada);
      expect(await told(other)).not.toContain(SECRET);
    },
  );

  test('a conflict that a live pull has left open goes with it', async () => {
    const backRepo = make();
    const stage = await seed(await open(models, backRepo));
    const live = await open(models, backRepo, { live: true });
    live.get(Person, 'ada').name = 'SECRET ours';
    stage.get(Person, 'ada').name = 'SECRET theirs';
    await stage.commit();
    await vi.waitFor(() => expect(live.conflicts).toHaveLength(1), 20_000);
    await erase(stage, ADA);
    await vi.waitFor(() => expect(live.revision).toBe(5), 20_000);
    expect([live.conflicts, live.isDirty(), live.get(Person, 'ada')]).toEqual([
      [],
      false,
      undefined,
    ]);
  });

  test("a partial stage's forks and past stages lose it", async () => {
    const backRepo = make();
    const whole = await seed(await open(models, backRepo));
    const stage = await open(models, backRepo, { partial: true });
    await stage.load(Person);
    const [fork, past] = [stage.fork(), await stage.at(2)];
    const earlier = await past.load(Person);
    fork.get(Person, 'ada').name = 'SECRET fork';
    await erase(whole, ADA);
    await stage.pull();
    for (const people of [earlier.rows, fork.all(Person)])
      expect(people.map(({ id }) => id)).toEqual(['bob']);
    expect(await fork.commit()).toBe(null);
  });

  test('a partial stage erases what it has not loaded, and another drops what it has', async () => {
    const backRepo = make();
    const whole = await seed(await open(models, backRepo));
    const [eraser, reader] = [
      await open(models, backRepo, { partial: true }),
      await open(models, backRepo, { partial: true }),
    ];
    const people = await reader.load(Person);
    reader.get(Person, 'ada').bio = 'SECRET edit';
    expect((await erase(eraser, ADA)).keys).toEqual([ADA, POST]);
    await Promise.all([reader.pull(), whole.pull()]);
    expect([people.rows.map(({ id }) => id), reader.isDirty()]).toEqual([['bob'], false]);
    expect(whole.get(Club, 'club').head).toBe(null);
    expect(await told(whole)).not.toContain(SECRET);
  });
});

describe('a working copy', () => {
  const kept = async (disk) => {
    const { rows, head } = await disk.readRows();
    return JSON.stringify([head, [...rows], [...(await disk.readEntries()).entries]]);
  };

  test.for(['kept', 'pruned', 'of another build'])(
    'that was away has none of it, with history %s',
    async (how) => {
      const [backRepo, phone] = [memory(), device()];
      const home = await seed(await open(models, backRepo));
      const local = workingCopy(async () => phone.connect(lifetime()));
      const away = await Stage.open(models, { backRepo, local });
      await home.transaction(
        (draft) => void Object.assign(draft.get(Person, 'ada'), { name: 'SECRET theirs' }),
      );
      const saving = autoCommit(away);
      away.batch(() => {
        away.get(Person, 'ada').name = 'SECRET refused';
        away.get(Club, 'club').name = 'Refused';
      });
      await saving.flush();
      expect(saving.refused).toHaveLength(1);
      saving.close();
      away.get(Post, 'post').text = 'SECRET waiting';
      away.get(Person, 'bob').bio = 'Waiting';
      await away.close();
      expect(await kept(phone.connect(lifetime()))).toContain('SECRET waiting');

      await erase(home, ADA);
      if (how !== 'kept') await home.prune({ before: home.revision + 1 });
      class Extra extends model('Extra', {}) {}
      const declared = how === 'of another build' ? { ...models, Extra } : models;
      const back = await open(declared, backRepo, { local });
      await back.pull();
      await back.kept();
      expect(await kept(phone.connect(lifetime()))).not.toContain(SECRET);
      expect(back.status()).toMatchObject({ added: [], updated: [{ id: 'bob' }], removed: [] });
      const again = autoCommit(back);
      onTestFinished(() => again.close());
      expect(again.refused).toMatchObject([{ changes: { updated: [{ id: 'club' }] } }]);
      await again.flush();
      await home.pull();
      expect(home.get(Person, 'bob').bio).toBe('Waiting');
    },
  );

  test('erases from its own stage, and goes on committing', async () => {
    const phone = device();
    const local = workingCopy(async () => phone.connect(lifetime()));
    const stage = await seed(await open(models, memory(), { local }));
    stage.get(Person, 'ada').name = 'SECRET waiting';
    stage.get(Club, 'club').name = 'Go';
    await erase(stage, ADA);
    await stage.kept();
    expect(await kept(phone.connect(lifetime()))).not.toContain(SECRET);
    expect((await stage.commit()).counts).toEqual({ added: 0, updated: 1, removed: 0 });
  });

  test('takes back new refs to it, and what cannot stand without them', async () => {
    const [backRepo, phone] = [memory(), device()];
    const home = await seed(await open(models, backRepo));
    const local = workingCopy(async () => phone.connect(lifetime()));
    const stage = await open(models, backRepo, { local });
    const [ada, bob] = [stage.get(Person, 'ada'), stage.get(Person, 'bob')];
    stage.add(new Post({ id: 'unsent', author: ada })).text = 'SECRET unsent';
    stage.add(new Club({ id: 'new', head: ada })).members.push(ada, bob);
    await erase(home, ADA);
    await stage.pull();
    await stage.kept();
    expect(await kept(phone.connect(lifetime()))).not.toContain(SECRET);
    expect((await stage.commit()).counts).toEqual({ added: 1, updated: 0, removed: 0 });
    expect(stage.get(Club, 'new')).toMatchObject({ head: null, members: [{ id: 'bob' }] });
  });

  test('of a partial stage forgets that a page ended at it', async () => {
    const [backRepo, phone] = [memory(), device()];
    const home = await seed(await open(models, backRepo));
    home.add(new Person({ id: 'abe', name: 'Abe' }));
    await home.commit();
    const local = workingCopy(async () => phone.connect(lifetime()));
    const stage = await open(models, backRepo, { local, partial: true });
    const page = await stage.load(Person, { orderBy: { name: 'desc' }, limit: 1 });
    await stage.kept();
    expect(await kept(phone.connect(lifetime()))).toContain(SECRET);
    await erase(home, ADA);
    await stage.pull();
    await stage.kept();
    expect(page.rows.map(({ id }) => id)).toEqual(['bob']);
    expect(await kept(phone.connect(lifetime()))).not.toContain(SECRET);
  });
});

describe('what cannot erase', () => {
  test('a back repo with history and without the capability is refused', async () => {
    const stage = await seed(await open(models, altered(memory(), { erases: undefined })));
    await expect(erase(stage, ADA)).rejects.toThrow(/cannot erase from it/);
    expect(stage.revision).toBe(3);
  });

  test('one without history just removes', async () => {
    const plain = altered(memory(), { erases: undefined, history: undefined });
    const stage = await seed(await open(models, plain));
    expect((await erase(stage, ADA)).commit.revision).toBe(4);
    expect(idsIn(stage).sort()).toEqual(['bob', 'club']);
    expect(await erase(stage, ADA)).toEqual({ keys: [ADA], found: false, commit: null });
  });

  test.for(['memory', 'sqlite'])(
    'an earlier build on %s is refused, and still hears of one',
    async (kind) => {
      const where = kind === 'memory' ? memory() : scratchFile();
      const earlier = await seed(await open(models, where));
      class Badge extends model('Badge', { of: t.ref(() => Person, { onDelete: 'cascade' }) }) {}
      const later = await open({ ...models, Badge }, where);
      await expect(erase(earlier, ADA)).rejects.toThrow(/has later models/);
      earlier.get(Person, 'ada').name = 'SECRET edit';
      await erase(later, ADA);
      await earlier.pull();
      expect(await told(earlier)).not.toContain(SECRET);
    },
  );

  test('bad arguments, drafts and hooks that put it back are refused', async () => {
    const stage = await seed(await open(models, memory()));
    await expect(erase(stage, 'ada')).rejects.toThrow(/an instance or \{ model, id \}/);
    await expect(erase(stage, { model: 'Nope', id: 'a' })).rejects.toThrow(/Nope/);
    await expect(erase(stage, ADA, { dry: true })).rejects.toThrow(/dry/);
    await expect(erase(stage.fork(), ADA)).rejects.toThrow(/not a fork/);
    stage.beforeCommit((_, draft) => void draft.add(new Person({ id: 'ada' })));
    await expect(erase(stage, ADA)).rejects.toThrow(/put Person "ada" back/);
    expect(stage.revision).toBe(3);
  });
});
