import { setImmediate as nextTurn } from 'node:timers/promises';
import { memory, model, Stage, t } from '@stagekit/core';
import { describe, expect, test } from 'vitest';
import { altered } from '../../../test/support/altered.js';

class Room extends model('Room', {
  seats: t.int().default(5),
  floor: t.int().default(0),
  code: t.string().optional().unique(),
  next: t.ref(() => Room).optional(),
  log: t.array(t.string()).default([]),
  guests: t.inverse(() => Guest, 'room'),
}) {}

class Guest extends model(
  'Guest',
  { room: t.ref(() => Room, { onDelete: 'cascade' }) },
  { check: ({ room }) => room.guests.length <= room.seats },
) {}

const models = { Room, Guest };
const ids = (stage) => stage.all(Room).map(({ id }) => id);
const add = (id, values) => (stage) => void stage.add(new Room({ id, ...values }));
const set = (id, values) => (stage) => void Object.assign(stage.get(Room, id), values);
const remove = (id) => (stage) => void stage.remove(stage.get(Room, id));
const link = (from, to) => (stage) => set(from, { next: stage.get(Room, to) })(stage);
const visit = (id) => (stage) => void stage.add(new Guest({ room: stage.get(Room, id) }));
const outcome = (promise) =>
  promise.then(
    () => 'stored',
    (error) => error.code ?? error.message,
  );

/** A stage with rooms a, b and c, whose transactions wait to be sent until the test says so. */
async function setUp() {
  const storage = memory();
  const way = { commit: (store) => store(), sent: [], pulls: 0 };
  let gathering = Promise.resolve();
  const since = (...args) => {
    way.pulls++;
    return storage.history.since(...args);
  };
  const backRepo = altered(storage, {
    history: altered(storage.history, { since }),
    awaitGroup: () => gathering,
    commit(request) {
      way.sent.push(request.terms.group.size);
      return way.commit(() => storage.commit(request), request);
    },
  });
  const stage = await Stage.open(models, { backRepo });
  for (const id of 'abc') add(id)(stage);
  await stage.commit();
  const fresh = () => Stage.open(models, { backRepo: storage });

  /** Runs the handlers, and gives a function that sends them: after the stage's commit, if given one. */
  async function ready(handlers, options) {
    let release = () => {};
    gathering = new Promise((resolve) => {
      release = resolve;
    });
    const outcomes = handlers.map((handler, at) =>
      outcome(stage.transaction(handler, { message: `${at}`, ...options })),
    );
    await new Promise((resolve) => setTimeout(resolve));
    Object.assign(way, { sent: [], pulls: 0 });
    return (own) => {
      const all = own ? [outcome(stage.commit({ message: 'own', ...own })), ...outcomes] : outcomes;
      void nextTurn().then(release);
      return Promise.all(all);
    };
  }
  // The first transaction loads code, which takes longer than `ready` waits.
  await stage.transaction(() => {});
  const elsewhere = async (handler) => (await fresh()).transaction(handler);
  const expectSettled = async () =>
    expect([stage.records(), stage.isDirty()]).toEqual([(await fresh()).records(), false]);
  return { stage, way, fresh, ready, elsewhere, expectSettled };
}

/** Keeps commits from being stored until the function that it gives is called. */
function hold(way) {
  let release = () => {};
  const held = new Promise((resolve) => {
    release = resolve;
  });
  way.commit = (store) => held.then(store);
  return release;
}

describe('transactions that are ready together', () => {
  test('are sent as one group, and each has its own revision and log entry', async () => {
    const { stage, way, ready, expectSettled } = await setUp();
    const send = await ready([add('x'), set('a', { seats: 1 }), add('y'), remove('b')]);
    await send();
    expect(way.sent).toEqual([4, 4, 4, 4]);
    const log = await stage.log({ limit: 4 });
    expect(log.map(({ revision, message }) => `${revision}:${message}`).join()).toBe(
      '5:3,4:2,3:1,2:0',
    );
    expect([ids(stage), ids(await stage.at(3))].map(String)).toEqual(['a,c,x,y', 'a,b,c,x']);
    await expectSettled();
  });

  test('are not held back by one that is refused or fails', async () => {
    const { stage, way, ready, expectSettled } = await setUp();
    stage.beforeCommit((_changes, draft) => {
      if (draft.get(Room, 'vetoed')) throw new Error('Vetoed');
    });
    way.commit = (store, { changes }) =>
      changes.added[0]?.id === 'failed' ? Promise.reject(new Error('Reset')) : store();
    const send = await ready([
      add('x', { code: 'taken' }),
      add('duplicate', { code: 'taken' }),
      add('invalid', { seats: 0.5 }),
      add('vetoed'),
      add('failed'),
      set('a', { seats: 0 }),
      visit('a'),
      add('y'),
    ]);
    expect((await send()).join(' ')).toBe(
      'stored INTEGRITY VALIDATION Vetoed BACK_REPO stored VALIDATION stored',
    );
    expect([ids(stage).join(), stage.revision]).toEqual(['a,b,c,x,y', 4]);
    await expectSettled();
  });

  test('show nowhere until the back repo has answered', async () => {
    const { stage, way, ready } = await setUp();
    const told = [];
    stage.on('change', () => told.push('listener'));
    stage.watch(
      () => stage.count(Room),
      () => told.push('watcher'),
    );
    stage.afterCommit(() => told.push('hook'));
    const release = hold(way);
    const send = await ready([add('x'), set('a', { seats: 1 })]);
    const sending = send().then(() => told.push('caller'));
    for (let turn = 0; turn < 5; turn++) await nextTurn();
    expect([way.sent, told, stage.revision]).toEqual([[2, 2], [], 1]);
    expect([ids(stage).join(), stage.get(Room, 'a').seats]).toEqual(['a,b,c', 5]);
    release();
    await sending;
    expect(new Set(told)).toEqual(new Set(['listener', 'watcher', 'hook', 'caller']));
  });

  test('keep their order though a wrapper delays the first', async () => {
    const { stage, way, ready } = await setUp();
    way.commit = (store, { message }) =>
      message === '0' ? Promise.resolve().then(store) : store();
    await (await ready([visit('a'), set('a', { seats: 0 })]))();
    expect((await stage.log({ limit: 2 })).map(({ message }) => message)).toEqual(['1', '0']);
  });
});

describe.each([
  ['edits of two instances', set('a', { seats: 1 }), set('b', { seats: 1 }), true],
  ['two additions', add('x'), add('y'), true],
  ['two refs to one instance', link('a', 'c'), link('b', 'c'), true],
  ['a ref to an instance that is edited', link('a', 'c'), set('c', { seats: 1 }), true],
  ['two unique values', add('x', { code: '1' }), add('y', { code: '2' }), true],
  ['a check of instances that are left alone', visit('a'), visit('b'), true],
  ['edits of two fields of one instance', set('a', { seats: 1 }), set('a', { floor: 1 }), false],
  ['one id added twice', add('x'), add('x'), false],
  ['one unique value', add('x', { code: '1' }), set('a', { code: '1' }), false],
  ['a ref to an instance that is removed', link('a', 'c'), remove('c'), false],
  ['a removal of an instance that gains a ref', remove('c'), link('a', 'c'), false],
  ['a check of an instance that is edited', visit('a'), set('a', { seats: 0 }), false],
  ['a check of an inverse that grows', visit('a'), visit('a'), false],
])('with %s', (_name, ours, theirs, isClear) => {
  test(`ours lands past theirs ${isClear ? 'without' : 'only after'} a pull`, async () => {
    const { way, ready, elsewhere, expectSettled } = await setUp();
    const send = await ready([ours]);
    await elsewhere(theirs);
    const [result] = await send();
    expect(way.pulls === 0).toBe(isClear);
    if (isClear) expect([result, way.sent]).toEqual(['stored', [1]]);
    await expectSettled();
  });

  test(`ours ${isClear ? 'shares' : 'does not share'} a write with theirs`, async () => {
    const { way, ready, expectSettled } = await setUp();
    await (await ready([theirs, ours]))();
    expect(way.sent[0]).toBe(isClear ? 2 : 1);
    await expectSettled();
  });
});

test.for(['in its group', 'in another stage'])(
  'a check sees an inverse that a commit %s has added to',
  async (where) => {
    const { stage, ready, elsewhere } = await setUp();
    await stage.transaction(set('a', { seats: 2 }));
    await stage.transaction(visit('a'));
    const send = await ready(where === 'in its group' ? [visit('a'), visit('a')] : [visit('a')]);
    if (where === 'in another stage') await elsewhere(visit('a'));
    expect([(await send()).at(-1), stage.count(Guest)]).toEqual(['VALIDATION', 2]);
  },
);

test('a serializable transaction lands past nothing', async () => {
  const { ready, elsewhere } = await setUp();
  const read = [];
  const handler = (draft) => add('x', { floor: read.push(draft.revision) })(draft);
  const send = await ready([handler], { serializable: true });
  await elsewhere(set('b', { seats: 1 }));
  expect([await send(), read]).toEqual([['stored'], [1, 2]]);
});

describe("a stage's own commit among transactions", () => {
  test("puts what it adds after others' and before theirs", async () => {
    const { stage, way, ready, elsewhere, expectSettled } = await setUp();
    const send = await ready([add('w'), add('v')]);
    const own = stage.add(new Room({ id: 'x' }));
    await elsewhere(add('z'));
    await elsewhere(add('y'));
    expect(await send({})).toEqual(['stored', 'stored', 'stored']);
    expect([way.sent, way.pulls, ids(stage).join()]).toEqual([[3, 3, 3], 0, 'a,b,c,z,y,x,w,v']);
    expect(stage.get(Room, 'x')).toBe(own);
    await expectSettled();
  });

  test("leaves what it did not take along after others' additions", async () => {
    const { stage, fresh, elsewhere } = await setUp();
    add('m')(stage);
    add('n')(stage);
    await elsewhere(add('x'));
    await stage.commit({ only: [stage.get(Room, 'n')] });
    await stage.commit();
    expect(ids(await fresh()).join()).toBe('a,b,c,x,m,n');
  });

  test.for(['kept', 'discarded'])('stands, with edits in flight that are %s', async (fate) => {
    const { stage, way, ready, elsewhere, expectSettled } = await setUp();
    const release = hold(way);
    const send = await ready([add('t')]);
    add('x')(stage);
    set('a', { seats: 1 })(stage);
    await elsewhere(add('z'));
    const sending = send({});
    await nextTurn();
    add('later')(stage);
    set('x', { floor: 3 })(stage);
    if (fate === 'discarded') stage.discard();
    release();
    expect([await sending, way.sent]).toEqual([
      ['stored', 'stored'],
      [2, 2],
    ]);
    expect([ids(stage).join(), stage.get(Room, 'x').floor, stage.get(Room, 'a').seats]).toEqual(
      fate === 'kept' ? ['a,b,c,z,x,t,later', 3, 1] : ['a,b,c,z,x,t', 0, 1],
    );
    await stage.commit();
    await expectSettled();
  });

  test.for(['together', 'apart'])('is stored once if its reply is lost, sent %s', async (how) => {
    const { stage, way, ready, expectSettled } = await setUp();
    way.commit = async (store, { message }) => {
      if (message !== 'own') return how === 'apart' ? nextTurn().then(store) : store();
      await store();
      throw new Error('Reset');
    };
    const send = await ready([add('t')]);
    stage.get(Room, 'a').log.push('once');
    expect(await send({})).toEqual(['BACK_REPO', 'stored']);
    await stage.commit();
    expect([[...stage.get(Room, 'a').log], stage.revision]).toEqual([['once'], 3]);
    await expectSettled();
  });

  describe('whose request is held up', () => {
    async function heldUp() {
      const rig = await setUp();
      const { stage, way, ready } = rig;
      let land = () => {};
      way.commit = (store, { message }) => {
        if (message !== 'own') return store();
        land = store;
        throw new Error('Timed out');
      };
      const send = await ready([add('t')]);
      stage.get(Room, 'a').log.push('once');
      expect(await send({})).toEqual(['BACK_REPO', 'stored']);
      return { ...rig, land };
    }

    test('is known for its own when it lands after others', async () => {
      const { stage, land, elsewhere, expectSettled } = await heldUp();
      await elsewhere(add('z'));
      await stage.pull();
      expect(await land()).toMatchObject({ commit: { revision: 4 } });
      await stage.transaction(add('u'));
      await stage.commit();
      expect([[...stage.get(Room, 'a').log], stage.revision]).toEqual([['once'], 5]);
      await expectSettled();
    });

    test('cannot land after its retry, even when that has been undone', async () => {
      const { stage, land, expectSettled } = await heldUp();
      await stage.commit();
      stage.get(Room, 'a').log.pop();
      await stage.commit();
      expect(await land()).toBe('stale');
      await expectSettled();
    });
  });
});
