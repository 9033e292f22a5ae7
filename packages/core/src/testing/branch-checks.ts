import { branches } from '../index.js';
import { expectEqual } from './expectations.js';
import { Group } from './models.js';
import { type Check, group } from './trial.js';

/** What a back repo that keeps branches has to do. */
export const branchChecks: Check[] = [
  {
    name: 'a branch outlasts pruning, and ends with its merge',
    needs: 'branches',
    async run(trial) {
      const stage = await trial.seeded('a', 'b');
      const plan = await branches(stage).open('plan');
      group(plan, 'a').order = 5;
      plan.add(new Group({ id: 'c', key: 'c' }));
      await plan.commit();
      stage.remove(group(stage, 'b'));
      await stage.commit();
      await stage.prune({ before: 3 });

      const other = await trial.open();
      const again = await branches(other).open('plan');
      expectEqual(again.records(), plan.records(), 'What the branch holds');
      expectEqual((await again.at(1)).count(Group), 2, 'How many it had at its start');
      await branches(other).merge('plan');
      await stage.pull();
      const ids = stage.all(Group).map(({ id }) => id);
      expectEqual([ids, group(stage, 'a').order], [['a', 'c'], 5], 'What the merge stored');
      expectEqual(await branches(stage).list(), [], 'The branches that are left');
    },
  },
];
