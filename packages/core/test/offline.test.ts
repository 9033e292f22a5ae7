import { autoCommit, BackRepoError, memory, model, Stage, t, undoStack } from 'stagekit';
import { describe, expect, test, vi } from 'vitest';
import { Item, List, models, world } from './devices.js';

const shopOn = (stage) => stage.load(List, 'shop', { include: ['items'] });
const loseReply = (net) => {
  net.onCommit = async (send) => {
    net.onCommit = (next) => next();
    await send();
    throw new BackRepoError('The reply was lost.');
  };
};

describe.each([{ partial: false }, { partial: true }])('with %j', (kind) => {
  test('a page opens offline with its edits, and sends them once', async () => {
    const { net, open, stored, disk } = await world();
    const first = await open(kind);
    const shop = await shopOn(first);
    net.isUp = false;
    shop.votes++;
    first.add(new Item({ id: 'tea', list: shop }));
    await expect(first.commit()).rejects.toThrow('network');
    shop.votes++;
    await first.kept();
    first.kill();

    const second = await open(kind);
    const again = await shopOn(second);
    expect([again.votes, again.items.map(({ id }) => id)]).toEqual([2, ['milk', 'tea']]);
    net.isUp = true;
    net.calls.length = 0;
    expect(await second.commit({ message: 'Back' })).toMatchObject({ message: 'Back' });
    expect([(await stored(List, 'shop')).votes, second.isDirty()]).toEqual([2, false]);
    expect(net.calls).not.toContain('load');
    await expect.poll(() => JSON.stringify([...disk.entries])).not.toContain('tea');
  });

  test('a tab that dies while sending is taken over, and its edit lands once', async () => {
    const { net, open, stored } = await world();
    const [a, b] = [await open(kind), await open(kind)];
    const [ours, theirs] = [await shopOn(a), await shopOn(b)];
    net.onCommit = async (send, life) => {
      net.onCommit = (next) => next();
      await send();
      life.kill();
    };
    ours.votes++;
    void a.commit();
    await vi.waitFor(async () => expect((await stored(List, 'shop')).votes).toBe(1));
    const saving = autoCommit(b);
    theirs.votes += 10;
    await saving.flush();
    expect([(await stored(List, 'shop')).votes, theirs.votes, saving.state]).toEqual([
      11,
      11,
      'saved',
    ]);
  });

  test('edits of one field in two tabs land in the order in which they were made', async () => {
    const { net, open, stored } = await world();
    const [a, b] = [await open(kind), await open(kind)];
    const [one, other] = [await shopOn(a), await shopOn(b)];
    net.isUp = false;
    one.name = 'First';
    other.name = 'Second';
    await Promise.all([a.kept(), b.kept()]);
    await vi.waitFor(() => expect([one.name, other.name]).toEqual(['Second', 'Second']));
    net.isUp = true;
    const saving = autoCommit(a);
    await saving.flush();
    await b.pull();
    expect([(await stored(List, 'shop')).name, saving.refused, b.isDirty()]).toEqual([
      'Second',
      [],
      false,
    ]);
  });

  test("a tab's later edit holds although the other's, which it had not seen, is stored first", async () => {
    const { open, stored } = await world();
    const [a, b] = [await open(kind), await open(kind)];
    const [one, other] = [await shopOn(a), await shopOn(b)];
    Object.assign(one, { name: 'First', votes: 1 }).notes.push('a');
    Object.assign(other, { name: 'Second', votes: 2 }).notes.push('b');
    await Promise.all([a.commit(), b.kept()]);
    await b.commit();
    const { name, votes, notes } = await stored(List, 'shop');
    expect([name, votes, [...notes], b.conflicts]).toEqual(['Second', 3, ['a', 'b'], []]);
  });

  test('a refused operation is set aside with what depends on it, and the rest go on', async () => {
    const { open, stored, commit } = await world();
    const stage = await open(kind);
    const shop = await shopOn(stage);
    const saving = autoCommit(stage, { delay: 60_000 });
    await commit((_, draft) => draft.add(new List({ id: 'theirs', name: 'Trip' })));
    shop.votes++;
    const trip = stage.add(new List({ id: 'trip', name: 'Trip' }));
    shop.notes.push('Between');
    stage.add(new Item({ id: 'tent', list: trip }));
    shop.votes++;
    expect(saving.state).toBe('saving');
    await saving.flush();

    expect((await stored(List, 'shop')).toJSON()).toMatchObject({ votes: 2, notes: ['Between'] });
    expect([stage.has(trip), stage.isDirty(), saving.state]).toEqual([false, false, 'saved']);
    await stage.close();
    const later = autoCommit(await open(kind));
    const [{ changes, error, retry }] = later.refused;
    expect([changes.added.map(({ id }) => id), error.code]).toEqual([
      ['trip', 'tent'],
      'INTEGRITY',
    ]);
    await commit((_, draft) => draft.remove(draft.get(List, 'theirs')));
    await Promise.all([retry(), retry()]);
    await later.flush();
    expect([(await stored(Item, 'tent')).list.name, later.refused]).toEqual(['Trip', []]);
  });

  test('a conflict is refused, and a retry can decide it', async () => {
    const { open, stored, commit } = await world();
    const stage = await open({ ...kind, live: true });
    const shop = await shopOn(stage);
    const saving = autoCommit(stage, { delay: 60_000 });
    shop.name = 'Ours';
    shop.name = 'Ours too';
    await commit((list) => (list.name = 'Theirs'));
    await saving.flush();
    expect([shop.name, stage.conflicts, saving.refused[0].error.code]).toEqual([
      'Theirs',
      [],
      'CONFLICT',
    ]);
    await expect(saving.refused[0].retry()).rejects.toMatchObject({ code: 'CONFLICT' });
    await saving.refused[0].retry({ onConflict: 'ours' });
    await saving.flush();
    expect((await stored(List, 'shop')).name).toBe('Ours too');
  });

  test.each([
    ['theirs', 'Theirs'],
    ['ours', 'Two'],
    [({ base, ours, theirs }) => `${base} ${ours} ${theirs}`, 'Shop Two Theirs'],
  ])('onConflict decides a field that was edited twice (%#)', async (onConflict, name) => {
    const { open, stored, commit } = await world();
    const stage = await open(kind);
    const shop = await shopOn(stage);
    shop.name = 'One';
    shop.name = 'Two';
    await commit((list) => (list.name = 'Theirs'));
    await stage.commit({ onConflict });
    expect([shop.name, (await stored(List, 'shop')).name]).toEqual([name, name]);
  });

  test('a retry does not repeat a sum that landed between the refused operations', async () => {
    const { open, stored, commit } = await world();
    const stage = await open(kind);
    const shop = await shopOn(stage);
    const saving = autoCommit(stage, { delay: 60_000 });
    stage.batch(() => Object.assign(shop, { name: 'One', votes: 1 }));
    shop.votes += 10;
    stage.batch(() => Object.assign(shop, { name: 'Two', votes: 111 }));
    await commit((list) => (list.name = 'Theirs'));
    await saving.flush();
    expect(shop.votes).toBe(10);
    await saving.refused[0].retry({ onConflict: 'ours' });
    await saving.flush();
    expect((await stored(List, 'shop')).votes).toBe(111);
  });

  test("undo leaves another writer's edit that came after a lost reply", async () => {
    const { open, net, commit } = await world();
    const stage = await open(kind);
    const shop = await shopOn(stage);
    const history = undoStack(stage);
    shop.name = 'Ours';
    loseReply(net);
    await expect(stage.commit()).rejects.toThrow('lost');
    await commit((list) => (list.name = 'Theirs'));
    await stage.pull();
    history.undo();
    expect(shop.name).toBe('Theirs');
  });

  test('what a hook made of a commit is no conflict with a removal made meanwhile', async () => {
    const { open, net, stored } = await world();
    const stage = await open(kind);
    const item = stage.add(new Item({ id: 'tea', list: await shopOn(stage) }));
    stage.beforeCommit(({ added }, draft) => {
      for (const { id } of added) draft.get(Item, id).text = 'Stamped';
    });
    net.onCommit = (send) => {
      net.onCommit = (next) => next();
      stage.remove(item);
      return send();
    };
    await stage.commit();
    expect((await stored(Item, 'tea')).text).toBe('Stamped');
    await stage.commit();
    expect(await stored(Item, 'tea')).toBeUndefined();
  });

  test('a removal made offline takes along what was not loaded, and can be undone', async () => {
    const { net, open, stored } = await world();
    const stage = await open(kind);
    const undo = undoStack(stage);
    const saving = autoCommit(stage);
    const shop = await stage.load(List, 'shop');
    net.isUp = false;
    stage.remove(shop);
    await expect(saving.flush()).rejects.toThrow('network');
    expect([saving.state, saving.error.code]).toEqual(['waiting', 'BACK_REPO']);
    net.isUp = true;
    await stage.load(List, 'none');
    await saving.flush();
    expect(await stored(Item, 'milk')).toBeUndefined();
    undo.undo();
    await saving.flush();
    expect([(await stored(Item, 'milk')).list.name, saving.refused]).toEqual(['Shop', []]);
  });

  test('what is discarded, decided or left out of a commit stays so after a reload', async () => {
    const { open, stored, commit } = await world();
    const first = await open(kind);
    const shop = await shopOn(first);
    const [milk] = shop.items;
    const tea = first.batch(() => {
      Object.assign(shop, { name: 'Ours', votes: 1 });
      milk.text = 'Oat milk';
      return first.add(new Item({ id: 'tea', list: shop }));
    });
    first.discard({ only: [milk] });
    await first.commit({ only: [tea] });
    await commit((list) => Object.assign(list, { name: 'Theirs', votes: 10 }));
    await expect(first.pull()).rejects.toMatchObject({ code: 'CONFLICT' });
    await first.pull({ onConflict: 'theirs' });
    await first.close();

    const second = await open(kind);
    expect(second.status()).toEqual({
      added: [],
      updated: [{ model: 'List', id: 'shop', fields: { votes: { oldValue: 10, newValue: 11 } } }],
      removed: [],
    });
    expect(await stored(Item, 'tea')).toBeDefined();
  });

  test("one user's edits are neither shown to another nor sent as theirs", async () => {
    const { net, open, stored } = await world();
    const ada = await open(kind);
    (await shopOn(ada)).name = "Ada's";
    await ada.close();
    net.user = 'bo';
    const bo = await open(kind);
    await autoCommit(bo).flush();
    expect([(await shopOn(bo)).name, (await stored(List, 'shop')).name]).toEqual(['Shop', 'Shop']);
    await bo.close();
    net.user = 'ada';
    await autoCommit(await open(kind)).flush();
    expect((await stored(List, 'shop')).name).toBe("Ada's");
  });

  test('storage that is full or cleared gives one clear error, and the stage goes on', async () => {
    const { open, stored, disk } = await world();
    const stage = await open(kind);
    const shop = await shopOn(stage);
    const saving = autoCommit(stage);
    shop.votes++;
    await stage.kept();
    disk.fault = 'The disk is full.';
    shop.votes++;
    await expect(stage.kept()).rejects.toThrow('full');
    await saving.flush();
    stage.kill();
    disk.fault = undefined;
    const next = await open(kind);
    const again = await shopOn(next);
    await autoCommit(next).flush();
    expect(stage.errors[0].message).toBe('The disk is full.');

    again.notes.push('Kept');
    await next.kept();
    Object.assign(disk, { version: 0, entries: new Map() });
    await next.commit();
    expect((await stored(List, 'shop')).toJSON()).toMatchObject({ votes: 2, notes: ['Kept'] });
    expect(next.errors[0].message).toContain('cleared');
  });

  test('a batch whose fate the history no longer tells is not sent twice', async () => {
    const { net, open, stored, home, commit } = await world();
    const stage = await open(kind);
    const saving = autoCommit(stage, { delay: 60_000 });
    (await shopOn(stage)).votes++;
    loseReply(net);
    await expect(saving.flush()).rejects.toThrow('lost');
    await commit((list) => list.notes.push('Later'));
    await home.prune({ before: home.revision + 1 });
    await saving.flush();
    expect([(await stored(List, 'shop')).votes, saving.refused[0].error.code]).toEqual([
      1,
      'HISTORY',
    ]);
  });

  test.each(Array.from({ length: Number(process.env.RUNS ?? 10) }, (_, at) => at + 1))(
    'three tabs, a bad network and crashes store each operation once and in order: seed %i',
    async (seed) => {
      let state = seed * 7919;
      const below = (bound) => {
        state = (state * 48271) % 2147483647;
        return state % bound;
      };
      const { net, open, stored, commit } = await world();
      const start = async () => {
        const stage = await open({ ...kind, live: below(3) > 0 });
        const shop = await shopOn(stage);
        await stage.kept();
        return { stage, shop, saving: autoCommit(stage, { delay: below(3) }) };
      };
      const tabs = [await start(), await start(), await start()];
      net.onCommit = async (send) => {
        const result = below(6) === 0 ? undefined : await send();
        if (!result || below(4) === 0) throw new BackRepoError('The connection was lost.');
        return result;
      };
      const made = [];
      let others = 0;
      for (let turn = 0; turn < 60; turn++) {
        const at = below(3);
        const { stage, shop, saving } = tabs[at];
        const action = below(12);
        if (action === 0) net.isUp = !net.isUp;
        else if (action === 1) {
          stage.kill();
          saving.close();
          tabs[at] = await start();
        } else if (action === 2) await commit((list) => (list.votes += 1000)).then(() => others++);
        else if (action < 5) void saving.flush().catch(() => {});
        else {
          stage.batch(() => {
            shop.votes++;
            stage.add(new Item({ id: `n${turn}`, list: shop }));
          });
          made.push(`n${turn}`);
          await stage.kept();
        }
        if (below(3) === 0) await new Promise((resolve) => setTimeout(resolve, below(4)));
      }
      Object.assign(net, { isUp: true, onCommit: (send) => send() });
      for (const { saving } of tabs) await saving.flush();
      const wanted = [made.length + 1000 * others, ['milk', ...made]];
      const contentsOf = ({ votes, items }) => [votes, items.map(({ id }) => id)];
      expect(contentsOf(await stored(List, 'shop'))).toEqual(wanted);
      for (const { stage, shop, saving } of tabs) {
        await stage.pull();
        expect([...contentsOf(shop), stage.isDirty(), saving.refused]).toEqual([
          ...wanted,
          false,
          [],
        ]);
        saving.close();
      }
    },
  );
});

test('a partial stage answers offline the loads that it had, and narrower ones', async () => {
  const { net, open } = await world();
  const first = await open({ partial: true });
  await first.load(Item, { where: { list: List.ref('shop') }, include: ['list'] });
  await first.close();
  net.isUp = false;
  const second = await open({ partial: true });
  const narrower = await second.load(Item, { where: { list: List.ref('shop'), text: 'Milk' } });
  second.release(narrower);
  expect((await second.load(Item, 'milk', { include: ['list'] })).list.name).toBe('Shop');
  await expect(second.load(List)).rejects.toThrow('cannot be reached');
});

test('a full page that an edit has left short opens offline, and fills up later', async () => {
  const { open, net, commit } = await world();
  await commit((list, draft) => {
    for (const text of ['Nuts', 'Oats']) draft.add(new Item({ text, list }));
  });
  const page = { orderBy: 'text', limit: 2 };
  const first = await open({ partial: true });
  const { rows } = await first.load(Item, page);
  net.isUp = false;
  rows[0].text = 'Yeast';
  await first.close();

  const second = await open({ partial: true });
  const items = await second.load(Item, page);
  expect(items.pluck('text')).toEqual(['Nuts']);
  await expect(second.load(Item, { ...page, limit: 3 })).rejects.toThrow('cannot be reached');
  net.isUp = true;
  await second.commit();
  expect(items.pluck('text')).toEqual(['Nuts', 'Oats']);
});

test('a build on new models sends the edits of the old, or keeps them as refused', async () => {
  const { open, stored } = await world();
  class Later extends model('List', {
    name: t.string().unique(),
    votes: t.int().default(0).merge('sum'),
    notes: t.array(t.string({ maxLength: 3 })).default([]),
  }) {}
  class LaterItem extends model('Item', {
    text: t.string().default(''),
    list: t.ref(() => Later, { onDelete: 'cascade' }),
  }) {}
  const old = await open();
  old.get(List, 'shop').notes.push('Too long now');
  old.get(List, 'shop').votes++;
  await old.close();
  const saving = autoCommit(await open({ declared: { Later, LaterItem } }));
  await saving.flush();
  expect((await stored(List, 'shop')).toJSON()).toMatchObject({ votes: 1, notes: [] });
  expect(
    saving.refused.map(({ changes, error }) => [
      changes.updated[0].fields.notes.newValue,
      error.code,
    ]),
  ).toEqual([[['Too long now'], 'VALIDATION']]);
});

test('autoCommit works without a working copy, runs the hooks and tells of its state', async () => {
  const stage = await Stage.open(models, { backRepo: memory() });
  const list = stage.add(new List({ name: 'Before' }));
  stage.beforeCommit(({ updated }) => {
    if (updated.some(({ fields }) => fields.name?.newValue === 'Rude')) throw new Error('Be kind.');
  });
  const saving = autoCommit(stage, { delay: 1 });
  const states = [];
  saving.subscribe((state) => states.push(`${state} ${saving.refused.length}`));
  await vi.waitFor(() => expect(stage.revision).toBe(1));
  list.name = 'Rude';
  await vi.waitFor(() => expect(saving.refused[0].error.message).toBe('Be kind.'));
  saving.refused[0].dismiss();
  expect(states).toEqual(['saving 0', 'saved 0', 'saving 0', 'saved 1', 'saved 0']);
  expect([list.name, stage.isDirty()]).toEqual(['Before', false]);
  await stage.close();
});

test('undo does not take away a sum that was refused or discarded', async () => {
  const stage = await Stage.open(models, { backRepo: memory() });
  const list = stage.add(new List({ name: 'Shop' }));
  await stage.commit();
  const undo = undoStack(stage);
  list.votes += 1;
  stage.discard();
  undo.undo();
  expect(list.votes).toBe(0);

  const stop = stage.beforeCommit(() => Promise.reject(new Error('No votes today.')));
  const saving = autoCommit(stage);
  list.votes += 5;
  await saving.flush();
  stop();
  undo.undo();
  await saving.flush();
  expect([list.votes, stage.revision, saving.refused.length]).toEqual([0, 1, 1]);
  await stage.close();
});

test('typing on while a hook amends the same field loses nothing', async () => {
  const stage = await Stage.open(models, { backRepo: memory() });
  const list = stage.add(new List({ id: 'a', name: '' }));
  await stage.commit();
  const saving = autoCommit(stage);
  stage.beforeCommit((_changes, draft) => {
    const own = draft.get(List, 'a');
    if (own.name === 'hello ') list.name = 'hello w';
    own.name = own.name.trim();
  });
  list.name = 'hello ';
  await saving.flush();
  await saving.flush();
  expect([list.name, saving.refused, stage.isDirty()]).toEqual(['hello w', [], false]);
  await stage.close();
});

test('an edit whose check reads what has since been released is committed', async () => {
  class Room extends model('Room', { seats: t.int() }) {}
  class Booking extends model(
    'Booking',
    { room: t.ref(() => Room), guests: t.int() },
    { check: ({ room, guests }) => guests <= room.seats },
  ) {}
  const stage = await Stage.open({ Room, Booking }, { backRepo: memory(), partial: true });
  stage.add(new Booking({ id: 'b', guests: 1, room: new Room({ seats: 4 }) }));
  await stage.commit();
  const saving = autoCommit(stage);
  const booking = await stage.load(Booking, 'b', { include: ['room'] });
  booking.guests = 3;
  stage.release(booking);
  await saving.flush();
  expect([saving.refused, (await stage.load(Booking, 'b')).guests]).toEqual([[], 3]);
  await stage.close();
});

test('offline, a partial stage loads what refers to an instance that it has just made', async () => {
  const { net, open, stored } = await world();
  const stage = await open({ partial: true });
  const shop = await stage.load(List, 'shop');
  net.isUp = false;
  const list = stage.add(new List({ id: 'trip', name: 'Trip' }));
  stage.add(new Item({ id: 'map', list }));
  const items = await stage.load(Item, { where: { list }, orderBy: 'text', limit: 10 });
  expect(items.pluck('id')).toEqual(['map']);
  await expect(stage.load(Item, { where: { list: { in: [list, shop] } } })).rejects.toThrow(
    BackRepoError,
  );
  net.isUp = true;
  await stage.commit();
  expect([items.pluck('id'), (await stored(Item, 'map')).id]).toEqual([['map'], 'map']);
});
