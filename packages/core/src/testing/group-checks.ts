import type { BackRepo, CommitRequest } from '../index.js';
import { expectEqual, expectRefusal } from './expectations.js';
import { Group } from './models.js';
import { type Check, group, type Trial, type TrialStage } from './trial.js';

/** A stage, and every request that it has sent. */
async function observed(
  trial: Trial,
): Promise<{ stage: TrialStage; backRepo: BackRepo; sent: CommitRequest[] }> {
  const backRepo = trial.target.connect();
  const sent: CommitRequest[] = [];
  const commit: BackRepo['commit'] = (request) => {
    sent.push(request);
    return backRepo.commit(request);
  };
  const get = (_: BackRepo, key: keyof BackRepo): unknown => {
    const member = backRepo[key];
    if (key === 'commit') return commit;
    return typeof member === 'function' ? member.bind(backRepo) : member;
  };
  return { stage: await trial.open({ backRepo: new Proxy(backRepo, { get }) }), backRepo, sent };
}

const keysOf = (stage: TrialStage): string[] => stage.all(Group).map(({ key }) => key);

/** What a back repo that `takesGroups` does with commits that come together, or behind others. */
export const groupChecks: readonly Check[] = [
  {
    name: 'takes a commit past unrelated ones, and puts its additions after theirs',
    needs: 'takesGroups',
    async run(trial) {
      const theirs = await trial.seeded('a', 'b');
      const { stage: ours, sent } = await observed(trial);
      for (const key of ['z', 'y']) {
        group(theirs, 'b').references = theirs.add(new Group({ key }));
        await theirs.commit();
      }
      group(ours, 'a').references = ours.add(new Group({ key: 'x' }));
      await trial.expectStored(ours);
      expectEqual([sent.length, ours.revision], [1, 4], 'The requests and the revision');
      expectEqual(keysOf(ours), ['a', 'b', 'z', 'y', 'x'], 'The insertion order');
    },
  },
  {
    name: 'gives each commit of a group its own revision, log entry and outcome',
    needs: 'takesGroups',
    async run(trial) {
      const stage = await trial.seeded('a');
      const keys = ['b', 'c', 'b', 'd'];
      const outcomes = await Promise.allSettled(
        keys.map((key) =>
          stage.transaction((draft) => void draft.add(new Group({ key })), { message: key }),
        ),
      );
      const refused = keys.filter((_, at) => outcomes[at]?.status === 'rejected');
      expectEqual([refused, stage.revision], [['b'], 4], 'What was refused, and the revision');
      const fresh = await trial.expectStored(stage);
      for (const { revision, message } of await fresh.log({ limit: 3 })) {
        const { added } = await fresh.diff(revision - 1, revision);
        const found = [added.map(({ values }) => values.key), keysOf(fresh)[revision - 1]];
        expectEqual(found, [[message], message], `What revision ${revision} added`);
      }
    },
  },
  {
    name: 'takes no commit past one that took its unique value, or refers to what it removes',
    needs: 'takesGroups',
    async run(trial) {
      const theirs = await trial.seeded('a', 'b');
      const [taking, removing] = [await trial.open(), await trial.open()];
      theirs.add(new Group({ key: 'c', references: group(theirs, 'b') }));
      await theirs.commit();
      group(taking, 'a').key = 'c';
      await expectRefusal(taking.commit(), 'INTEGRITY');
      removing.remove(group(removing, 'b'));
      await expectRefusal(removing.commit(), 'CONFLICT');
      await trial.expectStored(theirs);
    },
  },
  {
    name: 'takes no serializable transaction past another commit',
    needs: 'takesGroups',
    async run(trial) {
      const [ours, theirs] = [await trial.seeded('a', 'b'), await trial.open()];
      const handler = async (draft: TrialStage): Promise<void> => {
        group(draft, 'a').order = group(draft, 'b').order + 1;
        group(theirs, 'b').order = 10;
        await theirs.commit();
      };
      await ours.transaction(handler, { serializable: true });
      expectEqual(group(await trial.open(), 'a').order, 11, 'The stored value');
    },
  },
  {
    name: 'stores no request twice, even when what it did has been undone',
    needs: 'takesGroups',
    async run(trial) {
      await trial.seeded('a');
      const { stage, backRepo, sent } = await observed(trial);
      for (const order of [1, 0]) {
        group(stage, 'a').order = order;
        await stage.commit();
      }
      await backRepo.commit(sent[0] as CommitRequest);
      await trial.expectStored(stage);
    },
  },
];
