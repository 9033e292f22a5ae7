import { expectEqual, expectRefusal, expectSoon } from './expectations.js';
import { Group } from './models.js';
import { type Check, group, type TrialStage } from './trial.js';

function increment(stage: TrialStage, id: string): Promise<unknown> {
  return stage.transaction(async (draft) => {
    group(draft, id).order++;
  });
}

/** What a back repo does for several writers at once. */
export const writerChecks: readonly Check[] = [
  {
    name: 'merges writers on different fields, and appends to one list',
    async run(trial) {
      const [ours, theirs] = [await trial.seeded('a', 'b', 'c'), await trial.open()];
      group(ours, 'a').order = 1;
      group(ours, 'a').values.push(group(ours, 'b'));
      group(theirs, 'a').select = 'theirs';
      group(theirs, 'a').values.push(group(theirs, 'c'));
      await theirs.commit();
      const { order, select, values } = group(await trial.expectStored(ours), 'a');
      expectEqual([order, select, values.map(({ id }) => id)], [1, 'theirs', ['c', 'b']], 'Merged');
    },
  },
  {
    name: 'lets only one of two simultaneous writes to a field through',
    async run(trial) {
      const stages = [await trial.seeded('a'), await trial.open()];
      for (const [at, stage] of stages.entries()) group(stage, 'a').order = at + 1;
      const commits = stages.map((stage) => stage.commit());
      const winner = (await Promise.allSettled(commits)).findIndex((o) => o.status === 'fulfilled');
      expectEqual(group(await trial.open(), 'a').order, winner + 1, 'The stored value');
      await expectRefusal(commits[1 - winner] as Promise<unknown>, 'CONFLICT');
    },
  },
  {
    name: 'refuses a new ref to an instance that another writer removed',
    async run(trial) {
      const [ours, theirs] = [await trial.seeded('a', 'b'), await trial.open()];
      theirs.remove(group(theirs, 'b'));
      await theirs.commit();
      group(ours, 'a').references = group(ours, 'b');
      await expectRefusal(ours.commit(), 'CONFLICT');
      await trial.expectStored(theirs);
    },
  },
  {
    name: "pulls in others' commits and keeps local edits",
    async run(trial) {
      const [ours, theirs] = [await trial.seeded('a', 'b'), await trial.open()];
      group(ours, 'a').order = 1;
      theirs.remove(group(theirs, 'b'));
      await theirs.commit();
      theirs.add(new Group({ id: 'c', key: 'b' }));
      await theirs.commit();
      await ours.pull();
      expectEqual(ours.records({ committed: true }), theirs.records(), 'What was pulled');
      expectEqual([group(ours, 'a').order, ours.isDirty()], [1, true], 'The local edit');
    },
  },
  {
    name: 'loses no update among racing transactions',
    async run(trial) {
      const stages = [await trial.seeded('a'), await trial.open(), await trial.open()];
      await Promise.all(
        stages.map(async (stage) => {
          for (let round = 0; round < 10; round++) await increment(stage, 'a');
        }),
      );
      const fresh = await trial.open();
      expectEqual([group(fresh, 'a').order, fresh.revision], [30, 31], 'The count and revision');
    },
  },
  {
    name: 'never loads part of a commit',
    async run(trial) {
      const writer = await trial.seeded('a', 'b');
      const write = async (): Promise<void> => {
        for (let round = 1; round <= 20; round++) {
          group(writer, 'a').order = round;
          group(writer, 'b').values.push(group(writer, 'a'));
          await writer.commit();
        }
      };
      const read = async (): Promise<void> => {
        for (let round = 0; round < 5; round++) {
          const reader = await trial.open();
          const found = [group(reader, 'a').order, group(reader, 'b').values.length];
          expectEqual(found, [reader.revision - 1, reader.revision - 1], 'A loaded state');
        }
      };
      await Promise.all([write(), read()]);
    },
  },
  {
    name: "tells a live stage of others' commits",
    needs: 'subscribe',
    async run(trial) {
      const [live, writer] = [await trial.open({ live: true }), await trial.seeded('a')];
      await expectSoon(() => live.count(Group) === 1, 'an added instance');
      group(writer, 'a').order = 1;
      await writer.commit();
      await expectSoon(() => group(live, 'a').order === 1, 'an updated value');
    },
  },
  {
    name: 'grants the lock to one holder at a time, and frees it when the work fails',
    needs: 'lock',
    async run(trial) {
      const backRepos = [trial.target.connect(), trial.target.connect()];
      for (const backRepo of backRepos) await trial.open({ backRepo });
      const steps: string[] = [];
      const work = async (): Promise<never> => {
        steps.push('in');
        await new Promise((resolve) => setTimeout(resolve, 20));
        steps.push('out');
        throw new Error('The work failed.');
      };
      await Promise.allSettled(backRepos.map((backRepo) => backRepo.lock?.(work)));
      expectEqual(steps, ['in', 'out', 'in', 'out'], 'The order of the work');
      await trial.expectStored(await trial.seeded('a'));
    },
  },
];
