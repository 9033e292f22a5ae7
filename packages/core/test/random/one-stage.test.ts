import { IntegrityError, memory, Stage, undoStack } from '@stagekit/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dump, edit, faults, flat, Item, ids, models, RUNS, run, worldOf } from './operations.js';
import { Oracle } from './oracle.js';

const step = fc.oneof(
  { weight: 12, arbitrary: edit },
  {
    weight: 2,
    arbitrary: fc.record({
      kind: fc.constantFrom('batch', 'failedBatch', 'fork'),
      edits: fc.array(edit, { maxLength: 6 }),
    }),
  },
  { weight: 2, arbitrary: fc.record({ kind: fc.constantFrom('commit', 'commit', 'checkout') }) },
);
const steps = fc.array(step, { maxLength: 50, size: 'max' });

const byId = (dumped) => Object.fromEntries(dumped.flat().map((each) => [each.id, each]));

/** Rebuilds a stage's state from its events alone. */
function replay(stage) {
  const state = {};
  stage.on('update', ({ event, instance: { id }, path, newValue }) => {
    if (event === 'add') state[id] = structuredClone(newValue);
    else if (event === 'remove') delete state[id];
    else {
      const keys = path.split('.');
      const last = keys.pop();
      keys.reduce((value, key) => value[key], state[id])[last] = flat({ newValue }).newValue;
    }
  });
  return state;
}

function statusBetween(before, after) {
  const [was, now] = [byId(dump(before)), byId(dump(after))];
  const differs = (id) => JSON.stringify(was[id]) !== JSON.stringify(now[id]);
  return {
    added: Object.keys(now)
      .filter((id) => !was[id])
      .sort(),
    updated: Object.keys(now)
      .filter((id) => was[id] && differs(id))
      .sort(),
    removed: Object.keys(was)
      .filter((id) => !now[id])
      .sort(),
  };
}

function latest(store) {
  const seen = {};
  store.subscribe((value) => Object.assign(seen, { value }));
  return seen;
}

test('a stage agrees with a naive oracle', async () => {
  const property = fc.asyncProperty(steps, async (steps) => {
    const backRepo = memory();
    const stage = await Stage.open(models, { backRepo });
    const errors = [];
    stage.on('error', (error) => errors.push(error));
    const replayed = replay(stage);
    const top = latest(
      stage.query(Item, {
        where: { size: { gte: 1 } },
        orderBy: { size: 'desc' },
        offset: 1,
        limit: 3,
      }),
    );
    const across = latest(stage.query(Item, { where: (item) => item.next?.box?.code > 1 }));
    const total = (world) =>
      world.all(Item).reduce((sum, item) => sum + item.notes.length + (item.next?.size ?? 0), 0);
    const watched = latest(stage.watch(() => total(stage)));
    let [oracle, committed, count] = [new Oracle(), new Oracle(), 0];
    const runOnBoth = (target, edits) => {
      for (const each of edits) {
        run(worldOf(target), each, `i${++count}`);
        run(oracle, each, `i${count}`);
      }
      expect(faults(target)).toEqual([]);
    };

    for (const { kind, edits, ...numbers } of steps) {
      const before = oracle.copy();
      if (kind === 'batch') stage.batch(() => runOnBoth(stage, edits));
      else if (kind === 'failedBatch') {
        const fail = () => {
          runOnBoth(stage, edits);
          throw new Error('on purpose');
        };
        expect(() => stage.batch(fail)).toThrow('on purpose');
        oracle = before;
      } else if (kind === 'fork') {
        const fork = stage.fork();
        runOnBoth(fork, edits);
        expect(dump(stage)).toEqual(dump(before));
        await fork.commit().catch((error) => {
          expect([error.code, oracle.hasDuplicateCode()]).toEqual(['INTEGRITY', true]);
          oracle = before;
        });
      } else if (kind === 'checkout') {
        await stage.checkout();
        oracle = committed.copy();
      } else if (kind !== 'commit') runOnBoth(stage, [{ kind, ...numbers }]);
      else if (oracle.hasDuplicateCode())
        await expect(stage.commit()).rejects.toThrow(IntegrityError);
      else {
        await stage.commit();
        committed = oracle.copy();
      }

      const items = oracle.all(Item);
      const { added, updated, removed } = stage.status();
      expect(dump(stage)).toEqual(dump(oracle));
      expect(replayed).toEqual(byId(dump(oracle)));
      expect({
        added: ids(added).sort(),
        updated: ids(updated).sort(),
        removed: ids(removed).sort(),
      }).toEqual(statusBetween(committed, oracle));
      expect(ids(top.value)).toEqual(
        ids(items.filter(({ size }) => size >= 1).sort((a, b) => b.size - a.size)).slice(1, 4),
      );
      expect(ids(across.value)).toEqual(ids(items.filter((item) => item.next?.box?.code > 1)));
      expect([watched.value, faults(stage), errors]).toEqual([total(oracle), [], []]);
    }
    expect(dump(await Stage.open(models, { backRepo }))).toEqual(dump(committed));
  });
  await fc.assert(property, RUNS);
});

test('undoing and redoing pass through every state, across commits', async () => {
  const property = fc.asyncProperty(steps, async (steps) => {
    const stage = await Stage.open(models);
    const history = undoStack(stage);
    const states = [dump(stage)];
    let count = 0;
    for (const each of steps) {
      if (each.kind === 'commit')
        await stage.commit().catch((error) => expect(error.code).toBe('INTEGRITY'));
      stage.batch(() => {
        for (const one of each.edits ?? [{ a: 0, b: 0, ...each }])
          run(worldOf(stage), one, `i${++count}`);
      });
      if (JSON.stringify(dump(stage)) !== JSON.stringify(states.at(-1))) states.push(dump(stage));
    }
    for (const state of states.toReversed().slice(1))
      expect([history.undo(), dump(stage), faults(stage)]).toEqual([true, state, []]);
    expect(history.undo()).toBe(false);
    for (const state of states.slice(1))
      expect([history.redo(), dump(stage), faults(stage)]).toEqual([true, state, []]);
    expect(history.redo()).toBe(false);
  });
  await fc.assert(property, RUNS);
});
