import { setImmediate as nextTurn } from 'node:timers/promises';
import { memory, Stage, undoStack } from '@stagekit/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Box, dump, edit, faults, Item, models, RUNS, run, worldOf } from './operations.js';

const step = fc.record({
  who: fc.nat(2),
  kind: fc.constantFrom(
    ...'edit edit edit commit commit pull transaction only discard undo fork revert'.split(' '),
  ),
  edits: fc.array(edit, { minLength: 1, maxLength: 4 }),
  side: fc.constantFrom('ours', 'theirs', 'mixed', undefined),
});

const refused = (error) => {
  if (error.code !== 'CONFLICT' && error.code !== 'INTEGRITY') throw error;
};

/** Several transactions on each of two stages, which wait for the first stage's own commit. */
async function shareWrites([stage, other], edits, runOne, onConflict) {
  const racing = [stage, other].flatMap((each) =>
    edits.map((one) => each.transaction((draft) => runOne(draft, one)).catch(refused)),
  );
  await nextTurn();
  await Promise.all([stage.commit({ onConflict }).catch(refused), ...racing]);
}

async function expectConvergence(sharesWrites) {
  const property = fc.asyncProperty(
    fc.array(step, { maxLength: 40, size: 'max' }),
    async (steps) => {
      const backRepo = memory();
      if (sharesWrites) backRepo.awaitGroup = () => nextTurn().then(nextTurn);
      const open = (live = false) => Stage.open(models, { backRepo, live });
      const stages = [await open(), await open(), await open(true)];
      const undos = stages.map((stage) => undoStack(stage));
      const forks = stages.map((stage) => stage.fork());
      const forked = stages.map(dump);
      const states = new Map([[0, dump(stages[0])]]);
      let count = 0;

      for (const { who, kind, edits, side } of steps) {
        const stage = stages[who];
        const onConflict = side === 'mixed' ? () => (++count % 2 ? 'ours' : 'theirs') : side;
        const runOne = (target, each) => void run(worldOf(target), each, `i${++count}`);
        const runAll = (target) => edits.forEach((each) => void runOne(target, each));
        const only = stage.all(Item).filter((_, at) => at % 3 === edits[0].a % 3);
        if (kind === 'edit') runAll(stage);
        else if (kind === 'undo') undos[who].undo();
        else if (kind === 'discard') stage.discard({ only });
        else if (sharesWrites && (kind === 'commit' || kind === 'transaction'))
          await shareWrites([stage, stages[(who + 1) % 3]], edits, runOne, onConflict);
        else if (kind === 'pull') await stage.pull({ onConflict }).catch(refused);
        else if (kind === 'commit') await stage.commit({ onConflict }).catch(refused);
        else if (kind === 'only') await stage.commit({ only, onConflict }).catch(refused);
        else if (kind === 'revert' && stage.revision > 0)
          await stage.revert(1 + (edits[0].a % stage.revision), { onConflict }).catch(refused);
        else if (kind === 'transaction') {
          const racing = [stage, stages[(who + 1) % 3], stage].map((each) =>
            each.transaction(runAll).catch(refused),
          );
          await Promise.all(racing);
        } else if (kind === 'fork') {
          expect([dump(forks[who]), faults(forks[who])]).toEqual([forked[who], []]);
          runAll(forks[who]);
          await forks[who].commit({ onConflict }).catch(refused);
          expect(faults(forks[who])).toEqual([]);
          await forks[who].close();
          forks[who] = stage.fork();
          forked[who] = dump(stage);
        }

        const fresh = await open();
        const codes = fresh.all(Box).flatMap(({ code }) => code ?? []);
        states.set(fresh.revision, dump(fresh));
        expect([...stages, fresh].flatMap(faults)).toEqual([]);
        expect(new Set(codes).size).toBe(codes.length);
      }

      for (const stage of stages) {
        await stage.commit({ onConflict: 'ours' }).catch((error) => {
          expect(error.code).toBe('INTEGRITY');
          stage.discard();
        });
      }
      const final = await open();
      for (const stage of stages) {
        await stage.pull();
        expect([stage.records(), dump(stage), stage.isDirty()]).toEqual([
          final.records(),
          dump(final),
          false,
        ]);
      }
      for (const [revision, state] of states) {
        const past = await stages[0].at(revision);
        expect([faults(past), dump(past)]).toEqual([[], state]);
      }
      await stages[2].close();
    },
  );
  await fc.assert(property, RUNS);
}

test('three writers converge, and at() gives every revision as it was', () =>
  expectConvergence(false));

test('they do so too when their commits share writes', () => expectConvergence(true));
