import { countChanges, type History, type InstanceRecord } from '../index.js';
import { expectEqual, expectRefusal } from './expectations.js';
import { Group, Sample } from './models.js';
import { type Check, group, type Trial, type TrialStage } from './trial.js';
import { awkwardValues } from './value-checks.js';

interface Story {
  readonly stage: TrialStage;
  readonly history: History;
  /** The records at each revision. */
  readonly states: InstanceRecord[][];
}

/** Makes six commits, of which the first, second, fourth, fifth and sixth touch group `a`. */
async function tellStory(trial: Trial): Promise<Story> {
  const backRepo = trial.target.connect();
  const stage = await trial.open({ backRepo });
  const everything = Object.entries(awkwardValues()).map(([name, values]) => [name, values[0]]);
  const edits = [
    (): unknown =>
      stage.add(new Group({ id: 'a', key: 'a', values: [new Group({ id: 'b', key: 'b' })] })),
    (): unknown => Object.assign(group(stage, 'a'), { order: 1, values: [] }),
    (): unknown => stage.add(new Sample({ id: 'a', ...Object.fromEntries(everything) })),
    (): unknown => stage.remove(group(stage, 'a')),
    (): unknown => stage.add(new Group({ id: 'a', key: 'new', references: group(stage, 'b') })),
    (): unknown => stage.clear(),
  ];
  const states = [stage.records()];
  for (const edit of edits) {
    edit();
    await stage.commit({ message: `Commit ${states.length}`, author: 'suite' });
    states.push(stage.records());
  }
  return { stage, history: backRepo.history as History, states };
}

async function revisions(commits: Promise<readonly { revision: number }[]>): Promise<number[]> {
  return (await commits).map(({ revision }) => revision);
}

/** `apply` keeps the sequence of what it adds, but may number it afresh. */
function withoutOrder(records: readonly InstanceRecord[]): unknown[] {
  return records.map(({ model, id, values }) => [model, id, values]);
}

/** What a back repo with `history` does. */
export const historyChecks: readonly Check[] = [
  {
    name: 'lists commits newest first, a page at a time',
    needs: 'history',
    async run(trial) {
      const { stage } = await tellStory(trial);
      stage.add(new Sample());
      const commit = await stage.commit({ message: "It's 😀" });
      const reader = await trial.open();
      expectEqual(await reader.log({ limit: 1 }), [commit], 'The latest commit');
      expectEqual(await revisions(reader.log()), [7, 6, 5, 4, 3, 2, 1], 'The whole log');
      expectEqual(await revisions(reader.log({ before: 5, limit: 2 })), [4, 3], 'A page');
      expectEqual(await revisions(reader.log({ before: 1 })), [], 'The page past the end');
    },
  },
  {
    name: 'lists the commits of one instance, across its removal and return',
    needs: 'history',
    async run(trial) {
      const { stage, history } = await tellStory(trial);
      const instance = { model: 'Group', id: 'a' };
      expectEqual(await revisions(history.log({ instance })), [6, 5, 4, 2, 1], 'Its commits');
      const page = history.log({ instance, before: 5, limit: 2 });
      expectEqual(await revisions(page), [4, 2], 'A page of them');
      stage.add(new Group({ id: 'a', key: 'a' }));
      await stage.commit();
      expectEqual(await revisions(history.log({ instance, limit: 2 })), [7, 6], 'Its latest');
      const stranger = history.log({ instance: { model: 'Group', id: 'none' } });
      expectEqual(await revisions(stranger), [], 'The commits of an unknown id');
    },
  },
  {
    name: 'gives the state at every revision, and the change between any two',
    needs: 'history',
    async run(trial) {
      const { stage, states } = await tellStory(trial);
      for (const [from, state] of states.entries()) {
        expectEqual((await stage.at(from)).records(), state, `The state at ${from}`);
        for (let to = from; to < states.length; to++) {
          const replay = await trial.scratch();
          replay.apply({ added: state, updated: [], removed: [] });
          replay.apply(await stage.diff(from, to));
          const [found, expected] = [replay.records(), states[to] ?? []].map(withoutOrder);
          expectEqual(found, expected, `Revision ${from} with the changes to ${to}`);
        }
      }
      expectEqual(countChanges(await stage.diff(0, 6)), 0, 'The net change of all commits');
    },
  },
  {
    name: 'reverts a removal with its values and order',
    needs: 'history',
    async run(trial) {
      const { stage, states } = await tellStory(trial);
      await stage.revert(6);
      expectEqual((await trial.expectStored(stage)).records(), states[5], 'The reverted state');
    },
  },
  {
    name: 'gives the news only for a commit that is in its past',
    needs: 'history',
    async run(trial) {
      const { history } = await tellStory(trial);
      const start = await history.since?.({ revision: 0 }, 3);
      if (start === undefined) return;
      const base = typeof start === 'string' ? { revision: NaN } : start;
      const news = await history.since?.(base, 5);
      const steps = typeof news === 'object' ? news.steps : [];
      const ids = steps.flatMap(({ removed, added }) => [...removed, ...added].map(({ id }) => id));
      expectEqual(ids, ['a', 'a'], 'A removal, and a new instance with its id');
      const stranger = { revision: 3, mark: 'another' };
      expectEqual(await history.since?.(stranger), 'lost', 'The news for another commit');
      expectEqual(await history.since?.({ revision: 7 }), 'lost', 'The news for a later revision');
      await history.prune(4);
      expectEqual(await history.since?.(stranger), 'lost', 'That news, at the oldest revision');
    },
  },
  {
    name: 'refuses a revision that does not exist',
    needs: 'history',
    async run(trial) {
      const { history } = await tellStory(trial);
      await expectRefusal(history.diff(7), 'HISTORY');
      await expectRefusal(history.diff(0, 7), 'HISTORY');
    },
  },
  {
    name: 'prunes old commits, and keeps the state just before the rest',
    needs: 'history',
    async run(trial) {
      const { stage, history, states } = await tellStory(trial);
      await stage.prune({ before: 4 });
      await stage.prune({ before: 2 });
      expectEqual(await revisions(stage.log()), [6, 5, 4], 'The log');
      const instance = { model: 'Group', id: 'a' };
      expectEqual(await revisions(history.log({ instance })), [6, 5, 4], "An instance's commits");
      expectEqual((await stage.at(3)).records(), states[3], 'The oldest state');
      expectEqual(await history.diff(2), 'pruned', 'The change since a pruned revision');
    },
  },
  {
    name: 'carries on after the whole log is pruned, even for a stage that is behind',
    needs: 'history',
    async run(trial) {
      const stage = await trial.seeded('a', 'b');
      const behind = await trial.open();
      stage.remove(group(stage, 'b'));
      await stage.commit();
      await stage.prune({ before: 3 });
      expectEqual([await stage.log(), (await trial.open()).revision], [[], 2], 'Log and revision');
      group(behind, 'a').order = 1;
      const fresh = await trial.expectStored(behind);
      const found = [fresh.revision, fresh.count(Group), group(fresh, 'a').order];
      expectEqual(found, [3, 1, 1], 'The revision, count and edited value');
    },
  },
];
